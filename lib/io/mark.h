/* Marks, between text and cells. They pass through the tools as they were spelt. */
#ifndef SIM_IO_MARK_H
#define SIM_IO_MARK_H

#include "geom/record.h"
#include "io/json/scanner.h"

/* From a table or the command line. Unless it was quoted, NA or nothing is a missing value. */
bool sim_mark_from_text(double *cell, const char *text, size_t size, bool quoted, sim_arena *arena,
                        sim_error *err);
bool sim_mark_from_json(double *cell, sim_json value, sim_arena *arena, sim_error *err);

/* Whether a spreadsheet would run the text as a formula, once any apostrophes before it had gone.
 * CSV guards such text with one more apostrophe, so taking one away always gives the text back. */
bool sim_needs_guard(const char *text, size_t size);

/* A plain number has at most `digits` digits, if that is not 0. */
void sim_put_json_cell(sim_buffer *out, double cell, int digits);
void sim_put_json_string(sim_buffer *out, const char *text, size_t size);
/* An array, after some text such as its key. */
void sim_put_json_strings(sim_buffer *out, const char *before, const sim_strings *list);

#endif
