/* The interactions of Gibbs processes. Each is defined once, as a sim_cif, and serves every engine.
 *
 * The conditional intensity at u is beta * trend(u) * I, where I is the interaction with the other
 * points. We work with log I, which is a sum, and which keeps its meaning under tempering where I
 * itself would underflow. */
#ifndef SIM_PROCESS_GIBBS_INTERACTION_INTERACTION_H
#define SIM_PROCESS_GIBBS_INTERACTION_INTERACTION_H

#include "core/memory.h"
#include "core/numeric.h"

typedef enum { SIM_SCALAR, SIM_LIST, SIM_MATRIX } sim_rank;

/* A parameter's value: a number, a list, or a square matrix stored by rows. NaN is null. */
typedef struct {
    sim_rank rank;
    size_t size;      /* of a list, or of a matrix's side; 1 for a scalar */
    const double *at; /* NULL if nothing was given */
} sim_numbers;

/* A single number serves for every index. */
static inline double sim_numbers_item(sim_numbers numbers, size_t index)
{
    return numbers.at[numbers.size > 1 ? index : 0];
}

enum { SIM_CIF_PARAMETERS = 4 };

/* A pairwise interaction: each pair of points at distance d multiplies the density by e(d). */
typedef struct sim_pair sim_pair;
struct sim_pair {
    double core;  /* the hard core: e = 0 below this distance */
    double reach; /* e = 1 from here on, unless there is a `scale` */
    double level; /* log e between the core and the reach, unless there is a `curve` */
    double (*curve)(const sim_pair *pair, double squared); /* log e at a squared distance */
    bool attracts;                                         /* e > 1 somewhere */

    /* These two are set only for an interaction of infinite range, such as Lennard-Jones. */
    double scale; /* beyond twice this, |log e| falls steadily */
    /* If `reach` is infinite: the distance at which |log e| falls to the tolerance. */
    double (*range)(const sim_pair *pair, double tolerance);

    double value[SIM_CIF_PARAMETERS]; /* the parameters, for this pair of types */
    const sim_numbers *lists;         /* the parameters as given, for those that are lists */
};

/* Whether a pair at this squared distance may have e other than 1. */
static inline bool sim_pair_acts(const sim_pair *pair, double squared)
{
    return squared < sim_square(pair->reach) || pair->scale > 0;
}

/* log e at a squared distance for which sim_pair_acts is true. */
static inline double sim_pair_log(const sim_pair *pair, double squared)
{
    return squared < sim_square(pair->core) ? -INFINITY
           : pair->curve                    ? pair->curve(pair, squared)
                                            : pair->level;
}

/* The pair as it is in three dimensions. Only Penttinen's differs, as its discs become balls. */
sim_pair sim_pair_in_space(sim_pair pair);

struct sim_pattern;
struct sim_neighbourhood;

/* A higher-order factor of I, one that is not a product over pairs. It adds coefficient * statistic
 * to log I, where the statistic is a function of a site and its neighbours. */
typedef struct sim_higher_order sim_higher_order;
struct sim_higher_order {
    double (*statistic)(const sim_higher_order *factor, struct sim_pattern *pattern,
                        const struct sim_neighbourhood *neighbours);
    double coefficient;   /* log gamma, or log eta */
    double max_statistic; /* the statistic lies between 0 and this */
    double r, saturation;
    double search_radius;   /* the statistic needs the neighbours within this distance */
    double reach;           /* the interaction range, which for Geyer's is twice that */
    double core;            /* the hard core that a coefficient of -Inf amounts to, or 0 */
    bool needs_core;        /* the process exists only beside a hard core */
    bool counts_neighbours; /* it needs each point's number of neighbours within r */
    double min_torus_width; /* the narrowest torus that the statistic can be computed on */
};

/* The values that a parameter may take. */
typedef enum {
    SIM_FINITE,
    SIM_FROM_0,
    SIM_ABOVE_0,
    SIM_RISING,     /* above 0, and each above the last */
    SIM_FROM_0_INF, /* infinity too */
} sim_cif_range;

/* A kind of interaction, such as Strauss, with its parameters other than beta. Just one of the
 * functions is set. `pair` fills in a sim_pair from its `value`, and is called for each pair of
 * types. `higher_order` makes a factor, and is called for each item of the lists. */
typedef struct {
    const char *name;
    struct {
        const char *name;
        sim_cif_range range;
        sim_rank rank;
    } parameters[SIM_CIF_PARAMETERS + 1];
    bool (*pair)(sim_pair *pair, sim_error *err);
    sim_higher_order (*higher_order)(const double *value);
    bool planar; /* it is defined by the areas of discs */
} sim_cif;

/* sim_pairwise_cifs ends with an entry whose name is NULL. */
extern const sim_cif sim_pairwise_cifs[], sim_areaint, sim_badgey, sim_geyer, sim_triplets;

/* Finds an interaction by the `size` bytes of its name, in any case. An unknown name is an error
 * that lists the known ones. */
const sim_cif *sim_cif_named(const char *name, size_t size, sim_error *err);

/* An interaction with its parameters: one factor of a hybrid. It lives in an arena. */
typedef struct {
    const sim_cif *cif;
    sim_numbers beta, values[SIM_CIF_PARAMETERS];

    size_t side;     /* the side of its matrices, or 1 if it has none */
    sim_pair *pairs; /* one for each pair of types, side * side in all; NULL if not pairwise */
    sim_higher_order *higher_order;
    size_t higher_order_count;
} sim_term;

/* Where a parameter of this name goes. One that is unknown, or was given before, is an error. */
sim_numbers *sim_term_slot(sim_term *term, const char *name, size_t size, sim_error *err);
/* Checks a term's parameters, and derives its pairs or higher-order factors from them. */
bool sim_term_define(sim_term *term, sim_arena *arena, sim_error *err);
/* Defines a term from its scalar parameters after beta, in order. They must outlive it. */
bool sim_term_of(sim_term *term, const char *cif, const double *values, sim_arena *arena,
                 sim_error *err);

#endif
