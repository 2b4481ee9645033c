/* A chain starts from the points that are conditioned on, and then from a given pattern, or a given
 * number of independent points, or a Poisson pattern. Unless the count is fixed, the last two are
 * thinned once by the interaction, so that the start is a state that the model allows. */
#include "process/gibbs/mh/start.h"

#include "random/variates.h"

/* This many void proposals in a row show that there is nowhere to put a point. */
enum { GIVE_UP = 10000000 };

/* In place of a type: each point's is drawn by `ptypes`. */
#define ANY_TYPE SIZE_MAX

static bool find_type(const sim_gibbs *gibbs, double cell, size_t *type, sim_error *err)
{
    for (*type = 0; *type < gibbs->types; ++*type)
        if (sim_cell_same(gibbs->labels[*type], cell))
            return true;
    const sim_label *label = sim_cell_label(cell);
    return label ? sim_fail(err, "the model has no type \"%.80s\"; `types` names them", label->text)
                 : sim_fail(err, "the model has no type %g; `types` names them", cell);
}

static bool check_inside(const sim_site *site, const sim_window *window, const char *name,
                         sim_error *err)
{
    char text[SIM_SITE_TEXT];
    return sim_window_holds(window, site->at) ||
           sim_fail(err, "%s is outside %s", sim_site_text(site, window->dim, 10, text), name);
}

static bool copy_sites(const sim_plan *plan, const sim_record *record, sim_sites *sites,
                       sim_error *err)
{
    const size_t dim = plan->domain->dim;
    size_t z = 0; /* a table without a window is read as planar, with z as a mark */
    if (record->type != SIM_POINTS || (record->dim != dim && (record->window || record->dim != 2)))
        return sim_fail(err, "expected points in %s", dim == 2 ? "the plane" : "three dimensions");
    if (dim > 2 && !sim_record_require_column(record, "z", &z, err))
        return false;
    size_t column = 0;
    if (plan->gibbs->types > 1 &&
        !sim_record_require_column(record, sim_record_type_column(record), &column, err))
        return false;
    double *const *cells = record->rows.column;
    for (size_t row = 0; row < record->rows.rows; row++) {
        sim_site site = {{cells[0][row], cells[1][row], z ? sim_cell_number(cells[z][row]) : 0}};
        if (!check_inside(&site, plan->domain, "the window", err))
            return false;
        if ((column && !find_type(plan->gibbs, cells[column][row], &site.type, err)) ||
            !SIM_PUSH(*sites, site, err))
            return false;
    }
    return true;
}

static bool set_conditioned_region(sim_plan *plan, const sim_record *pattern, sim_error *err)
{
    if (!(plan->conditioned = pattern->window))
        return sim_fail(err, "the pattern has no window of its own; ppconvert -w attaches one");
    for (size_t i = 0; i < plan->fixed.size; i++)
        if (!check_inside(&plan->fixed.at[i], plan->conditioned, "its own window", err))
            return false;
    return true;
}

/* How many points of a type to start with, where that is not left to chance. */
static double count_of(const sim_plan *plan, size_t type)
{
    const sim_numbers given = plan->control.n_start;
    return given.at ? round(given.at[type] * plan->area_ratio)
                    : round(plan->stages->site_laws[type].mean);
}

bool sim_plan_start(sim_plan *plan, sim_error *err)
{
    const sim_control *control = &plan->control;
    if (control->cond_pattern && !(copy_sites(plan, control->cond_pattern, &plan->fixed, err) &&
                                   set_conditioned_region(plan, control->cond_pattern, err)))
        return sim_fail_within(err, "`cond-pattern`");
    if (control->cond_points && !copy_sites(plan, control->cond_points, &plan->fixed, err))
        return sim_fail_within(err, "`cond-points`");
    if (control->x_start && !copy_sites(plan, control->x_start, &plan->start, err))
        return sim_fail_within(err, "`x-start`");
    plan->start_count = (double)plan->start.size;
    const size_t counts = control->n_start.at ? control->n_start.size : plan->gibbs->types;
    for (size_t m = 0; !control->x_start && m < counts; m++)
        plan->start_count += count_of(plan, m);
    return true;
}

