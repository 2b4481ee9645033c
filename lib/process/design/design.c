/* A design is laid out in a frame: the least box that is turned by the design's angle and holds the
 * window's bounding box. Its points are numbered, so each part makes its own share of them. */
#include "process/design/design.h"

#include "random/quasi.h"
#include "random/variates.h"

typedef struct {
    sim_model model;
    sim_sampling_design how;
    double cosine, sine;
    double corner[SIM_MAX_DIM]; /* of the frame, from the window's lower corner */
    double side[SIM_MAX_DIM];   /* of the frame */
    double step[SIM_MAX_DIM];   /* between a lattice's points, rows, layers */
    double count[SIM_MAX_DIM];  /* of those that may meet the frame */
    double total; /* a lattice's numbered points, or the mean number of quasi-random ones */
} design_model;

static bool is_lattice(const design_model *self)
{
    return self->how.type == SIM_DESIGN_SQUARE || self->how.type == SIM_DESIGN_HEXAGONAL;
}

/* In steps, how far a hexagonal lattice's rows and layers may slide back along an axis. Every other
 * row slides by half a step, and every other layer into the hollows of the one below. */
static double most_stagger(const design_model *self, size_t axis)
{
    if (self->how.type != SIM_DESIGN_HEXAGONAL || axis + 1 == self->model.head.dim)
        return 0;
    return axis == 0 ? 1.0 / 2 : 1.0 / 3;
}

/* Writes the frame coordinates of a lattice's points, from number `first` on. They are shifted by
 * a uniform share of a step on each axis, and so cover space evenly. */
static void put_lattice(const design_model *self, sim_rng *rng, uint64_t first, sim_block *out)
{
    const size_t dim = out->width;
    const bool hexagonal = self->how.type == SIM_DESIGN_HEXAGONAL;
    double offset[SIM_MAX_DIM];
    uint64_t index[SIM_MAX_DIM] = {0};
    for (size_t axis = 0; axis < dim; axis++) {
        offset[axis] = self->how.fixed ? (1 + most_stagger(self, axis)) / 2 : sim_uniform(rng);
        index[axis] = first % (uint64_t)self->count[axis];
        first /= (uint64_t)self->count[axis];
    }
    const uint64_t phase = self->how.fixed ? 0 : sim_rng_bits(rng);
    for (size_t i = 0; i < out->rows; i++) {
        const bool odd_layer = hexagonal && dim > 2 && (index[2] + (phase >> 1)) % 2;
        const bool slides[] = {hexagonal && (index[1] + phase + odd_layer) % 2, odd_layer};
        for (size_t axis = 0; axis < dim; axis++) {
            const double stagger = axis < 2 && slides[axis] ? most_stagger(self, axis) : 0;
            out->column[axis][i] =
                ((double)index[axis] + offset[axis] - stagger) * self->step[axis];
        }
        for (size_t axis = 0; axis < dim && ++index[axis] == (uint64_t)self->count[axis]; axis++)
            index[axis] = 0;
    }
}

static void put_quasi_random(const design_model *self, sim_rng *rng, uint64_t first, double total,
                             sim_block *out)
{
    for (size_t axis = 0; axis < out->width; axis++) {
        (self->how.type == SIM_DESIGN_HALTON ? sim_halton : sim_sobol)(
            axis, self->how.fixed ? NULL : rng, (uint64_t)total, first, out->rows,
            out->column[axis]);
        for (size_t i = 0; i < out->rows; i++)
            out->column[axis][i] *= self->side[axis];
    }
}

static void leave_frame(const design_model *self, sim_block *out)
{
    for (size_t i = 0; i < out->rows; i++) {
        const double u = self->corner[0] + out->column[0][i],
                     v = self->corner[1] + out->column[1][i];
        out->column[0][i] = self->cosine * u - self->sine * v;
        out->column[1][i] = self->sine * u + self->cosine * v;
    }
    for (size_t axis = 0; axis < out->width; axis++)
        for (size_t i = 0; i < out->rows; i++)
            out->column[axis][i] += self->model.head.window->lo[axis];
}

