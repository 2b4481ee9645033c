/* A record's size and extent, taken as its rows stream past. */
#ifndef SIM_GEOM_EXTENT_H
#define SIM_GEOM_EXTENT_H

#include "geom/record.h"

typedef struct {
    double count; /* of rows, or of pixels that have a value; NaN for a window */
    double area;  /* of the window, or else of those pixels; NaN if there is neither */
    size_t dim;
    /* The bounding box of the window, or else of the image or the rows. With none, lo > hi. */
    double lo[SIM_MAX_DIM], hi[SIM_MAX_DIM];
} sim_extent;

/* Starts from a record's window or image, and the rows that it holds at present. */
void sim_extent_start(sim_extent *extent, const sim_record *record);
/* Takes in the rows that the record holds now, which are the next block of the stream. */
void sim_extent_add(sim_extent *extent, const sim_record *record);

#endif
