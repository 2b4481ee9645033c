/* The formats behind reader.h. */
#ifndef SIM_IO_READERS_H
#define SIM_IO_READERS_H

#include "io/json/scanner.h"
#include "io/reader.h"

/* The newest version of the JSON and binary formats. */
enum { SIM_FORMAT_VERSION = 1 };

sim_read_next sim_next_json, sim_next_table, sim_next_asc, sim_next_wkt;
/* A table as it stands, even if its rows are vertices or polygons. */
sim_read_next sim_next_rows;
sim_read_rows sim_rows_json, sim_rows_bin;

/* Whether the text starts as the format does. */
bool sim_looks_like_asc(const char *text);
bool sim_looks_like_wkt(const char *text);

/* Adds the polygons in the text up to `end`, which NULs follow as they do a source. Leaves `*at` at
 * the place of any fault. */
bool sim_scan_wkt(const char **at, const char *end, sim_shape *shape, sim_error *err);

/* Repairs the record's tiles, and unless they are to stay apart, unites them if it has no window.
 */
bool sim_reader_repair_tiles(const sim_reader *reader, sim_record *record, sim_error *err);

/* Starts the record from the names of its file's columns. It has its window already. */
bool sim_reader_lay_out(sim_reader *reader, const sim_strings *names, sim_record *record,
                        sim_error *err);
/* Puts the place of `json` before an error's message. */
#define sim_reader_within(reader, json, err) sim_source_within(&(reader)->source, json, err)
#define sim_reader_fail(reader, json, err, ...) \
    sim_source_fail(&(reader)->source, json, err, __VA_ARGS__)

#endif
