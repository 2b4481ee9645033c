#include "cli/gibbs.h"
#include "process/gibbs/alternate.h"

static sim_alternate settings = {.cycles = 100};

static const cli_option options[] = {
    {"ncycles", "N", "redraw every type so many times; default 100", .number = &settings.cycles,
     .range = CLI_COUNT_FROM_1},
    {"periodic", NULL, "join the rectangle's opposite edges", .flag = &settings.periodic},
    {0},
};

static sim_model *build(cli_job *job, sim_error *err)
{
    const sim_gibbs *gibbs = cli_gibbs_model(job, err);
    return gibbs ? sim_alternate_model(gibbs, settings, job->window, err) : NULL;
}

static const cli_tool tool = {
    .name = "rags",
    .summary = "Simulate areaint or multihard by the alternating Gibbs sampler.",
    .example = "rags 'areaint(beta=100,eta=2,r=0.07)' -w unit -f csv",
    .options = {cli_gibbs_options, options},
    .configure = cli_gibbs_configure,
    .build = build,
};

int main(int argc, char **argv)
{
    return cli_main(&tool, argc, argv);
}
