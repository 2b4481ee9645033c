/* The values of the tools for independent points, and the model that they all build. */
#ifndef SIM_TOOL_POISSON_INDEPENDENT_H
#define SIM_TOOL_POISSON_INDEPENDENT_H

#include "tool/job.h"

/* A tool's variant is some of these. */
enum { SIM_FIXED_COUNT = 1, SIM_MULTITYPE = 2 };

typedef struct {
    sim_field_text count;     /* of a fixed count; either of these may be a list */
    sim_field_text intensity; /* or with a fixed count, the density */
    sim_number_list limits;   /* on that */
    sim_strings types;
    sim_number_list ptypes;
    double giveup;
    bool like;
    const char *column; /* the column of types that `like` reads */
    bool on_lines, per_tile, geographic;
} sim_independent_values;

sim_model *sim_independent_build(const void *values, sim_job *job, sim_error *err);

#endif
