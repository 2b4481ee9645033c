#include "tool/job.h"
#include "tool/registry.h"
#include "tool/summary/function.h"

typedef struct {
    sim_model model;
    sim_summary *summary;
} estimator;

/* Even a small pattern is worth a task of its own, and a lone one is given every thread. */
#define EFFORT 2e4

/* Makes the result the curve that starts at a row. A pattern with no types has one, of no rows. */
static bool take_pair(sim_draw *draw, const sim_block *curves, size_t first, size_t end,
                      sim_error *err)
{
    sim_record *result = &draw->result;
    result->keys.size = result->rows.rows = 0;
    return sim_record_add_keys(result, draw->input, err) &&
           sim_add_pair_keys(result, curves, first, err) &&
           sim_block_append(&result->rows,
                            sim_rows_slice(sim_rows_from(curves, 0), first, end - first), err);
}

/* Each pair's curve is a record, and the last is the draw's result. */
static bool begin_pairs(const sim_model *model, sim_draw *draw, sim_error *err)
{
    sim_block curves = {0};
    bool ok = sim_summary_curve(((const estimator *)model)->summary, draw->input, draw->threads,
                                &curves, err);
    for (size_t first = 0, end; ok && (first == 0 || first < curves.rows); first = end) {
        end = sim_curve_end(&curves, first);
        ok = take_pair(draw, &curves, first, end, err) &&
             (end >= curves.rows || draw->sink->emit(draw->sink, 0, &draw->result, err));
    }
    sim_block_free(&curves);
    return ok;
}

/* A replicate may lack a type by chance, but for a lone pattern that is a slip of the pen. */
static bool begin(const sim_model *model, sim_draw *draw, sim_error *err)
{
    const sim_summary *summary = ((const estimator *)model)->summary;
    sim_error lack = {0};
    if (draw->input->sim && !sim_summary_require_types(summary, draw->input, &lack))
        sim_warn(err, "in some replicates, %s", lack.message);
    return (draw->input->sim || sim_summary_require_types(summary, draw->input, err)) &&
           sim_summary_curve(summary, draw->input, draw->threads, &draw->result.rows, err);
}

static void destroy(sim_model *model)
{
    sim_summary_free(((estimator *)model)->summary);
}

static sim_model *build(const void *values, sim_job *job, sim_error *err)
{
    const sim_summary_values *given = values;
    if (!sim_job_require_points(job, err) || !sim_job_require_window(job, err))
        return NULL;
    estimator *self = SIM_NEW(estimator, 1, err);
    if (!self)
        return NULL;
    self->model = (sim_model){.uses = SIM_USES_RECORD,
                              .effort = EFFORT,
                              .keyed = given->options.pairs,
                              .begin = given->options.pairs ? begin_pairs : begin,
                              .destroy = destroy};
    self->summary = sim_summary_new(&given->options, job->window, err);
    return sim_model_done(&self->model, self->summary && sim_summary_table(given, self->summary,
                                                                           &self->model.head, err));
}

const sim_tool sim_ppstat_tool = {
    .name = "ppstat",
    .summary = "Estimate a summary function of each pattern, beside that of a Poisson process.",
    .example = "rthomas 10 0.05 8 -w unit | ppstat L --r 0.05,0.1,0.2",
    .kind = SIM_FILTER,
    .measures = true,
    .omits = SIM_RANDOMNESS,
    .format = "csv",
    .size = sizeof(sim_summary_values),
    .params =
        (const sim_param[]){
            {SIM_INCLUDE(sim_function_params)},
            {SIM_INCLUDE(sim_summary_params)},
            {0},
        },
    .configure = sim_summary_configure,
    .release = sim_summary_release,
    .build = build,
};
