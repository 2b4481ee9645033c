/* Sequential inhibition to the very end, with the exact law (after Zhang and Torquato 2013).
 *
 * Let proposals fall on the window as a Poisson process in time. One that falls within r of a point
 * changes nothing, so proposals need only be drawn in gaps that cover all the rest of the window.
 * Time passes in rounds, each longer than the last. A round sweeps through the gaps: it drops those
 * that one point's ball covers, halves those that would get many proposals, and keeps the proposals
 * that are clear of the points so far. These then arrive in random order. The window is saturated
 * when no gap is left. */
#include "geom/index/bounds.h"
#include "process/inhibit/gap.h"
#include "process/inhibit/packing.h"
#include "process/inhibit/support.h"

#include <float.h>

/* Tuning constants. The law is the same for any values of these. */
enum {
    MAX_PROPOSALS = 8,   /* a gap is halved if it would get more proposals than this, on average */
    MAX_NEIGHBOURS = 32, /* or if it is longer than r, and more balls than this meet it */
    GROWTH = 8,          /* a round brings the heaviest gap this many times MAX_PROPOSALS */
    REBUILD_RATIO = 16,  /* the grid is rebuilt after more than one proposal to this many points */
};

/* The gaps may take this much memory, and so much more for each point. */
#define BYTES_ALLOWED 5e8
#define BYTES_A_POINT 1e3
/* So many proposals may find room where the density is zero, and so many more for each point. */
#define FUTILE_ALLOWED 2e6
#define FUTILE_A_POINT 100

typedef SIM_VECTOR(char) gap_list;

typedef struct {
    sim_packing *packing;
    size_t dim;
    double resolution[SIM_MAX_DIM]; /* a gap is not halved below the spacing of doubles */
    double centre[SIM_MAX_DIM];     /* of the gap that is being swept */
    gap_list gaps, kept;            /* those that this round sweeps, and those left for the next */
    double max_weight, max_kept_weight;
    double futile; /* the proposals that found room where the density is zero */
    double wait;   /* the time to the next proposal, in a Poisson process of rate 1 */
    SIM_VECTOR(double) neighbours; /* a stack of lists of points, one for each level of halving */
    SIM_VECTOR(double) proposals;
    sim_error *err;
} saturation;

static inline void copy_point(double *to, const double *from, size_t dim)
{
    to[0] = from[0];
    to[1] = from[1];
    if (dim > 2)
        memcpy(to + 2, from + 2, (dim - 2) * sizeof *to);
}

/* Lowers the gap's height to suit its frame. Returns whether any proposal can fall there. */
static bool tighten_height(const saturation *self, sim_gap *gap, const sim_frame *frame)
{
    const sim_majorant *majorant = self->packing->majorant;
    const sim_window *window = majorant->window;
    if (window->kind == SIM_DISC &&
        sim_squared_to_box(frame->lo, frame->hi, 2,
                           (double[]){window->centre.x, window->centre.y}) >
            sim_square(window->radius))
        return false;
    if (!majorant->uniform)
        gap->height = sim_min(
            sim_density_bound(majorant->intensity.field, self->dim, frame, self->resolution) /
                majorant->peak,
            gap->height);
    return gap->height > 0;
}

/* Pushes those of the neighbours from `first` on whose balls meet the frame, for which there must
 * be room. Returns false instead if one of them covers the gap. */
static bool push_neighbours(saturation *self, const sim_gap *gap, const sim_frame *frame,
                            size_t first)
{
    const size_t dim = self->dim;
    const double limit = sim_square(self->packing->r);
    double *const end = self->neighbours.at + self->neighbours.size;
    double *top = end;
    for (const double *point = self->neighbours.at + first; point < end; point += dim) {
        if (sim_gap_farthest(gap, dim, point) < limit)
            return false;
        copy_point(top, point, dim);
        top += sim_squared_to_box(frame->lo, frame->hi, dim, point) < limit ? dim : 0;
    }
    self->neighbours.size += (size_t)(top - end);
    return true;
}

static bool is_clear(const saturation *self, const double *point, size_t first)
{
    double nearest = INFINITY;
    for (size_t i = first; i < self->neighbours.size; i += self->dim)
        nearest = sim_min(sim_grid_squared(&self->packing->grid, point, self->neighbours.at + i),
                          nearest);
    return nearest >= sim_square(self->packing->r);
}

