/* What reader.c shares with the readers of each format. */
#ifndef SIM_IO_READERS_H
#define SIM_IO_READERS_H

#include "io/json/scanner.h"
#include "io/reader.h"

/* The newest version of the JSON and binary formats. */
enum { SIM_FORMAT_VERSION = 1 };

/* Each format's reader of records. JSON's also reads GeoJSON and the headers of bin. */
sim_read_next sim_next_json, sim_next_table, sim_next_asc, sim_next_wkt;
/* Reads delimited text as plain rows, which sim_next_table may then turn into polygons. */
sim_read_next sim_next_rows;
sim_read_rows sim_rows_json, sim_rows_bin;

/* Whether the text starts as the format does. */
bool sim_looks_like_asc(const char *text);
bool sim_looks_like_wkt(const char *text); /* of polygons */
bool sim_looks_like_wkt_point(const char *text);

/* Adds the polygons in the WKT from `*at` to `end`, after which must come SIM_NUMBER_ROOM NULs.
 * Leaves `*at` at the place of any error. An SRID becomes the record's crs. */
bool sim_scan_wkt(const char **at, const char *end, sim_shape *shape, sim_record *record,
                  sim_error *err);
/* Reads a POINT likewise. What it lacks of x, y and a height is NaN. */
bool sim_scan_wkt_point(const char *at, const char *end, double xyz[static 3], sim_record *record,
                        sim_error *err);

/* Frees what sim_next_table has kept in the reader, if anything. */
void sim_close_table(sim_reader *reader);

/* Repairs the record's tiles, and unless they are to stay apart, unites them if it has no window.
 */
bool sim_reader_repair_tiles(const sim_reader *reader, sim_record *record, sim_error *err);

/* Sets the reader's layout and the record's columns from the names of the file's columns. The
 * record must have its window already. */
bool sim_reader_lay_out(sim_reader *reader, const sim_strings *names, sim_record *record,
                        sim_error *err);
/* Counts a row that has no value for a coordinate, which the file names so, and is to be left out.
 * Fails instead if rows must be complete. The row is at `place` in the source, or if that is NULL,
 * it is the one of this index. */
bool sim_reader_leave_out(sim_reader *reader, const char *name, const char *place, size_t index,
                          sim_error *err);

/* Both put "NAME:LINE: " for the place of `json` before the message, and are false. */
#define sim_reader_within(reader, json, err) sim_source_within(&(reader)->source, json, err)
#define sim_reader_fail(reader, json, err, ...) \
    sim_source_fail(&(reader)->source, json, err, __VA_ARGS__)

#endif
