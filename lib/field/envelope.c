/* Building an envelope. It starts from the window's trapezoids, and in each round halves those that
 * waste the most. Pieces that may hide a fault are halved too, and every piece is probed at one
 * point, so that a bad intensity is refused whether or not a proposal would have met it. */
#include "field/envelope.h"

enum {
    MOST_ROUNDS = 400,
    FAULT_SPLITS = 1 << 12,     /* spent looking for faults */
    UNBOUNDED_SPLITS = 1 << 15, /* and for a finite bound */
    EASY_SPLITS = 1 << 11,      /* after which a looser fit will do */
    MOST_SPLITS = 1 << 19,
};

typedef struct {
    double measure;
    double floor, ceiling, probe;
    bool doubtful, gaps;
    int axis; /* to split along, or -1 if it is too small */
} survey;

typedef struct {
    double value, point[SIM_MAX_DIM];
} sighting;

typedef struct {
    sim_envelope *envelope;
    size_t dim, stride; /* of the ranges */
    bool varies[SIM_MAX_DIM];
    SIM_VECTOR(survey) surveys;
    size_t splits, fault_splits;
    double highest;
    sighting lowest;
    bool gap_seen;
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
           sim_fail(err, "%s %s %.10g", err->message, intensity->limit_option, intensity->limit);
}

static void piece_bounds(const builder *self, size_t i, double *lo, double *hi)
{
    sim_trapezoid_bounds(&self->envelope->pieces.at[i], lo, hi);
    for (size_t axis = 0; axis < self->dim; axis++) {
        if (axis >= 2) {
            lo[axis] = self->envelope->ranges.at[i * self->stride + 2 * (axis - 2)];
            hi[axis] = self->envelope->ranges.at[i * self->stride + 2 * (axis - 2) + 1];
        }
        lo[axis] = sim_max(lo[axis], self->envelope->window->lo[axis]);
        hi[axis] = sim_max(sim_min(hi[axis], self->envelope->window->hi[axis]), lo[axis]);
    }
}

/* The longest side, as a share of the window's, among those that the field depends on. */
static int axis_to_split(const builder *self, const double *lo, const double *hi)
{
    const sim_window *window = self->envelope->window;
    int best = -1;
    double longest = 1e-11;
    for (size_t axis = 0; axis < self->dim; axis++) {
        const double side = hi[axis] - lo[axis],
                     share = side / (window->hi[axis] - window->lo[axis]);
        if (self->varies[axis] && share > longest && side > 1e-13 * fabs(lo[axis])) {
            longest = share;
            best = (int)axis;
        }
    }
    return best;
}

/* The probe is off centre, where a formula is less likely to have a removable singularity. */
static bool probe(builder *self, size_t i, const double *lo, const double *hi, double *value)
{
    const sim_envelope *envelope = self->envelope;
    const sim_trapezoid line = sim_trapezoid_band(&envelope->pieces.at[i], 0.5137, 1);
    double point[SIM_MAX_DIM] = {line.x + 0.4871 * line.bottom, line.y};
    for (size_t axis = 2; axis < self->dim; axis++)
        point[axis] = lo[axis] + 0.4943 * (hi[axis] - lo[axis]);
    *value = 0;
    if (envelope->window->kind == SIM_DISC &&
        !sim_window_contains(envelope->window, point[0], point[1]))
        return true;
    bool gap;
    *value = sim_field_at(envelope->intensity.field, point, self->dim, &gap);
    self->gap_seen |= gap && line.height > envelope->window->slack;
    self->highest = sim_max(*value, self->highest);
    if (*value < self->lowest.value) { /* judged later, beside the highest */
        self->lowest.value = *value;
        memcpy(self->lowest.point, point, sizeof point);
    }
    return *value < 0 ||
           sim_intensity_check(&envelope->intensity, *value, 0, point, self->dim, self->err);
}

static bool take_survey(builder *self, size_t i)
{
    const sim_intensity *intensity = &self->envelope->intensity;
    double lo[SIM_MAX_DIM], hi[SIM_MAX_DIM];
    piece_bounds(self, i, lo, hi);
    survey *s = &self->surveys.at[i];
    const sim_interval range = sim_field_bound(intensity->field, self->dim, lo, hi, &s->gaps);
    const double limit = intensity->limit > 0 ? intensity->limit : INFINITY;
    s->measure = sim_trapezoid_area(&self->envelope->pieces.at[i]);
    for (size_t axis = 2; axis < self->dim; axis++)
        s->measure *= hi[axis] - lo[axis];
    s->ceiling = sim_clamp(range.hi, 0, limit);
    s->floor = sim_clamp(range.lo, 0, s->ceiling);
    s->doubtful = range.nan || range.lo < 0 || range.hi > limit;
    s->axis = axis_to_split(self, lo, hi);
    return probe(self, i, lo, hi, &s->probe);
}

static bool reserve(builder *self, size_t count)
{
    sim_envelope *envelope = self->envelope;
    if (!SIM_RESERVE(envelope->pieces, count, self->err) ||
        !SIM_RESERVE(envelope->ranges, count * self->stride + 1, self->err) ||
        !SIM_RESERVE(self->surveys, count, self->err))
        return false;
    envelope->pieces.size = self->surveys.size = count;
    return true;
}

static bool split(builder *self, size_t i)
{
    const size_t fresh = self->surveys.size;
    if (!reserve(self, fresh + 1))
        return false;
    sim_trapezoid *pieces = self->envelope->pieces.at, halves[] = {pieces[i], pieces[i]};
    double *first = self->envelope->ranges.at + i * self->stride;
    double *second =
        memcpy(first + (fresh - i) * self->stride, first, self->stride * sizeof *first);
    const int axis = self->surveys.at[i].axis;
    if (axis < 2) {
        sim_trapezoid_split(&pieces[i], axis, halves);
    } else {
        const size_t at = 2 * (size_t)(axis - 2);
        first[at + 1] = second[at] = (first[at] + first[at + 1]) / 2;
    }
    pieces[i] = halves[0];
    pieces[fresh] = halves[1];
    self->splits++;
    return take_survey(self, i) && take_survey(self, fresh);
}

