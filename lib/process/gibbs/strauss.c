/* The Strauss interaction (Strauss 1975; Kelly and Ripley 1976). */
#include "process/gibbs/pairwise.h"

static double factor(const sim_pairwise *pair, double squared)
{
    (void)squared;
    return pair->gamma;
}

sim_pairwise sim_strauss(double gamma, double r)
{
    return (sim_pairwise){.reach = gamma == 1 ? 0 : r, .factor = factor, .gamma = gamma};
}
