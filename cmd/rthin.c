#include "cli/rows.h"
#include "process/alter/thin.h"

static cli_field p;

static const cli_option options[] = {
    {"p", "P", "the probability of keeping a row: a field, or a column's name", .field = &p,
     .operand = true},
    {0},
};

static sim_model *build(cli_job *job, sim_error *err)
{
    const sim_field *field = cli_row_field(job, &p, err);
    return field ? sim_thin_model(field, job->input, err) : NULL;
}

static const cli_tool tool = {
    .name = "rthin",
    .summary = "Keep each point or segment at random, independently of the others.",
    .example = "rpoispp 200 -w unit | rthin 'exp(-3*x)' -f csv",
    .kind = CLI_FILTER,
    .options = {options},
    .build = build,
};

int main(int argc, char **argv)
{
    return cli_main(&tool, argc, argv);
}
