/* Maximum likelihood for a Poisson process whose log intensity is linear in a trend's terms. */
#ifndef SIM_FIT_POISSON_H
#define SIM_FIT_POISSON_H

#include "fit/trend.h"

/* What serves every pattern in one window. Any number of threads may use it. */
typedef struct {
    sim_trend trend;
    sim_window *window; /* borrowed */
    size_t cells;       /* the quadrature's cells lie within those of a grid with so many a side */
    sim_design design;
} sim_poisson_plan;

/* `cells` is the least that will do. The plan must be freed even if this fails. */
bool sim_poisson_plan_init(sim_poisson_plan *plan, sim_trend trend, sim_window *window,
                           size_t cells, sim_error *err);
void sim_poisson_plan_free(sim_poisson_plan *plan);

/* It starts as {0}, and sim_poisson_plan_free(&fit.finer) ends it. */
typedef struct {
    const sim_poisson_plan *plan; /* the one given, or `finer` if the intensity is too peaked */
    sim_poisson_plan finer;
    sim_loglinear estimate;
} sim_poisson_fit;

/* `doubts` gets the reasons why the fit is unsound, if it is. */
bool sim_fit_poisson(const sim_poisson_plan *plan, sim_rows points, sim_poisson_fit *fit,
                     sim_buffer *doubts, sim_error *err);

/* Fails if there are fewer points than parameters. `where` follows the word "points". */
bool sim_require_points(size_t points, size_t parameters, const char *where, sim_error *err);

#endif
