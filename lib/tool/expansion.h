/* The value of `expand`, for the tools that grow a window. */
#ifndef SIM_TOOL_EXPANSION_H
#define SIM_TOOL_EXPANSION_H

#include "process/gibbs/expansion.h"
#include "tool/call.h"

/* Reads none, inf, D, distance=D, area=F, length=F or @window. NULL is the engine's default. */
bool sim_read_expansion(sim_call *call, const char *text, sim_expansion *how, sim_error *err);

#endif
