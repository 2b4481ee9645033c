#include "cli/cli.h"
#include "process/poisson/poisson.h"

static cli_field lambda;
static sim_intensity intensity = {.limit_option = "--lmax"};
static bool like;

static const cli_option options[] = {
    {"lambda", "LAMBDA", "points per unit area: a field", .field = &lambda, .operand = true,
     .unless = "like"},
    {"lmax", "MAX", "a bound on LAMBDA, where none can be proved", .number = &intensity.limit,
     .range = CLI_POSITIVE},
    {"like", NULL, "take the intensity and the window from the input pattern", .flag = &like,
     .reads_input = true},
    {0},
};

static bool copy_intensity(cli_job *job, sim_error *err)
{
    if (!cli_require_type(job, SIM_POINTS, SIM_POINTS, err) || !cli_require_window(job, err))
        return false;
    const sim_record *pattern = cli_pattern(job, err);
    intensity.field =
        pattern ? cli_constant(job, "lambda", (double)pattern->rows.rows / job->window->area, err)
                : NULL;
    return intensity.field;
}

static sim_model *build(cli_job *job, sim_error *err)
{
    if (!(like ? copy_intensity(job, err) : cli_intensity(job, &lambda, &intensity, err)))
        return NULL;
    return sim_poisson_model(intensity, job->window, err);
}

static const cli_tool tool = {
    .name = "rpoispp",
    .summary = "Simulate a Poisson process.",
    .example = "rpoispp '200*exp(-3*x)' -w unit -f csv",
    .options = {options},
    .build = build,
};

int main(int argc, char **argv)
{
    return cli_main(&tool, argc, argv);
}
