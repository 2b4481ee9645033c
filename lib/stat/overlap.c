/* A tile has 4 by 4 cells. If every other one of its exact values is enough to predict the rest, it
 * is smooth; if not, it is split into quarters. A narrow window's covariance has sharp ridges,
 * which no tile is small enough to make smooth, so splitting also stops when it grows too dear. A
 * simple window's shifts on those ridges are then worked out one by one. */
#include "stat/overlap.h"

enum { CELLS = 4, NEAR_CELLS = 16, MOST_ROWS = 32, MOST_DEPTH = 24 };

/* Errors of prediction, as shares of the value. Interpolation among all of a tile's values is
 * several times better. */
#define SMALL_ERROR 1e-3
#define LARGE_ERROR 0.04
/* Amounts of work, in the units of sim_set_covariance_at: for all the tiles of one size, for the
 * largest tiles, and for one shift of a simple window. */
#define WORK_OF_A_LEVEL 1e6
#define WORK_OF_THE_TOP 1e6
#define LITTLE_WORK 200

typedef enum { QUADRATIC, BILINEAR, SPLIT, EXACT } tile_kind;

typedef struct sim_overlap_tile tile;
struct sim_overlap_tile {
    tile_kind kind;
    _Atomic(tile *) quarters[4];
    double share[CELLS + 1][CELLS + 1]; /* by rows */
};

/* A mask's covariance is bilinear between shifts of whole pixels, so its cells are made a power of
 * two pixels wide. */
static void fit_to_pixels(sim_overlap *overlap)
{
    const sim_image *mask = overlap->window->mask;
    const double step[] = {sim_image_step(mask, 0), sim_image_step(mask, 1)};
    double pixels = CELLS;
    while (pixels * sim_min(step[0], step[1]) < overlap->side[0])
        pixels *= 2;
    for (int axis = 0; axis < 2; axis++)
        overlap->side[axis] = pixels * step[axis];
}

bool sim_overlap_init(sim_overlap *overlap, const sim_boundary *boundary, double reach,
                      sim_error *err)
{
    const sim_window *window = overlap->window = boundary->window;
    if (window->kind == SIM_BOX || window->kind == SIM_DISC)
        return true;
    double perimeter = 0;
    for (size_t i = 0; i < boundary->edges.size; i++)
        perimeter += boundary->edges.at[i].length;
    overlap->width = 2 * window->area / perimeter;
    const double extent = sim_max(window->hi[0] - window->lo[0], window->hi[1] - window->lo[1]);
    const double rows = sqrt(WORK_OF_THE_TOP / (double)boundary->edges.size) / CELLS;
    overlap->rows = (size_t)sim_clamp(rows, 2, MOST_ROWS);
    overlap->side[0] = overlap->side[1] =
        sim_clamp(reach, 1e-9 * extent, extent) / (double)overlap->rows;
    if (window->kind == SIM_MASK)
        fit_to_pixels(overlap);
    overlap->tiles = SIM_NEW(_Atomic(tile *), 2 * overlap->rows * overlap->rows, err);
    return overlap->tiles && sim_set_covariance_init(&overlap->exact, boundary, err);
}

static void free_tiles(_Atomic(tile *) *tiles, size_t count)
{
    for (size_t i = 0; i < count; i++) {
        tile *doomed = tiles[i];
        if (doomed)
            free_tiles(doomed->quarters, SIM_COUNT(doomed->quarters));
        free(doomed);
    }
}

void sim_overlap_free(sim_overlap *overlap)
{
    if (overlap->tiles)
        free_tiles(overlap->tiles, 2 * overlap->rows * overlap->rows);
    free(overlap->tiles);
    sim_set_covariance_free(&overlap->exact);
}

/* The parabola through three values, at t from 0 to 2; or if not `curved`, the broken line. */
static double through(double a, double b, double c, double t, bool curved)
{
    return a + t * (b - a) + (a - 2 * b + c) * (curved ? t * (t - 1) / 2 : sim_max(t - 1, 0));
}

/* Interpolates among three rows and columns of a tile, `stride` apart, from row j and column i. */
static inline double interpolate(const tile *self, size_t i, size_t j, size_t stride, sim_point t)
{
    const bool curved = self->kind != BILINEAR;
    double along[3];
    for (size_t k = 0; k < 3; k++) {
        const double *row = &self->share[j + k * stride][i];
        along[k] = through(row[0], row[stride], row[2 * stride], t.x, curved);
    }
    return through(along[0], along[1], along[2], t.y, curved);
}

/* The worst error of predicting the tile from its even rows and columns, as a share of the value.
 * Values near the cap on weights count for less. */
static double roughness(const tile *self)
{
    double worst = 0;
    for (size_t j = 0; j <= CELLS; j++)
        for (size_t i = 0; i <= CELLS; i++) {
            const double guess =
                interpolate(self, 0, 0, 2, (sim_point){(double)i / 2, (double)j / 2});
            const double share = self->share[j][i];
            worst = sim_max(worst, fabs(guess - share) / sim_max(share, 5 / SIM_MOST_WEIGHT));
        }
    return worst;
}

/* `work` is the mean for one of the tile's values, and `cells` is how many of its cells would reach
 * from no shift to it. */
