/* The points are held twice: in a list, for a uniform choice among them, and in a grid, for the
 * searches of neighbours.c. The grid is rebuilt whenever the count doubles. */
#include "process/gibbs/interaction/pattern.h"

#include <stdio.h>

/* A search may write a few items past the last that it finds. */
enum { OVERRUN = 8 };

/* Cells are this much wider than they need be, for round-off. */
#define ROUND_OFF_MARGIN 1.00001

/* A distance that only a point's own copy is within. */
#define SAME_PLACE 1e-150

const char *sim_site_text(const sim_site *site, size_t dim, int digits,
                          char text[static SIM_SITE_TEXT])
{
    const double *at = site->at;
    if (dim == 2)
        snprintf(text, SIM_SITE_TEXT, "(%.*g, %.*g)", digits, at[0], digits, at[1]);
    else
        snprintf(text, SIM_SITE_TEXT, "(%.*g, %.*g, %.*g)", digits, at[0], digits, at[1], digits,
                 at[2]);
    return text;
}

bool sim_site_write(const sim_site *site, const sim_gibbs *gibbs, double mark, sim_record *record,
                    sim_error *err)
{
    double row[SIM_GIBBS_AXES + 2];
    memcpy(row, site->at, sizeof site->at);
    row[record->dim] = gibbs->labels ? gibbs->labels[site->type] : mark;
    row[record->dim + 1] = mark;
    return sim_block_push(&record->rows, row, err);
}

static bool reserve_neighbours(sim_neighbourhood *neighbours, size_t count, sim_error *err)
{
    return SIM_RESERVE(neighbours->ids, count + OVERRUN, err) &&
           SIM_RESERVE(neighbours->squared, count + OVERRUN, err);
}

static bool reserve_points(sim_pattern *pattern, size_t count, sim_error *err)
{
    const size_t factors = pattern->gibbs->higher_order_count;
    return SIM_RESERVE(pattern->sites, count, err) &&
           reserve_neighbours(&pattern->from, count, err) &&
           reserve_neighbours(&pattern->to, count, err) &&
           (!factors || SIM_RESERVE(pattern->scratch, 4 * count, err)) &&
           (!pattern->gibbs->counts_neighbours ||
            SIM_RESERVE(pattern->neighbour_counts, factors * count, err));
}

/* Points wander through every cell in time. So each gets four slots at once, a cache line in the
 * plane, beside its neighbours', and there is as much room again for the cells that outgrow that.
 */
static bool reserve_cells(sim_grid *grid, sim_error *err)
{
    enum { LINE = 64, POINT = 2 * sizeof(double), SLOTS = LINE / POINT };
    const size_t room = SLOTS * (2 * grid->cell_count + 1);
    if (!SIM_RESERVE(grid->ids, room, err) ||
        !SIM_RESERVE(grid->coordinates, grid->dim * room, err))
        return false;
    grid->ids.size = -(uintptr_t)grid->coordinates.at % LINE / POINT;
    for (size_t i = 0; i < grid->cell_count; i++, grid->ids.size += SLOTS)
        grid->cells[i] = (sim_grid_cell){.first = (uint32_t)grid->ids.size, .capacity = SLOTS};
    return true;
}

static bool plan_grid(sim_pattern *pattern, double expected, sim_error *err)
{
    const double side = 2 * sim_square(ROUND_OFF_MARGIN) * sim_gibbs_local_radius(pattern->gibbs);
    sim_grid *grid = &pattern->grid;
    pattern->planned_count = sim_max(expected, 16);
    sim_grid_free(grid);
    if (!sim_grid_init_uneven(grid, sim_window_domain(pattern->domain), side,
                              pattern->planned_count, pattern->peak_to_mean,
                              isfinite(pattern->period[0]), err))
        return false;
    bool ok = reserve_cells(grid, err);
    for (uint32_t id = 0; ok && id < pattern->sites.size; id++)
        ok = sim_grid_insert(grid, id, pattern->sites.at[id].at, err);
    pattern->corner_radius = INFINITY;
    for (size_t axis = 0; axis < grid->dim; axis++)
        pattern->corner_radius =
            sim_min(pattern->corner_radius,
                    grid->size[axis] < 2 ? -1 : 0.5 / ROUND_OFF_MARGIN / grid->density[axis]);
    return ok;
}

bool sim_pattern_init(sim_pattern *pattern, const sim_gibbs *gibbs, const sim_window *domain,
                      bool periodic, double expected, double peak_to_mean, sim_error *err)
{
    *pattern = (sim_pattern){gibbs, domain, .peak_to_mean = peak_to_mean, .path = sim_cpu_path()};
    for (size_t axis = 0; axis < domain->dim; axis++)
        pattern->period[axis] = periodic ? domain->hi[axis] - domain->lo[axis] : INFINITY;
    return reserve_points(pattern, 1, err) && plan_grid(pattern, expected, err);
}

void sim_pattern_free(sim_pattern *pattern)
{
    sim_grid_free(&pattern->grid);
    free(pattern->sites.at);
    free(pattern->neighbour_counts.at);
    free(pattern->from.ids.at);
    free(pattern->from.squared.at);
    free(pattern->to.ids.at);
    free(pattern->to.squared.at);
    free(pattern->scratch.at);
}

uint32_t sim_pattern_find(sim_pattern *pattern, const sim_site *site)
{
    uint32_t least = SIM_NO_ID;
    sim_pattern_search(pattern, &pattern->to, site, SIM_NO_ID, SAME_PLACE);
    for (size_t k = 0; k < pattern->to.count; k++)
        least = pattern->to.ids.at[k] < least ? pattern->to.ids.at[k] : least;
    return least;
}

