/* Line segments, and clipping them to a planar window of any kind. */
#ifndef SIM_GEOM_WINDOW_SEGMENT_H
#define SIM_GEOM_WINDOW_SEGMENT_H

#include "geom/index/boxtree.h"
#include "geom/window/window.h"

typedef struct {
    sim_point a, b;
} sim_segment;

typedef SIM_VECTOR(sim_segment) sim_segments;

/* The segment in row i of rows that begin with x0, y0, x1 and y1. */
static inline sim_segment sim_segment_of_row(sim_rows rows, size_t i)
{
    return (sim_segment){{sim_rows_column(rows, 0)[i], sim_rows_column(rows, 1)[i]},
                         {sim_rows_column(rows, 2)[i], sim_rows_column(rows, 3)[i]}};
}

/* Appends a planar window's edges, with the window on their left. A disc has none. */
bool sim_window_edges(const sim_window *window, sim_segments *edges, sim_error *err);

/* A window's boundary, indexed so that a segment costs the logarithm of the number of edges for
 * each crossing. Any number of threads may use it. It starts as {0}. */
typedef struct {
    const sim_window *window; /* borrowed */
    sim_segments edges;
    sim_boxtree tree;
} sim_clipper;

bool sim_clipper_init(sim_clipper *clipper, const sim_window *window, sim_error *err);
void sim_clipper_free(sim_clipper *clipper);
/* The length of the window's boundary. */
double sim_clipper_perimeter(const sim_clipper *clipper);

/* A point where a segment meets the boundary, and its distance from the segment's start. */
typedef struct {
    double along;
    sim_point at;
} sim_crossing;

/* One thread's results and working memory for sim_clip_segment. It starts as {0}. */
typedef struct {
    sim_segments inside;
    SIM_VECTOR(sim_crossing) crossings;
} sim_pieces;

void sim_pieces_free(sim_pieces *pieces);

/* Replaces pieces->inside with the parts of the segment that lie in the window, in order from a to
 * b. An end that is inside is not moved. A mere touch gives no piece, but a segment of no length
 * is kept if it is inside. */
bool sim_clip_segment(const sim_clipper *clipper, sim_segment segment, sim_pieces *pieces,
                      sim_error *err);

/* Appends the pieces of rows that begin with x0, y0, x1 and y1, each with the rest of its row, to
 * another block of the same width. Labels stay where they are. */
bool sim_clip_segment_rows(const sim_clipper *clipper, sim_rows rows, sim_block *out,
                           sim_error *err);

#endif
