#include "cli/condition.h"
#include "cli/covariance.h"

static cli_field mu;

static const cli_option options[] = {
    {"mu", "MU", "the mean of the log intensity: a field", .field = &mu, .operand = true},
    {"save-lambda", "FILE", "write the random intensity, as an image",
     .channel = SIM_LGCP_LAMBDA_CHANNEL},
    {0},
};

static sim_model *build(cli_job *job, sim_error *err)
{
    sim_grf grf;
    sim_condition condition;
    if (!cli_grf(job, &mu, &grf, err) || !cli_condition(job, &condition, err))
        return NULL;
    return sim_lgcp_model(&grf, condition, cli_given(job->session, "save-lambda"), job->window,
                          err);
}

static const cli_tool tool = {
    .name = "rlgcp",
    .summary = "Simulate a log-Gaussian Cox process.",
    .example = "rlgcp exponential 4 --var 0.5 --scale 0.1 -w unit -f csv",
    .options = {cli_model_option, options, cli_covariance_options, cli_pixel_options,
                cli_condition_options},
    .build = build,
};

int main(int argc, char **argv)
{
    return cli_main(&tool, argc, argv);
}
