#include "stat/pairs.h"

#include "stat/isotropic.h"
#include "stat/tally.h"

/* Smaller cells fit a disc better, but make more and shorter runs of points. */
enum { CELLS_PER_REACH = 3 };

/* Points in a grid, and by slot what else they have. */
typedef struct {
    sim_grid grid;
    double *mass;
    uint32_t *type;
} point_set;

typedef struct {
    sim_tally tally;
    const sim_estimate *estimate;
    const sim_pair_sums *layout;
    point_set to, own; /* `own` only puts the other set in a good order */
    const point_set *from;
    bool rectangular; /* the quick form of Ripley's weights applies */
    sim_pair_ends ends;
} pairs;

/* Sets the edge-correction weight of each pair in the batch. */
static bool weigh(const pairs *self, sim_batch *batch, sim_circle_workspace *room, sim_error *err)
{
    const sim_summary *summary = self->estimate->summary;
    const sim_correction correction = summary->options.correction;
    if (self->rectangular) {
        sim_batch_weigh_in_rectangle(batch, summary->window, self->ends);
        return true;
    }
    if (correction == SIM_ISOTROPIC && summary->window->dim == 2)
        return sim_weigh_circles(&summary->boundary, batch, room, err);
    if (correction == SIM_ISOTROPIC)
        sim_weigh_spheres(summary->window, batch);
    else if (correction != SIM_TRANSLATE)
        for (size_t i = 0; i < batch->count; i++)
            batch->weight[i] = 1;
    else if (!sim_overlap_weigh(&summary->overlap, batch, err))
        return false;
    for (size_t i = 0; self->ends == SIM_ENDS_SUMMED && i < batch->count; i++)
        batch->weight[i] *= 2;
    if (self->ends == SIM_ENDS_APART)
        memcpy(batch->spare, batch->weight, batch->count * sizeof *batch->spare);
    return true;
}

/* Adds the batch's weights to the sums. A neighbour of type t goes `stride` times t further on. */
static void add_weights(const pairs *self, const sim_batch *batch, const double *weight,
                        double *restrict sums, size_t stride)
{
    const uint32_t *type = self->to.type;
    const int64_t *bin = batch->bins.at, *slot = batch->slots.at;
    const size_t term = self->layout->steps.count + 1;
    if (self->layout->moments)
        for (size_t i = 0; i < batch->count; i++) {
            double *sum = sums + (type ? type[slot[i]] * stride : 0) + bin[i];
            sum[SIM_WEIGHT * term] += weight[i];
            sum[SIM_MOMENT_1 * term] += weight[i] * batch->distance[i];
            sum[SIM_MOMENT_2 * term] += weight[i] * batch->distance[i] * batch->distance[i];
        }
    else if (type)
        for (size_t i = 0; i < batch->count; i++)
            sums[type[slot[i]] * stride + (size_t)bin[i]] += weight[i];
    else
        for (size_t i = 0; i < batch->count; i++)
            sums[bin[i]] += weight[i];
}

/* The border correction: a point and its pairs count only at the steps that are less than its
 * distance to the boundary. */
static void add_border_counts(const pairs *self, const sim_batch *batch, double clearance,
                              double mass, double *sums)
{
    const size_t end = sim_steps_below(&self->layout->steps, clearance);
    const size_t stride = sim_pair_sums_place(self->layout, 1, SIM_WEIGHT);
    for (size_t i = 0; i < batch->count; i++) {
        double *sum = sums + (self->to.type ? self->to.type[batch->slots.at[i]] * stride : 0);
        sum[sim_min_size((size_t)batch->bins.at[i], end)] += batch->weight[i];
        sum[end] -= batch->weight[i];
    }
    for (size_t to = 0; to < (self->to.type ? self->estimate->types : 1); to++) {
        double *centres = sums + sim_pair_sums_place(self->layout, to, SIM_CENTRES);
        centres[0] += mass;
        centres[end] -= mass;
    }
}

/* The slot in the grid `to` of the point at a slot of `from`, or SIM_NO_ID if it is not there. */
static uint32_t own_slot(const pairs *self, size_t slot)
{
    if (self->estimate->sets != SIM_SETS_NESTED)
        return self->estimate->sets == SIM_SETS_SAME ? (uint32_t)slot : SIM_NO_ID;
    const sim_grid *from = &self->from->grid, *to = &self->to.grid;
    for (sim_near near = sim_grid_near(to, sim_grid_point(from, slot), 0);
         sim_near_next_cells(&near);)
        for (; near.slot < near.end; near.slot++)
            if (to->ids.at[near.slot] == from->ids.at[slot])
                return near.slot;
    return SIM_NO_ID;
}

static void add_batch(const pairs *self, size_t slot, sim_batch *batch, double clearance,
                      double *sums)
{
    const double mass = self->from->mass ? self->from->mass[slot] : 1;
    for (size_t i = 0; self->to.mass && i < batch->count; i++) {
        const double product = mass * self->to.mass[batch->slots.at[i]];
        batch->weight[i] *= product;
        batch->spare[i] *= product;
    }
    const size_t type = self->from->type ? self->from->type[slot] : 0;
    const size_t across = sim_pair_sums_place(self->layout, 1, SIM_WEIGHT);
    const size_t down = across * self->estimate->types;
    if (self->estimate->summary->options.correction == SIM_BORDER)
        add_border_counts(self, batch, clearance, mass, sums + type * down);
    else
        add_weights(self, batch, batch->weight, sums + type * down, across);
    if (self->ends == SIM_ENDS_APART)
        add_weights(self, batch, batch->spare, sums + type * across, down);
}

