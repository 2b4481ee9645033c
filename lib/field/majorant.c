/* Building a majorant, by adaptive bisection. It starts from the patches' trapezoids, and in each
 * round halves those that waste the most: whose measure times the gap between their upper and lower
 * bounds is largest. Pieces that may hide an invalid value (negative, NaN or over the limit) are
 * halved too, and every piece is probed at one point, so that a bad intensity is refused whether or
 * not a proposal would have met it. */
#include "field/majorant.h"

/* The budget: limits on the rounds of bisection, and on the numbers of splits. */
enum {
    MOST_ROUNDS = 400,
    SEARCH_SPLITS = 1 << 12,    /* in search of invalid values */
    UNBOUNDED_SPLITS = 1 << 15, /* in search of a finite bound */
    EASY_SPLITS = 1 << 11,      /* after so many, an acceptance rate of 0.4 will do */
    MOST_SPLITS = 1 << 19,
    FULL_BUDGETS = 8,      /* more majorants than this divide the budget among them */
    LEAST_SPLITS = 1 << 8, /* a majorant's least budget: enough to find a single pixel */
};

typedef struct {
    double measure;
    double lower, upper, probe; /* bounds and one value of the intensity, times the Jacobian */
    double peak;                /* the upper bound without the Jacobian */
    uint32_t patch;
    int16_t axis;              /* to split along, or -1 if the piece is too small */
    bool may_be_invalid, gaps; /* whether it may hold invalid values, and missing pixels */
} piece_summary;

typedef struct {
    double value, point[SIM_MAX_DIM];
    uint32_t patch;
} probed_value;

typedef struct {
    sim_majorant *majorant;
    size_t dim, stride; /* `stride` is how many of the majorant's `ranges` a piece has */
    double share;       /* this majorant's share of the budget */
    SIM_VECTOR(piece_summary) summaries;
    size_t splits, search_splits;
    double highest; /* the largest value that a probe has found */
    probed_value lowest;
    bool gap_seen; /* a probe has met a missing pixel */
    sim_error *err;
} builder;

bool sim_intensity_check(const sim_intensity *intensity, double value, double peak,
                         const double *point, size_t dim, sim_error *err)
{
    if (sim_intensity_allows(intensity, value, peak))
        return true;
    const bool over = value > 0 && intensity->limit > 0;
    sim_field_refuse(intensity->field, value, point, dim,
                     over        ? "above"
                     : value < 0 ? "but cannot be negative"
                                 : "but must be finite",
                     err);
    return over &&
           sim_fail(err, "%s `%s` %.10g", err->message, intensity->limit_name, intensity->limit);
}

bool sim_patch_blame(const sim_patch *patch, sim_error *err)
{
    return patch->name && sim_fail_within(err, "%s", patch->name);
}

static void piece_box(const builder *self, size_t i, double *lo, double *hi)
{
    sim_trapezoid_bounds(&self->majorant->pieces.at[i], lo, hi);
    for (size_t axis = 0; axis < self->dim; axis++) {
        if (axis >= 2) {
            lo[axis] = self->majorant->ranges.at[i * self->stride + 2 * (axis - 2)];
            hi[axis] = self->majorant->ranges.at[i * self->stride + 2 * (axis - 2) + 1];
        }
        lo[axis] = sim_max(lo[axis], self->majorant->window->lo[axis]);
        hi[axis] = sim_max(sim_min(hi[axis], self->majorant->window->hi[axis]), lo[axis]);
    }
}

/* The axis of the box's longest side, as a share of the window's, among those that the field
 * depends on. Returns -1 if none is long enough to halve. */
static int16_t axis_to_split(const builder *self, const sim_field *field, const double *lo,
                             const double *hi)
{
    const sim_window *window = self->majorant->window;
    int16_t best = -1;
    double longest = 1e-11;
    for (size_t axis = 0; axis < self->dim; axis++) {
        const double side = hi[axis] - lo[axis],
                     share = side / (window->hi[axis] - window->lo[axis]);
        if (share > longest && side > 1e-13 * fabs(lo[axis]) &&
            (sim_field_uses(field, axis) || (axis == 1 && self->majorant->space.spherical))) {
            longest = share;
            best = (int16_t)axis;
        }
    }
    return best;
}

/* Evaluates the intensity at one point of piece i, and fails if the value is invalid. The point is
 * off centre, where a formula is less likely to have a removable singularity. */
