/* The Poisson line process. Its intensity is the mean number of lines that meet a convex region,
 * for each unit of the region's perimeter. */
#ifndef SIM_PROCESS_TESSELLATION_LINES_H
#define SIM_PROCESS_TESSELLATION_LINES_H

#include "geom/tessellation/convex.h"
#include "geom/window/segment.h"
#include "process/model.h"

enum { SIM_LINES_CHANNEL = 1 };

/* The segments in which the lines meet the window, with the line's number in the column `line`. If
 * `polar`, the columns `theta` and `p` follow, which give the line as x cos(theta) + y sin(theta) =
 * p. */
sim_model *sim_line_model(double lambda, bool polar, sim_window *window, sim_error *err);

/* The tiles into which the lines cut the window. If `save_lines`, their pieces go to
 * SIM_LINES_CHANNEL, in polar form. */
sim_model *sim_line_tessellation_model(double lambda, bool save_lines, sim_window *window,
                                       sim_error *err);

/* The rest is shared by those two models. */

/* A line, and its part in the window's bounding box. */
typedef struct {
    sim_line line;
    sim_segment ends;
} sim_chord;

/* The mean number of lines that meet the window's bounding box: lambda times its perimeter. */
double sim_mean_chords(double lambda, const sim_window *window);
/* An isotropic uniform random line through the window's bounding box. */
sim_chord sim_random_chord(sim_rng *rng, const sim_window *window);

/* Starts a record of segments, with the columns of sim_line_model. */
bool sim_chords_start(sim_record *record, bool polar, sim_window *window, sim_error *err);
/* Appends the segments in which a chord meets the clipper's window, to rows that have the columns
 * of sim_chords_start. `number` goes in the column `line`, and `scratch` may be reused between
 * calls. */
bool sim_chord_rows(const sim_clipper *clipper, const sim_chord *chord, double number,
                    sim_pieces *scratch, sim_block *out, sim_error *err);

#endif
