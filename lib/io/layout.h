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
    bool numbered;   /* one of the file's is `sim` */
    /* For each of the file's columns: the record's, or one of the two values above. */
    SIM_VECTOR(size_t) target;
} sim_layout;

typedef struct {
    const char *x, *y; /* the coordinates' names if the user gave them, or NULL */
    size_t dim;        /* the window's, or 0. Beyond it, z and the rest are marks. */
    bool flat;         /* the file is one table, in which `sim` tells the records apart */
    bool bare;         /* it has no coordinates */
    bool may_be_bare;  /* it is taken to have none if none are found */
} sim_layout_hints;

bool sim_layout_init(sim_layout *layout, const sim_strings *names, sim_layout_hints hints,
                     sim_error *err);
void sim_layout_free(sim_layout *layout);

/* Whether the number can be a replicate's. */
bool sim_replicate_number(double number, uint64_t *sim);

#endif
