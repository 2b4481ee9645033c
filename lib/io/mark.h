/* Marks, between text and cells. They pass through the tools as they were spelt. */
#ifndef SIM_IO_MARK_H
#define SIM_IO_MARK_H

#include "geom/record.h"
#include "io/json/scanner.h"

/* Makes a cell of text from a table or the command line, with any label in the arena. Unless it
 * was quoted, NA or nothing is a missing value. TRUE and FALSE are text with the values 1 and 0. */
bool sim_mark_from_text(double *cell, const char *text, size_t size, bool quoted, sim_arena *arena,
                        sim_error *err);
/* Whether a table's cell is missing if it has no quotes: nothing, NA, nan, NULL and the like. */
bool sim_spells_missing(const char *text, size_t size);
/* Makes a cell of any JSON value likewise. Null is a missing value. */
bool sim_mark_from_json(double *cell, sim_json value, sim_arena *arena, sim_error *err);

/* Whether a spreadsheet would run the text as a formula, once any apostrophes before it had gone.
 * CSV guards such text with one more apostrophe, so taking one away always gives the text back. */
bool sim_needs_guard(const char *text, size_t size);

/* Appends a cell as JSON. A number with no spelling of its own is rounded to `digits`, unless
 * that is 0. */
void sim_put_json_cell(sim_buffer *out, double cell, int digits);
/* Appends the text in quotes, with escapes, as valid UTF-8. */
void sim_put_json_string(sim_buffer *out, const char *text, size_t size);
/* Appends the text `before`, such as a key, and then the list as an array. */
void sim_put_json_strings(sim_buffer *out, const char *before, const sim_strings *list);

#endif
