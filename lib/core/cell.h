/* A cell of a table is a double, whatever it holds, so a model moves marks as it moves coordinates.
 *
 * A number is itself, and a missing value is NaN. Anything that must keep its spelling is a NaN
 * whose spare bits point to a label in some arena, which must outlive the cell. So take
 * sim_cell_number before any arithmetic on a mark, and pass doubles that come from outside the
 * program through sim_cell_plain. */
#ifndef SIM_CORE_CELL_H
#define SIM_CORE_CELL_H

#include "core/memory.h"
#include "core/numeric.h"

typedef enum {
    SIM_LABEL_TEXT,    /* a string; 007 is one, though it has a value too */
    SIM_LABEL_NUMERAL, /* a JSON number, as it was spelt: 1.70, or an identifier of 20 digits */
    SIM_LABEL_JSON,    /* true, false, an array or an object, on one line */
    SIM_LABEL_MISSING, /* a missing value, as it was spelt */
} sim_label_kind;

typedef struct {
    double number; /* NaN if it has no value */
    size_t size;
    sim_label_kind kind;
    char text[]; /* UTF-8, with a NUL after it */
} sim_label;

/* Sign, exponent, quiet bit and one more, which no NaN made by arithmetic has. */
#define SIM_LABEL_TAG 0xfffc000000000000U

/* The cell's label, or NULL if it is a plain double. */
static inline const sim_label *sim_cell_label(double cell)
{
    const uint64_t bits = sim_bits_of(cell);
    return bits >= SIM_LABEL_TAG ? (const sim_label *)(uintptr_t)((bits ^ SIM_LABEL_TAG) << 3)
                                 : NULL;
}

/* The cell's value as a number, or NaN if it has none. */
static inline double sim_cell_number(double cell)
{
    const sim_label *label = sim_cell_label(cell);
    return label ? label->number : cell;
}

/* The cell for a double from outside the program: any NaN becomes the one that has no label. */
static inline double sim_cell_plain(double value)
{
    return isnan(value) ? (double)NAN : value;
}

/* Makes a cell with a label, which is allocated in the arena. */
bool sim_cell_new(double *cell, sim_label_kind kind, const char *text, size_t size, double number,
                  sim_arena *arena, sim_error *err);
/* Makes a cell for a string that has no value as a number. */
bool sim_cell_text(double *cell, const char *text, sim_arena *arena, sim_error *err);
/* Moves the cell's label, if it has one, to an arena that will live longer. */
bool sim_cell_keep(double *cell, sim_arena *arena, sim_error *err);

bool sim_cell_missing(double cell);
/* Whether two cells name the same group. Numbers go by value and text by spelling, so 1.0 is 1 and
 * "1", while 007 is not 7. All missing values are one group. */
bool sim_cell_same(double a, double b);
/* Compares two cells, for qsort. Numbers come first, by value, and then text, by its bytes. */
int sim_cell_order(const void *one, const void *other);
/* A hash that is equal for cells that sim_cell_same finds the same. */
uint64_t sim_cell_hash(double cell);

#endif
