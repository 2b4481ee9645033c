/* The interactions of Gibbs processes. Each is defined once, as a sim_cif, and serves every engine.
 *
 * The conditional intensity at u is beta * trend(u) * I. We work with log I, which is a sum, and
 * which keeps its meaning under tempering where I itself would underflow. */
#ifndef SIM_PROCESS_GIBBS_INTERACTION_INTERACTION_H
#define SIM_PROCESS_GIBBS_INTERACTION_INTERACTION_H

#include "core/memory.h"
#include "core/numeric.h"

typedef enum { SIM_SCALAR, SIM_LIST, SIM_MATRIX } sim_rank;

/* A matrix is square, and stored by rows. NaN is null. */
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

/* Each pair of points at distance d multiplies the density by e(d). */
typedef struct sim_pair sim_pair;
struct sim_pair {
    double core;  /* e = 0 below this */
    double reach; /* e = 1 from here on, unless there is a `scale` */
    double level; /* log e in between, unless there is a `curve` */
    double (*curve)(const sim_pair *pair, double squared);
    bool attracts; /* e > 1 somewhere */

    /* Of an interaction that never ends. */
    double scale; /* beyond twice this, |log e| falls steadily */
    /* If `reach` is infinite: the distance at which |log e| falls to the tolerance. */
    double (*range)(const sim_pair *pair, double tolerance);

    double value[SIM_CIF_PARAMETERS]; /* the parameters, for this pair of types */
    const sim_numbers *lists;         /* and whole */
};

/* Whether a pair at this squared distance may have e other than 1. */
static inline bool sim_pair_acts(const sim_pair *pair, double squared)
{
    return squared < sim_square(pair->reach) || pair->scale > 0;
}

/* log e, where it acts. */
static inline double sim_pair_log(const sim_pair *pair, double squared)
{
    return squared < sim_square(pair->core) ? -INFINITY
           : pair->curve                    ? pair->curve(pair, squared)
                                            : pair->level;
}

struct sim_pattern;
struct sim_neighbourhood;

/* An interaction that is not a sum over pairs: log I = strength * statistic. */
typedef struct sim_higher_order sim_higher_order;
struct sim_higher_order {
    double (*statistic)(const sim_higher_order *factor, struct sim_pattern *pattern,
                        const struct sim_neighbourhood *neighbours);
    double strength;
    double most; /* the statistic lies between 0 and this */
    double r, saturation;
    double search_radius,
        reach; /* how far the statistic looks, and how far a point's influence goes */
    double core;
    bool needs_core; /* the process exists only beside a hard core */
    bool tallies;    /* it needs each point's number of neighbours within r */
    double girth;    /* the least width of a torus that it can be computed on */
};

typedef enum {
    SIM_FINITE,
    SIM_FROM_0,
    SIM_ABOVE_0,
    SIM_RISING,     /* above 0, and each above the last */
    SIM_FROM_0_INF, /* infinity too */
} sim_cif_range;

/* The parameters are those after beta. One of the functions is set, and fills in what it can from
 * its `value`: for each pair of types, or for each item of the lists. */
typedef struct {
    const char *name;
    struct {
        const char *name;
        sim_cif_range range;
        sim_rank rank;
    } parameters[SIM_CIF_PARAMETERS + 1];
    bool (*pair)(sim_pair *pair, sim_error *err);
    sim_higher_order (*higher_order)(const double *value);
} sim_cif;

/* The last pairwise one has no name. */
extern const sim_cif sim_pairwise_cifs[], sim_areaint, sim_badgey, sim_geyer, sim_triplets;

/* An unknown name is an error that lists the others. */
const sim_cif *sim_cif_named(const char *name, size_t size, sim_error *err);

/* An interaction with its parameters: one factor of a hybrid. It lives in an arena. */
typedef struct {
    const sim_cif *cif;
    sim_numbers beta, values[SIM_CIF_PARAMETERS];

    size_t side;     /* of its matrices, or 1 if it has none */
    sim_pair *pairs; /* side * side of them, or NULL */
    sim_higher_order *higher_order;
    size_t higher_order_count;
} sim_term;

/* Where a parameter of this name goes. One that is unknown, or was given before, is an error. */
sim_numbers *sim_term_slot(sim_term *term, const char *name, size_t size, sim_error *err);
/* Checks the parameters, and works out the rest. */
bool sim_term_define(sim_term *term, sim_arena *arena, sim_error *err);
/* Defines a term from its scalar parameters after beta, in order. They must outlive it. */
bool sim_term_of(sim_term *term, const char *cif, const double *values, sim_arena *arena,
                 sim_error *err);

#endif
