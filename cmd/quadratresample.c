#include "cli/cli.h"
#include "process/alter/resample.h"

static sim_quadrats quadrats;

static const cli_option options[] = {
    {"nx", "NX", "quadrats across", .number = &quadrats.count[0], .range = CLI_COUNT_FROM_1,
     .operand = true},
    {"ny", "NY", "quadrats up; default NX", .number = &quadrats.count[1],
     .range = CLI_COUNT_FROM_1},
    {"replace", NULL, "draw quadrats with replacement, instead of permuting them",
     .flag = &quadrats.replace},
    {0},
};

static sim_model *build(cli_job *job, sim_error *err)
{
    if (!cli_require_type(job, SIM_POINTS, SIM_POINTS, err) || !cli_require_window(job, err))
        return NULL;
    if (!cli_given(job->session, "ny"))
        quadrats.count[1] = quadrats.count[0];
    const sim_record *pattern = cli_pattern(job, err);
    return pattern ? sim_resample_model(quadrats, pattern, err) : NULL;
}

static const cli_tool tool = {
    .name = "quadratresample",
    .summary = "Cut a rectangle into quadrats, and fill each from one chosen at random.",
    .example = "rthomas 10 0.05 8 -w unit | quadratresample --nx 4 --replace -f csv",
    .kind = CLI_FILTER,
    .omits = CLI_DEFINES,
    .options = {options},
    .build = build,
};

int main(int argc, char **argv)
{
    return cli_main(&tool, argc, argv);
}