static bool probe(builder *self, size_t i, const double *lo, const double *hi)
{
    const sim_majorant *majorant = self->majorant;
    piece_summary *s = &self->summaries.at[i];
    const sim_patch *patch = &majorant->patches[s->patch];
    const sim_trapezoid line = sim_trapezoid_band(&majorant->pieces.at[i], 0.5137, 1);
    double point[SIM_MAX_DIM];
    point[0] = line.x + 0.4871 * line.bottom;
    point[1] = line.y;
    for (size_t axis = 2; axis < self->dim; axis++)
        point[axis] = lo[axis] + 0.4943 * (hi[axis] - lo[axis]);
    s->probe = 0;
    if (majorant->window->kind == SIM_DISC &&
        !sim_window_contains(majorant->window, point[0], point[1]))
        return true;
    bool gap;
    const double value = sim_field_at(patch->intensity.field, point, self->dim, &gap);
    s->probe = value * sim_space_jacobian(&majorant->space, &line, line.y);
    self->gap_seen |= gap && (majorant->space.linear || line.height > majorant->window->slack);
    self->highest = sim_max(value, self->highest);
    if (value < self->lowest.value) { /* whether it is round-off depends on the highest */
        self->lowest = (probed_value){value, .patch = s->patch};
        memcpy(self->lowest.point, point, self->dim * sizeof *point);
    }
    return value < 0 ||
           sim_intensity_check(&patch->intensity, value, 0, point, self->dim, self->err) ||
           sim_patch_blame(patch, self->err);
}

/* Bounds and probes the intensity on piece i. */
static bool summarise_piece(builder *self, size_t i, uint32_t patch)
{
    const sim_space *space = &self->majorant->space;
    const sim_trapezoid *piece = &self->majorant->pieces.at[i];
    const sim_intensity *intensity = &self->majorant->patches[patch].intensity;
    double lo[SIM_MAX_DIM], hi[SIM_MAX_DIM];
    piece_box(self, i, lo, hi);
    piece_summary *s = &self->summaries.at[i];
    const sim_interval range = sim_field_bound(intensity->field, self->dim, lo, hi, &s->gaps);
    const double limit = intensity->limit > 0 ? intensity->limit : INFINITY;
    s->patch = patch;
    s->measure = sim_space_measure(space, piece);
    for (size_t axis = 2; axis < self->dim; axis++)
        s->measure *= hi[axis] - lo[axis];
    s->peak = sim_clamp(range.hi, 0, limit);
    s->upper = s->peak * sim_space_jacobian(space, piece, sim_least_polar(lo[1], hi[1]));
    s->lower = sim_clamp(range.lo, 0, s->peak) *
               sim_space_jacobian(space, piece, sim_most_polar(lo[1], hi[1]));
    s->may_be_invalid = range.nan || range.lo < 0 || range.hi > limit;
    s->axis = axis_to_split(self, intensity->field, lo, hi);
    return probe(self, i, lo, hi);
}

static bool reserve(builder *self, size_t count)
{
    sim_majorant *majorant = self->majorant;
    if (!SIM_RESERVE(majorant->pieces, count, self->err) ||
        !SIM_RESERVE(majorant->ranges, count * self->stride + 1, self->err) ||
        !SIM_RESERVE(self->summaries, count, self->err))
        return false;
    majorant->pieces.size = self->summaries.size = count;
    return true;
}

/* If the field has an image, cuts the trapezoid along the edge of pixels that is nearest its
 * middle, and returns whether one crosses from side to side. A piece can then come to lie within
 * one pixel, where the bound is exact. */
static bool split_by_pixels(const sim_field *field, const sim_trapezoid *t, int axis,
                            sim_trapezoid *halves)
{
    const sim_step *step = field->steps.at, *end = step + field->steps.size;
    while (step < end && step->kind != SIM_PIXEL)
        step++;
    if (step == end)
        return false;
    const double from = axis ? t->y : t->x + sim_max(0, t->slide);
    const double to = axis ? t->y + t->height : t->x + sim_min(t->bottom, t->slide + t->top);
    double edge;
    if (!sim_image_edge_between(step->image, axis, from, to, &edge))
        return false;
    if (axis == 1) {
        halves[0] = sim_trapezoid_band(t, 0, (edge - from) / t->height);
        halves[1] = sim_trapezoid_band(t, (edge - from) / t->height, 1);
        return true;
    }
    const double bottom = edge - t->x, top = bottom - t->slide;
    halves[0] = (sim_trapezoid){t->y, t->height, t->x, t->slide, bottom, top};
    halves[1] = (sim_trapezoid){t->y, t->height, edge, 0, t->bottom - bottom, t->top - top};
    return true;
}

