/* A few shots are added pixel by pixel. With many, the image is halved again and again, and those
 * whose kernels are smooth all over a tile are summed at its Chebyshev nodes and interpolated, as
 * in a tree code. A shot then costs the logarithm of the number of pixels, however heavy its tail.
 *
 * Thousands of shots are first moved to a mesh, if that has fewer nodes. The normal kernel is then
 * also taken as the product of a factor along each axis. */
#include "process/cluster/shot.h"

#include "field/raster.h"
#include "process/cluster/rect.h"

enum { NODES = 9, FEW_SHOTS = 32, FEW_PIXELS = 2 * NODES * NODES, MANY_SHOTS = 4096 };

/* A product kernel that covers no more pixels than this is always added directly. */
#define PRODUCT_PIXELS 25000

typedef struct {
    size_t first[2], end[2];
} tile;

typedef struct {
    const sim_kernel *kernel;
    sim_image *image;
    sim_shots *shots; /* a stack: the list for a tile lies on top of its parent's */
    double reach;
    bool product; /* the kernel is normal, and is evaluated once for each row and column */
    /* A kernel that is infinite at 0 is replaced, within this squared radius, by its mean there. */
    double cap_squared, cap_density;
    double node[NODES]; /* in [0, 1] */
    double node_weight[NODES];
    double *basis; /* NODES for each column */
    sim_error *err;
} summation;

bool sim_shots_add(sim_shots *shots, sim_rows rows, sim_error *err)
{
    if (!SIM_RESERVE(*shots, shots->size + rows.count, err))
        return false;
    const double *x = sim_rows_column(rows, 0), *y = sim_rows_column(rows, 1);
    for (size_t i = 0; i < rows.count; i++)
        shots->at[shots->size++] = (sim_shot){{x[i], y[i]}, 1};
    return true;
}

sim_image *sim_shot_factor(const sim_field *field, const sim_window *window,
                           const size_t size[static 2], sim_error *err)
{
    sim_image *image = sim_raster_new(window, size, err);
    if (image)
        sim_raster_paint(image, field, NULL);
    for (size_t i = 0; image && i < sim_image_pixels(image); i++)
        image->value[i] = sim_max(0, image->value[i]); /* round-off goes, and NaN stays */
    return image;
}

/* The normal kernel's factor for an offset along one axis. */
static double factor_at(const sim_kernel *kernel, double offset)
{
    return exp(-sim_square(offset / kernel->scale) / 2) / (sqrt(2 * SIM_PI) * kernel->scale);
}

static void add_product(const summation *self, tile t, sim_shot shot)
{
    sim_image *image = self->image;
    double *restrict across = self->basis;
    for (size_t column = t.first[0]; column < t.end[0]; column++)
        across[column] = factor_at(
            self->kernel, sim_image_coordinate(image, 0, (double)column + 0.5) - shot.at.x);
    for (size_t row = t.first[1]; row < t.end[1]; row++) {
        const double up =
            shot.weight *
            factor_at(self->kernel, sim_image_coordinate(image, 1, (double)row + 0.5) - shot.at.y);
        double *restrict value = image->value + row * image->size[0];
        for (size_t column = t.first[0]; column < t.end[0]; column++)
            value[column] += up * across[column];
    }
}

static void add_directly(const summation *self, tile t, sim_shot shot)
{
    sim_image *image = self->image;
    const double at[] = {shot.at.x, shot.at.y}, step = sim_image_step(image, 0);
    for (int axis = 0; axis < 2; axis++) {
        const size_t first = sim_image_bin(image, axis, at[axis] - self->reach);
        t.first[axis] = first > t.first[axis] ? first : t.first[axis];
        t.end[axis] =
            sim_min_size(sim_image_bin(image, axis, at[axis] + self->reach) + 1, t.end[axis]);
    }
    if (self->product) {
        add_product(self, t, shot);
        return;
    }
    for (size_t row = t.first[1]; row < t.end[1]; row++) {
        const double rise = sim_square(sim_image_coordinate(image, 1, (double)row + 0.5) - at[1]);
        double *value = image->value + row * image->size[0];
        for (size_t column = t.first[0]; column < t.end[0]; column++) {
            const double x = image->lo[0] + ((double)column + 0.5) * step;
            const double squared = sim_square(x - at[0]) + rise;
            value[column] += shot.weight * (squared < self->cap_squared
                                                ? self->cap_density
                                                : self->kernel->density(self->kernel, squared));
        }
    }
}

