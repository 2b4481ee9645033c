/* Independent points, in a Poisson or a fixed number, of one type or several, in a window, in each
 * of some tiles, or on lines. They stream, and come in random order. */
#ifndef SIM_PROCESS_POISSON_INDEPENDENT_H
#define SIM_PROCESS_POISSON_INDEPENDENT_H

#include "field/majorant.h"
#include "process/model.h"

/* The specification of such a process. Its support is the tiles or lines that the points lie on.
 * Each list of fields has one item, or one for each type, or if there are no types one for each
 * tile. Fields are compiled against the table of sim_independent_columns. The model borrows the
 * types, the fields and the support. */
typedef struct {
    sim_window *window;        /* may be NULL if there is a support */
    const sim_record *support; /* tiles or segments, with all their rows; or NULL */
    bool clip;                 /* the tiles may reach outside the window */
    bool geographic;           /* on the sphere, in kilometres; see geom/window/sphere.h */

    const double *types; /* each type's label, as a cell */
    size_t type_count;   /* 0 for a pattern without types */

    const sim_intensity *intensities; /* if the number is fixed, densities up to a factor */
    size_t intensity_count;

    /* The numbers of points; with none, the process is Poisson. With tiles, each tile has its own
     * count, rounded. A count that does not depend on the type is shared among the types at random:
     * by `ptypes` if that is not NULL, and otherwise by the integrals of their densities. */
    sim_field *const *counts;
    size_t count_count;
    const double *ptypes; /* weights, by type */
    double giveup;        /* the most proposals for each point, on average */
} sim_independent;

/* Starts a table of what the fields may name: the coordinates, `type`, `tile`, and the support's
 * marks. A mark whose name is taken gains an underscore. The model's results have the
 * same columns, but for the marks of lines. */
bool sim_independent_columns(const sim_independent *spec, sim_record *table, sim_error *err);

/* The Poisson process, or with counts the binomial process. Returns NULL on failure. */
sim_model *sim_independent_model(const sim_independent *spec, sim_error *err);

static inline bool sim_independent_per_tile(const sim_independent *spec)
{
    return spec->support && spec->support->type == SIM_TESSELLATION;
}

static inline bool sim_independent_on_lines(const sim_independent *spec)
{
    return spec->support && spec->support->type == SIM_SEGMENTS;
}

#endif
