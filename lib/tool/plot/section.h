/* Points as circles to scale, and the section of a box by a horizontal plane. */
#ifndef SIM_TOOL_PLOT_SECTION_H
#define SIM_TOOL_PLOT_SECTION_H

#include "field/field.h"
#include "plot/plot.h"
#include "tool/param.h"

typedef struct {
    sim_field_text radius;
    double slice; /* the plane's z, or NaN */
    sim_scope scope;
} sim_section;

static inline bool sim_section_is_asked(const sim_section *section)
{
    return section->radius.text || !isnan(section->slice);
}

/* Gives an exhibit of points its radii, and drops those that the plane misses. Spheres become the
 * circles in which it cuts them. Without radii, it keeps a slab as thick as the points' spacing. */
bool sim_section_apply(const sim_section *section, sim_exhibit *exhibit, sim_error *err);

#endif
