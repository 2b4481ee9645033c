/* There are no pixels. Given the parents, the window's bounding box is halved until a bound on the
 * intensity leaves a cell only a few proposals, which are then thinned.
 *
 * Parents beyond a kernel's reach are replaced by their mean effect, so every type keeps its mean
 * intensity exactly. A heavy tail reaches many parents. Those far from a cell are set aside there,
 * with bounds on their effect, and are summed only for a proposal that the bounds do not decide. */
#include "process/cox/psncp.h"

#include "process/cluster/rect.h"

#define FEW_PROPOSALS 4
#define LEAST_SEPARATION 2
#define MOST_PARENTS 2e8

typedef struct {
    sim_majorant lambda;
    double peak;           /* k(0) */
    double near;           /* a parent this close to a cell is never set aside */
    double reach, tail;    /* where the kernel is cut off, and its mass beyond that */
    double log_normaliser; /* the log of the constant that gives this type's product a mean of 1 */
    sim_bounds parent_box; /* holds the parents that are within reach of the window */
    double parents;        /* the mean number of parents in that box */
} component;

typedef struct {
    sim_model model;
    sim_psncp psncp;
    component *components;
    double separation; /* a parent is far from a cell at so many times its diagonal */
} product_cox;

typedef struct {
    sim_point at;
    size_t type;
} parent;

/* What some parents bring to a type's intensity: a sum of its kernel, and the log of a product. */
typedef struct {
    double sum, log_product;
} influence;

/* The parents that were set aside for one cell. */
typedef struct far_parents {
    const struct far_parents *outer; /* those of the cell's container, or NULL */
    size_t first, end;               /* in the subdivision's `aside` */
    influence least, most;           /* over the cell, of these and all the outer ones */
} far_parents;

