#include "cli/matern.h"

#include "process/inhibit/matern.h"

static sim_matern matern;

const cli_option cli_matern_options[] = {
    {"kappa", "KAPPA", "proposals per unit area or volume", .number = &matern.kappa,
     .range = CLI_NOT_NEGATIVE, .operand = true},
    {"r", "R", "the inhibition distance", .number = &matern.r, .range = CLI_NOT_NEGATIVE,
     .operand = true},
    {"no-stationary", NULL, "make no proposals outside the window", .flag = &matern.confined},
    {0},
};

sim_model *cli_matern_i(cli_job *job, sim_error *err)
{
    return sim_matern_model(matern, job->window, err);
}

sim_model *cli_matern_ii(cli_job *job, sim_error *err)
{
    matern.by_arrival = true;
    return sim_matern_model(matern, job->window, err);
}