static bool split(builder *self, size_t i)
{
    const size_t added = self->summaries.size;
    if (!reserve(self, added + 1))
        return false;
    sim_trapezoid *pieces = self->majorant->pieces.at, halves[] = {pieces[i], pieces[i]};
    double *first = self->majorant->ranges.at + i * self->stride;
    double *second =
        memcpy(first + (added - i) * self->stride, first, self->stride * sizeof *first);
    const int axis = self->summaries.at[i].axis;
    const uint32_t patch = self->summaries.at[i].patch;
    if (axis < 2) {
        const sim_field *field = self->majorant->patches[patch].intensity.field;
        if (!split_by_pixels(field, &pieces[i], axis, halves))
            sim_trapezoid_split(&pieces[i], axis, halves);
    } else {
        const size_t at = 2 * (size_t)(axis - 2);
        first[at + 1] = second[at] = (first[at] + first[at + 1]) / 2;
    }
    pieces[i] = halves[0];
    pieces[added] = halves[1];
    self->splits++;
    return summarise_piece(self, i, patch) && summarise_piece(self, added, patch);
}

/* Updates the majorant's mass, estimate and peak. Returns the waste above which a piece is worth
 * splitting, which is infinite once the fit is close enough or the budget is spent. */
static double update_totals(builder *self)
{
    sim_majorant *majorant = self->majorant;
    double lower_mass = 0;
    majorant->mass = majorant->estimate = majorant->peak = 0;
    for (const piece_summary *s = self->summaries.at; s < self->summaries.at + self->summaries.size;
         s++) {
        lower_mass += s->measure * s->lower;
        majorant->mass += s->measure > 0 ? s->measure * s->upper : 0;
        majorant->estimate += s->measure * sim_clamp(s->probe, s->lower, s->upper);
        majorant->peak = sim_max(s->peak, majorant->peak);
    }
    if (isinf(majorant->mass))
        return self->splits < UNBOUNDED_SPLITS ? 1e300 : INFINITY;
    const bool tight = lower_mass >= 0.9 * majorant->mass;
    const double splits = (double)self->splits;
    const bool acceptable =
        splits > self->share * EASY_SPLITS && majorant->estimate >= 0.4 * majorant->mass;
    return tight || acceptable || splits > sim_max(self->share * MOST_SPLITS, LEAST_SPLITS)
               ? INFINITY
               : 0.9 * (majorant->mass - lower_mass) / (double)self->summaries.size;
}

static bool refine(builder *self)
{
    for (int round = 0;; round++) {
        const double threshold = update_totals(self);
        const size_t count = self->summaries.size, before = self->splits;
        for (size_t i = 0; round < MOST_ROUNDS && i < count; i++) {
            const piece_summary s = self->summaries.at[i];
            const bool wasteful = s.measure * (s.upper - s.lower) > threshold;
            const bool suspect = (s.may_be_invalid || (s.gaps && !self->gap_seen)) &&
                                 (double)self->search_splits < self->share * SEARCH_SPLITS;
            if (s.axis < 0 || !(wasteful || suspect))
                continue;
            self->search_splits += !wasteful;
            if (!split(self, i))
                return false;
        }
        if (self->splits == before)
            return true;
    }
}

static bool begin(builder *self, size_t patches)
{
    sim_majorant *majorant = self->majorant;
    size_t count = 0;
    for (size_t p = 0; p < patches; p++)
        count += majorant->patches[p].size;
    if (!reserve(self, count))
        return false;
    for (size_t p = 0, i = 0; p < patches; p++)
        for (size_t k = 0; k < majorant->patches[p].size; k++, i++) {
            majorant->pieces.at[i] = majorant->patches[p].pieces[k];
            double *range = majorant->ranges.at + i * self->stride;
            for (size_t axis = 2; axis < self->dim; axis++) {
                *range++ = majorant->window->lo[axis];
                *range++ = majorant->window->hi[axis];
            }
            if (!summarise_piece(self, i, (uint32_t)p))
                return false;
        }
    return true;
}

