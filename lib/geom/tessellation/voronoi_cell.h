/* A quick way to the Voronoi cell of a site that is well surrounded, by gift wrapping: from one
 * neighbour's bisector, the next is the first that it meets going anticlockwise. Nearby sites share
 * one search for their candidates. It declines any cell that it cannot be sure of. */
#ifndef SIM_GEOM_TESSELLATION_VORONOI_CELL_H
#define SIM_GEOM_TESSELLATION_VORONOI_CELL_H

#include "core/cpu.h"
#include "geom/index/boxtree.h"
#include "geom/tessellation/convex.h"

enum { SIM_MOST_CANDIDATES = 256, SIM_MOST_WRAPPED = 16 };
enum { SIM_OFFSET_LANES = 8, SIM_OFFSET_ROOM = SIM_MOST_CANDIDATES + SIM_OFFSET_LANES };

/* Some candidates, as offsets from a site. */
typedef struct {
    size_t count;
    double x[SIM_OFFSET_ROOM], y[SIM_OFFSET_ROOM], squared[SIM_OFFSET_ROOM];
    uint32_t item[SIM_MOST_CANDIDATES];
} sim_offsets;

/* All the sites in a box, or none if they are too many. */
typedef struct {
    sim_bounds box;
    sim_path path;
    double spacing; /* between the sites, roughly */
    size_t count;
    double x[SIM_MOST_CANDIDATES], y[SIM_MOST_CANDIDATES];
    uint32_t item[SIM_MOST_CANDIDATES];
    sim_offsets near; /* working memory for sim_voronoi_wrap */
} sim_candidates;

/* Finds the candidates for the sites under one node of a tree of distinct sites. */
void sim_candidates_find(sim_candidates *candidates, const sim_boxtree *sites, size_t node);

/* Sets a cell, which must have room for SIM_MOST_WRAPPED corners, and labels its sides with the
 * neighbours' items. False if it might reach outside `frame`, be cut by a site that is no
 * candidate, or have a side no longer than `shortest`. */
bool sim_voronoi_wrap(sim_candidates *candidates, sim_point site, const sim_bounds *frame,
                      double shortest, sim_convex *cell);

#endif
