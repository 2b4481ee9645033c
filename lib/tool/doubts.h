/* Warnings about a pattern that is read correctly, but may not mean what its user supposes. */
#ifndef SIM_TOOL_DOUBTS_H
#define SIM_TOOL_DOUBTS_H

#include "geom/record.h"

/* A column z is only a mark, as the window is planar. */
void sim_warn_of_ignored_z(const sim_record *record, const sim_error *err);

/* Whether the record looks to be in longitude and latitude, by its crs or by having come from
 * GeoJSON. The bounds are left to the caller. */
bool sim_may_be_degrees(const sim_record *record);

/* For a tool that measures distances, in a pattern with all its rows: warns if they are in degrees,
 * or if points coincide. `named_degrees` is whether the file's headings say so. */
bool sim_warn_of_distances(const sim_record *record, bool named_degrees, sim_error *err);

#endif
