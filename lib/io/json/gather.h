/* A table of JSON objects, which need not have the same members. It is read whole, and then dealt
 * out as a record for each `sim`. */
#ifndef SIM_IO_JSON_GATHER_H
#define SIM_IO_JSON_GATHER_H

#include "core/levels.h"
#include "io/readers.h"

/* It starts as {0}. */
typedef struct {
    sim_record table; /* its columns are in order of first appearance */
    sim_levels keys;  /* for each column: the member's name as text, or the caller's own number */
    size_t members;   /* how many have been given */
    size_t skipped;   /* features without a geometry */
    bool typed;       /* a geometry has settled the table's type */
} sim_gather;

/* Adds a row of missing values. */
bool sim_gather_row(sim_gather *gather, sim_error *err);
/* The column for a key, which is new if need be. SIM_NONE means failure. */
size_t sim_gather_column(sim_gather *gather, double key, const char *name, sim_error *err);
size_t sim_gather_member(sim_gather *gather, sim_json name, sim_error *err);
/* Puts an object's members in a row. */
bool sim_gather_object(sim_gather *gather, sim_json object, size_t row, sim_error *err);
void sim_gather_free(sim_gather *gather);

/* Adds the rows of a GeoJSON feature or geometry. */
bool sim_gather_feature(sim_gather *gather, const sim_reader *reader, sim_json feature,
                        sim_error *err);

/* Hands the table over to the reader, whose layout says what the columns are, and starts the first
 * record. The second lays out features first. */
bool sim_gather_deal(sim_gather *gather, sim_reader *reader, sim_record *record, sim_error *err);
bool sim_gather_deal_features(sim_gather *gather, sim_reader *reader, sim_record *record,
                              sim_error *err);

static inline bool sim_gathered_remain(const sim_reader *reader)
{
    return reader->served < reader->stock.rows;
}

bool sim_gathered_next(sim_reader *reader, sim_record *record, sim_error *err);

#endif