/* Sums the pieces. Returns the waste above which one is worth splitting. */
static double take_stock(builder *self)
{
    sim_envelope *envelope = self->envelope;
    double floor = 0;
    envelope->mass = envelope->estimate = envelope->peak = 0;
    for (const survey *s = self->surveys.at; s < self->surveys.at + self->surveys.size; s++) {
        floor += s->measure * s->floor;
        envelope->mass += s->measure > 0 ? s->measure * s->ceiling : 0;
        envelope->estimate += s->measure * sim_clamp(s->probe, s->floor, s->ceiling);
        envelope->peak = sim_max(s->ceiling, envelope->peak);
    }
    if (isinf(envelope->mass))
        return self->splits < UNBOUNDED_SPLITS ? 1e300 : INFINITY;
    const bool tight = floor >= 0.9 * envelope->mass;
    const bool fair = self->splits > EASY_SPLITS && envelope->estimate >= 0.4 * envelope->mass;
    return tight || fair || self->splits > MOST_SPLITS
               ? INFINITY
               : 0.9 * (envelope->mass - floor) / (double)self->surveys.size;
}

static bool refine(builder *self)
{
    for (int round = 0;; round++) {
        const double threshold = take_stock(self);
        const size_t count = self->surveys.size, before = self->splits;
        for (size_t i = 0; round < MOST_ROUNDS && i < count; i++) {
            const survey s = self->surveys.at[i];
            const bool wasteful = s.measure * (s.ceiling - s.floor) > threshold;
            const bool suspect =
                (s.doubtful || (s.gaps && !self->gap_seen)) && self->fault_splits < FAULT_SPLITS;
            if (s.axis < 0 || !(wasteful || suspect))
                continue;
            self->fault_splits += !wasteful;
            if (!split(self, i))
                return false;
        }
        if (self->splits == before)
            return true;
    }
}

static bool begin(builder *self)
{
    const sim_window *window = self->envelope->window;
    if (!reserve(self, window->pieces.size))
        return false;
    memcpy(self->envelope->pieces.at, window->pieces.at,
           window->pieces.size * sizeof(sim_trapezoid));
    for (size_t axis = 0; axis < self->dim; axis++) {
        self->varies[axis] = sim_field_uses(self->envelope->intensity.field, axis);
        if (axis >= 2) {
            self->envelope->ranges.at[2 * (axis - 2)] = window->lo[axis];
            self->envelope->ranges.at[2 * (axis - 2) + 1] = window->hi[axis];
        }
    }
    for (size_t i = 0; i < window->pieces.size; i++)
        if (!take_survey(self, i))
            return false;
    return true;
}

static bool refuse_unbounded(const builder *self)
{
    const sim_intensity *intensity = &self->envelope->intensity;
    size_t worst = 0;
    for (size_t i = 0; i < self->surveys.size; i++)
        worst = self->surveys.at[i].ceiling > self->surveys.at[worst].ceiling ? i : worst;
    const sim_trapezoid *piece = &self->envelope->pieces.at[worst];
    return sim_fail(self->err, "%s has no finite bound that can be proved near (%.6g, %.6g); %s%s",
                    intensity->field->name, piece->x, piece->y,
                    intensity->limit_option ? "if it has one, give it with " : "cap it with pmin",
                    intensity->limit_option ? intensity->limit_option : "");
}

static bool finish(builder *self)
{
    sim_envelope *envelope = self->envelope;
    if (!sim_intensity_check(&envelope->intensity, self->lowest.value, self->highest,
                             self->lowest.point, self->dim, self->err))
        return false;
    if (isinf(envelope->mass))
        return refuse_unbounded(self);
    if (self->gap_seen)
        sim_warn(self->err, "%s has missing pixels in the window, and counts as zero there",
                 envelope->intensity.field->name);
    const size_t count = self->surveys.size;
    double *height = envelope->height = SIM_NEW(double, count, self->err);
    for (size_t i = 0; height && i < count; i++)
        height[i] = sim_max(self->surveys.at[i].measure * self->surveys.at[i].ceiling, 0);
    if (!height || !sim_alias_init(&envelope->by_mass, height, count, self->err))
        return false;
    for (size_t i = 0; i < count; i++)
        height[i] = self->surveys.at[i].ceiling;
    return true;
}

bool sim_envelope_init(sim_envelope *envelope, sim_intensity intensity, sim_window *window,
                       sim_error *err)
{
    *envelope = (sim_envelope){.intensity = intensity, .window = sim_window_retain(window)};
    envelope->uniform = sim_field_constant(intensity.field, &envelope->peak);
    if (envelope->uniform) {
        envelope->mass = envelope->estimate = envelope->peak * window->area;
        if (sim_intensity_check(&intensity, envelope->peak, 0, NULL, 0, err))
            return true;
        err->status = SIM_MISUSED;
        return false;
    }
    builder self = {envelope, window->dim, 2 * (window->dim - 2), .err = err};
    const bool ok = begin(&self) && refine(&self) && finish(&self);
    free(self.surveys.at);
    return ok;
}

void sim_envelope_free(sim_envelope *envelope)
{
    sim_window_release(envelope->window);
    free(envelope->pieces.at);
    free(envelope->ranges.at);
    free(envelope->height);
    sim_alias_free(&envelope->by_mass);
    *envelope = (sim_envelope){0};
}