/* The sum of log e over the neighbours, for one pairwise term. */
static double log_of_pairs(const sim_pattern *pattern, const sim_term *term,
                           const sim_neighbourhood *neighbours)
{
    const sim_pair *first = term->pairs;
    if (term->side == 1 && !first->curve &&
        first->reach == neighbours->radius) { /* every neighbour found has the same e */
        if (first->core == 0)
            return first->level * (double)(int64_t)neighbours->count;
        if (first->core == first->reach)
            return neighbours->count > 0 ? -INFINITY : 0;
    }
    double sum = 0;
    for (size_t k = 0; k < neighbours->count; k++) {
        const sim_pair *pair = sim_term_pair(term, neighbours->site.type,
                                             pattern->sites.at[neighbours->ids.at[k]].type);
        if (sim_pair_acts(pair, neighbours->squared.at[k]))
            sum += sim_pair_log(pair, neighbours->squared.at[k]);
    }
    return sum;
}

double sim_pattern_log_interaction(sim_pattern *pattern, const sim_neighbourhood *neighbours)
{
    const sim_gibbs *gibbs = pattern->gibbs;
    double sum = 0;
    for (size_t i = 0; i < gibbs->term_count; i++)
        if (gibbs->terms[i].pairs)
            sum += log_of_pairs(pattern, &gibbs->terms[i], neighbours);
    for (size_t k = 0; k < gibbs->higher_order_count && sum > -INFINITY; k++) {
        const sim_higher_order *factor = &gibbs->higher_order[k];
        const double statistic = factor->statistic(factor, pattern, neighbours);
        sum += statistic > 0 ? factor->coefficient * statistic : 0; /* 0^0 is 1 */
    }
    return sum;
}

/* Adds `change`, modulo 2^32, to the count of each neighbour within a factor's r. Returns the
 * number of those neighbours. */
static uint32_t adjust_counts(sim_pattern *pattern, const sim_neighbourhood *neighbours,
                              size_t factor, uint32_t change)
{
    const size_t width = pattern->gibbs->higher_order_count;
    const double limit = sim_square(pattern->gibbs->higher_order[factor].r);
    uint32_t count = 0;
    for (size_t k = 0; k < neighbours->count; k++) {
        const bool close = neighbours->squared.at[k] < limit;
        pattern->neighbour_counts.at[neighbours->ids.at[k] * width + factor] += close ? change : 0;
        count += close;
    }
    return count;
}

void sim_pattern_uncount(sim_pattern *pattern, const sim_neighbourhood *neighbours)
{
    for (size_t k = 0; pattern->gibbs->counts_neighbours && k < pattern->gibbs->higher_order_count;
         k++)
        adjust_counts(pattern, neighbours, k, UINT32_MAX);
}

void sim_pattern_count(sim_pattern *pattern, const sim_neighbourhood *neighbours, uint32_t id)
{
    const size_t width = pattern->gibbs->higher_order_count;
    for (size_t k = 0; pattern->gibbs->counts_neighbours && k < width; k++)
        pattern->neighbour_counts.at[id * width + k] = adjust_counts(pattern, neighbours, k, 1);
}

bool sim_pattern_add(sim_pattern *pattern, const sim_site *site, sim_error *err)
{
    const size_t id = pattern->sites.size;
    if (!reserve_points(pattern, id + 2, err) ||
        !sim_grid_insert(&pattern->grid, (uint32_t)id, site->at, err))
        return false;
    pattern->sites.at[pattern->sites.size++] = *site;
    sim_pattern_count(pattern, &pattern->to, (uint32_t)id);
    return (double)id < 2 * pattern->planned_count || plan_grid(pattern, (double)id, err);
}

static bool replace(sim_pattern *pattern, uint32_t id, const sim_site *site, sim_error *err)
{
    sim_grid_remove(&pattern->grid, id, pattern->sites.at[id].at);
    pattern->sites.at[id] = *site;
    return sim_grid_insert(&pattern->grid, id, site->at, err);
}

bool sim_pattern_move(sim_pattern *pattern, uint32_t id, const sim_site *site, sim_error *err)
{
    sim_pattern_count(pattern, &pattern->to, id);
    return replace(pattern, id, site, err);
}

bool sim_pattern_remove(sim_pattern *pattern, uint32_t id, sim_error *err)
{
    const size_t last = --pattern->sites.size, width = pattern->gibbs->higher_order_count;
    sim_grid_remove(&pattern->grid, (uint32_t)last, pattern->sites.at[last].at);
    if (id == last)
        return true;
    for (size_t k = 0; pattern->gibbs->counts_neighbours && k < width; k++)
        pattern->neighbour_counts.at[id * width + k] =
            pattern->neighbour_counts.at[last * width + k];
    return replace(pattern, id, &pattern->sites.at[last], err);
}

bool sim_pattern_forbids(sim_pattern *pattern, uint32_t id)
{
    sim_pattern_search(pattern, &pattern->from, &pattern->sites.at[id], id,
                       pattern->gibbs->search_radius);
    sim_pattern_uncount(pattern, &pattern->from);
    const bool forbidden = sim_pattern_log_interaction(pattern, &pattern->from) == -INFINITY;
    sim_pattern_count(pattern, &pattern->from, id);
    return forbidden;
}
