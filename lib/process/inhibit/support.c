/* An interval takes in the values that a step jumps over. Across the edge between pixels of 2 and
 * 4, v == 3 seems possible, however small the box. So boxes are cut at the edges of pixels, the
 * two values of a condition or a rounding are taken as separate cases, and other steps across an
 * axis are closed in on by bisection. */
#include "process/inhibit/support.h"

enum { MOST_STEPS = 256, MOST_JUMPS = 4 }; /* in a density that is taken by cases */

typedef struct {
    const sim_field *density;
    size_t dim;
    const double *resolution;
    sim_box frame; /* narrowed as the proof descends, and restored as it returns */
} proof;

static sim_interval range_of(const proof *self, const sim_field *field)
{
    return sim_field_bound(field, self->dim, self->frame.lo, self->frame.hi, NULL);
}

static bool bound_is_zero(proof *self)
{
    return range_of(self, self->density).hi <= 0;
}

static bool gives_whole_numbers(const sim_step *step)
{
    static const char *const names[] = {
        "<", "<=", ">", ">=", "==", "!=", "%/%", "floor", "ceiling", "as.integer"};
    for (size_t i = 0; step->kind == SIM_APPLY && i < sizeof names / sizeof *names; i++)
        if (strcmp(step->op->name, names[i]) == 0)
            return true;
    return step->kind == SIM_APPLY && step->op->arity == 1 && strcmp(step->op->name, "round") == 0;
}

/* The subexpression whose last step is the one at `last`. It borrows the field's steps. */
static sim_field subexpression(const sim_field *field, size_t last)
{
    size_t first = last;
    for (size_t lacking = sim_step_arity(&field->steps.at[last]); lacking > 0; lacking--)
        lacking += sim_step_arity(&field->steps.at[--first]);
    return (sim_field){.steps = {field->steps.at + first, last + 1 - first}};
}

/* Finds a subexpression that jumps from one whole number to the next in the frame, and bounds the
 * field with each of the two in its place. So it goes on, for up to `jumps` of them. */
static bool is_zero_by_cases(const proof *self, const sim_field *field, int jumps)
{
    if (range_of(self, field).hi <= 0)
        return true;
    const size_t size = field->steps.size;
    for (size_t last = 0; jumps > 0 && size <= MOST_STEPS && last + 1 < size; last++) {
        if (!gives_whole_numbers(&field->steps.at[last]))
            continue;
        const sim_field part = subexpression(field, last);
        const sim_interval range = range_of(self, &part);
        if (range.nan || range.hi - range.lo != 1)
            continue;
        const size_t first = last + 1 - part.steps.size;
        sim_step steps[MOST_STEPS];
        memcpy(steps, field->steps.at, first * sizeof *steps);
        memcpy(steps + first, field->steps.at + last, (size - last) * sizeof *steps);
        const sim_field rest = {.steps = {steps, first + size - last}};
        steps[first] = (sim_step){SIM_CONSTANT, .cell = range.lo};
        if (!is_zero_by_cases(self, &rest, jumps - 1))
            return false;
        steps[first].cell = range.hi;
        return is_zero_by_cases(self, &rest, jumps - 1);
    }
    return false;
}

static bool probe_is_zero(const proof *self)
{
    double point[SIM_MAX_DIM];
    for (size_t axis = 0; axis < self->dim; axis++)
        point[axis] = (self->frame.lo[axis] + self->frame.hi[axis]) / 2;
    return sim_field_at(self->density, point, self->dim, NULL) <= 0;
}

/* Applies a test to the frame with one of its ends moved. */
static bool holds_with(proof *self, double *end, double value, bool (*test)(proof *))
{
    const double held = *end;
    *end = value;
    const bool holds = test(self);
    *end = held;
    return holds;
}

/* Finds an edge of pixels that crosses the frame near its middle, on its longer side if it can. */
static bool find_pixel_edge(const proof *self, int *axis, double *edge)
{
    const double *lo = self->frame.lo, *hi = self->frame.hi;
    const int longer = hi[1] - lo[1] > hi[0] - lo[0];
    for (size_t i = 0; i < 2 * self->density->steps.size; i++) {
        const sim_step *step = &self->density->steps.at[i / 2];
        if (step->kind != SIM_PIXEL)
            continue;
        const int k = *axis = longer ^ (int)(i % 2);
        const sim_image *image = step->image;
        const double pixels = ((lo[k] + hi[k]) / 2 - image->lo[k]) / sim_image_step(image, k);
        *edge = sim_image_coordinate(image, k, sim_clamp(round(pixels), 0, (double)image->size[k]));
        if (lo[k] < *edge && *edge < hi[k])
            return true;
    }
    return false;
}

static bool vanishes(proof *self);

/* If the bound is zero on one half of the frame, across some axis, the proof goes on in the other
 * half. */
static bool vanishes_by_halves(proof *self)
{
    for (size_t axis = 0; axis < self->dim; axis++) {
        double *ends[] = {&self->frame.lo[axis], &self->frame.hi[axis]};
        const double middle = (*ends[0] + *ends[1]) / 2;
        if (!sim_field_uses(self->density, axis))
            continue;
        if (*ends[1] - *ends[0] <= self->resolution[axis])
            return true;
        for (int side = 0; side < 2; side++)
            if (holds_with(self, ends[side], middle, bound_is_zero))
                return holds_with(self, ends[!side], middle, vanishes);
    }
    return false;
}

static bool vanishes(proof *self)
{
    if (bound_is_zero(self))
        return true;
    int axis;
    double edge;
    if (!find_pixel_edge(self, &axis, &edge))
        return is_zero_by_cases(self, self->density, MOST_JUMPS) || vanishes_by_halves(self);
    return probe_is_zero(self) && holds_with(self, &self->frame.hi[axis], edge, vanishes) &&
           holds_with(self, &self->frame.lo[axis], edge, vanishes);
}

double sim_density_bound(const sim_field *density, size_t dim, const sim_box *frame,
                         const double *resolution)
{
    const sim_interval range = sim_field_bound(density, dim, frame->lo, frame->hi, NULL);
    if (range.lo > 0 || range.hi <= 0)
        return range.hi;
    proof self = {density, dim, resolution, *frame};
    return probe_is_zero(&self) && vanishes(&self) ? 0 : range.hi;
}
