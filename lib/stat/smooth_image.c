/* The kernel estimate as an image. On an axis where the kernel covers only a few pixels, each point
 * is spread straight over those. Otherwise it is spread over a lattice, which is coarser. */
#include "stat/gauss_lattice.h"

#define LEAST_COVERAGE 1e-9
#define DIRECT_REACH 7.0 /* in sigmas */
#define DIRECT_SIGMA 1.5 /* in pixels; a footprint is then at most 23 wide */

/* Adds the part of an edge that is in one row, where x is in pixels. Each pixel gets the area right
 * of the edge, less that which the pixel before it has. */
static void cover_row(double *row, size_t columns, double x0, double x1, double height)
{
    const double left = sim_min(x0, x1), right = sim_max(x0, x1);
    for (size_t i = sim_bin(left, columns); i <= sim_bin(right, columns); i++) {
        const double from = sim_clamp(left - (double)i, 0, 1),
                     to = sim_clamp(right - (double)i, 0, 1);
        const double part = sim_bin(left, columns) == sim_bin(right, columns)
                                ? height
                                : height * (to - from) / (right - left);
        row[i] += part * (1 - (from + to) / 2);
        if (i + 1 < columns)
            row[i + 1] += part * (from + to) / 2;
    }
}

static sim_point in_pixels(const sim_image *image, sim_point point)
{
    return (sim_point){
        sim_clamp((point.x - image->lo[0]) / sim_image_step(image, 0), 0, (double)image->size[0]),
        sim_clamp((point.y - image->lo[1]) / sim_image_step(image, 1), 0, (double)image->size[1])};
}

/* The inside is on the left of an edge, so one that runs down has the inside towards greater x. */
static void cover_edge(sim_image *image, sim_point a, sim_point b)
{
    const double bottom = sim_min(a.y, b.y), top = sim_max(a.y, b.y);
    for (size_t j = (size_t)bottom; bottom < top && (double)j < top; j++) {
        const double from = sim_max(bottom, (double)j), to = sim_min(top, (double)j + 1);
        cover_row(image->value + j * image->size[0], image->size[0],
                  a.x + (b.x - a.x) * ((from - a.y) / (b.y - a.y)),
                  a.x + (b.x - a.x) * ((to - a.y) / (b.y - a.y)), copysign(to - from, a.y - b.y));
    }
}

sim_image *sim_coverage_new(const sim_window *window, const sim_shape *outline,
                            const size_t size[static 2], sim_error *err)
{
    sim_image *image = sim_image_new((double)size[0], (double)size[1], window->lo, window->hi, err);
    for (size_t r = 0; image && r < outline->rings.size; r++) {
        const sim_point *ring = outline->vertices.at + outline->rings.at[r].first;
        for (size_t i = 0, last = outline->rings.at[r].size - 1; i < outline->rings.at[r].size;
             last = i++)
            cover_edge(image, in_pixels(image, ring[last]), in_pixels(image, ring[i]));
    }
    for (size_t j = 0; image && j < size[1]; j++) {
        double share = 0;
        for (double *pixel = image->value + j * size[0]; pixel < image->value + (j + 1) * size[0];
             pixel++) {
            share += *pixel;
            *pixel = share > LEAST_COVERAGE ? share : NAN;
        }
    }
    return image;
}

/* How one axis of the image is reached. Lengths are in pixels, from the image's edge. */
typedef struct {
    size_t pixels, nodes;
    double sigma;
    double spacing; /* of the lattice, or 0 if the nodes are the pixels */
} axis_plan;

static axis_plan plan_axis(const sim_image *image, int axis, double sigma)
{
    axis_plan plan = {image->size[axis], image->size[axis], sigma / sim_image_step(image, axis)};
    if (plan.sigma > DIRECT_SIGMA) {
        plan.spacing = SIM_LATTICE_SPACING * plan.sigma;
        plan.nodes = (size_t)((double)plan.pixels / plan.spacing) + SIM_STENCIL + 3;
    }
    return plan;
}

/* Puts in `factor` a point's shares of some nodes. Returns the first, and sets their count. */
static size_t point_shares(const axis_plan *plan, double at, double *factor, size_t *count)
{
    if (plan->spacing > 0) {
        const double place = at / plan->spacing + SIM_STENCIL_REACH;
        sim_stencil(place, factor);
        *count = SIM_STENCIL;
        return (size_t)sim_stencil_start(place);
    }
    const size_t first = sim_bin(at - DIRECT_REACH * plan->sigma, plan->pixels);
    *count = sim_bin(at + DIRECT_REACH * plan->sigma, plan->pixels) - first + 1;
    double below = sim_normal_below(((double)first - at) / plan->sigma);
    for (size_t k = 0; k < *count; k++) {
        const double next = sim_normal_below(((double)(first + k + 1) - at) / plan->sigma);
        factor[k] = next - below;
        below = next;
    }
    return first;
}

/* Likewise, the shares of some nodes' kernels that fall in a pixel. */
static size_t pixel_shares(const axis_plan *plan, size_t pixel, double *factor, size_t *count)
{
    *factor = 1;
    *count = 1;
    if (plan->spacing == 0)
        return pixel;
    const double from = (double)pixel / plan->spacing + SIM_STENCIL_REACH,
                 width = 1 / plan->spacing;
    const size_t first = (size_t)sim_stencil_start(from);
    *count = SIM_STENCIL + 1;
    for (size_t k = 0; k < *count; k++) {
        const double gap = fabs((double)(first + k) - (from + width / 2));
        factor[k] = sim_normal_below((width / 2 - gap) / sqrt(SIM_LATTICE_VARIANCE)) -
                    sim_normal_below((-width / 2 - gap) / sqrt(SIM_LATTICE_VARIANCE));
    }
    return first;
}

