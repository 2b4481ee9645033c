/* The records of a picture, sorted into its panels. */
#ifndef SIM_TOOL_PLOT_PANELS_H
#define SIM_TOOL_PLOT_PANELS_H

#include "tool/input.h"
#include "tool/plot/section.h"

typedef struct {
    size_t panels;     /* the most that there may be */
    size_t most_dots;  /* a pattern of more points is kept only as its density */
    const char *facet; /* the column or key that has a panel for each value, or NULL */
    sim_section section;
} sim_panel_rules;

/* Reads the records that go in the panels, and passes over the rest. */
bool sim_read_panels(sim_input *input, const sim_panel_rules *rules, sim_exhibits *exhibits,
                     sim_error *err);

#endif
