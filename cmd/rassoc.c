#include "cli/cli.h"
#include "process/alter/associate.h"

static sim_association association;
static int type;

static const cli_option options[] = {
    {"type", "I|C|U|G", "how a new point lies about its reference point", .choice = &type,
     .operand = true},
    {"n", "N", "the number of new points", .number = &association.count, .range = CLI_COUNT,
     .operand = true},
    {"par", "PAR", "I: a probability; C and U: a radius; G: a standard deviation",
     .number = &association.parameter, .range = CLI_NOT_NEGATIVE, .operand = true},
    {"with-reference", NULL, "write the reference points too, and a column type",
     .flag = &association.with_reference},
    {0},
};

static sim_model *build(cli_job *job, sim_error *err)
{
    association.type = (sim_association_type)type;
    const sim_record *reference =
        cli_require_type(job, SIM_POINTS, SIM_POINTS, err) ? cli_pattern(job, err) : NULL;
    return reference ? sim_associate_model(association, reference, err) : NULL;
}

static const cli_tool tool = {
    .name = "rassoc",
    .summary = "Scatter new points about the points of a reference pattern.",
    .example = "rpoispp 20 -w unit | rassoc G 100 0.02 --with-reference -f csv",
    .kind = CLI_FILTER,
    .omits = CLI_DEFINES,
    .options = {options},
    .build = build,
};

int main(int argc, char **argv)
{
    return cli_main(&tool, argc, argv);
}
