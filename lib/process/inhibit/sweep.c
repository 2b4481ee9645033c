/* A gap is trimmed by the balls that meet it, and dropped if nothing is left. It is halved if it
 * would get many proposals. Otherwise it is kept, and gets a Poisson number of them. */
#include "process/inhibit/sweep.h"

#include "process/inhibit/support.h"

/* Tuning constants. The law is the same for any values of these. */
enum {
    MAX_PROPOSALS = 16,  /* a gap is halved if it would get more proposals than this, on average */
    MAX_NEIGHBOURS = 32, /* or if it is longer than r, and more balls than this meet it */
    GROWTH = 4,          /* a round brings the heaviest gap this many times MAX_PROPOSALS */
    BATCH = 32,          /* proposals are tested so many at a time */
};

/* Lowers the gap's height to suit its frame. Returns whether any proposal can fall there. */
static bool tighten_height(const sim_round *round, sim_gap *gap, const sim_box *frame)
{
    const sim_majorant *majorant = round->packing->majorant;
    const sim_window *window = majorant->window;
    if (window->kind == SIM_DISC &&
        sim_squared_to_box(frame->lo, frame->hi, 2,
                           (double[]){window->centre.x, window->centre.y}) >
            sim_square(window->radius))
        return false;
    if (!majorant->uniform)
        gap->height = sim_min(
            sim_density_bound(majorant->intensity.field, window->dim, frame, round->resolution) /
                majorant->peak,
            gap->height);
    return gap->height > 0;
}

/* Trims a gap by the neighbours from `first` on. Returns whether any of it is left. */
static bool trim(const sim_gap_sweep *self, sim_gap *gap, size_t first, size_t dim)
{
    const double squared = sim_square(self->round->packing->r);
    if (sim_square(sim_min(gap->base.height, sim_min(gap->base.bottom, gap->base.top))) > squared)
        return true;
    for (size_t i = first; i < self->neighbours.size; i += dim)
        if (!sim_gap_trim(gap, dim, self->neighbours.at + i, squared))
            return false;
    return sim_gap_weight(gap, dim) > 0;
}

/* Pushes those of the neighbours from `first` on whose balls meet the frame. */
static bool push_neighbours(sim_gap_sweep *self, const sim_box *frame, size_t first, size_t dim)
{
    if (!SIM_RESERVE(self->neighbours, 2 * self->neighbours.size - first, self->err))
        return false;
    const double limit = sim_square(self->round->packing->r);
    double *const end = self->neighbours.at + self->neighbours.size;
    double *top = end;
    for (const double *point = self->neighbours.at + first; point < end; point += dim) {
        memcpy(top, point, dim * sizeof *top);
        top += sim_squared_to_box(frame->lo, frame->hi, dim, point) < limit ? dim : 0;
    }
    self->neighbours.size += (size_t)(top - end);
    return true;
}

/* Sets each one's squared distance to the nearest of the neighbours from `first` on, for `count`
 * points. */
static void find_nearest(const sim_gap_sweep *self, const double *restrict points, size_t count,
                         size_t first, size_t dim, double *restrict nearest)
{
    for (size_t i = 0; i < count; i++)
        nearest[i] = INFINITY;
    for (size_t at = first; at < self->neighbours.size; at += dim) {
        const double *neighbour = self->neighbours.at + at;
        for (size_t i = 0; i < count; i++) {
            double squared = sim_square(points[i * dim] - neighbour[0]);
            for (size_t axis = 1; axis < dim; axis++)
                squared += sim_square(points[i * dim + axis] - neighbour[axis]);
            nearest[i] = sim_min(squared, nearest[i]);
        }
    }
}

/* Thins a proposal from the gap's height to the density itself. */
static bool thin(sim_gap_sweep *self, const sim_gap *gap, const double *point, bool *stays)
{
    const sim_majorant *majorant = self->round->packing->majorant;
    const sim_window *window = majorant->window;
    *stays = window->kind != SIM_DISC || sim_window_contains(window, point[0], point[1]);
    if (majorant->uniform)
        return true;
    const double value =
        *stays ? sim_field_at(majorant->intensity.field, point, window->dim, NULL) : 0;
    *stays = sim_uniform(&self->rng) * gap->height < value / majorant->peak;
    if (value <= 0) {
        self->futile++;
        memcpy(self->futile_place, point, sizeof self->futile_place);
    }
    return sim_intensity_check(&majorant->intensity, value, majorant->peak, point, window->dim,
                               self->err);
}

