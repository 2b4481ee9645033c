#include "cli/chain.h"

static sim_strings invtemp, nrep;

static const cli_option options[] = {
    {"invtemp", "INVTEMP", "the powers to raise the density to, in turn: a list", .list = &invtemp,
     .operand = true},
    {"nrep", "NREP", "the number of steps at each: a list, or one for all", .list = &nrep,
     .operand = true},
    {0},
};

static sim_model *build(cli_job *job, sim_error *err)
{
    return cli_chain_model(job, &invtemp, &nrep, err);
}

static const cli_tool tool = {
    .name = "rtemper",
    .summary = "Anneal or temper a Gibbs process by Metropolis-Hastings.",
    .example = "rtemper 'strauss(beta=2,gamma=0.2,r=0.7)' 1,2,4,8 1e5 -w square:10 -f csv",
    .options = {cli_gibbs_options, options, cli_chain_options},
    .configure = cli_chain_configure,
    .build = build,
    .run = cli_chain_run,
};

int main(int argc, char **argv)
{
    return cli_main(&tool, argc, argv);
}
