/* One table that holds many patterns, cut into a record for each. */
#ifndef SIM_GEOM_RECORD_SPLIT_H
#define SIM_GEOM_RECORD_SPLIT_H

#include "geom/record.h"

/* It starts as {0}. */
typedef SIM_VECTOR(sim_record) sim_records;

void sim_records_free(sim_records *records);

/* The column that a key of this name would come from, or SIZE_MAX. That is key_NAME if there is
 * one, as a table's writer calls it so where NAME is taken. */
size_t sim_key_column(const sim_record *record, const char *name);

/* Appends a record for each combination of values in the named columns, in order of first
 * appearance. Those columns become its keys, and its rows keep their order. A name that is a key
 * already is passed over. No rows give one record, whose new keys are missing values. The tiles of
 * a tessellation are moved, and all else is copied. */
bool sim_record_split(sim_record *record, const sim_strings *names, sim_records *parts,
                      sim_error *err);

#endif
