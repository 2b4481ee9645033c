/* There are no pixels. Given the parents, the window's bounding box is halved until a bound on the
 * intensity leaves a cell only a few proposals, which are then thinned.
 *
 * Parents beyond a kernel's reach are replaced by their mean effect, so every type keeps its mean
 * intensity exactly, however heavy the kernel's tail. */
#include "process/cox/psncp.h"

#include "process/cluster/rect.h"

#define FEW_PROPOSALS 4
#define MOST_PARENTS 2e8

typedef struct {
    sim_majorant lambda;
    double peak;           /* k(0) */
    double reach, tail;    /* where the kernel is cut off, and its mass beyond that */
    double log_normaliser; /* the log of the constant that gives this type's product a mean of 1 */
    sim_bounds parent_box; /* holds the parents that are within reach of the window */
    double parents;        /* the mean number of parents in that box */
} component;

typedef struct {
    sim_model model;
    sim_psncp psncp;
    component *components;
} product_cox;

typedef struct {
    sim_point at;
    size_t type;
} parent;

/* The recursive halving that draws one type's points. */
typedef struct {
    const product_cox *model;
    size_t type;
    SIM_VECTOR(parent) parents; /* a stack: the list for a cell lies on top of its container's */
    sim_rng rng;
    sim_block *out;
    size_t cells;
    sim_error *err;
} subdivision;

/* alpha for the parents of type `of` acting on type `on`, and 0 within a type. */
static double effect(const sim_psncp *psncp, size_t of, size_t on)
{
    return of == on ? 0 : psncp->alpha[of * psncp->count + on];
}

/* A bound over a cell on the intensity's random factor, from the parents on the stack from `first`
 * on. For a cell that is one point, it is the value there. */
static double random_factor(const subdivision *self, const sim_bounds *cell, size_t first)
{
    const sim_psncp *psncp = &self->model->psncp;
    const component *own = &self->model->components[self->type];
    double sum = 0, product = 1, log_product = own->log_normaliser;
    for (const parent *v = self->parents.at + first; v < self->parents.at + self->parents.size;
         v++) {
        const component *of = &self->model->components[v->type];
        const sim_kernel *kernel = &psncp->types[v->type].kernel;
        const double alpha = effect(psncp, v->type, self->type);
        const double squared =
            alpha < 0 ? sim_rect_farthest(cell, v->at) : sim_squared_to_bounds(cell, v->at);
        if (squared > sim_square(of->reach))
            continue;
        const double density = kernel->density(kernel, squared);
        sum += v->type == self->type ? density : 0;
        product *= 1 + alpha * sim_min(density / of->peak, 1);
        if (product > 1e100 || product < 1e-100) {
            log_product += log(product);
            product = 1;
        }
    }
    sum = sum / psncp->types[self->type].kappa + own->tail;
    return sum > 0 ? sum * product * exp(log_product) : 0;
}

static bool propose(subdivision *self, const sim_bounds *cell, size_t first, double bound)
{
    const sim_majorant *lambda = &self->model->components[self->type].lambda;
    const sim_point at = sim_rect_sample(cell, &self->rng);
    const double x = at.x, y = at.y;
    if (!sim_window_contains(lambda->window, x, y))
        return true;
    const double row[] = {x, y, self->model->psncp.types[self->type].name};
    const double value =
        lambda->uniform ? lambda->peak : sim_field_at(lambda->intensity.field, row, 2, NULL);
    if (!sim_intensity_check(&lambda->intensity, value, lambda->peak, row, 2, self->err))
        return false;
    return sim_uniform(&self->rng) * bound >=
               value * random_factor(self, &(sim_bounds){{x, y}, {x, y}}, first) ||
           sim_block_push(self->out, row, self->err);
}

/* Stacks those of the parents from `first` on that act within the cell. */
static bool gather(subdivision *self, const sim_bounds *cell, size_t first)
{
    for (size_t i = first, end = self->parents.size; i < end; i++) {
        const parent v = self->parents.at[i];
        if ((v.type == self->type || effect(&self->model->psncp, v.type, self->type) != 0) &&
            sim_squared_to_bounds(cell, v.at) <=
                sim_square(self->model->components[v.type].reach) &&
            !SIM_PUSH(self->parents, v, self->err))
            return false;
    }
    return true;
}

static bool visit(subdivision *self, const sim_bounds *cell, size_t first);

static bool split(subdivision *self, const sim_bounds *cell, size_t first)
{
    sim_bounds halves[2];
    if (!sim_rect_halve(cell, halves))
        return sim_fail(self->err, "the random intensity is too high to sample near (%g, %g)",
                        cell->lo[0], cell->lo[1]);
    return visit(self, &halves[0], first) && visit(self, &halves[1], first);
}