static bool add_point(const pairs *self, size_t slot, sim_batch *batch, sim_circle_workspace *room,
                      double *sums, sim_error *err)
{
    const sim_summary *summary = self->estimate->summary;
    const sim_steps *steps = &self->layout->steps;
    const double *point = sim_grid_point(&self->from->grid, slot);
    const double clearance = summary->options.correction == SIM_BORDER
                                 ? sim_boundary_clearance(&summary->boundary, point)
                                 : INFINITY;
    if (!sim_batch_gather(batch, &self->to.grid, point, sim_min(sim_steps_last(steps), clearance),
                          self->ends == SIM_ONE_END ? 0 : (uint32_t)slot + 1, own_slot(self, slot),
                          err) ||
        !weigh(self, batch, room, err))
        return false;
    sim_batch_bin(batch, steps);
    add_batch(self, slot, batch, clearance, sums);
    return true;
}

static bool add_points(const sim_tally *tally, size_t first, size_t end, double *sums,
                       sim_error *err)
{
    sim_batch batch = {.path = sim_cpu_path()};
    sim_circle_workspace room = {0};
    bool ok = true;
    for (size_t slot = first; ok && slot < end; slot++)
        ok = add_point((const pairs *)tally, slot, &batch, &room, sums, err);
    sim_batch_free(&batch);
    sim_circle_workspace_free(&room);
    return ok;
}

/* The type of a row, by bisection. */
static uint32_t type_of(const sim_estimate *estimate, size_t row)
{
    size_t type = 0;
    for (size_t span = estimate->types; span > 1; span -= span / 2)
        type += estimate->first[type + span / 2] <= row ? span / 2 : 0;
    return (uint32_t)type;
}

static bool load(point_set *set, const pairs *self, sim_rows rows, sim_error *err)
{
    const sim_estimate *estimate = self->estimate;
    const sim_window *window = estimate->summary->window;
    if (!sim_grid_init(&set->grid, sim_window_domain(window),
                       sim_steps_last(&self->layout->steps) / CELLS_PER_REACH, (double)rows.count,
                       false, err) ||
        !sim_grid_load(&set->grid, rows, err) ||
        (estimate->massive && !(set->mass = SIM_NEW(double, rows.count, err))) ||
        (estimate->first && !(set->type = SIM_NEW(uint32_t, rows.count, err))))
        return false;
    for (size_t slot = 0; set->mass && slot < rows.count; slot++)
        set->mass[slot] = sim_rows_column(rows, window->dim)[set->grid.ids.at[slot]];
    for (size_t slot = 0; estimate->first && set->type && slot < rows.count; slot++)
        set->type[slot] = type_of(estimate, set->grid.ids.at[slot]);
    return true;
}

static void unload(point_set *set)
{
    sim_grid_free(&set->grid);
    free(set->mass);
    free(set->type);
}

/* Within one set, a pair is found just once if its weight from the far end comes cheaply. */
static void choose_ends(pairs *self)
{
    const sim_estimate *estimate = self->estimate;
    const sim_window *window = estimate->summary->window;
    const sim_correction correction = estimate->summary->options.correction;
    const double side = sim_min(window->hi[0] - window->lo[0], window->hi[1] - window->lo[1]);
    self->rectangular = correction == SIM_ISOTROPIC && sim_window_is_rectangle(window) &&
                        sim_steps_last(&self->layout->steps) <= side / 2;
    const bool mutual =
        estimate->sets == SIM_SETS_SAME &&
        (self->rectangular || correction == SIM_TRANSLATE || correction == SIM_UNCORRECTED);
    self->ends = !mutual ? SIM_ONE_END : estimate->first ? SIM_ENDS_APART : SIM_ENDS_SUMMED;
}

bool sim_sum_pairs(sim_pair_sums *self, const sim_estimate *estimate, sim_error *err)
{
    const bool same = estimate->sets == SIM_SETS_SAME;
    const size_t tables = estimate->first ? estimate->types * estimate->types : 1;
    self->terms = self->moments ? 3 : estimate->summary->options.correction == SIM_BORDER ? 2 : 1;
    const size_t width = sim_pair_sums_place(self, tables, SIM_WEIGHT);
    pairs search = {{add_points, estimate->from.count, width}, estimate, self};
    search.from = same ? &search.to : &search.own;
    choose_ends(&search);
    if (load(&search.to, &search, estimate->to, err) &&
        (same || load(&search.own, &search, estimate->from, err)))
        self->sums = sim_tally_run(&search.tally, estimate->threads, err);
    unload(&search.to);
    unload(&search.own);
    for (size_t start = 0; self->sums && start < width; start += self->steps.count + 1)
        for (size_t k = 1; k < self->steps.count; k++)
            self->sums[start + k] += self->sums[start + k - 1];
    return self->sums;
}

void sim_pair_sums_free(sim_pair_sums *self)
{
    sim_steps_free(&self->steps);
    free(self->sums);
}
