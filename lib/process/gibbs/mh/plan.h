/* What the chains of one Metropolis-Hastings run have in common: the settings, with their defaults
 * worked out for a model and a window. */
#ifndef SIM_PROCESS_GIBBS_MH_PLAN_H
#define SIM_PROCESS_GIBBS_MH_PLAN_H

#include "process/gibbs/expansion.h"
#include "process/gibbs/interaction/pattern.h"

typedef enum {
    SIM_BOUNDARY_DEFAULT,
    SIM_BOUNDARY_FREE,
    SIM_BOUNDARY_PERIODIC
} sim_boundary_condition;

/* A list or a record that is not given is empty or NULL. What they point to outlives the model. */
typedef struct {
    double p, q; /* the chance of a shift, and failing that, of a death */
    sim_numbers ptypes;
    bool fixall;
    sim_numbers invtemp, nrep; /* for each stage */
    sim_expansion expansion;
    sim_margin_rule margin; /* what its default means */
    sim_boundary_condition boundary;
    sim_numbers n_start;
    const sim_record *x_start, *cond_pattern, *cond_points;
} sim_control;

#define SIM_CONTROL_DEFAULTS                           \
    {                                                  \
        .p = 0.9, .q = 0.5, .margin = SIM_USUAL_MARGIN \
    }

/* Where points of one type are proposed. */
typedef struct {
    sim_majorant envelope; /* of the trend, to the power alpha */
    sim_field *tempered;   /* that power, unless alpha is 1 */
    double mean;           /* the count without interaction, within some percent */
    double log_weight;     /* of B = beta^alpha * envelope.mass / ptypes */
} sim_origin;

/* Some steps with the density raised to the power alpha. */
typedef struct {
    double alpha;
    uint64_t steps;
    sim_origin *origins; /* by type */
} sim_stage;

typedef struct {
    const sim_gibbs *gibbs;
    sim_control control;
    sim_window *domain; /* where the chain runs */
    bool periodic;
    const sim_window *closed; /* the part where it has no free points, or NULL */
    double growth;            /* the domain's area over the window's */
    sim_alias types;

    sim_stage *stages;
    size_t stage_count;
    uint64_t steps;

    sim_sites fixed, start; /* the given points */
    double starters;        /* about how many free points there are at first, at most */
} sim_plan;

/* It must be freed even if this fails. */
bool sim_plan_init(sim_plan *plan, const sim_gibbs *gibbs, const sim_control *control,
                   sim_window *window, sim_error *err);
void sim_plan_free(sim_plan *plan);

#endif
