#include "fit/gibbs/statistics.h"

/* An interaction of infinite range is cut where |log e| falls to about this. */
#define TAIL_TOLERANCE 1e-4
/* Where a statistic is below this, as it is close to a point under Lennard-Jones repulsion, the
 * intensity is taken as 0. Such values would swamp the rest. */
#define LEAST_STATISTIC (-1e4)

static bool add_jump(sim_statistics *self, double distance, sim_error *err)
{
    for (size_t i = 0; i < self->jumps.size; i++)
        if (self->jumps.at[i] == distance)
            return true;
    return distance == 0 || SIM_PUSH(self->jumps, distance, err);
}

static bool describe_pair(sim_statistics *self, const sim_pair *pair, sim_error *err)
{
    const sim_numbers steps = pair->lists[0];
    const bool lookup = steps.rank == SIM_LIST && pair->curve;
    self->stepped &= !pair->curve || lookup;
    if (pair->reach > 0)
        self->detail = sim_min(self->detail, pair->scale > 0 ? 2 * pair->scale : pair->reach);
    for (size_t i = 0; lookup && i < steps.size; i++)
        if (!add_jump(self, steps.at[i], err))
            return false;
    return pair->scale > 0 || (add_jump(self, pair->core, err) && add_jump(self, pair->reach, err));
}

static bool describe_term(sim_statistics *self, const sim_term *term, sim_error *err)
{
    bool ok = true;
    for (size_t k = 0; ok && term->pairs && k < term->side * term->side; k++)
        ok = describe_pair(self, &term->pairs[k], err);
    for (size_t k = 0; ok && k < term->higher_order_count; k++) {
        self->stepped &= term->cif != &sim_areaint;
        self->detail = sim_min(self->detail, term->higher_order[k].search_radius);
        ok = add_jump(self, term->higher_order[k].search_radius, err);
    }
    return ok;
}

/* The usual model lists its terms' higher-order factors in order, but for those that never act. */
static bool find_factor(sim_statistics *self, size_t k, sim_error *err)
{
    const sim_unknown *unknown = &self->family->coefficients.at[k];
    const sim_term *term = &self->usual.terms[unknown->term];
    self->factor[k] = self->usual.higher_order + unknown->index;
    for (const sim_term *earlier = self->usual.terms; earlier < term; earlier++)
        self->factor[k] += earlier->higher_order_count;
    return term->higher_order_count == term->values[0].size ||
           sim_fail(err, "%s has no effect with a radius or a saturation of 0", term->cif->name);
}

static bool isolate_coefficients(sim_statistics *self, const double *distances, sim_error *err)
{
    const sim_gibbs_family *family = self->family;
    double coefficients[SIM_MAX_COEFFICIENTS] = {0};
    if (!(self->neutral = sim_gibbs_member(family, distances, coefficients, &self->arena, err)))
        return false;
    for (size_t k = 0; k < family->coefficients.count; k++) {
        const sim_unknown *unknown = &family->coefficients.at[k];
        coefficients[k] = unknown->usual;
        const sim_term *terms =
            sim_gibbs_member(family, distances, coefficients, &self->arena, err);
        coefficients[k] = 0;
        if (!terms || (!terms[unknown->term].pairs && !find_factor(self, k, err)))
            return false;
        self->alone[k] = &terms[unknown->term];
    }
    return true;
}

static bool load(sim_statistics *self, const sim_sites *sites, const sim_window *window,
                 sim_error *err)
{
    sim_pattern *pattern = &self->pattern;
    bool ok = sim_pattern_init(pattern, &self->usual, window, false, (double)sites->size, 1, err);
    for (size_t i = 0; ok && i < sites->size; i++) {
        if (self->usual.counts_neighbours)
            sim_pattern_search(pattern, &pattern->to, &sites->at[i], SIM_NO_ID, self->radius);
        ok = sim_pattern_add(pattern, &sites->at[i], err);
    }
    return ok;
}

bool sim_statistics_init(sim_statistics *self, const sim_gibbs_family *family,
                         const double *distances, const sim_sites *sites, const sim_window *window,
                         sim_error *err)
{
    *self = (sim_statistics){family, .hidden = SIM_NO_ID, .stepped = true, .detail = INFINITY};
    bool ok = sim_gibbs_usual(family, distances, &self->usual, &self->arena, err) &&
              isolate_coefficients(self, distances, err);
    for (size_t i = 0; ok && i < family->term_count; i++)
        ok = describe_term(self, &self->usual.terms[i], err);
    if (!ok)
        return false;
    self->radius = self->usual.scale > 0 ? sim_gibbs_finite_reach(&self->usual, TAIL_TOLERANCE)
                                         : self->usual.search_radius;
    return load(self, sites, window, err);
}

void sim_statistics_free(sim_statistics *self)
{
    sim_pattern_free(&self->pattern);
    free(self->jumps.at);
    sim_arena_free(&self->arena);
}

static double log_of_pairs(const sim_pattern *pattern, const sim_term *term)
{
    const sim_neighbourhood *near = &pattern->from;
    double sum = 0;
    for (size_t i = 0; (term->side > 1 || term->pairs->reach > 0) && i < near->count; i++) {
        const size_t type = term->side > 1 ? pattern->sites.at[near->ids.at[i]].type : 0;
        const sim_pair *pair = sim_term_pair(term, near->site.type, type);
        if (sim_pair_acts(pair, near->squared.at[i]))
            sum += sim_pair_log(pair, near->squared.at[i]);
    }
    return sum;
}

/* What the parameters that were given contribute. Their higher-order factors are those of the terms
 * in which the neutral member has any. */
static double find_offset(sim_statistics *self)
{
    const sim_higher_order *factor = self->usual.higher_order;
    double sum = 0;
    for (size_t i = 0; i < self->usual.term_count; i++) {
        const sim_term *term = &self->neutral[i];
        sum += term->pairs ? log_of_pairs(&self->pattern, term) : 0;
        for (const sim_higher_order *own = factor; own < factor + term->higher_order_count; own++) {
            const double statistic = own->statistic(own, &self->pattern, &self->pattern.from);
            sum += statistic > 0 ? own->coefficient * statistic : 0;
        }
        factor += self->usual.terms[i].higher_order_count;
    }
    return sum;
}

/* The hidden point's neighbours wait in pattern->to. */
void sim_statistics_hide(sim_statistics *self, uint32_t id)
{
    sim_pattern *pattern = &self->pattern;
    if (self->hidden != SIM_NO_ID)
        sim_pattern_count(pattern, &pattern->to, self->hidden);
    self->hidden = id;
    if (id == SIM_NO_ID || !self->usual.counts_neighbours)
        return;
    sim_pattern_search(pattern, &pattern->to, &pattern->sites.at[id], id, self->radius);
    sim_pattern_uncount(pattern, &pattern->to);
}

double sim_statistics_at(sim_statistics *self, const sim_site *site, double *statistics)
{
    sim_pattern *pattern = &self->pattern;
    sim_pattern_search(pattern, &pattern->from, site, self->hidden, self->radius);
    double offset = find_offset(self);
    for (size_t k = 0; offset > -INFINITY && k < self->family->coefficients.count; k++) {
        const sim_higher_order *factor = self->factor[k];
        const double unit = self->family->coefficients.at[k].usual;
        statistics[k] = factor ? factor->statistic(factor, pattern, &pattern->from)
                               : log_of_pairs(pattern, self->alone[k]) * unit;
        offset = statistics[k] > LEAST_STATISTIC ? offset : -INFINITY;
    }
    return offset;
}
