/* The summary function of ppstat and ppenvelope, and how it is estimated. */
#ifndef SIM_TOOL_SUMMARY_FUNCTION_H
#define SIM_TOOL_SUMMARY_FUNCTION_H

#include "stat/summary.h"
#include "tool/context.h"
#include "tool/summary/lambda.h"

typedef struct {
    sim_summary_options options;
    sim_number_list distances;
    const char *from, *to;
    double types[2]; /* those two, as cells */
    sim_lambda lambda;
} sim_summary_values;

/* Two tables of those values: the operand `function`, which comes first, and the rest. */
extern const sim_param sim_function_params[], sim_summary_params[];

/* Completes the options. A tool's struct of values must start with a sim_summary_values. */
bool sim_summary_configure(void *values, sim_call *call, sim_error *err);
/* The tool's `release`, to go with that. */
void sim_summary_release(void *values);

/* Starts a table with the columns of the curves, and with the facts that say what they are. */
bool sim_summary_table(const sim_summary_values *given, const sim_summary *summary,
                       sim_record *table, sim_error *err);

/* With `pairs`, adds the keys `from` and `to` of the curve that has this row of a block. */
bool sim_add_pair_keys(sim_record *record, const sim_block *curves, size_t row, sim_error *err);

#endif
