/* Planning goes in order: the kind of run, the types' probabilities, the domain and its boundary,
 * each stage's majorants of the tempered trends, the start, and last the default number of steps,
 * which grows with the starting count. */
#include "process/gibbs/mh/plan.h"

#include "process/gibbs/mh/start.h"
#include "process/gibbs/mh/temper.h"
#include "process/model.h"

/* The least default run: with shifts, and of births and deaths alone. Attraction gets the longer
 * one either way, as its first cluster may be slow to form. */
#define MIN_STEPS 5e5
#define STEPS_PER_POINT 500
#define MIN_BIRTH_DEATH_STEPS 1e5

static bool check_control(const sim_control *control, size_t types, sim_error *err)
{
    const size_t counts = control->n_start.size;
    if (control->p < 1 && (control->q == 0 || control->q == 1))
        return sim_misuse(err, "`q` must lie strictly between 0 and 1, unless `p` is 1");
    if (control->fixall && control->p < 1)
        return sim_misuse(err, "`fixall` needs `p` 1");
    if (counts > 1 && counts != types)
        return sim_misuse(err, "`n-start` has %zu counts, but the model has %zu type%s", counts,
                          types, types > 1 ? "s" : "");
    if (control->fixall && counts == 1 && types > 1)
        return sim_misuse(err, "`fixall` needs `n-start` to give a count for each type");
    if (control->nrep.size > 1 && control->nrep.size != control->invtemp.size)
        return sim_misuse(err, "nrep has %zu items, but invtemp has %zu", control->nrep.size,
                          control->invtemp.size);
    return control->expansion.kind != SIM_EXPAND_PLANE ||
           sim_misuse(err, "`expand` inf is for the perfect samplers; give a distance");
}

static bool choose_types(sim_plan *plan, sim_error *err)
{
    const sim_numbers given = plan->control.ptypes;
    const size_t types = plan->gibbs->types;
    if (given.at && given.size != types)
        return sim_misuse(err, "`ptypes` has %zu item%s, but the model has %zu type%s", given.size,
                          given.size > 1 ? "s" : "", types, types > 1 ? "s" : "");
    double *weights = SIM_NEW(double, types, err);
    for (size_t m = 0; weights && m < types; m++)
        weights[m] = given.at ? given.at[m] : 1;
    const bool ok = weights && sim_alias_init(&plan->types, weights, types, err);
    free(weights);
    return ok && (!given.at || fabs(plan->types.total - 1) < 0.02 ||
                  sim_misuse(err, "`ptypes` sums to %g, not to 1", plan->types.total));
}

/* Chooses where the chain runs: the expanded window, or the starting pattern's own window if that
 * covers the one asked for. */
static bool choose_domain(sim_plan *plan, sim_window *window, sim_error *err)
{
    const sim_control *control = &plan->control;
    const bool confined = control->p == 1 || control->x_start;
    const double usual = confined ? 0 : sim_gibbs_margin(plan->gibbs, control->margin);
    if (!sim_expand(control->expansion, usual, window, &plan->domain, err))
        return false;
    plan->area_ratio = plan->domain->area / window->area;
    if (confined && plan->area_ratio > 1)
        return sim_misuse(err, "`expand` cannot go with %s",
                          control->p == 1 ? "`p` 1" : "`x-start`");
    sim_window *own = control->x_start ? control->x_start->window : NULL;
    bool covers = false;
    if (own && !sim_window_covers(own, window, &covers, err))
        return false;
    if (covers) {
        sim_window_release(plan->domain);
        plan->domain = sim_window_retain(own);
    }
    return true;
}

static bool choose_boundary(sim_plan *plan, sim_error *err)
{
    const sim_boundary_condition boundary = plan->control.boundary;
    plan->periodic = boundary == SIM_BOUNDARY_DEFAULT
                         ? plan->area_ratio > 1 && plan->domain->kind == SIM_BOX
                         : boundary == SIM_BOUNDARY_PERIODIC;
    return !plan->periodic || sim_gibbs_check_torus(plan->gibbs, plan->domain, err);
}

