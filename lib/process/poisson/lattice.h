/* Independent uniform points in each cell of a lattice, clipped to the window. */
#ifndef SIM_PROCESS_POISSON_LATTICE_H
#define SIM_PROCESS_POISSON_LATTICE_H

#include "process/model.h"

/* Along each axis, either the number of cells or their size; the other is 0. If y has neither, it
 * follows x. The lattice starts at the lower left of the window's bounding box. */
typedef struct {
    double count[2], step[2];
} sim_lattice;

/* The points in a crowded cell of the cell process, as Baddeley and Silverman have it. */
#define SIM_USUAL_CELL_MAXIMUM 10

/* The Baddeley-Silverman cell process, with 0, 1 or `most` points in a cell. It has the K function
 * of a Poisson process. */
sim_model *sim_cell_model(sim_lattice lattice, double most, sim_window *window, sim_error *err);

/* Stratified random sampling, with `count` points in every cell. */
sim_model *sim_stratified_model(sim_lattice lattice, double count, sim_window *window,
                                sim_error *err);

#endif
