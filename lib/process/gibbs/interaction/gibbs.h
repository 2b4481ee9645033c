/* A Gibbs model: the product of some terms, with a beta and a trend for each type. */
#ifndef SIM_PROCESS_GIBBS_INTERACTION_GIBBS_H
#define SIM_PROCESS_GIBBS_INTERACTION_GIBBS_H

#include "field/majorant.h"
#include "process/gibbs/interaction/interaction.h"

/* Its arrays live in the arena that sim_gibbs_init was given. */
typedef struct {
    const sim_term *terms;
    size_t term_count;
    size_t types; /* 1 for a model without types */
    double *beta;

    /* One for each type. The caller sets these after sim_gibbs_init. */
    const sim_intensity *trends;
    const double *labels; /* the types' names as cells, or NULL for a model without types */

    sim_higher_order *higher_order; /* the higher-order factors of all the terms */
    size_t higher_order_count;
    bool counts_neighbours;      /* some factor needs each point's number of neighbours */
    double min_log_i, max_log_i; /* bounds on log I, the log of the interaction */
    double reach;                /* the interaction range */
    double search_radius;        /* log I needs no farther point, but for terms of infinite range */
    double scale;                /* the largest scale among the terms of infinite range, or 0 */
} sim_gibbs;

/* Makes the product of `count` defined terms, which must outlive it. `types` is the number of types
 * that the user named, or 0. Fails if the terms disagree on that number, or if the process does not
 * exist. */
bool sim_gibbs_init(sim_gibbs *gibbs, const sim_term *terms, size_t count, size_t types,
                    sim_arena *arena, sim_error *err);

static inline bool sim_gibbs_is_poisson(const sim_gibbs *gibbs)
{
    return gibbs->reach == 0;
}

/* Whether every type's trend is constant. */
bool sim_gibbs_is_stationary(const sim_gibbs *gibbs);

/* How far to expand a window: by `reaches` times the interaction range. An infinite range is cut
 * where |log e| falls below `tolerance`. */
typedef struct {
    double reaches, tolerance;
} sim_margin_rule;

#define SIM_USUAL_MARGIN_REACHES 2
#define SIM_USUAL_MARGIN_TOLERANCE 1e-6

/* The distance to expand a window by. It is 0 with a trend, which may make no sense outside. */
double sim_gibbs_margin(const sim_gibbs *gibbs, sim_margin_rule rule);

/* The radius that neighbour searches are tuned for: the search radius, or if it is more, the
 * distance at which the terms of infinite range have become weak. */
static inline double sim_gibbs_local_radius(const sim_gibbs *gibbs)
{
    return sim_max(gibbs->search_radius, 4 * gibbs->scale);
}

/* The hard-core distance between points of types a and b, or 0. */
double sim_gibbs_core(const sim_gibbs *gibbs, size_t a, size_t b);
/* A bound on |log e| for pairs at least `distance` apart, which must be no less than the search
 * radius and twice the scale. */
double sim_gibbs_tail_bound(const sim_gibbs *gibbs, double distance);

/* A model runs in the plane, or in a box with up to so many axes. */
enum { SIM_GIBBS_AXES = 3 };

/* Fails unless the model is defined in the window's number of dimensions. */
bool sim_gibbs_check_dim(const sim_gibbs *gibbs, const sim_window *window, sim_error *err);
/* Fails unless the model can run with the window's opposite edges joined. */
bool sim_gibbs_check_torus(const sim_gibbs *gibbs, const sim_window *window, sim_error *err);

/* Starts a record with the coordinates and, if the model has types, `type`. */
bool sim_gibbs_start_record(const sim_gibbs *gibbs, sim_record *record, sim_window *window,
                            sim_error *err);

/* A pairwise term's interaction between types a and b. */
static inline const sim_pair *sim_term_pair(const sim_term *term, size_t a, size_t b)
{
    return &term->pairs[term->side > 1 ? a * term->side + b : 0];
}

#endif
