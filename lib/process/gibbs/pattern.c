#include "process/gibbs/pattern.h"

static bool make_room(sim_pattern *pattern, size_t count, sim_error *err)
{
    const size_t crowds = pattern->gibbs->crowd_count;
    return SIM_RESERVE(pattern->sites, count, err) && SIM_RESERVE(pattern->from.near, count, err) &&
           SIM_RESERVE(pattern->to.near, count, err) &&
           (!crowds || SIM_RESERVE(pattern->scratch, 4 * count, err)) &&
           (!pattern->gibbs->tallies || SIM_RESERVE(pattern->tallies, crowds * count, err));
}

static bool plan_grid(sim_pattern *pattern, bool periodic, double expected, sim_error *err)
{
    const sim_gibbs *gibbs = pattern->gibbs;
    pattern->planned = sim_max(expected, 16);
    sim_grid_free(&pattern->grid);
    bool ok =
        sim_grid_init(&pattern->grid, pattern->domain, sim_max(gibbs->sight, 4 * gibbs->scale),
                      pattern->planned, periodic, err);
    for (uint32_t id = 0; ok && id < pattern->sites.size; id++)
        ok = sim_grid_insert(&pattern->grid, id, pattern->sites.at[id].at, err);
    return ok;
}

bool sim_pattern_init(sim_pattern *pattern, const sim_gibbs *gibbs, const sim_window *domain,
                      bool periodic, double expected, sim_error *err)
{
    *pattern = (sim_pattern){gibbs, domain};
    return make_room(pattern, 1, err) && plan_grid(pattern, periodic, expected, err);
}

void sim_pattern_free(sim_pattern *pattern)
{
    sim_grid_free(&pattern->grid);
    free(pattern->sites.at);
    free(pattern->tallies.at);
    free(pattern->from.near.at);
    free(pattern->to.near.at);
    free(pattern->scratch.at);
}

void sim_pattern_look(const sim_pattern *pattern, sim_vicinity *vicinity, const sim_site *site,
                      uint32_t except, double radius)
{
    size_t count = 0;
    for (sim_near near = sim_grid_near(&pattern->grid, site->at, radius); sim_near_next(&near);) {
        vicinity->near.at[count] = (sim_neighbour){near.id, near.squared};
        count += near.id != except;
    }
    vicinity->site = *site;
    vicinity->near.size = count;
}

static double log_of_pairs(const sim_pattern *pattern, const sim_term *term,
                           const sim_vicinity *vicinity)
{
    double sum = 0;
    for (size_t k = 0; k < vicinity->near.size; k++) {
        const sim_neighbour other = vicinity->near.at[k];
        const sim_pair *pair =
            sim_term_pair(term, vicinity->site.type, pattern->sites.at[other.id].type);
        if (sim_pair_acts(pair, other.squared))
            sum += sim_pair_log(pair, other.squared);
    }
    return sum;
}

double sim_pattern_log(sim_pattern *pattern, const sim_vicinity *vicinity)
{
    const sim_gibbs *gibbs = pattern->gibbs;
    double sum = 0;
    for (size_t i = 0; i < gibbs->term_count; i++)
        if (gibbs->terms[i].pairs)
            sum += log_of_pairs(pattern, &gibbs->terms[i], vicinity);
    for (size_t k = 0; k < gibbs->crowd_count && sum > -INFINITY; k++) {
        const sim_crowd *crowd = &gibbs->crowds[k];
        const double statistic = crowd->statistic(crowd, pattern, vicinity);
        sum += statistic > 0 ? crowd->strength * statistic : 0; /* 0^0 is 1 */
    }
    return sum;
}

/* Adds `change` to the neighbours' tallies for a crowd, and returns how many they are. */
static uint32_t tell_neighbours(sim_pattern *pattern, const sim_vicinity *vicinity, size_t crowd,
                                uint32_t change)
{
    const size_t width = pattern->gibbs->crowd_count;
    const double limit = sim_square(pattern->gibbs->crowds[crowd].r);
    uint32_t count = 0;
    for (size_t k = 0; k < vicinity->near.size; k++) {
        const bool close = vicinity->near.at[k].squared < limit;
        pattern->tallies.at[vicinity->near.at[k].id * width + crowd] += close ? change : 0;
        count += close;
    }
    return count;
}

void sim_pattern_leave(sim_pattern *pattern, const sim_vicinity *vicinity)
{
    for (size_t k = 0; pattern->gibbs->tallies && k < pattern->gibbs->crowd_count; k++)
        tell_neighbours(pattern, vicinity, k, UINT32_MAX);
}

void sim_pattern_join(sim_pattern *pattern, const sim_vicinity *vicinity, uint32_t id)
{
    const size_t width = pattern->gibbs->crowd_count;
    for (size_t k = 0; pattern->gibbs->tallies && k < width; k++)
        pattern->tallies.at[id * width + k] = tell_neighbours(pattern, vicinity, k, 1);
}

bool sim_pattern_add(sim_pattern *pattern, const sim_site *site, sim_error *err)
{
    const size_t id = pattern->sites.size;
    if (!make_room(pattern, id + 2, err) ||
        !sim_grid_insert(&pattern->grid, (uint32_t)id, site->at, err))
        return false;
    pattern->sites.at[pattern->sites.size++] = *site;
    sim_pattern_join(pattern, &pattern->to, (uint32_t)id);
    return (double)id < 2 * pattern->planned ||
           plan_grid(pattern, pattern->grid.periodic, (double)id, err);
}

static bool replace(sim_pattern *pattern, uint32_t id, const sim_site *site, sim_error *err)
{
    sim_grid_remove(&pattern->grid, id, pattern->sites.at[id].at);
    pattern->sites.at[id] = *site;
    return sim_grid_insert(&pattern->grid, id, site->at, err);
}

bool sim_pattern_move(sim_pattern *pattern, uint32_t id, const sim_site *site, sim_error *err)
{
    sim_pattern_join(pattern, &pattern->to, id);
    return replace(pattern, id, site, err);
}

bool sim_pattern_remove(sim_pattern *pattern, uint32_t id, sim_error *err)
{
    const size_t last = --pattern->sites.size, width = pattern->gibbs->crowd_count;
    sim_grid_remove(&pattern->grid, (uint32_t)last, pattern->sites.at[last].at);
    if (id == last)
        return true;
    for (size_t k = 0; pattern->gibbs->tallies && k < width; k++)
        pattern->tallies.at[id * width + k] = pattern->tallies.at[last * width + k];
    return replace(pattern, id, &pattern->sites.at[last], err);
}

bool sim_pattern_forbids(sim_pattern *pattern, uint32_t id)
{
    sim_pattern_look(pattern, &pattern->from, &pattern->sites.at[id], id, pattern->gibbs->sight);
    sim_pattern_leave(pattern, &pattern->from);
    const bool forbidden = sim_pattern_log(pattern, &pattern->from) == -INFINITY;
    sim_pattern_join(pattern, &pattern->from, id);
    return forbidden;
}
