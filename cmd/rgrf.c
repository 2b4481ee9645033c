#include "cli/covariance.h"

static cli_field mu = {.text = "0"};

static const cli_option options[] = {
    {"mu", "MU", "the mean: a field; default 0", .field = &mu, .operand = true, .optional = true},
    {0},
};

static sim_model *build(cli_job *job, sim_error *err)
{
    sim_grf grf;
    return cli_grf(job, &mu, &grf, err) ? sim_grf_model(&grf, job->window, err) : NULL;
}

static const cli_tool tool = {
    .name = "rgrf",
    .summary = "Simulate a stationary Gaussian random field, as an image.",
    .example = "rgrf matern --nu 1.5 --scale 0.1 -w unit -f asc",
    .options = {cli_model_option, options, cli_covariance_options, cli_pixel_options},
    .build = build,
};

int main(int argc, char **argv)
{
    return cli_main(&tool, argc, argv);
}