/* Lagrange's polynomials, at the centre of one of `count` pixels. */
static void basis_at(const summation *self, size_t pixel, size_t count, double *basis)
{
    const double u = ((double)pixel + 0.5) / (double)count;
    for (int i = 0; i < NODES; i++) {
        basis[i] = self->node_weight[i];
        for (int j = 0; j < NODES; j++)
            basis[i] *= i == j ? 1 : u - self->node[j];
    }
}

/* `sums` is by rows of nodes. */
static void interpolate(const summation *self, tile t, const double *sums)
{
    const size_t width = t.end[0] - t.first[0], height = t.end[1] - t.first[1];
    for (size_t column = 0; column < width; column++)
        basis_at(self, column, width, self->basis + column * NODES);
    for (size_t row = 0; row < height; row++) {
        double basis[NODES], along[NODES] = {0};
        basis_at(self, row, height, basis);
        for (int k = 0; k < NODES * NODES; k++)
            along[k % NODES] += basis[k / NODES] * sums[k];
        double *value = self->image->value + (t.first[1] + row) * self->image->size[0] + t.first[0];
        for (size_t column = 0; column < width; column++)
            for (size_t i = 0; i < NODES; i++)
                value[column] += along[i] * self->basis[column * NODES + i];
    }
}

static void add_at_nodes(const summation *self, const double *lo, const double *side, sim_shot shot,
                         double *sums)
{
    for (int j = 0; j < NODES; j++) {
        const double rise = sim_square(lo[1] + self->node[j] * side[1] - shot.at.y);
        for (int i = 0; i < NODES; i++) {
            const double run = sim_square(lo[0] + self->node[i] * side[0] - shot.at.x);
            sums[j * NODES + i] += shot.weight * self->kernel->density(self->kernel, run + rise);
        }
    }
}

static void add_product_at_nodes(const summation *self, const double *lo, const double *side,
                                 sim_shot shot, double *sums)
{
    double across[NODES];
    for (int i = 0; i < NODES; i++)
        across[i] = factor_at(self->kernel, lo[0] + self->node[i] * side[0] - shot.at.x);
    for (int j = 0; j < NODES; j++) {
        const double up =
            shot.weight * factor_at(self->kernel, lo[1] + self->node[j] * side[1] - shot.at.y);
        for (int i = 0; i < NODES; i++)
            sums[j * NODES + i] += up * across[i];
    }
}

/* Adds by interpolation those of the shots from `first` on that are smooth over the tile, and
 * pushes the others that reach it. Sets `side` to the tile's width and height. */
static bool add_smooth_shots(summation *self, tile t, size_t first, double *side)
{
    const sim_kernel *kernel = self->kernel;
    double sums[NODES * NODES] = {0};
    sim_bounds box;
    for (int axis = 0; axis < 2; axis++) {
        box.lo[axis] = sim_image_coordinate(self->image, axis, (double)t.first[axis]);
        box.hi[axis] = sim_image_coordinate(self->image, axis, (double)t.end[axis]);
        side[axis] = box.hi[axis] - box.lo[axis];
    }
    const double least_gap = sim_square(sim_max(side[0], side[1])) - sim_square(kernel->core);
    bool any = false;
    for (size_t i = first, end = self->shots->size; i < end; i++) {
        const sim_shot shot = self->shots->at[i];
        const double gap = sim_squared_to_bounds(&box, shot.at),
                     span = sim_rect_farthest(&box, shot.at);
        if (gap > sim_square(self->reach))
            continue;
        if (kernel->flat ? span < sim_square(kernel->scale) : gap >= least_gap) {
            (self->product ? add_product_at_nodes : add_at_nodes)(self, box.lo, side, shot, sums);
            any = true;
        } else if (!SIM_PUSH(*self->shots, shot, self->err)) {
            return false;
        }
    }
    if (any)
        interpolate(self, t, sums);
    return true;
}