/* Thins a proposal from the gap's height to the density itself. */
static bool thin(saturation *self, const sim_gap *gap, const double *point, bool *stays)
{
    const sim_majorant *majorant = self->packing->majorant;
    *stays = majorant->window->kind != SIM_DISC ||
             sim_window_contains(majorant->window, point[0], point[1]);
    if (majorant->uniform)
        return true;
    const double value =
        *stays ? sim_field_at(majorant->intensity.field, point, self->dim, NULL) : 0;
    *stays = *stays && sim_uniform(&self->packing->rng) * gap->height < value / majorant->peak;
    if (value <= 0 &&
        ++self->futile > FUTILE_ALLOWED + FUTILE_A_POINT * (double)self->packing->points->rows)
        return sim_fail(
            self->err,
            "f seems to be zero near (%.6g, %.6g), where there is room, but that cannot "
            "be proved; write f as a condition such as x > 0, or use `giveup` instead "
            "of `saturate`",
            point[0], point[1]);
    return sim_intensity_check(&majorant->intensity, value, majorant->peak, point, self->dim,
                               self->err);
}

/* Draws a Poisson number of proposals in a gap, with this mean, and lists those that are clear of
 * the neighbours from `first` on. */
static bool propose_in(saturation *self, const sim_gap *gap, double mean, size_t first)
{
    sim_rng *rng = &self->packing->rng;
    self->wait -= mean;
    while (self->wait < 0) {
        self->wait += sim_exponential(rng);
        if (!SIM_RESERVE(self->proposals, self->proposals.size + self->dim, self->err))
            return false;
        double *point = self->proposals.at + self->proposals.size;
        bool stays = false;
        sim_gap_sample(gap, self->dim, rng, point);
        if (is_clear(self, point, first) && !thin(self, gap, point, &stays))
            return false;
        self->proposals.size += stays ? self->dim : 0;
    }
    return true;
}

/* Saves a gap for the next round. */
static bool keep(saturation *self, const sim_gap *gap, double weight)
{
    const size_t size = sim_gap_size(self->dim), points = self->packing->points->rows;
    if (weight == 0)
        return true;
    if ((double)self->kept.size > BYTES_ALLOWED + BYTES_A_POINT * (double)points)
        return sim_fail(self->err,
                        "after %zu points, the gaps that may have room for another are too many "
                        "to follow; use `giveup` instead of `saturate`",
                        points);
    if (!SIM_RESERVE(self->kept, self->kept.size + size, self->err))
        return false;
    sim_gap_copy(self->kept.at + self->kept.size, gap, self->dim);
    self->kept.size += size;
    self->max_kept_weight = sim_max(self->max_kept_weight, weight);
    return true;
}

/* The longest axis that can be halved, or `dim` if the gap has shrunk to a point. */
static size_t longest_axis(const saturation *self, const sim_frame *frame, double *length)
{
    size_t longest = self->dim;
    *length = 0;
    for (size_t axis = 0; axis < self->dim; axis++) {
        const double side = frame->hi[axis] - frame->lo[axis];
        if (side > *length && side > self->resolution[axis]) {
            *length = side;
            longest = axis;
        }
    }
    return longest;
}

static bool visit(saturation *self, sim_gap *gap, size_t first);

/* Halves an uncovered gap, or else keeps it and draws its proposals. Its own neighbours are on the
 * stack from `first` on. */
static bool halve_or_propose(saturation *self, const sim_gap *gap, const sim_frame *frame,
                             size_t first)
{
    double length;
    const size_t axis = longest_axis(self, frame, &length);
    if (axis == self->dim)
        return true;
    const double weight = sim_gap_weight(gap, self->dim);
    const double mean = weight / self->max_weight * (GROWTH * MAX_PROPOSALS);
    const bool crowded =
        self->neighbours.size - first > MAX_NEIGHBOURS * self->dim && length > self->packing->r;
    if (mean <= MAX_PROPOSALS && !crowded)
        return keep(self, gap, weight) && propose_in(self, gap, mean, first);
    sim_gap halves[2];
    sim_gap_split(gap, self->dim, axis, halves);
    return visit(self, &halves[0], first) && visit(self, &halves[1], first);
}

/* Sweeps a gap, or drops it if it is covered. The neighbours from `first` on include all whose
 * balls meet it. */
