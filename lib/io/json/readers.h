/* The parts of the JSON reader. Those that take no JSON consume what is next in the source. */
#ifndef SIM_IO_JSON_READERS_H
#define SIM_IO_JSON_READERS_H

#include "io/readers.h"

/* Any object. One of our records may leave rows to come. */
bool sim_read_json_object(sim_reader *reader, sim_record *record, sim_error *err);
/* Passes the members that follow a record's rows. */
bool sim_finish_json_record(sim_reader *reader, sim_error *err);
/* These two take all the rows that are to come, in JSON or binary. */
bool sim_read_pixels(sim_reader *reader, sim_image *image, sim_error *err);
bool sim_read_tiles(sim_reader *reader, sim_record *record, sim_error *err);

/* An object that has been consumed, and is neither our record nor a FeatureCollection. If it is a
 * feature or a row, so are those like it that follow. */
bool sim_read_foreign_json(sim_reader *reader, sim_json json, sim_record *record, sim_error *err);
bool sim_read_collection(sim_reader *reader, sim_record *record, sim_error *err);
bool sim_read_crs(sim_json crs, sim_record *record, sim_error *err);

/* One of our own kinds of window, or any GeoJSON that holds polygons. */
sim_window *sim_window_from_json(const sim_reader *reader, sim_json json, sim_error *err);
/* The members xrange, yrange and dim, as an image of zeros. */
sim_image *sim_frame_from_json(sim_json object, sim_error *err);

#endif