/* Draws `count` proposals in a gap, at most BATCH, and lists those that are clear of the neighbours
 * from `first` on. */
static bool propose_batch(sim_gap_sweep *self, const sim_gap *gap, size_t count, size_t first,
                          size_t dim)
{
    const sim_packing *packing = self->round->packing;
    const bool thinned = !packing->majorant->uniform || packing->majorant->window->kind == SIM_DISC;
    if (!SIM_RESERVE(self->proposals, self->proposals.size + count * dim, self->err))
        return false;
    double *const points = self->proposals.at + self->proposals.size, *top = points;
    sim_rng rng = self->rng; /* a copy can stay in registers */
    for (size_t i = 0; i < count; i++)
        sim_gap_sample(gap, dim, &rng, points + i * dim);
    self->rng = rng;
    double nearest[BATCH];
    find_nearest(self, points, count, first, dim, nearest);
    for (size_t i = 0; i < count; i++) {
        memmove(top, points + i * dim, dim * sizeof *top);
        bool stays = nearest[i] >= sim_square(packing->r);
        if (self->wraps && stays)
            stays = !sim_grid_any_near(&packing->grid, top, packing->r);
        if (thinned && stays && !thin(self, gap, top, &stays))
            return false;
        top += dim * stays;
    }
    self->proposals.size += (size_t)(top - points);
    return true;
}

/* Makes a Poisson number of proposals in a gap, with this mean. */
static bool propose_in(sim_gap_sweep *self, const sim_gap *gap, double mean, size_t first,
                       size_t dim)
{
    for (self->wait -= mean; self->wait < 0;) {
        size_t count = 0;
        for (; self->wait < 0 && count < BATCH; count++)
            self->wait += sim_exponential(&self->rng);
        if (!propose_batch(self, gap, count, first, dim))
            return false;
    }
    return true;
}

bool sim_round_check_memory(const sim_round *round, size_t bytes, sim_error *err)
{
    return (double)bytes <= round->bytes_allowed ||
           sim_fail(err,
                    "after %zu points, the gaps that may have room for another are too many to "
                    "follow; use `giveup` instead of `saturate`",
                    round->packing->points->rows);
}

/* Saves a gap for the next round. */
static bool keep(sim_gap_sweep *self, const sim_gap *gap, double weight, size_t dim)
{
    const size_t size = sim_gap_size(dim);
    if (weight == 0)
        return true;
    if (!sim_round_check_memory(self->round, self->kept.size, self->err) ||
        !SIM_RESERVE(self->kept, self->kept.size + size, self->err))
        return false;
    memcpy(self->kept.at + self->kept.size, gap, size);
    self->kept.size += size;
    self->max_weight = sim_max(self->max_weight, weight);
    return true;
}

/* The longest axis that can be halved, or `dim` if the gap has shrunk to a point. */
static size_t longest_axis(const sim_round *round, const sim_box *frame, size_t dim, double *length)
{
    size_t longest = dim;
    *length = 0;
    for (size_t axis = 0; axis < dim; axis++) {
        const double side = frame->hi[axis] - frame->lo[axis];
        if (side > *length && side > round->resolution[axis]) {
            *length = side;
            longest = axis;
        }
    }
    return longest;
}

static bool visit(sim_gap_sweep *self, sim_gap *gap, size_t first);

/* Halves a gap, or else keeps it and draws its proposals. Its own neighbours are on the stack from
 * `first` on. */
static bool halve_or_propose(sim_gap_sweep *self, const sim_gap *gap, const sim_box *frame,
                             size_t first, size_t dim)
{
    double length;
    const size_t axis = longest_axis(self->round, frame, dim, &length);
    if (axis == dim)
        return true;
    const double weight = sim_gap_weight(gap, dim);
    const double mean = weight / self->round->max_weight * (GROWTH * MAX_PROPOSALS);
    const bool crowded =
        self->neighbours.size - first > MAX_NEIGHBOURS * dim && length > self->round->packing->r;
    if (mean <= MAX_PROPOSALS && !crowded)
        return keep(self, gap, weight, dim) && propose_in(self, gap, mean, first, dim);
    sim_gap halves[2];
    sim_gap_split(gap, dim, axis, halves);
    return visit(self, &halves[0], first) && visit(self, &halves[1], first);
}

