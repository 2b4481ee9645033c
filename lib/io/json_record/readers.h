/* The parts of the JSON reader. Those that take no sim_json consume what is next in the source. */
#ifndef SIM_IO_JSON_RECORD_READERS_H
#define SIM_IO_JSON_RECORD_READERS_H

#include "io/geojson/readers.h"

/* Reads an object of any kind. If it is one of our records, its rows may be left to stream. */
bool sim_read_json_object(sim_reader *reader, sim_record *record, sim_error *err);
/* Skips the members that follow a record's rows, and its closing brace. */
bool sim_finish_json_record(sim_reader *reader, sim_error *err);
/* These two read all of an image's or a tessellation's rows, in JSON or binary. */
bool sim_read_pixels(sim_reader *reader, sim_image *image, sim_error *err);
bool sim_read_tiles(sim_reader *reader, sim_record *record, sim_error *err);

/* Makes a record of an object that has been consumed, and is neither our record nor a
 * FeatureCollection. If it is a feature or a row, those of its kind that follow it join it. */
bool sim_read_foreign_json(sim_reader *reader, sim_json json, sim_record *record, sim_error *err);

#endif
