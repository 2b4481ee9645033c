/* The formats behind reader.h. */
#ifndef SIM_IO_READERS_H
#define SIM_IO_READERS_H

#include "io/json.h"
#include "io/reader.h"

/* The newest version of the JSON and binary formats. */
enum { SIM_FORMAT_VERSION = 1 };

sim_read_next sim_next_json, sim_next_table, sim_next_vertices, sim_next_asc, sim_next_wkt;
sim_read_rows sim_rows_json, sim_rows_bin;

/* Whether the text starts as the format does. */
bool sim_looks_like_asc(const char *text);
bool sim_looks_like_wkt(const char *text);

void sim_table_free(struct sim_table *table);

/* Starts the record from the names of its file's columns. It has its window already. */
bool sim_reader_lay_out(sim_reader *reader, const sim_strings *names, sim_record *record,
                        sim_error *err);
/* Puts the place of `json` before an error's message. */
#define sim_reader_within(reader, json, err) sim_source_within(&(reader)->source, json, err)
#define sim_reader_fail(reader, json, err, ...) \
    sim_source_fail(&(reader)->source, json, err, __VA_ARGS__)

/* Passes the members that follow a record's rows. */
bool sim_finish_json_record(sim_reader *reader, sim_error *err);

/* One of our own kinds of window, or any GeoJSON that holds polygons. */
sim_window *sim_window_from_json(const sim_reader *reader, sim_json json, sim_error *err);
/* A whole object that is not one of our records: a window, GeoJSON, or arrays x and y. */
bool sim_read_foreign_json(sim_reader *reader, sim_json json, sim_record *record, sim_error *err);
bool sim_read_crs(sim_json crs, sim_record *record, sim_error *err);
/* Adds the polygons of a geometry, a feature or a collection of either. */
bool sim_shape_from_geojson(const sim_reader *reader, sim_json json, sim_shape *shape,
                            sim_error *err);
/* The members xrange, yrange and dim, as an image of zeros. */
sim_image *sim_frame_from_json(sim_json object, sim_error *err);
bool sim_read_json_image(sim_reader *reader, sim_json json, sim_record *record, sim_error *err);

#endif