static bool visit(subdivision *self, const sim_bounds *cell, size_t first)
{
    const sim_majorant *lambda = &self->model->components[self->type].lambda;
    const size_t end = self->parents.size;
    const double top = sim_clamp(
        sim_field_bound(lambda->intensity.field, 2, cell->lo, cell->hi, NULL).hi, 0, lambda->peak);
    if (++self->cells % 100000 == 0)
        sim_progress(self->err, "%zu points placed", self->out->rows);
    if (!gather(self, cell, first))
        return false;
    const double bound = top > 0 ? top * random_factor(self, cell, end) : 0;
    const double mean = bound * sim_rect_area(cell);
    bool ok = mean <= FEW_PROPOSALS || split(self, cell, end);
    for (int n = mean <= FEW_PROPOSALS ? (int)sim_poisson(&self->rng, mean) : 0; ok && n > 0; n--)
        ok = propose(self, cell, end, bound);
    self->parents.size = end;
    return ok;
}

static bool add_parents(subdivision *self, size_t type)
{
    const component *of = &self->model->components[type];
    for (size_t n = (size_t)sim_poisson(&self->rng, of->parents); n > 0; n--) {
        const parent v = {sim_rect_sample(&of->parent_box, &self->rng), type};
        if (!SIM_PUSH(self->parents, v, self->err))
            return false;
    }
    return true;
}

static bool begin(const sim_model *model, sim_draw *draw, sim_error *err)
{
    const sim_bounds box = sim_rect_around(model->head.window, 0);
    subdivision self = {(const product_cox *)model, .rng = sim_draw_stream(draw),
                        .out = &draw->result.rows, .err = err};
    const size_t count = self.model->psncp.count;
    bool ok = SIM_RESERVE(self.parents, 1, err);
    for (size_t type = 0; ok && type < count; type++)
        ok = add_parents(&self, type);
    for (; ok && self.type < count; self.type++)
        ok = visit(&self, &box, 0);
    free(self.parents.at);
    return ok;
}

static void destroy(sim_model *model)
{
    product_cox *self = (product_cox *)model;
    for (size_t i = 0; self->components && i < self->psncp.count; i++)
        sim_majorant_free(&self->components[i].lambda);
    free(self->components);
}

/* The distance at which a kernel's density falls to a level, by bisection. */
static double reach_of(const sim_kernel *kernel, double level)
{
    double lo = 0, hi = kernel->scale;
    while (kernel->density(kernel, hi * hi) > level)
        hi *= 2;
    for (int round = 0; round < 60; round++)
        *(kernel->density(kernel, sim_square((lo + hi) / 2)) > level ? &lo : &hi) = (lo + hi) / 2;
    return hi;
}

static bool plan_type(product_cox *self, size_t i, sim_error *err)
{
    const sim_psncp_type *type = &self->psncp.types[i];
    sim_window *window = self->model.head.window;
    component *own = &self->components[i];
    own->peak = type->kernel.density(&type->kernel, 0);
    if (isinf(own->peak))
        return sim_misuse(err, "a kernel must be finite at its centre");
    own->reach = reach_of(&type->kernel, self->psncp.threshold * own->peak);
    own->tail = type->kernel.tail(&type->kernel, own->reach);
    own->parent_box = sim_rect_around(window, own->reach);
    own->parents = type->kappa * sim_rect_area(&own->parent_box);
    for (size_t on = 0; on < self->psncp.count; on++)
        self->components[on].log_normaliser -=
            type->kappa * effect(&self->psncp, i, on) * (1 - own->tail) / own->peak;
    return sim_majorant_init(&own->lambda, type->lambda, window, err);
}

static bool plan(product_cox *self, sim_error *err)
{
    double parents = 0, neighbours = 0;
    for (size_t i = 0; i < self->psncp.count; i++) {
        if (!plan_type(self, i, err))
            return false;
        const component *own = &self->components[i];
        self->model.expected += own->lambda.estimate;
        parents += own->parents;
        neighbours += self->psncp.types[i].kappa * SIM_PI * sim_square(own->reach);
    }
    self->model.effort =
        10 * parents * (double)self->psncp.count + self->model.expected * (5 + 2 * neighbours);
    return parents <= MOST_PARENTS || sim_fail(err,
                                               "%.3g parents are within reach of the window, more "
                                               "than the %g that can be held; check the units",
                                               parents, MOST_PARENTS);
}

sim_model *sim_psncp_model(const sim_psncp *psncp, sim_window *window, sim_error *err)
{
    product_cox *self = sim_require_plane(window, err) ? SIM_NEW(product_cox, 1, err) : NULL;
    if (!self)
        return NULL;
    *self = (product_cox){
        {.begin = begin, .destroy = destroy}, *psncp, SIM_NEW(component, psncp->count, err)};
    const bool ok = self->components &&
                    sim_record_start(&self->model.head, SIM_POINTS, 2, window, err) &&
                    sim_record_add_column(&self->model.head, "type", err) && plan(self, err);
    return sim_model_done(&self->model, ok);
}
