/* A record's size and extent, taken as its rows stream past. */
#ifndef SIM_GEOM_EXTENT_H
#define SIM_GEOM_EXTENT_H

#include "geom/record.h"

typedef struct {
    double count; /* of rows, or of pixels that have a value; NaN for a window */
    double area;  /* of the window, or else of those pixels; NaN if there is neither */
    size_t dim;
    /* Those of the window, or else of the pixels' frame or the rows. They cross if there are none.
     */
    double lo[SIM_MAX_DIM], hi[SIM_MAX_DIM];
} sim_extent;

/* Both take in the rows that the record holds at present. */
void sim_extent_start(sim_extent *summary, const sim_record *record);
void sim_extent_add(sim_extent *summary, const sim_record *record);

#endif