static bool plan_site_law(sim_plan *plan, double alpha, size_t type, sim_site_law *law,
                          sim_error *err)
{
    double scale;
    if (!sim_temper(plan->gibbs->trends[type], alpha, plan->domain, &law->majorant, &law->tempered,
                    &scale, err))
        return false;
    const sim_numbers ptypes = plan->control.ptypes;
    const double beta = plan->gibbs->beta[type],
                 share = (ptypes.at ? ptypes.at[type] : 1) / plan->types.total;
    law->factor = law->majorant.mass > 0 ? pow(beta * scale, alpha) : 0;
    law->mean = law->factor * law->majorant.estimate;
    law->log_weight = alpha * (log(beta) + log(scale)) + log(law->majorant.mass / share);
    return true;
}

static bool plan_stages(sim_plan *plan, sim_error *err)
{
    const sim_numbers invtemp = plan->control.invtemp;
    const size_t count = invtemp.at ? invtemp.size : 1, types = plan->gibbs->types;
    if (!(plan->stages = SIM_NEW(sim_stage, count, err)))
        return false;
    while (plan->stage_count < count) {
        const double alpha = invtemp.at ? invtemp.at[plan->stage_count] : 1;
        sim_stage *stage = &plan->stages[plan->stage_count++];
        *stage = (sim_stage){alpha, .site_laws = SIM_NEW(sim_site_law, types, err)};
        for (size_t m = 0; m < types; m++)
            if (!stage->site_laws || !plan_site_law(plan, alpha, m, &stage->site_laws[m], err))
                return false;
    }
    return true;
}

/* Left to itself, the chain makes only births and deaths. A shift to a fresh place does no more
 * than one of each, at the same cost, and does not bring the count any nearer to equilibrium. */
static void choose_run(sim_plan *plan)
{
    sim_control *control = &plan->control;
    const bool given = control->nrep.at || control->series;
    plan->length = given ? SIM_GIVEN_STEPS : SIM_UNTIL_SETTLED;
    if (control->own_proposals || control->series || control->invtemp.at)
        return;
    control->p = given ? control->p : 0;
    if (sim_gibbs_is_poisson(plan->gibbs) && !control->x_start) {
        plan->length = SIM_START_ONLY;
        control->n_start = (sim_numbers){0};
    }
}

static double least_steps(const sim_plan *plan)
{
    if (plan->control.own_proposals || plan->control.series)
        return sim_clamp(STEPS_PER_POINT * round(plan->start_count), MIN_STEPS, SIM_MAX_WHOLE);
    return plan->gibbs->max_log_i > 0 ? MIN_STEPS : MIN_BIRTH_DEATH_STEPS;
}

static bool count_steps(sim_plan *plan, sim_error *err)
{
    const sim_numbers nrep = plan->control.nrep;
    for (size_t i = 0; plan->length != SIM_START_ONLY && i < plan->stage_count; i++) {
        plan->stages[i].steps = (uint64_t)(nrep.at ? sim_numbers_item(nrep, i) : least_steps(plan));
        plan->steps += plan->stages[i].steps;
        if (plan->steps > (uint64_t)SIM_MAX_WHOLE)
            return sim_misuse(err, "there would be more than 2^53 steps");
    }
    return true;
}

bool sim_plan_init(sim_plan *plan, const sim_gibbs *gibbs, const sim_control *control,
                   sim_window *window, sim_error *err)
{
    *plan = (sim_plan){gibbs, *control};
    if (!sim_gibbs_check_dim(gibbs, window, err) || !check_control(control, gibbs->types, err))
        return false;
    choose_run(plan);
    return choose_types(plan, err) && choose_domain(plan, window, err) &&
           choose_boundary(plan, err) && plan_stages(plan, err) && sim_plan_start(plan, err) &&
           count_steps(plan, err);
}

void sim_plan_free(sim_plan *plan)
{
    for (size_t i = 0; i < plan->stage_count; i++) {
        sim_site_law *site_laws = plan->stages[i].site_laws;
        for (size_t m = 0; site_laws && m < plan->gibbs->types; m++) {
            sim_majorant_free(&site_laws[m].majorant);
            sim_field_free(site_laws[m].tempered);
        }
        free(site_laws);
    }
    free(plan->stages);
    sim_window_release(plan->domain);
    sim_alias_free(&plan->types);
    free(plan->fixed.at);
    free(plan->start.at);
}
