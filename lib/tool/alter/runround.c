#include "process/alter/unround.h"
#include "tool/job.h"
#include "tool/registry.h"

typedef struct {
    sim_number_list step;
} unround_values;

static const sim_param params[] = {
    {"step", "DX[,DY]", "what the coordinates were rounded to; by default, found from them",
     SIM_AT(unround_values, step), .range = SIM_NOT_NEGATIVE},
    {0},
};

/* Rounding can take a point just outside the window. */
static bool configure(void *values, sim_call *call, sim_error *err)
{
    (void)values, (void)err;
    call->source.unscreened = call->common.outside != SIM_OUTSIDE_DROP;
    return true;
}

static bool find_steps(sim_job *job, double *step, sim_error *err)
{
    const sim_record *pattern = sim_job_pattern(job, err);
    if (!pattern || !sim_rounding_steps(pattern, step, err))
        return false;
    sim_buffer list = {0};
    for (size_t axis = 0; axis < pattern->dim; axis++)
        sim_buffer_printf(&list, "%s%.10g", axis ? "," : "", step[axis]);
    if (pattern->rows.rows > 0)
        sim_note(err, "the coordinates suggest `step` %s", sim_buffer_string(&list));
    sim_buffer_free(&list);
    return true;
}

static sim_model *build(const void *values, sim_job *job, sim_error *err)
{
    const sim_number_list *given = &((const unround_values *)values)->step;
    if (!sim_job_require_points(job, err))
        return NULL;
    const size_t dim = job->input->dim;
    if (given->at && given->size != 1 && given->size != dim) {
        sim_misuse(err, "`step` has %zu numbers; give one, or one for each of the %zu axes",
                   given->size, dim);
        return NULL;
    }
    double step[SIM_MAX_DIM];
    for (size_t axis = 0; given->at && axis < dim; axis++)
        step[axis] = given->at[axis % given->size];
    return given->at || find_steps(job, step, err) ? sim_unround_model(step, job->input, err)
                                                   : NULL;
}

const sim_tool sim_runround_tool = {
    .name = "runround",
    .summary = "Spread each point evenly over the cell that was rounded to it.",
    .example = "rlattice square --spacing 5 --fixed -w square:50 | runround -f csv",
    .kind = SIM_FILTER,
    .size = sizeof(unround_values),
    .params = params,
    .configure = configure,
    .build = build,
};