static bool refuse_unbounded(const builder *self)
{
    size_t worst = 0;
    for (size_t i = 0; i < self->summaries.size; i++)
        worst = self->summaries.at[i].upper > self->summaries.at[worst].upper ? i : worst;
    const sim_trapezoid *piece = &self->majorant->pieces.at[worst];
    const sim_patch *patch = &self->majorant->patches[self->summaries.at[worst].patch];
    const sim_intensity *intensity = &patch->intensity;
    sim_fail(self->err, "%s has no finite bound that can be proved near (%.6g, %.6g)",
             intensity->field->name, piece->x, piece->y);
    if (intensity->limit_name)
        sim_fail(self->err, "%s; if it has one, give it with `%s`", self->err->message,
                 intensity->limit_name);
    else
        sim_fail(self->err, "%s; cap it with pmin", self->err->message);
    return sim_patch_blame(patch, self->err);
}

/* Stores each piece's bounds, and the alias table that picks pieces. Where the intensity may be
 * invalid the lower bound is 0, so that every proposal there is checked. */
static bool store_bounds(const builder *self)
{
    sim_majorant *majorant = self->majorant;
    const size_t count = self->summaries.size;
    majorant->bounds = SIM_NEW(sim_piece_bounds, count, self->err);
    double *masses = majorant->bounds ? SIM_NEW(double, count, self->err) : NULL;
    for (size_t i = 0; masses && i < count; i++) {
        const piece_summary *s = &self->summaries.at[i];
        majorant->bounds[i] = (sim_piece_bounds){s->may_be_invalid ? 0 : s->lower, s->upper,
                                                 &majorant->patches[s->patch]};
        masses[i] = sim_max(s->measure * s->upper, 0);
    }
    const bool ok = masses && sim_alias_init(&majorant->by_mass, masses, count, self->err);
    free(masses);
    return ok;
}

static bool finish(const builder *self)
{
    const sim_majorant *majorant = self->majorant;
    const sim_patch *patch = &majorant->patches[self->lowest.patch];
    if (!sim_intensity_check(&patch->intensity, self->lowest.value, self->highest,
                             self->lowest.point, self->dim, self->err))
        return sim_patch_blame(patch, self->err);
    if (isinf(majorant->mass))
        return refuse_unbounded(self);
    if (self->gap_seen)
        sim_warn(self->err, "%s has missing pixels in the window, and counts as zero there",
                 majorant->intensity.field->name);
    return store_bounds(self);
}

/* A constant intensity is its own majorant. */
static bool init_uniform(sim_majorant *majorant, sim_error *err)
{
    majorant->mass = majorant->estimate = majorant->peak * majorant->window->area;
    if (sim_intensity_check(&majorant->intensity, majorant->peak, 0, NULL, 0, err))
        return true;
    err->status = SIM_MISUSED;
    return false;
}

bool sim_majorant_cover(sim_majorant *majorant, sim_space space, const sim_patch *patches,
                        size_t count, sim_error *err)
{
    sim_window *window = space.window;
    *majorant = (sim_majorant){.window = sim_window_retain(window), .space = space};
    if (count == 0)
        return true;
    majorant->intensity = patches->intensity;
    majorant->uniform = count == 1 && patches->pieces == window->pieces.at && !space.spherical &&
                        !space.tagged &&
                        sim_field_constant(patches->intensity.field, &majorant->peak);
    if (majorant->uniform)
        return init_uniform(majorant, err);
    if (!(majorant->patches = SIM_NEW(sim_patch, count, err)))
        return false;
    memcpy(majorant->patches, patches, count * sizeof *patches);
    const double share = FULL_BUDGETS / sim_max((double)space.majorant_count, FULL_BUDGETS);
    builder self = {majorant, window->dim, 2 * (window->dim - 2), share, .err = err};
    const bool ok = begin(&self, count) && refine(&self) && finish(&self);
    free(self.summaries.at);
    return ok;
}

bool sim_majorant_init(sim_majorant *majorant, sim_intensity intensity, sim_window *window,
                       sim_error *err)
{
    const sim_patch whole = {intensity, window->pieces.at, window->pieces.size};
    return sim_majorant_cover(majorant, (sim_space){window}, &whole, 1, err);
}

void sim_majorant_free(sim_majorant *majorant)
{
    sim_window_release(majorant->window);
    free(majorant->patches);
    free(majorant->pieces.at);
    free(majorant->ranges.at);
    free(majorant->bounds);
    sim_alias_free(&majorant->by_mass);
    *majorant = (sim_majorant){0};
}
