/* What tools pass to each other: a table of points, segments or tiles, an image, or a bare window,
 * with what is known about it. */
#ifndef SIM_GEOM_RECORD_H
#define SIM_GEOM_RECORD_H

#include "geom/window/window.h"

typedef enum {
    SIM_POINTS,
    SIM_SEGMENTS,
    SIM_TESSELLATION,
    SIM_IMAGE,
    SIM_WINDOW,
    SIM_TABLE, /* results without coordinates */
} sim_record_type;

enum { SIM_RECORD_TYPES = SIM_TABLE + 1 };

typedef SIM_VECTOR(const char *) sim_strings;

/* The index of the first string that is this one, or SIZE_MAX. */
size_t sim_strings_find(const sim_strings *list, const char *text);

/* A named result that goes with a table, such as a test's p-value. */
typedef struct {
    const char *name, *json;
} sim_fact;

/* A value that says which pattern of a study this is: its image, or a parameter that made it. */
typedef struct {
    const char *name;
    double cell;
} sim_record_key;

/* It starts as {0}, which is points, and owns all that it refers to. */
typedef struct {
    sim_record_type type;
    uint64_t sim;       /* the replicate's number, or 0 if it has none */
    sim_window *window; /* NULL if it is not known */
    const char *crs;    /* GeoJSON's member of that name, as JSON, or NULL */
    bool features;      /* it came from a GeoJSON FeatureCollection */
    sim_strings history;
    SIM_VECTOR(sim_record_key) keys;
    SIM_VECTOR(sim_fact) facts;

    sim_strings columns;
    size_t dim; /* how many of the columns are coordinates: 4 for segments, 0 for tiles */
    sim_block rows;
    SIM_VECTOR(sim_shape) tiles; /* one a row */
    sim_image *image;

    sim_arena text;
} sim_record;

/* The type's name in files and messages, such as "points". */
const char *sim_record_type_name(sim_record_type type);
/* The name of a coordinate: x, y, z, x4 and onward. It is written to `name`, and returned. */
const char *sim_axis_name(size_t axis, char name[static 8]);

/* Starts a table in the window, with its coordinate columns and no rows. */
bool sim_record_start(sim_record *record, sim_record_type type, size_t dim, sim_window *window,
                      sim_error *err);
/* Starts a table with another's type, window, columns and facts. */
bool sim_record_start_like(sim_record *record, const sim_record *other, sim_error *err);
/* Adds a column. A name that is taken is an error. Call sim_block_reset on the rows afterwards. */
bool sim_record_add_column(sim_record *record, const char *name, sim_error *err);
/* Appends a copy of a command to the list of those that made the record. */
bool sim_record_add_history(sim_record *record, const char *command, sim_error *err);
bool sim_record_add_fact(sim_record *record, const char *name, const char *json, sim_error *err);
/* Adds a key, of which the record keeps a copy. A name that another key has gains underscores until
 * it is free. */
bool sim_record_add_key(sim_record *record, const char *name, double cell, sim_error *err);
/* Adds each of another record's keys, by sim_record_add_key. */
bool sim_record_add_keys(sim_record *record, const sim_record *other, sim_error *err);
/* Fills an empty record with a copy of another, which it does not depend on. */
bool sim_record_copy(sim_record *record, const sim_record *other, sim_error *err);
/* Fills an empty record with a copy of another, leaving out the rows, tiles and image. */
bool sim_record_copy_head(sim_record *record, const sim_record *other, sim_error *err);
/* Retains the window, which may be NULL, and releases the old one. */
void sim_record_set_window(sim_record *record, sim_window *window);
void sim_record_free(sim_record *record);

/* The rows that a writer must write. An image's are its pixels, from the top left, with
 * no columns. */
sim_rows sim_record_rows(const sim_record *record);
/* The key's cell, or NULL if the record has none of that name. */
const double *sim_record_find_key(const sim_record *record, const char *name);
/* The value of the fact of that name, as JSON, or NULL if there is none. */
const char *sim_record_fact(const sim_record *record, const char *name);

/* The index of the column, or SIZE_MAX. */
size_t sim_record_column(const sim_record *record, const char *name);
/* Finds the index of a column. If there is none of that name, the error lists those there are. */
bool sim_record_require_column(const sim_record *record, const char *name, size_t *column,
                               sim_error *err);
/* The name of its column of types, whether or not it has one. That is "type", unless it has only a
 * column "marks" as R writes it, with text in it, or nothing. Its rows must have been read. */
const char *sim_record_type_column(const sim_record *record);

/* Whether two records have the same type, dimension and column names. */
bool sim_record_same_columns(const sim_record *a, const sim_record *b);

/* A new window that is the bounding box of the record's points or segments. */
sim_window *sim_record_bounds(const sim_record *record, sim_error *err);
/* The convex hull of its points, or of the ends of its segments. */
sim_window *sim_record_hull(const sim_record *record, sim_error *err);

#endif
