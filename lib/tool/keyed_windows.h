/* A window for each pattern of a study, found by the pattern's keys. They come from one file: from
 * the properties of its polygons, or from the keys of its records. */
#ifndef SIM_TOOL_KEYED_WINDOWS_H
#define SIM_TOOL_KEYED_WINDOWS_H

#include "core/tuples.h"
#include "geom/record_split.h"
#include "tool/files.h"

/* It starts as {0}. */
typedef struct {
    const char *file;
    sim_strings names;   /* of the keys that the file has; none if it holds one window for all */
    sim_records windows; /* each with those keys */
    sim_tuples index;
} sim_keyed_windows;

/* Reads the file that `spec` names. `by` lists the keys that it may have. */
bool sim_keyed_windows_read(sim_keyed_windows *self, sim_files *files, const char *spec,
                            const sim_strings *by, sim_error *err);
/* The record of a pattern's window. It is an error if there is none. */
const sim_record *sim_keyed_windows_find(const sim_keyed_windows *self, const sim_record *pattern,
                                         sim_error *err);
void sim_keyed_windows_free(sim_keyed_windows *self);

/* Appends a record's keys for people to read, as in "plot 7, year 2020". */
void sim_put_keys(sim_buffer *out, const sim_record *record);

#endif
