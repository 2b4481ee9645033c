/* The value of --expand. */
#ifndef SIM_CLI_EXPANSION_H
#define SIM_CLI_EXPANSION_H

#include "process/gibbs/expansion.h"

/* Reads none, inf, a distance, area=F, length=F or @window. The caller releases how->window. */
bool cli_expansion(const char *text, sim_expansion *how, sim_error *err);

#endif
