#include "cli/cli.h"
#include "process/alter/thin.h"

static cli_field p;

static const cli_option options[] = {
    {"p", "P", "the probability of keeping a point: a field, or a column's name", .field = &p,
     .operand = true},
    {0},
};

static sim_model *build(cli_job *job, sim_error *err)
{
    if (!cli_require_type(job, SIM_POINTS, SIM_POINTS, err))
        return NULL;
    const sim_field *field = cli_compile(job, &p, &job->scope, err);
    return field ? sim_thin_model(field, job->input, err) : NULL;
}

static const cli_tool tool = {
    .name = "rthin",
    .summary = "Keep each point at random, independently of the others.",
    .example = "rpoispp 200 -w unit | rthin 'exp(-3*x)' -f csv",
    .kind = CLI_FILTER,
    .options = {options},
    .build = build,
};

int main(int argc, char **argv)
{
    return cli_main(&tool, argc, argv);
}
