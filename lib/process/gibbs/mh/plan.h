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

/* The user's settings. A list or a record that is not given is empty or NULL. What they point to
 * outlives the model. */
typedef struct {
    double p, q;               /* the chance of a shift, and failing that, of a death */
    sim_numbers ptypes;        /* the chance of proposing each type */
    bool fixall;               /* a shift keeps its point's type */
    sim_numbers invtemp, nrep; /* each stage's inverse temperature, and its number of steps */
    bool own_proposals;        /* p, q and ptypes are the user's choice, and not just defaults */
    bool series;               /* states are saved on the way, so the steps must be known ahead */
    sim_expansion expansion;
    sim_margin_rule margin; /* the distance for SIM_EXPAND_DEFAULT */
    sim_boundary_condition boundary;
    sim_numbers n_start; /* the number of starting points, in all or by type */
    const sim_record *x_start, *cond_pattern, *cond_points;
} sim_control;

/* The defaults of p and q. */
#define SIM_USUAL_SHIFT_CHANCE 0.9
#define SIM_USUAL_DEATH_CHANCE 0.5

/* The law of the sites that are proposed for one type, in one stage. */
typedef struct {
    sim_majorant majorant; /* of the trend, or of `tempered` */
    sim_field *tempered;   /* (trend / scale)^alpha, or NULL if alpha is 1 */
    double factor;         /* (beta * scale)^alpha, which may overflow where log_weight does not */
    double mean;           /* the count without interaction, within some percent */
    double log_weight;     /* log B, where B = factor * majorant.mass / ptypes */
} sim_site_law;

/* A stage of tempering: some steps with the density raised to the power alpha. */
typedef struct {
    double alpha;
    uint64_t steps;
    sim_site_law *site_laws; /* by type */
} sim_stage;

typedef enum {
    SIM_GIVEN_STEPS,
    SIM_UNTIL_SETTLED, /* the plan's `steps` are only the least */
    SIM_START_ONLY,    /* the model is Poisson, so the default start has its law already */
} sim_run_length;

typedef struct {
    const sim_gibbs *gibbs;
    sim_control control;
    sim_window *domain; /* where the chain runs */
    bool periodic;
    const sim_window *conditioned; /* the window of cond_pattern, where no point is free; or NULL */
    double area_ratio;             /* the domain's area over the window's */
    sim_alias types;               /* for drawing a type by ptypes */

    sim_stage *stages;
    size_t stage_count;
    uint64_t steps;
    sim_run_length length;

    sim_sites fixed, start; /* the points that are conditioned on, and those of x_start */
    double start_count;     /* about how many free points there are at first, at most */
} sim_plan;

/* Checks the settings against the model and the window, and fills in their defaults. The plan must
 * be freed even if this fails. */
bool sim_plan_init(sim_plan *plan, const sim_gibbs *gibbs, const sim_control *control,
                   sim_window *window, sim_error *err);
void sim_plan_free(sim_plan *plan);

#endif