/* The most pixels of the image that one shot reaches. */
static double footprint(const summation *self)
{
    double pixels = 1;
    for (int axis = 0; axis < 2; axis++)
        pixels *= sim_min(2 * self->reach / sim_image_step(self->image, axis),
                          (double)self->image->size[axis]);
    return pixels;
}

/* Adds the shots on the stack from `first` on. */
static bool add(summation *self, tile t, size_t first)
{
    const size_t end = self->shots->size, size[] = {t.end[0] - t.first[0], t.end[1] - t.first[1]};
    if (end - first <= FEW_SHOTS || size[0] * size[1] <= FEW_PIXELS ||
        (self->product && footprint(self) <= PRODUCT_PIXELS)) {
        for (size_t i = first; i < end; i++)
            add_directly(self, t, self->shots->at[i]);
        return true;
    }
    if (end - first > 1000)
        sim_progress(self->err, "summing kernels near pixel %zu, %zu", t.first[0], t.first[1]);
    double side[2];
    if (!add_smooth_shots(self, t, first, side))
        return false;
    const int axis = size[0] == 1 || (size[1] > 1 && side[1] > side[0]);
    tile low = t, high = t;
    low.end[axis] = high.first[axis] = t.first[axis] + size[axis] / 2;
    const bool ok = add(self, low, end) && add(self, high, end);
    self->shots->size = end;
    return ok;
}

static void set_up(summation *self)
{
    const sim_kernel *kernel = self->kernel;
    self->reach = kernel->radius(kernel, 1e-17);
    if (isinf(kernel->density(kernel, 0))) {
        const double area = sim_image_step(self->image, 0) * sim_image_step(self->image, 1);
        self->cap_squared = area / SIM_PI;
        self->cap_density = (1 - kernel->tail(kernel, sqrt(self->cap_squared))) / area;
        self->reach = sim_max(self->reach, sqrt(self->cap_squared));
    }
    for (int i = 0; i < NODES; i++)
        self->node[i] = (1 - cos(SIM_PI * (i + 0.5) / NODES)) / 2;
    for (int i = 0; i < NODES; i++) {
        self->node_weight[i] = 1;
        for (int j = 0; j < NODES; j++)
            self->node_weight[i] /= i == j ? 1 : self->node[i] - self->node[j];
    }
}

sim_image *sim_shot_noise(const sim_kernel *kernel, sim_shots *shots, const sim_image *factor,
                          sim_error *err)
{
    const size_t *size = factor->size;
    const bool many = shots->size >= MANY_SHOTS;
    summation self = {kernel, .product = many && kernel->kind == SIM_THOMAS, .err = err};
    self.image = sim_image_new((double)size[0], (double)size[1], factor->lo, factor->hi, err);
    self.basis = self.image ? SIM_NEW(double, size[0] * NODES, err) : NULL;
    if (self.basis)
        set_up(&self);
    sim_shots fewer = {0};
    bool ok = self.basis && (!many || sim_shots_coarsen(shots, kernel, factor, &fewer, err));
    self.shots = fewer.size ? &fewer : shots;
    ok = ok && add(&self, (tile){{0, 0}, {size[0], size[1]}}, 0);
    free(fewer.at);
    free(self.basis);
    if (!ok) {
        free(self.image);
        return NULL;
    }
    for (size_t i = 0; i < sim_image_pixels(factor); i++) /* interpolation can dip below 0 */
        self.image->value[i] = sim_max(self.image->value[i], 0) * factor->value[i];
    return self.image;
}

void sim_shot_check_pixels(const sim_kernel *kernel, const sim_image *image, sim_error *err)
{
    const double step = sim_max(sim_image_step(image, 0), sim_image_step(image, 1));
    if (step > 2 * kernel->scale)
        sim_warn(err, "a pixel is %.3g across, too coarse for a scale of %.3g; raise `dim`", step,
                 kernel->scale);
}
