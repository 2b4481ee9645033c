#include "cli/chain.h"

static const char *nrep;

static const cli_option options[] = {
    {"nrep", "N", "the number of steps; default 500 a starting point, and at least 5e5",
     .text = &nrep},
    {0},
};

static sim_model *build(cli_job *job, sim_error *err)
{
    return cli_chain_model(job, &(sim_strings){0}, &(sim_strings){&nrep, nrep != NULL}, err);
}

static const cli_tool tool = {
    .name = "rmh",
    .summary = "Simulate a Gibbs process by Metropolis-Hastings.",
    .example = "rmh 'geyer(beta=1.25,gamma=1.6,r=0.2,sat=4.5)' -w square:10 -f csv",
    .options = {cli_gibbs_options, options, cli_chain_options},
    .configure = cli_chain_configure,
    .build = build,
    .run = cli_chain_run,
};

int main(int argc, char **argv)
{
    return cli_main(&tool, argc, argv);
}
