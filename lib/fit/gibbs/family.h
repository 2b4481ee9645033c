/* A family of Gibbs models: a product of interactions, with some parameters left to estimate. The
 * log of the conditional intensity is linear in a coefficient for each one that is left out. Others
 * may have a range to search. */
#ifndef SIM_FIT_GIBBS_FAMILY_H
#define SIM_FIT_GIBBS_FAMILY_H

#include "fit/loglinear.h"
#include "process/gibbs/interaction/gibbs.h"

/* One number among the terms' parameters. In a matrix it stands for its mirror image too. */
typedef struct {
    size_t term, slot, index;
    const char *name;
    bool logged;   /* a coefficient: it is the parameter's log, and not the parameter */
    double usual;  /* a coefficient: a value, 1 or -1, with which the process exists */
    double lo, hi; /* a range */
} sim_unknown;

typedef struct {
    size_t count;
    sim_unknown at[SIM_MAX_COEFFICIENTS];
} sim_unknowns;

typedef struct {
    sim_term *terms; /* not defined */
    size_t term_count, types;
    sim_unknowns coefficients, ranges;
    double reach; /* the greatest in the ranges; an infinite one is cut where it has grown weak */
} sim_gibbs_family;

/* `lower` and `upper` are the same terms, not yet defined, with the two ends of any ranges. The
 * family takes `lower` over, and lives in the arena. */
bool sim_gibbs_family_init(sim_gibbs_family *family, sim_term *lower, const sim_term *upper,
                           size_t count, sim_arena *arena, sim_error *err);

/* The defined terms of one member, without beta, in the arena; or NULL. `distances` has a value for
 * each range. */
sim_term *sim_gibbs_member(const sim_gibbs_family *family, const double *distances,
                           const double *coefficients, sim_arena *arena, sim_error *err);
/* The model of a member's terms with a beta of 1. It fails if the process does not exist. */
bool sim_gibbs_of_member(const sim_gibbs_family *family, sim_term *terms, sim_gibbs *gibbs,
                         sim_arena *arena, sim_error *err);
/* The model of the member whose coefficients are the usual ones, so that every factor acts. */
bool sim_gibbs_usual(const sim_gibbs_family *family, const double *distances, sim_gibbs *gibbs,
                     sim_arena *arena, sim_error *err);

/* The window is eroded as far as |log e| may be over this. */
#define SIM_EDGE_TOLERANCE 0.01

/* The interaction range, where an infinite one is cut once |log e| is about the tolerance. */
double sim_gibbs_finite_reach(const sim_gibbs *gibbs, double tolerance);

#endif
