/* Reads GeoJSON's features, and the windows of all the JSON formats, which are GeoJSON's polygons
 * and a few kinds of our own. */
#ifndef SIM_IO_GEOJSON_READERS_H
#define SIM_IO_GEOJSON_READERS_H

#include "io/json_table/object_table.h"

/* Consumes the FeatureCollection that is next in the source, and starts its first record. */
bool sim_read_collection(sim_reader *reader, sim_record *record, sim_error *err);

/* Adds the rows of a feature, or of a bare geometry, to the table. */
bool sim_geojson_add_feature(sim_object_table *objects, const sim_reader *reader, sim_json feature,
                             sim_error *err);
/* Sets the reader's layout from a table of features, and then does as sim_split_by_sim does. */
bool sim_split_features_by_sim(sim_object_table *objects, sim_reader *reader, sim_record *record,
                               sim_error *err);

/* Gives the record a copy of the member `crs`, unless that is null or absent. */
bool sim_read_crs(sim_json crs, sim_record *record, sim_error *err);
/* A new window from a rectangle, box, disc or mask, or from any GeoJSON that holds polygons. NULL
 * means failure, and the message has the line. */
sim_window *sim_window_from_json(const sim_reader *reader, sim_json json, sim_error *err);
/* A new image of zeros from the object's members xrange, yrange and dim; or NULL. */
sim_image *sim_frame_from_json(sim_json object, sim_error *err);

#endif