static const sim_neighbourhood *find_neighbours(sim_pattern *pattern, const sim_site *site)
{
    sim_pattern_search(pattern, &pattern->to, site, SIM_NO_ID,
                       sim_gibbs_local_radius(pattern->gibbs));
    return &pattern->to;
}

static bool place(sim_pattern *pattern, const sim_site *site, sim_error *err)
{
    if (pattern->gibbs->counts_neighbours)
        find_neighbours(pattern, site);
    return sim_pattern_add(pattern, site, err);
}

/* Adds a point of x_start, unless it is in the conditioned region or repeats a fixed point. So one
 * run's result can start the next. */
static bool place_given(sim_chain *chain, const sim_site *site, sim_error *err)
{
    return sim_chain_is_conditioned_at(chain, site) ||
           sim_pattern_find(&chain->pattern, site) < chain->plan->fixed.size ||
           place(&chain->pattern, site, err);
}

/* Adds a point with probability I, given those so far; or for certain if the count is fixed. */
static bool offer(sim_chain *chain, const sim_site *site, sim_error *err)
{
    sim_pattern *pattern = &chain->pattern;
    if (chain->plan->length == SIM_START_ONLY) /* no search will follow, so the grid is left out */
        return SIM_PUSH(pattern->sites, *site, err);
    if (chain->plan->control.p == 1)
        return place(pattern, site, err);
    const double log_i = sim_pattern_log_interaction(pattern, find_neighbours(pattern, site));
    return !(chain->stage->alpha * log_i > -sim_exponential(&chain->rng)) ||
           sim_pattern_add(pattern, site, err);
}

/* Whether a type has some intensity; or for ANY_TYPE, whether one has. */
static bool can_occur(const sim_chain *chain, size_t type)
{
    for (size_t m = 0; m < chain->plan->gibbs->types; m++)
        if ((type == m || type == ANY_TYPE) && chain->stage->site_laws[m].log_weight > -INFINITY)
            return true;
    return false;
}

/* Offers `count` independent points of a type. Only a fixed count needs them to exist. */
static bool place_count(sim_chain *chain, size_t type, double count, sim_error *err)
{
    size_t left = (size_t)count;
    for (size_t misses = can_occur(chain, type) ? 0 : GIVE_UP; left > 0 && misses < GIVE_UP;) {
        sim_site site = {.type = type == ANY_TYPE ? sim_chain_draw_type(chain) : type};
        bool found;
        if (!sim_chain_draw_site(chain, &site, &found, err) || (found && !offer(chain, &site, err)))
            return false;
        left -= found;
        misses = found ? 0 : misses + 1;
    }
    return left == 0 || chain->plan->control.p < 1 ||
           sim_fail(err, "there is nowhere to put the starting points: the intensity is zero "
                         "wherever the pattern is not given");
}

/* Offers a Poisson pattern. The types take turns, so that none fills the room first. */
static bool place_poisson(sim_chain *chain, sim_error *err)
{
    enum { TURNS = 16 };
    const size_t types = chain->plan->gibbs->types;
    for (size_t turn = 0; turn < TURNS * types; turn++) {
        sim_site site = {.type = turn % types};
        const sim_site_law *law = &chain->stage->site_laws[site.type];
        const double mass = law->factor * law->majorant.mass;
        for (size_t left = (size_t)sim_poisson(&chain->rng, mass / TURNS); left > 0; left--) {
            bool found;
            if (!sim_chain_draw_site(chain, &site, &found, err) ||
                (found && !offer(chain, &site, err)))
                return false;
        }
    }
    return true;
}

bool sim_chain_start(sim_chain *chain, sim_error *err)
{
    const sim_plan *plan = chain->plan;
    const sim_control *control = &plan->control;
    bool ok = true;
    for (size_t i = 0; ok && i < plan->fixed.size; i++)
        ok = place(&chain->pattern, &plan->fixed.at[i], err);
    for (size_t i = 0; ok && i < plan->start.size; i++)
        ok = place_given(chain, &plan->start.at[i], err);
    if (!ok || control->x_start)
        return ok;
    if (!control->n_start.at && control->p < 1)
        return place_poisson(chain, err);
    if (control->n_start.size == 1)
        return place_count(chain, ANY_TYPE, count_of(plan, 0), err);
    for (size_t m = 0; ok && m < plan->gibbs->types; m++)
        ok = place_count(chain, m, count_of(plan, m), err);
    return ok;
}