/* Every part draws the same offset or scrambling, from the replicate's own stream. */
static bool fill(const sim_model *model, const sim_draw *draw, sim_part *part, sim_block *out,
                 sim_error *err)
{
    const design_model *self = (const design_model *)model;
    const size_t count = sim_part_size(part, draw->count), first = part->index * SIM_BLOCK_ROWS;
    if (!sim_block_reserve(out, count, err))
        return false;
    out->rows = count;
    sim_rng rng = sim_stream(sim_key_with(draw->key, 0));
    if (is_lattice(self))
        put_lattice(self, &rng, first, out);
    else
        put_quasi_random(self, &rng, first, draw->count, out);
    leave_frame(self, out);
    sim_window_clip(model->head.window, out, 0);
    return true;
}

/* A total that is not whole is rounded at random, which keeps its mean. */
static bool begin(const sim_model *model, sim_draw *draw, sim_error *err)
{
    (void)err;
    const design_model *self = (const design_model *)model;
    sim_rng rng = sim_draw_stream(draw);
    const double whole = floor(self->total);
    draw->count = whole + ((self->how.fixed ? 0.5 : sim_uniform(&rng)) < self->total - whole);
    draw->parts = sim_parts_for(draw->count);
    return true;
}

static void set_frame(design_model *self, const sim_window *window)
{
    const double degrees = fmod(self->how.angle, 360), radians = degrees * SIM_PI / 180;
    const bool upright = fmod(degrees, 90) == 0;
    const double c = self->cosine = upright ? round(cos(radians)) : cos(radians);
    const double s = self->sine = upright ? round(sin(radians)) : sin(radians);
    for (size_t axis = 0; axis < window->dim; axis++)
        self->side[axis] = window->hi[axis] - window->lo[axis];
    const double width = self->side[0], height = self->side[1];
    self->corner[0] = sim_min(c * width, 0) + sim_min(s * height, 0);
    self->corner[1] = sim_min(-s * width, 0) + sim_min(c * height, 0);
    self->side[0] = fabs(c) * width + fabs(s) * height;
    self->side[1] = fabs(s) * width + fabs(c) * height;
}

static void set_counts(design_model *self, const sim_window *window)
{
    const double hexagonal[SIM_MAX_DIM] = {1, sqrt(3.0 / 4), sqrt(2.0 / 3)};
    const double dim = (double)window->dim;
    double cell = 1, frame = 1, points = 1;
    for (size_t axis = 0; axis < window->dim; axis++) {
        self->step[axis] = self->how.type == SIM_DESIGN_HEXAGONAL ? hexagonal[axis] : 1;
        cell *= self->step[axis];
        frame *= self->side[axis];
    }
    const bool by_count = isnan(self->how.spacing);
    const double n = by_count ? self->how.n : window->area / cell / pow(self->how.spacing, dim);
    const double spacing = by_count ? pow(window->area / cell / n, 1 / dim) : self->how.spacing;
    for (size_t axis = 0; axis < window->dim; axis++) {
        self->step[axis] *= spacing;
        self->count[axis] =
            floor(self->side[axis] / self->step[axis] + most_stagger(self, axis)) + 1;
        points *= self->count[axis];
    }
    self->total = n == 0 ? 0 : is_lattice(self) ? points : n * (frame / window->area);
    self->model.expected = n;
    self->model.effort = self->total;
}

static bool check(const sim_sampling_design *design, size_t dim, sim_error *err)
{
    if (isnan(design->n) == isnan(design->spacing))
        return sim_misuse(err, "give either `spacing` or `n`");
    if (design->type == SIM_DESIGN_HEXAGONAL && dim > 3)
        return sim_fail(err, "a hexagonal lattice has 2 or 3 dimensions, not %zu", dim);
    return design->type != SIM_DESIGN_SOBOL || dim <= SIM_SOBOL_AXES ||
           sim_fail(err, "sobol has at most %d dimensions, not %zu; use halton", SIM_SOBOL_AXES,
                    dim);
}

static bool prepare(sim_model *model, sim_error *err)
{
    return model->effort <= SIM_MAX_WHOLE / 2 ||
           sim_fail(err, "the design would have %.4g points; check the units", model->effort);
}

sim_model *sim_design_model(const sim_sampling_design *design, sim_window *window, sim_error *err)
{
    design_model *self = check(design, window->dim, err) ? SIM_NEW(design_model, 1, err) : NULL;
    if (!self)
        return NULL;
    self->how = *design;
    self->model = (sim_model){
        .fixed_count = !isnan(design->n), .prepare = prepare, .begin = begin, .fill = fill};
    if (!sim_record_start(&self->model.head, SIM_POINTS, window->dim, window, err))
        return sim_model_done(&self->model, false);
    set_frame(self, window);
    set_counts(self, window);
    return &self->model;
}