static bool visit(saturation *self, sim_gap *gap, size_t first)
{
    const size_t end = self->neighbours.size;
    sim_frame frame;
    sim_gap_bounds(gap, self->dim, frame.lo, frame.hi);
    if (!SIM_RESERVE(self->neighbours, 2 * end - first, self->err))
        return false;
    const bool ok = !push_neighbours(self, gap, &frame, first) ||
                    !tighten_height(self, gap, &frame) || halve_or_propose(self, gap, &frame, end);
    self->neighbours.size = end;
    return ok;
}

static bool sweep_gap(saturation *self, sim_gap *gap)
{
    const size_t dim = self->dim;
    const double r = self->packing->r;
    sim_frame frame;
    double *centre = self->centre;
    sim_gap_bounds(gap, dim, frame.lo, frame.hi);
    for (size_t axis = 0; axis < dim; axis++)
        centre[axis] = (frame.lo[axis] + frame.hi[axis]) / 2;
    const double reach = r + sqrt(sim_gap_farthest(gap, dim, centre));
    self->neighbours.size = 0;
    for (sim_near near = sim_grid_near(&self->packing->grid, centre, reach);
         sim_near_next(&near);) {
        if (!SIM_RESERVE(self->neighbours, self->neighbours.size + dim, self->err))
            return false;
        copy_point(self->neighbours.at + self->neighbours.size, near.point, dim);
        self->neighbours.size += dim;
    }
    return visit(self, gap, 0);
}

static bool sweep(saturation *self)
{
    const gap_list spent = self->gaps;
    self->gaps = self->kept;
    self->kept = (gap_list){spent.at, 0, spent.capacity};
    self->max_weight = self->max_kept_weight;
    self->max_kept_weight = 0;
    const size_t size = sim_gap_size(self->dim);
    for (size_t at = 0; at < self->gaps.size; at += size) {
        sim_gap gap;
        sim_gap_copy(&gap, self->gaps.at + at, self->dim);
        if (!sweep_gap(self, &gap))
            return false;
    }
    return true;
}

static void shuffle_points(sim_rng *rng, double *points, size_t count, size_t dim)
{
    for (; count > 1; count--) {
        double held[SIM_MAX_DIM], *last = points + dim * (count - 1);
        double *chosen = points + dim * sim_uniform_below(rng, count);
        copy_point(held, chosen, dim);
        copy_point(chosen, last, dim);
        copy_point(last, held, dim);
    }
}

/* Offers a round's proposals in random order. If they were many, the grid is laid out afresh, which
 * speeds the next sweep. */
static bool offer_proposals(saturation *self)
{
    sim_packing *packing = self->packing;
    const size_t count = self->proposals.size / self->dim;
    self->proposals.size = 0;
    shuffle_points(&packing->rng, self->proposals.at, count, self->dim);
    return sim_packing_offer(packing, self->proposals.at, count, self->err) &&
           (count * REBUILD_RATIO <= packing->points->rows ||
            sim_grid_load(&packing->grid, sim_rows_from(packing->points, 0), self->err));
}

static bool cover_window(saturation *self, const sim_window *window)
{
    sim_gap gap = {.height = 1};
    for (size_t axis = 0; axis < self->dim; axis++)
        self->resolution[axis] =
            4 * DBL_EPSILON * sim_max(fabs(window->lo[axis]), fabs(window->hi[axis]));
    for (size_t axis = 2; axis < self->dim; axis++) {
        gap.range[axis - 2][0] = window->lo[axis];
        gap.range[axis - 2][1] = window->hi[axis];
    }
    for (size_t i = 0; i < window->pieces.size; i++) {
        gap.base = window->pieces.at[i];
        if (!keep(self, &gap, sim_gap_weight(&gap, self->dim)))
            return false;
    }
    return true;
}

bool sim_packing_saturate(sim_packing *packing, sim_error *err)
{
    saturation self = {packing, packing->grid.dim, .wait = sim_exponential(&packing->rng),
                       .err = err};
    bool ok = cover_window(&self, packing->majorant->window);
    while (ok && self.kept.size > 0 && !sim_packing_done(packing)) {
        ok = sweep(&self) && offer_proposals(&self);
        sim_progress(err, "%zu points placed, %zu gaps left", packing->points->rows,
                     self.kept.size / sim_gap_size(self.dim));
    }
    free(self.gaps.at);
    free(self.kept.at);
    free(self.neighbours.at);
    free(self.proposals.at);
    return ok;
}
