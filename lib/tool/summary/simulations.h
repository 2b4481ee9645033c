/* The simulations that patterns are tested against: they stream in, and only their curves stay. */
#ifndef SIM_TOOL_SUMMARY_SIMULATIONS_H
#define SIM_TOOL_SUMMARY_SIMULATIONS_H

#include "tool/summary/function.h"
#include "tool/summary/verdict.h"

typedef struct {
    const sim_summary_values *summary;
    double made; /* how many simulations each pattern has, with any empty ones; or 0 if unknown */
    bool pooled; /* so all the patterns need the same distances */
} sim_measuring;

/* Makes a trial for each observed pattern and pair of types, against its simulations in the
 * context's input. */
bool sim_measure_patterns(const sim_measuring *how, sim_input *observed, const sim_context *context,
                          sim_trials *trials, sim_error *err);

#endif