static tile_kind judge(const sim_overlap *overlap, const tile *self, int depth, double work,
                       double cells)
{
    const sim_window *window = overlap->window;
    const double spacing = ldexp(overlap->side[0] / CELLS, -depth), error = roughness(self);
    if (window->kind == SIM_MASK && spacing < 1.5 * sim_image_step(window->mask, 0))
        return BILINEAR;
    /* Values that are far apart may miss a ridge, which matters most where the rest are low. */
    const bool sparse = spacing > 2 * overlap->width;
    const bool low = self->share[CELLS / 2][CELLS / 2] < 2 / SIM_MOST_WEIGHT;
    const double expense = work * sim_square(cells + NEAR_CELLS) / WORK_OF_A_LEVEL;
    if (!sparse && error <= SMALL_ERROR)
        return QUADRATIC;
    if (work <= LITTLE_WORK && window->kind != SIM_MASK)
        return expense > 1 || depth == MOST_DEPTH ? EXACT : SPLIT;
    const bool split = (sparse && (low || expense <= 10)) ||
                       error > sim_min(SMALL_ERROR * sqrt(sim_max(expense, 1)), LARGE_ERROR);
    return split && depth < MOST_DEPTH ? SPLIT : QUADRATIC;
}

/* Makes the tile that holds a place, which is in units of the largest tiles, unless another thread
 * gets there first. A quarter takes every other value from its parent. */
static tile *make_tile(const sim_overlap *overlap, _Atomic(tile *) *home, const tile *parent,
                       sim_point place, int depth, sim_error *err)
{
    tile *self = SIM_NEW(tile, 1, err), *rival = NULL;
    if (!self)
        return NULL;
    const size_t column = (size_t)ldexp(place.x, depth), row = (size_t)ldexp(place.y, depth);
    const double left = CELLS * ((double)column - ldexp((double)overlap->rows, depth));
    const double bottom = CELLS * (double)row, cell = ldexp(1.0 / CELLS, -depth);
    double work = 0, count = 0;
    for (size_t j = 0; j <= CELLS; j++)
        for (size_t i = 0; i <= CELLS; i++) {
            const sim_point shift = {(left + (double)i) * cell * overlap->side[0],
                                     (bottom + (double)j) * cell * overlap->side[1]};
            const bool known = parent && i % 2 == 0 && j % 2 == 0;
            self->share[j][i] =
                known ? parent->share[(row % 2 * CELLS + j) / 2][(column % 2 * CELLS + i) / 2]
                      : sim_set_covariance_at(&overlap->exact, shift, &work);
            count += !known;
        }
    self->kind = judge(overlap, self, depth, work / count, hypot(left, bottom));
    if (atomic_compare_exchange_strong(home, &rival, self))
        return self;
    free(self);
    return rival;
}

/* The share at a place, in units of the largest tiles; or NaN if there is no memory. */
static double look_up(const sim_overlap *overlap, sim_point place, sim_point shift, sim_error *err)
{
    int64_t column = (int64_t)place.x, row = (int64_t)place.y;
    _Atomic(tile *) *home = &overlap->tiles[row * 2 * (int64_t)overlap->rows + column];
    double x = place.x, y = place.y, work = 0;
    tile *self = NULL;
    for (int depth = 0;; depth++) {
        tile *next = atomic_load_explicit(home, memory_order_acquire);
        if (!(self = next ? next : make_tile(overlap, home, self, place, depth, err)))
            return NAN;
        if (self->kind != SPLIT)
            break;
        column = (int64_t)(x *= 2);
        row = (int64_t)(y *= 2);
        home = &self->quarters[2 * (row & 1) + (column & 1)];
    }
    if (self->kind == EXACT)
        return sim_set_covariance_at(&overlap->exact, shift, &work);
    column = (int64_t)(x *= 2);
    row = (int64_t)(y *= 2);
    return interpolate(self, 2 * (size_t)(column & 1), 2 * (size_t)(row & 1), 1,
                       (sim_point){2 * (x - (double)column), 2 * (y - (double)row)});
}

/* A shift and its opposite have the same share, so only those upwards have tiles. */
static bool share_in_tiles(const sim_overlap *overlap, sim_batch *batch, sim_error *err)
{
    const double rows = (double)overlap->rows, last = 1 - 0x1p-50;
    const double density[] = {1 / overlap->side[0], 1 / overlap->side[1]};
    for (size_t i = 0; i < batch->count; i++) {
        const sim_point shift = {batch->x[i] - batch->centre.x, batch->y[i] - batch->centre.y};
        const sim_point place = {
            sim_clamp(rows + shift.x * copysign(density[0], shift.y), 0, 2 * rows * last),
            sim_min(fabs(shift.y) * density[1], rows * last)};
        if (isnan(batch->weight[i] = look_up(overlap, place, shift, err)))
            return false;
    }
    return true;
}

static void share_in_box(const sim_window *box, sim_batch *batch)
{
    const double width = box->hi[0] - box->lo[0], height = box->hi[1] - box->lo[1];
    const sim_point centre = batch->centre;
    for (size_t i = 0; i < batch->count; i++)
        batch->weight[i] = (1 - fabs(batch->x[i] - centre.x) / width) *
                           (1 - fabs(batch->y[i] - centre.y) / height);
    for (size_t i = 0; box->dim == 3 && i < batch->count; i++)
        batch->weight[i] *= 1 - fabs(batch->z[i] - batch->centre_z) / (box->hi[2] - box->lo[2]);
}

static void share_in_disc(const sim_window *disc, sim_batch *batch)
{
    for (size_t i = 0; i < batch->count; i++) {
        const double half = sim_min(batch->distance[i] / (2 * disc->radius), 1);
        batch->weight[i] = (acos(half) - half * sqrt(1 - half * half)) * (2 / SIM_PI);
    }
}

bool sim_overlap_weigh(const sim_overlap *overlap, sim_batch *batch, sim_error *err)
{
    if (overlap->window->kind == SIM_BOX)
        share_in_box(overlap->window, batch);
    else if (overlap->window->kind == SIM_DISC)
        share_in_disc(overlap->window, batch);
    else if (!share_in_tiles(overlap, batch, err))
        return false;
    sim_batch_shares_to_weights(batch);
    return true;
}
