#include "cli/family.h"
#include "process/cluster/neyman.h"

static double r, p2;

static const cli_option options[] = {
    {"r", "R", "the distance between the points of a pair", .number = &r, .range = CLI_NOT_NEGATIVE,
     .operand = true},
    {"p2", "P2", "the probability that a cluster is a pair", .number = &p2,
     .range = CLI_PROBABILITY, .operand = true},
    {0},
};

static sim_model *build(cli_job *job, sim_error *err)
{
    sim_intensity kappa;
    sim_saving saving;
    if (!cli_kappa(job, &kappa, err) || !cli_saving(job, &saving, err))
        return NULL;
    return sim_gauss_poisson_model(kappa, r, p2, saving, job->window, err);
}

static const cli_tool tool = {
    .name = "rgausspoisson",
    .summary = "Simulate a Gauss-Poisson process, of single points and pairs.",
    .example = "rgausspoisson 30 0.07 0.5 -w unit -f csv",
    .options = {cli_kappa_option, options, cli_family_options},
    .build = build,
};

int main(int argc, char **argv)
{
    return cli_main(&tool, argc, argv);
}