static bool visit_in(sim_gap_sweep *self, sim_gap *gap, size_t first, size_t dim)
{
    if (!trim(self, gap, first, dim))
        return true;
    const size_t end = self->neighbours.size;
    sim_box frame;
    sim_gap_bounds(gap, dim, frame.lo, frame.hi);
    const bool ok = !tighten_height(self->round, gap, &frame) ||
                    (push_neighbours(self, &frame, first, dim) &&
                     halve_or_propose(self, gap, &frame, end, dim));
    self->neighbours.size = end;
    return ok;
}

/* Sweeps a gap. The neighbours from `first` on include all whose balls meet it. The usual
 * dimensions are compiled apart, as constants. */
__attribute__((flatten, noinline)) static bool visit(sim_gap_sweep *self, sim_gap *gap,
                                                     size_t first)
{
    const size_t dim = self->round->packing->grid.dim;
    return dim == 2   ? visit_in(self, gap, first, 2)
           : dim == 3 ? visit_in(self, gap, first, 3)
                      : visit_in(self, gap, first, dim);
}

/* Lists the points whose balls meet a gap's frame. On a torus, each is moved to its nearest copy.
 */
static bool find_neighbours(sim_gap_sweep *self, const sim_gap *gap, size_t dim)
{
    const sim_grid *grid = &self->round->packing->grid;
    const double r = self->round->packing->r;
    sim_box frame;
    double centre[SIM_MAX_DIM], radius = 0;
    sim_gap_bounds(gap, dim, frame.lo, frame.hi);
    self->wraps = false;
    for (size_t axis = 0; axis < dim || axis < 2; axis++) {
        const double half = (frame.hi[axis] - frame.lo[axis]) / 2;
        centre[axis] = frame.lo[axis] + half;
        radius = sim_max(radius, half + r);
        self->wraps |= grid->periodic && 2 * (half + r) > grid->period[axis];
    }
    size_t size = 0;
    for (sim_near near = sim_grid_near(grid, centre, radius); sim_near_next_cells(&near);) {
        if (!SIM_RESERVE(self->neighbours, size + (near.end - near.slot) * dim, self->err))
            return false;
        for (size_t slot = near.slot; slot < near.end; slot++) {
            double *copy = self->neighbours.at + size;
            memcpy(copy, grid->coordinates.at + slot * dim, dim * sizeof *copy);
            for (size_t axis = 0; grid->periodic && axis < dim; axis++)
                if (2 * fabs(copy[axis] - centre[axis]) > grid->period[axis])
                    copy[axis] -= copysign(grid->period[axis], copy[axis] - centre[axis]);
            size += sim_squared_to_box(frame.lo, frame.hi, dim, copy) < r * r ? dim : 0;
        }
    }
    self->neighbours.size = size;
    return true;
}

static bool sweep_in(sim_gap_sweep *self, const char *gaps, size_t count, size_t dim)
{
    for (size_t i = 0; i < count; i++) {
        sim_gap gap;
        memcpy(&gap, gaps + i * sim_gap_size(dim), sim_gap_size(dim));
        if (!find_neighbours(self, &gap, dim) || !visit(self, &gap, 0))
            return false;
    }
    return true;
}

__attribute__((flatten)) bool sim_sweep_gaps(sim_gap_sweep *sweep, const char *gaps, size_t count,
                                             sim_key key, sim_error *err)
{
    const size_t dim = sweep->round->packing->grid.dim;
    sweep->kept.size = sweep->proposals.size = 0;
    sweep->max_weight = sweep->futile = 0;
    sweep->rng = sim_stream(key);
    sweep->wait = sim_exponential(&sweep->rng);
    sweep->err = err;
    return dim == 2 ? sweep_in(sweep, gaps, count, 2) : sweep_in(sweep, gaps, count, dim);
}

void sim_gap_sweep_free(sim_gap_sweep *sweep)
{
    free(sweep->kept.at);
    free(sweep->proposals.at);
    free(sweep->neighbours.at);
}
