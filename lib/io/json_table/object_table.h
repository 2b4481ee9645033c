/* A table whose rows are JSON objects, which need not have the same members. Any row may bring a
 * new column, so the table is read whole, and then split into a record for each `sim`. */
#ifndef SIM_IO_JSON_TABLE_OBJECT_TABLE_H
#define SIM_IO_JSON_TABLE_OBJECT_TABLE_H

#include "core/levels.h"
#include "io/readers.h"

/* It starts as {0}. */
typedef struct {
    sim_record table; /* its columns are in order of first appearance */
    /* What identifies each column: a member's name as a text cell, or for a column that is no
     * member, such as a coordinate, a number of the caller's choosing. */
    sim_levels column_ids;
    size_t members;  /* of all the objects so far */
    size_t features; /* that have given rows */
    size_t skipped;  /* features without a geometry */
    size_t others;   /* points and lines that were left out, as polygons are wanted */
    bool typed;      /* a geometry has fixed the table's type */
} sim_object_table;

/* Adds a row of missing values. */
bool sim_object_table_add_row(sim_object_table *objects, sim_error *err);
/* The index of the column with this id. A new one borrows `name`. SIM_NONE means failure. */
size_t sim_object_table_column(sim_object_table *objects, double id, const char *name,
                               sim_error *err);
/* Likewise, the index of the column for members of this name. */
size_t sim_object_table_member(sim_object_table *objects, sim_json name, sim_error *err);
/* Puts an object's members in a row that has been added. */
bool sim_object_table_set_row(sim_object_table *objects, sim_json object, size_t row,
                              sim_error *err);
void sim_object_table_free(sim_object_table *objects);

/* Moves the rows to the reader, whose layout must describe their columns, and starts the record
 * with the lowest `sim`. */
bool sim_split_by_sim(sim_object_table *objects, sim_reader *reader, sim_record *record,
                      sim_error *err);

/* Whether the reader holds rows of such a table that it has not yet delivered. */
static inline bool sim_split_has_next(const sim_reader *reader)
{
    return reader->delivered < reader->buffered.rows;
}

/* Starts the record with the next `sim`. */
bool sim_split_next(sim_reader *reader, sim_record *record, sim_error *err);

#endif
