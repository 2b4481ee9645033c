/* Functions and variates whose results are plain numbers, written one a line. */
#ifndef SIM_TOOL_DISTRIBUTION_VALUES_H
#define SIM_TOOL_DISTRIBUTION_VALUES_H

#include "tool/context.h"

/* Each of these two is embedded first in a struct with its parameters. `index` counts the values
 * from 0, within a replicate. */
typedef struct sim_function sim_function;
struct sim_function {
    double (*at)(const sim_function *self, uint64_t index, double x,
                 sim_error *err); /* NaN if it fails */
    double least, most;           /* of x */
    const char *domain;           /* the same in words */
    int digits;                   /* significant, or 0 for as many as it takes */
};

typedef struct sim_variate sim_variate;
struct sim_variate {
    /* NaN if it fails. Threads call it side by side. */
    double (*draw)(const sim_variate *self, uint64_t index, sim_rng *rng, sim_error *err);
    int digits;
};

/* Writes the function of each word, or if there are none, of each word of standard input. A missing
 * value stays missing. */
bool sim_map_values(const sim_context *context, const sim_function *function,
                    const char *const *words, size_t count, sim_error *err);

/* Writes `count` draws for each replicate. */
bool sim_draw_values(const sim_context *context, const sim_variate *variate, double count,
                     sim_error *err);

#endif
