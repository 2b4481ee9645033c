#include "tool/job.h"
#include "tool/registry.h"
#include "tool/summary/function.h"

typedef struct {
    sim_model model;
    sim_summary *summary;
} estimator;

/* Even a small pattern is worth a task of its own, and a lone one is given every thread. */
#define EFFORT 2e4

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
    self->model =
        (sim_model){.uses = SIM_USES_RECORD, .effort = EFFORT, .begin = begin, .destroy = destroy};
    self->summary = sim_summary_new(&given->options, job->window, job->context.threads, err);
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
    .build = build,
};
