/* A path is a series of normal steps, each mirrored at the boundary as a billiard ball is. A step
 * is then as likely as its reverse, so the uniform law is kept whatever the steps' size. One step
 * is exact in a box; elsewhere the path tends to reflected Brownian motion as they shrink. */
#include "process/alter/diffuse.h"

#include "geom/window/billiard.h"
#include "process/alter/rowfield.h"
#include "random/variates.h"
#include "stat/boundary.h"

enum { FEWEST_STEPS = 32, FEWEST_VARYING_STEPS = 256, MOST_STEPS = 1024 };

/* A path strays this many standard deviations from its start with a chance below 1e-7. */
#define FAR 6.0
/* Sigma is limited to this many diagonals of the bounding box, by which a path has long since
 * forgotten its start. */
#define MOST_DIAGONALS 10.0

typedef struct {
    sim_model model;
    sim_row_field sigma;
    double steps;
    bool varies; /* sigma depends on the place */
    sim_clipper walls;
    sim_boundary boundary;
    double usual_step; /* a quarter of the mean width of the window, 2 area / perimeter */
    double most_sigma;
} diffusion_model;

static uint64_t steps_for(const diffusion_model *self, double sigma, double fewest)
{
    const double wanted = ceil(sim_square(sigma / self->usual_step));
    return (uint64_t)(self->steps > 0 ? self->steps : sim_clamp(wanted, fewest, MOST_STEPS));
}

/* Returns the squared length of the step, in standard deviations. */
static double take_step(const diffusion_model *self, sim_rng *rng, double sd, double *point)
{
    double step[SIM_MAX_DIM], squared = 0;
    for (size_t axis = 0; axis < self->walls.window->dim; axis++) {
        const double normal = sim_normal(rng);
        step[axis] = sd * normal;
        squared += normal * normal;
    }
    sim_billiard(&self->walls, point, step);
    return squared;
}

/* Steps that all but surely stay clear of the boundary add up to one. */
static void walk(const diffusion_model *self, sim_rng *rng, double sigma, double *point)
{
    const bool direct =
        self->walls.window->kind == SIM_BOX ||
        sim_boundary_distance(&self->boundary, (sim_point){point[0], point[1]}) >= FAR * sigma;
    const uint64_t steps = direct ? 1 : steps_for(self, sigma, FEWEST_STEPS);
    for (uint64_t k = 0; k < steps; k++)
        take_step(self, rng, sigma / sqrt((double)steps), point);
}

static void get_point(const sim_block *rows, size_t i, size_t dim, double *point)
{
    for (size_t axis = 0; axis < dim; axis++)
        point[axis] = rows->column[axis][i];
}

static void put_point(sim_block *rows, size_t i, size_t dim, const double *point)
{
    for (size_t axis = 0; axis < dim; axis++)
        rows->column[axis][i] = point[axis];
}

static bool evaluate(const diffusion_model *self, const sim_part *part, const sim_block *rows,
                     double *sigma, sim_error *err)
{
    const sim_part at = {part->index, .input = sim_rows_from(rows, 0)};
    if (!sim_row_field_evaluate(&self->sigma, &self->model.head, &at, sigma, err))
        return false;
    for (size_t i = 0; i < rows->rows; i++)
        sigma[i] = sim_clamp(sigma[i], 0, self->most_sigma);
    return true;
}

/* The Metropolis-Hastings test of a step of `squared` standard deviations squared, between places
 * with these values of sigma. It makes the step as likely as its reverse. */
static bool accepts(sim_rng *rng, size_t dim, double squared, double from, double to)
{
    if (from == to || to == 0)
        return from == to;
    const double ratio = from / to;
    return sim_exponential(rng) > squared * (ratio * ratio - 1) / 2 - (double)dim * log(ratio);
}

/* Where sigma varies, the rows step together, so that it is evaluated a block at a time. The number
 * of steps may not depend on where they start. */
static bool walk_together(const diffusion_model *self, sim_part *part, double *sigma,
                          sim_block *out, sim_error *err)
{
    const size_t dim = self->walls.window->dim;
    const uint64_t steps = steps_for(self, 0, FEWEST_VARYING_STEPS);
    double squared[SIM_BLOCK_ROWS], there[SIM_BLOCK_ROWS], point[SIM_MAX_DIM];
    sim_block proposed = {0};
    bool ok = sim_block_reset(&proposed, out->width, err) &&
              sim_block_append(&proposed, part->input, err);
    for (uint64_t k = 0; ok && k < steps; k++) {
        for (size_t i = 0; i < out->rows; i++) {
            get_point(out, i, dim, point);
            squared[i] = take_step(self, &part->rng, sigma[i] / sqrt((double)steps), point);
            put_point(&proposed, i, dim, point);
        }
        ok = evaluate(self, part, &proposed, there, err);
        for (size_t i = 0; ok && i < out->rows; i++)
            if (accepts(&part->rng, dim, squared[i], sigma[i], there[i])) {
                get_point(&proposed, i, dim, point);
                put_point(out, i, dim, point);
                sigma[i] = there[i];
            }
    }
    sim_block_free(&proposed);
    return ok;
}

static bool fill(const sim_model *model, const sim_draw *draw, sim_part *part, sim_block *out,
                 sim_error *err)
{
    (void)draw;
    const diffusion_model *self = (const diffusion_model *)model;
    double sigma[SIM_BLOCK_ROWS], point[SIM_MAX_DIM] = {0};
    if (!sim_block_append(out, part->input, err) || !evaluate(self, part, out, sigma, err))
        return false;
    if (self->varies)
        return walk_together(self, part, sigma, out, err);
    for (size_t i = 0; i < out->rows; i++) {
        get_point(out, i, model->head.window->dim, point);
        walk(self, &part->rng, sigma[i], point);
        put_point(out, i, model->head.window->dim, point);
    }
    return true;
}

static bool prepare(sim_model *model, sim_error *err)
{
    diffusion_model *self = (diffusion_model *)model;
    const sim_window *window = model->head.window;
    if (!sim_clipper_init(&self->walls, window, err))
        return false;
    double diagonal = 0;
    for (size_t axis = 0; axis < window->dim; axis++) {
        diagonal = hypot(diagonal, window->hi[axis] - window->lo[axis]);
        self->varies |= sim_field_uses(self->sigma.field, axis);
    }
    self->most_sigma = MOST_DIAGONALS * diagonal;
    self->usual_step = window->area / sim_clipper_perimeter(&self->walls) / 2;
    return window->kind == SIM_BOX || sim_boundary_init(&self->boundary, window, err);
}

static void destroy(sim_model *model)
{
    diffusion_model *self = (diffusion_model *)model;
    sim_clipper_free(&self->walls);
    sim_boundary_free(&self->boundary);
}

sim_model *sim_diffuse_model(const sim_diffusion *diffusion, const sim_record *input,
                             sim_error *err)
{
    diffusion_model *self = SIM_NEW(diffusion_model, 1, err);
    if (!self)
        return NULL;
    *self = (diffusion_model){
        .model = {.uses = SIM_USES_BLOCKS, .prepare = prepare, .fill = fill, .destroy = destroy},
        .sigma = {diffusion->sigma, INFINITY, "but must be finite and not negative"},
        .steps = diffusion->steps,
    };
    return sim_model_done(&self->model, sim_row_field_check(&self->sigma, err) &&
                                            sim_record_start_like(&self->model.head, input, err));
}
