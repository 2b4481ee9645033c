#include "cli/summary.h"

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

static sim_model *build(cli_job *job, sim_error *err)
{
    if (!cli_require_type(job, SIM_POINTS, SIM_POINTS, err) || !cli_require_window(job, err))
        return NULL;
    estimator *self = SIM_NEW(estimator, 1, err);
    if (!self)
        return NULL;
    self->model =
        (sim_model){.uses = SIM_USES_RECORD, .effort = EFFORT, .begin = begin, .destroy = destroy};
    self->summary = cli_summary(job->session, job->window, &job->arena, err);
    return sim_model_done(
        &self->model, self->summary && cli_summary_table(self->summary, &self->model.head, err));
}

static const cli_tool tool = {
    .name = "ppstat",
    .summary = "Estimate a summary function of each pattern, beside that of a Poisson process.",
    .example = "rthomas 10 0.05 8 -w unit | ppstat L --r 0.05,0.1,0.2",
    .kind = CLI_FILTER,
    .omits = CLI_RANDOM | CLI_DEFINES,
    .options = {cli_function_option, cli_summary_options},
    .format = "csv",
    .build = build,
};

int main(int argc, char **argv)
{
    return cli_main(&tool, argc, argv);
}
