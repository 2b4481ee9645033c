/* The parameters that the tools share. */
#ifndef SIM_TOOL_COMMON_H
#define SIM_TOOL_COMMON_H

#include "tool/param.h"

typedef enum { SIM_OUTSIDE_ERROR, SIM_OUTSIDE_DROP } sim_outside;

typedef enum { SIM_MISSING_DROP, SIM_MISSING_ERROR } sim_missing;

typedef struct {
    const char *window, *seed, *format, *output, *params, *rows, *x_column, *y_column;
    double nsim, first, threads, digits, max_points;
    sim_outside outside;
    sim_missing missing;
    sim_strings definitions, by;
    bool repair, no_guard, window_once, progress, quiet, help, describe, version;
} sim_common;

extern const sim_param sim_common_params[];

#endif
