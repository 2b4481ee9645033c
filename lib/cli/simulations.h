/* The simulations that a pattern is tested against: they stream in, and only their curves stay. */
#ifndef SIM_CLI_SIMULATIONS_H
#define SIM_CLI_SIMULATIONS_H

#include "cli/session.h"
#include "stat/rank.h"
#include "stat/summary.h"

/* It starts as {0}. */
typedef struct {
    sim_record observed;
    sim_record first; /* the first simulation */
    sim_curves curves;
} cli_simulations;

/* Reads the observed pattern and the first simulation, and gives both the one window. */
bool cli_simulations_open(cli_simulations *simulations, cli_session *session, const char *path,
                          sim_error *err);
/* Adds the observed curve, and then every simulation's at its distances. `made` is how many
 * simulations there are, with those that a table does not show, or 0 if that is not known. */
bool cli_simulations_measure(cli_simulations *simulations, cli_session *session,
                             const sim_summary *summary, const sim_block *curve, double made,
                             sim_error *err);
void cli_simulations_free(cli_simulations *simulations);

#endif