/* The recursive halving that draws one type's points. */
typedef struct {
    const product_cox *model;
    size_t type;
    /* Two stacks: the list for a cell lies on top of its container's. */
    SIM_VECTOR(parent) parents, aside;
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

static influence combine(influence a, influence b)
{
    return (influence){a.sum + b.sum, a.log_product + b.log_product};
}

/* The most, or else the least, influence that the parents from `v` to `end` have in a cell. */
static influence bound_influence(const subdivision *self, const sim_bounds *cell, bool most,
                                 const parent *v, const parent *end)
{
    const sim_psncp *psncp = &self->model->psncp;
    double sum = 0, product = 1, log_product = 0;
    for (; v < end; v++) {
        const component *of = &self->model->components[v->type];
        const sim_kernel *kernel = &psncp->types[v->type].kernel;
        const double alpha = effect(psncp, v->type, self->type);
        const double squared = (alpha < 0) == most ? sim_rect_farthest(cell, v->at)
                                                   : sim_squared_to_bounds(cell, v->at);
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
    return (influence){sum, product == 1 ? log_product : log_product + log(product)};
}

/* The most influence in a cell of the parents on the stack from `first` on. For a cell that is one
 * point, it is the value there. */
static influence near_influence(const subdivision *self, const sim_bounds *cell, size_t first)
{
    return bound_influence(self, cell, true, self->parents.at + first,
                           self->parents.at + self->parents.size);
}

static influence far_influence(const subdivision *self, const sim_bounds *cell, bool most,
                               const far_parents *far)
{
    return bound_influence(self, cell, most, self->aside.at + far->first,
                           self->aside.at + far->end);
}

/* The intensity over lambda, given the influence of all the parents within reach. */
static double random_factor(const subdivision *self, influence all)
{
    const component *own = &self->model->components[self->type];
    const double sum = all.sum / self->model->psncp.types[self->type].kappa + own->tail;
    return sum > 0 ? sum * exp(all.log_product + own->log_normaliser) : 0;
}

/* Whether the random factor at a point is above a level. */
static bool exceeds(const subdivision *self, sim_point at, size_t first, const far_parents *far,
                    double level)
{
    const sim_bounds point = {{at.x, at.y}, {at.x, at.y}};
    influence known = near_influence(self, &point, first);
    for (; far->end > 0; far = far->outer) {
        if (random_factor(self, combine(known, far->most)) <= level)
            return false;
        if (random_factor(self, combine(known, far->least)) > level)
            return true;
        known = combine(known, far_influence(self, &point, true, far));
    }
    return random_factor(self, known) > level;
}

static bool propose(subdivision *self, const sim_bounds *cell, size_t first, const far_parents *far,
                    double bound)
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
    const double height = sim_uniform(&self->rng) * bound;
    return value <= 0 || !exceeds(self, at, first, far, height / value) ||
           sim_block_push(self->out, row, self->err);
}

/* Takes those of the parents from `first` on that act within the cell. The near ones are stacked,
 * and the rest are set aside in `far`, whose `outer` must be set. */
static bool gather(subdivision *self, const sim_bounds *cell, size_t first, far_parents *far)
{
    const double far_gap = sim_square(self->model->separation) *
                           sim_rect_farthest(cell, (sim_point){cell->lo[0], cell->lo[1]});
    far->first = self->aside.size;
    for (size_t i = first, end = self->parents.size; i < end; i++) {
        const parent v = self->parents.at[i];
        const component *of = &self->model->components[v.type];
        const double gap = sim_squared_to_bounds(cell, v.at);
        if (gap > sim_square(of->reach) ||
            (v.type != self->type && effect(&self->model->psncp, v.type, self->type) == 0))
            continue;
        if (!(gap > sim_max(far_gap, sim_square(of->near)) ? SIM_PUSH(self->aside, v, self->err)
                                                           : SIM_PUSH(self->parents, v, self->err)))
            return false;
    }
    far->end = self->aside.size;
    far->least = combine(far->outer->least, far_influence(self, cell, false, far));
    far->most = combine(far->outer->most, far_influence(self, cell, true, far));
    return true;
}

static bool visit(subdivision *self, const sim_bounds *cell, size_t first,
                  const far_parents *outer);

static bool split(subdivision *self, const sim_bounds *cell, size_t first, const far_parents *far)
{
    sim_bounds halves[2];
    if (!sim_rect_halve(cell, halves))
        return sim_fail(self->err, "the random intensity is too high to sample near (%g, %g)",
                        cell->lo[0], cell->lo[1]);
    return visit(self, &halves[0], first, far) && visit(self, &halves[1], first, far);
}

static bool visit(subdivision *self, const sim_bounds *cell, size_t first, const far_parents *outer)
{
    const sim_majorant *lambda = &self->model->components[self->type].lambda;
    const size_t end = self->parents.size;
    const double top = sim_clamp(
        sim_field_bound(lambda->intensity.field, 2, cell->lo, cell->hi, NULL).hi, 0, lambda->peak);
    if (++self->cells % 100000 == 0)
        sim_progress(self->err, "%zu points placed", self->out->rows);
    far_parents far = {outer};
    if (!gather(self, cell, first, &far))
        return false;
    const double bound =
        top > 0 ? top * random_factor(self, combine(near_influence(self, cell, end), far.most)) : 0;
    const double mean = bound * sim_rect_area(cell);
    bool ok = mean <= FEW_PROPOSALS || split(self, cell, end, &far);
    for (int n = mean <= FEW_PROPOSALS ? (int)sim_poisson(&self->rng, mean) : 0; ok && n > 0; n--)
        ok = propose(self, cell, end, &far, bound);
    self->parents.size = end;
    self->aside.size = far.first;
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
    bool ok = SIM_RESERVE(self.parents, 1, err) && SIM_RESERVE(self.aside, 1, err);
    for (size_t type = 0; ok && type < count; type++)
        ok = add_parents(&self, type);
    for (; ok && self.type < count; self.type++)
        ok = visit(&self, &box, 0, &(far_parents){0});
    free(self.parents.at);
    free(self.aside.at);
    return ok;
}

static void destroy(sim_model *model)
{
    product_cox *self = (product_cox *)model;
    for (size_t i = 0; self->components && i < self->psncp.count; i++)
        sim_majorant_free(&self->components[i].lambda);
    free(self->components);
}

static double density_at(const sim_kernel *kernel, double r)
{
    return kernel->density(kernel, r * r);
}

/* A bound on the integral of the squared density beyond r. */
static double overlap_beyond(const sim_kernel *kernel, double r)
{
    return density_at(kernel, r) * kernel->tail(kernel, r);
}

/* The distance at which a falling function of a kernel comes down to a level, by bisection. */
static double distance_to(double (*function)(const sim_kernel *, double), const sim_kernel *kernel,
                          double level)
{
    double lo = 0, hi = kernel->scale;
    while (function(kernel, hi) > level)
        hi *= 2;
    for (int round = 0; round < 60; round++)
        *(function(kernel, (lo + hi) / 2) > level ? &lo : &hi) = (lo + hi) / 2;
    return hi;
}

/* A kernel is followed until only the threshold's share of its mass is left. It may stop sooner if
 * it spans the window, and a margin beyond which parents bring only that share of the pairs. */
static double choose_reach(const sim_kernel *kernel, const sim_window *window, double threshold)
{
    const double diagonal = hypot(window->hi[0] - window->lo[0], window->hi[1] - window->lo[1]);
    const double margin =
        distance_to(overlap_beyond, kernel, threshold * sim_min(kernel->overlap, 1 / window->area));
    return sim_min(sim_kernel_range(kernel, threshold), diagonal + margin);
}

static bool plan_type(product_cox *self, size_t i, sim_error *err)
{
    const sim_psncp_type *type = &self->psncp.types[i];
    sim_window *window = self->model.head.window;
    component *own = &self->components[i];
    own->peak = type->kernel.density(&type->kernel, 0);
    if (isinf(own->peak))
        return sim_misuse(err, "a kernel must be finite at its centre");
    own->near = distance_to(density_at, &type->kernel, self->psncp.threshold * own->peak);
    own->reach = sim_max(choose_reach(&type->kernel, window, self->psncp.threshold), own->near);
    own->tail = type->kernel.tail(&type->kernel, own->reach);
    own->parent_box = sim_rect_around(window, own->reach);
    own->parents = type->kappa * sim_rect_area(&own->parent_box);
    double strongest = 0;
    for (size_t on = 0; on < self->psncp.count; on++) {
        const double strength = type->kappa * effect(&self->psncp, i, on) / own->peak;
        self->components[on].log_normaliser -= strength * (1 - own->tail);
        strongest = sim_max(fabs(strength), strongest);
    }
    /* The bounds on the far parents' log product differ by about its mean times 3 / separation. */
    self->separation += 10 * strongest * (type->kernel.tail(&type->kernel, own->near) - own->tail);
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
        neighbours += self->psncp.types[i].kappa * SIM_PI * sim_square(own->near);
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
    *self = (product_cox){{.begin = begin, .destroy = destroy},
                          *psncp,
                          SIM_NEW(component, psncp->count, err),
                          LEAST_SEPARATION};
    const bool ok = self->components &&
                    sim_record_start(&self->model.head, SIM_POINTS, 2, window, err) &&
                    sim_record_add_column(&self->model.head, "type", err) && plan(self, err);
    return sim_model_done(&self->model, ok);
}
