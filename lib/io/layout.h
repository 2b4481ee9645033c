/* Which of a file's columns are the coordinates, the replicate's number and the marks. */
#ifndef SIM_IO_LAYOUT_H
#define SIM_IO_LAYOUT_H

#include "geom/record.h"

enum { SIM_MAX_COLUMNS = 1 << 14 };

#define SIM_LAYOUT_SIM (SIZE_MAX - 1)
#define SIM_LAYOUT_SKIP SIZE_MAX

/* It starts as {0}. */
typedef struct {
    sim_record head; /* the type and the columns, coordinates first */
    /* For each of the file's columns: the record's, or one of the above. */
    SIM_VECTOR(size_t) target;
    bool numbered; /* one of them is `sim` */
    bool shapes;   /* the record's first column holds polygons */
} sim_layout;

typedef struct {
    const char *x, *y;  /* the coordinates' names if the user gave them, or NULL */
    size_t dim;         /* the window's, or 0. Beyond it, z and the rest are marks. */
    bool flat;          /* the file is one table, in which `sim` tells the records apart */
    bool bare;          /* it has no coordinates */
    bool may_be_bare;   /* it is taken to have none if none are found */
    bool may_be_shapes; /* a column of WKT will do for want of coordinates */
    bool shapes;        /* it is preferred to them */
    bool outline;       /* it is a window, and the user's names may be meant for another file */
} sim_layout_hints;

/* Whether the names are those of a table of places. Gives the columns of x and y, which are
 * SIZE_MAX if the places are polygons. */
bool sim_layout_locate(const sim_strings *names, sim_layout_hints hints, size_t pair[2]);

bool sim_layout_init(sim_layout *layout, const sim_strings *names, sim_layout_hints hints,
                     sim_error *err);
void sim_layout_free(sim_layout *layout);

/* The column that has one of some spellings, which are in lower case with spaces between them; or
 * SIZE_MAX. Case, punctuation and a unit do not count, but an exact match is preferred. */
size_t sim_find_column(const sim_strings *names, const char *spellings);

/* The column whose name says that it holds WKT, or SIZE_MAX. */
size_t sim_find_shapes(const sim_strings *names);

/* Whether the name is `sim` after any apostrophes. A flat file gives such a mark one more. */
bool sim_name_is_reserved(const char *name);

/* Whether the number can be a replicate's. */
bool sim_replicate_number(double number, uint64_t *sim);

#endif
