/* The Poisson line process. Its intensity is the mean number of lines that meet a convex region,
 * for each unit of the region's perimeter. */
#ifndef SIM_PROCESS_TESSELLATION_LINES_H
#define SIM_PROCESS_TESSELLATION_LINES_H

#include "geom/tessellation/convex.h"
#include "geom/window/segment.h"
#include "process/model.h"

enum { SIM_LINES_CHANNEL = 1 };

/* The lines' pieces in the window, with the column `line`. If `polar`, the columns `theta` and `p`
 * follow, which give the line as x cos(theta) + y sin(theta) = p. */
sim_model *sim_line_model(double lambda, bool polar, sim_window *window, sim_error *err);

/* The tiles into which the lines cut the window. If `save_lines`, their pieces go to
 * SIM_LINES_CHANNEL, in polar form. */
sim_model *sim_line_tessellation_model(double lambda, bool save_lines, sim_window *window,
                                       sim_error *err);

/* What the two share. */

/* A line, and its part in the window's bounding box. */
typedef struct {
    sim_line line;
    sim_segment ends;
} sim_chord;

double sim_mean_chords(double lambda, const sim_window *window);
sim_chord sim_random_chord(sim_rng *rng, const sim_window *window);

bool sim_chords_start(sim_record *record, bool polar, sim_window *window, sim_error *err);
/* Appends the pieces of the line with this number, to rows of the columns above. */
bool sim_chord_rows(const sim_clipper *clipper, const sim_chord *chord, double number,
                    sim_pieces *room, sim_block *out, sim_error *err);

#endif
