/* Which of a file's columns are the coordinates, the replicate's number and the marks. */
#ifndef SIM_IO_LAYOUT_H
#define SIM_IO_LAYOUT_H

#include "geom/record.h"

enum { SIM_MAX_COLUMNS = 1 << 14 };

#define SIM_LAYOUT_SIM (SIZE_MAX - 1)
#define SIM_LAYOUT_SKIP SIZE_MAX

/* How a file's columns map to a record's. It starts as {0}. */
typedef struct {
    sim_record head; /* the type and the columns, coordinates first */
    /* For each of the file's columns: the index of the record's, SIM_LAYOUT_SIM or
     * SIM_LAYOUT_SKIP. */
    SIM_VECTOR(size_t) target;
    bool degrees;                   /* its y is called a latitude */
    const char *spelt[SIM_MAX_DIM]; /* the file's own names for the coordinates, for messages */
    bool numbered;                  /* the file has a column `sim` */
    bool shapes;                    /* the record's first column holds polygons */
} sim_layout;

/* What is known about a file before its columns are seen. */
typedef struct {
    const char *x, *y;         /* the coordinates' names or numbers as given, or NULL */
    size_t dim;                /* the window's, or 0; columns for further axes are marks */
    bool flat;                 /* the file is one table, in which `sim` tells the records apart */
    bool no_coordinates;       /* it is a table of results */
    bool coordinates_optional; /* if none are found, it is a table of results */
    bool guess;                /* any pair of names with the words x and y in them will do */
    bool may_be_shapes;        /* a column of WKT will do for want of coordinates */
    bool shapes;               /* a column of WKT is preferred to coordinates */
    bool as_window;            /* it holds a window, so `x` and `y` may be meant for another file */
} sim_layout_hints;

/* The column, from 1, that the user means by a name which is all digits; or else 0. */
size_t sim_column_number(const char *name);
/* The hints with a name in place of each column's number, unless a column has that very name. */
sim_layout_hints sim_layout_resolve(const sim_strings *names, sim_layout_hints hints);

/* Whether the names include coordinates or a column of polygons. Gives the columns of x and y,
 * which are SIZE_MAX for polygons. */
bool sim_layout_locate(const sim_strings *names, sim_layout_hints hints, size_t pair[2]);

/* Replaces the layout with one for a file whose columns have these names. */
bool sim_layout_init(sim_layout *layout, const sim_strings *names, sim_layout_hints hints,
                     sim_error *err);
void sim_layout_free(sim_layout *layout);

/* The column that has one of some spellings, which are in lower case with spaces between them; or
 * SIZE_MAX. Case, punctuation and a unit do not count, but an exact match is preferred. */
size_t sim_find_column(const sim_strings *names, const char *spellings);

/* Whether the word, in any case, is in a list that has spaces between its items. */
bool sim_word_among(const char *word, size_t size, const char *list);

/* The column whose name says that it holds WKT, or SIZE_MAX. */
size_t sim_find_shapes(const sim_strings *names);

/* Whether the name is `sim` after any apostrophes. CSV writes a mark of such a name with one
 * more, to keep it apart from the replicate's number. */
bool sim_name_is_reserved(const char *name);

/* Whether the number can be a replicate's: whole, from 1 up and below 2^53. Sets `sim` to it, or
 * to 0. */
bool sim_replicate_number(double number, uint64_t *sim);

#endif