typedef struct {
    axis_plan axis[2];
    double *nodes;   /* by rows */
    double *halfway; /* a row for each row of nodes, with a value for each column of pixels */
} lattice;

static void add_multiple(double *restrict to, const double *from, double factor, size_t count,
                         size_t to_step, size_t from_step)
{
    for (size_t i = 0; i < count; i++)
        to[i * to_step] += factor * from[i * from_step];
}

/* Adds the nodes' kernels to the pixels along one axis, or if `back` does the transpose. */
static void transfer(const lattice *self, int axis, double *pixels, bool back)
{
    const size_t columns = self->axis[0].pixels, across = self->axis[0].nodes;
    const size_t lines = axis ? columns : self->axis[1].nodes;
    const size_t pixel_step = axis ? 1 : columns, node_step = axis ? 1 : across;
    double factor[SIM_WIDEST_FOOTPRINT];
    for (size_t p = 0, count; p < self->axis[axis].pixels; p++) {
        const size_t first = pixel_shares(&self->axis[axis], p, factor, &count);
        double *pixel = axis ? pixels + p * columns : self->halfway + p;
        for (size_t k = 0; k < count; k++) {
            double *node = axis ? self->halfway + (first + k) * columns : self->nodes + first + k;
            if (back)
                add_multiple(node, pixel, factor[k], lines, node_step, pixel_step);
            else
                add_multiple(pixel, node, factor[k], lines, pixel_step, node_step);
        }
    }
}

/* Divides each weight by its kernel's mass, which it gathers from `masses`, and spreads it. Returns
 * the greatest of the new weights. */
static double spread_points(const lattice *self, double *masses, const sim_smoothing *smoothing,
                            const sim_image *frame, double *weight)
{
    double room[2][SIM_WIDEST_FOOTPRINT], greatest = 0;
    for (size_t i = 0; i < smoothing->points.count; i++) {
        if (smoothing->weight[i] == 0)
            continue;
        const sim_point at =
            in_pixels(frame, (sim_point){sim_rows_column(smoothing->points, 0)[i],
                                         sim_rows_column(smoothing->points, 1)[i]});
        sim_footprint foot = {.stride = self->axis[0].nodes, .factor = {room[0], room[1]}};
        const size_t corner =
            point_shares(&self->axis[0], at.x, room[0], &foot.size[0]) +
            point_shares(&self->axis[1], at.y, room[1], &foot.size[1]) * foot.stride;
        foot.corner = masses + corner;
        const double mass = sim_footprint_gather(foot);
        weight[i] = mass > 0 ? smoothing->weight[i] / mass : 0;
        greatest = sim_max(greatest, weight[i]);
        foot.corner = self->nodes + corner;
        sim_footprint_spread(foot, weight[i]);
    }
    return greatest;
}

/* In the tails, a pixel takes the value at its centre. */
static bool take_logs(sim_image *image, const sim_smoothing *smoothing, const double *weight,
                      double greatest, sim_error *err)
{
    const double least = SIM_LATTICE_TAIL * greatest /
                         (2 * SIM_PI * sim_square(smoothing->sigma) +
                          sim_image_step(image, 0) * sim_image_step(image, 1));
    sim_tails tails = {smoothing, weight};
    bool ok = true;
    double *pixel = image->value;
    for (size_t j = 0; j < image->size[1]; j++)
        for (size_t i = 0; ok && i < image->size[0]; i++, pixel++) {
            const sim_point centre = {sim_image_coordinate(image, 0, (double)i + 0.5),
                                      sim_image_coordinate(image, 1, (double)j + 0.5)};
            if (*pixel < least)
                ok = sim_tail_sum(&tails, centre, SIM_NO_ID, pixel, err);
            else
                *pixel = log(*pixel);
        }
    sim_grid_free(&tails.grid);
    return ok;
}

sim_image *sim_smooth_image(const sim_smoothing *smoothing, const sim_image *coverage,
                            bool logarithm, sim_error *err)
{
    lattice self = {
        {plan_axis(coverage, 0, smoothing->sigma), plan_axis(coverage, 1, smoothing->sigma)}};
    const size_t nodes = self.axis[0].nodes * self.axis[1].nodes,
                 pixels = sim_image_pixels(coverage);
    const size_t halfway = self.axis[0].pixels * self.axis[1].nodes;
    sim_image *image = sim_image_copy(coverage, err);
    double *weight = SIM_NEW(double, smoothing->points.count, err);
    double *masses = SIM_NEW(double, nodes, err), *sums = SIM_NEW(double, nodes, err);
    bool ok = image && weight && masses && sums && (self.halfway = SIM_NEW(double, halfway, err));
    if (ok) {
        for (size_t i = 0; i < pixels; i++)
            image->value[i] = sim_max(coverage->value[i], 0);
        self.nodes = masses;
        transfer(&self, 1, image->value, true);
        transfer(&self, 0, NULL, true);
        self.nodes = sums;
        const double greatest = spread_points(&self, masses, smoothing, image, weight);
        memset(self.halfway, 0, halfway * sizeof(double));
        memset(image->value, 0, pixels * sizeof(double));
        transfer(&self, 0, NULL, false);
        transfer(&self, 1, image->value, false);
        const double area = sim_image_step(image, 0) * sim_image_step(image, 1);
        for (size_t i = 0; i < pixels; i++)
            image->value[i] = isnan(coverage->value[i]) ? NAN : image->value[i] / area;
        ok = !logarithm || take_logs(image, smoothing, weight, greatest, err);
    }
    free(weight);
    free(masses);
    free(sums);
    free(self.halfway);
    if (!ok)
        free(image);
    return ok ? image : NULL;
}
