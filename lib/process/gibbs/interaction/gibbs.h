/* A Gibbs model: the product of some terms, with a beta and a trend for each type. */
#ifndef SIM_PROCESS_GIBBS_INTERACTION_GIBBS_H
#define SIM_PROCESS_GIBBS_INTERACTION_GIBBS_H

#include "field/majorant.h"
#include "process/gibbs/interaction/interaction.h"

/* It lives in an arena. */
typedef struct {
    const sim_term *terms;
    size_t term_count;
    size_t types; /* 1 for a model without types */
    double *beta;

    /* For the caller to set, by type. */
    const sim_intensity *trends;
    const double *labels; /* cells, or NULL for a model without types */

    sim_higher_order *higher_order; /* of all the terms */
    size_t higher_order_count;
    bool tallies;
    double least, most; /* bounds on log I */
    double reach;
    double search_radius; /* log I needs no point beyond this, but for terms that never end */
    double scale;         /* the largest among those terms, or 0 */
} sim_gibbs;

/* `types` is the number that the user named, or 0. Fails if the terms disagree on that number, or
 * if the process does not exist. */
bool sim_gibbs_init(sim_gibbs *gibbs, const sim_term *terms, size_t count, size_t types,
                    sim_arena *arena, sim_error *err);

static inline bool sim_gibbs_is_poisson(const sim_gibbs *gibbs)
{
    return gibbs->reach == 0;
}

bool sim_gibbs_is_stationary(const sim_gibbs *gibbs);

/* So many reaches, where an infinite one ends once |log e| is below the tolerance. */
typedef struct {
    double reaches, tolerance;
} sim_margin_rule;

#define SIM_USUAL_MARGIN \
    {                    \
        2, 1e-6          \
    }

/* The distance to expand a window by. It is 0 with a trend, which may make no sense outside. */
double sim_gibbs_margin(const sim_gibbs *gibbs, sim_margin_rule rule);

/* The sight, or if it is more, where the terms that never end have grown slight. */
static inline double sim_gibbs_nearby(const sim_gibbs *gibbs)
{
    return sim_max(gibbs->search_radius, 4 * gibbs->scale);
}

/* The distance within which points of two types cannot lie. */
double sim_gibbs_core(const sim_gibbs *gibbs, size_t a, size_t b);
/* A bound on |log e| at a distance beyond the sight and twice the scale. */
double sim_gibbs_tail(const sim_gibbs *gibbs, double distance);

/* Fails unless the model can run with the window's opposite edges joined. */
bool sim_gibbs_check_torus(const sim_gibbs *gibbs, const sim_window *window, sim_error *err);

/* Starts a record with x, y and, if the model has types, `type`. */
bool sim_gibbs_start_record(const sim_gibbs *gibbs, sim_record *record, sim_window *window,
                            sim_error *err);

static inline const sim_pair *sim_term_pair(const sim_term *term, size_t a, size_t b)
{
    return &term->pairs[term->side > 1 ? a * term->side + b : 0];
}

#endif
