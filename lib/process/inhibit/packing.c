/* Sequential inhibition by plain rejection, and bounds on how many points a window can hold. */
#include "process/inhibit/packing.h"

#include "geom/ball.h"

enum { BATCH = 256, BATCHES_A_REPORT = 4096, CACHED_POINTS = 1 << 14, LOOK_AHEAD = 8 };

bool sim_packing_init_grid(const sim_packing *packing, double count, sim_grid *grid, sim_error *err)
{
    const sim_majorant *majorant = packing->majorant;
    const double peak_to_mean = majorant->peak / majorant->mass * majorant->window->area;
    count = sim_clamp(count, 1, sim_max(packing->expected, 1));
    /* A few of the points may still be close together, so their cells are no larger. */
    const double crowding = peak_to_mean * packing->expected / count;
    return sim_grid_init_uneven(grid, sim_window_domain(majorant->window), packing->r, count,
                                crowding, packing->periodic, err);
}

bool sim_packing_append(sim_packing *packing, const double *point, sim_error *err)
{
    sim_block *points = packing->points;
    if (!sim_block_reserve(points, 1, err))
        return false;
    for (size_t c = 0; c < points->width; c++)
        points->column[c][points->rows] = c < packing->grid.dim ? point[c] : (double)NAN;
    points->rows++;
    return true;
}

/* Proposes the points in turn, `dim` coordinates each, until the packing is done. */
static bool offer(sim_packing *packing, const double *points, size_t count, sim_error *err)
{
    sim_grid *grid = &packing->grid;
    const size_t ahead = LOOK_AHEAD * grid->dim, end = count * grid->dim;
    for (size_t at = 0; at < end && !sim_packing_done(packing); at += grid->dim) {
        if (packing->points->rows > CACHED_POINTS && at + 2 * ahead < end) {
            sim_grid_prefetch(grid, points + at + 2 * ahead, packing->r, false);
            sim_grid_prefetch(grid, points + at + ahead, packing->r, true);
        }
        packing->rejected =
            sim_grid_any_near(grid, points + at, packing->r) ? packing->rejected + 1 : 0;
        if (packing->rejected == 0 &&
            !(sim_grid_insert(grid, (uint32_t)packing->points->rows, points + at, err) &&
              sim_packing_append(packing, points + at, err)))
            return false;
    }
    return true;
}

static const double *interleave(const sim_block *batch, double *points)
{
    for (size_t axis = 0; axis < batch->width; axis++)
        for (size_t i = 0; i < batch->rows; i++)
            points[i * batch->width + axis] = batch->column[axis][i];
    return points;
}

bool sim_packing_by_rejection(sim_packing *packing, sim_error *err)
{
    sim_block batch = {0};
    double *points = SIM_NEW(double, BATCH * packing->grid.dim, err);
    bool ok = points;
    for (size_t round = 1; ok && !sim_packing_done(packing); round++) {
        ok = sim_block_reset(&batch, packing->grid.dim, err) &&
             sim_majorant_sample(packing->majorant, &packing->rng, BATCH, &batch, err) &&
             offer(packing, interleave(&batch, points), BATCH, err);
        if (round % BATCHES_A_REPORT == 0)
            sim_progress(err, "%zu points placed", packing->points->rows);
    }
    sim_block_free(&batch);
    free(points);
    return ok;
}

/* The area of a polygon grown by a distance, by Steiner's formula, which is an upper bound for
 * rings that are not convex. */
static double dilated_polygon_area(const sim_window *window, double distance)
{
    const sim_shape *shape = &window->shape;
    double area = window->area;
    for (size_t k = 0; k < shape->rings.size; k++) {
        const sim_point *v = shape->vertices.at + shape->rings.at[k].first;
        for (size_t i = 0, j = shape->rings.at[k].size - 1; i < shape->rings.at[k].size; j = i++)
            area += distance * hypot(v[i].x - v[j].x, v[i].y - v[j].y);
        area += sim_ball_volume(2, distance);
    }
    return area;
}

/* A bound on the area of a mask grown by a distance: the sum over its pieces, which are
 * rectangles. */
static double dilated_mask_area(const sim_window *window, double distance)
{
    double area = 0;
    for (size_t i = 0; i < window->pieces.size; i++)
        area += (window->pieces.at[i].bottom + 2 * distance) *
                (window->pieces.at[i].height + 2 * distance);
    return area;
}

double sim_packing_dilated_volume(const sim_window *window, double r, bool periodic)
{
    double frame = 1;
    for (size_t axis = 0; axis < window->dim; axis++) {
        const double side = window->hi[axis] - window->lo[axis];
        frame *= periodic && side >= r ? side : side + r;
    }
    switch (window->kind) {
    case SIM_DISC:
        return sim_ball_volume(2, window->radius + r / 2);
    case SIM_POLYGON:
        return sim_min(frame, dilated_polygon_area(window, r / 2));
    case SIM_MASK:
        return sim_min(frame, dilated_mask_area(window, r / 2));
    default:
        return frame;
    }
}

/* A convex set of area A and perimeter P holds at most 2A / (sqrt(3) r^2) + P / (2r) + 1 points
 * (Oler 1961). */
double sim_packing_limit(const sim_window *window, double r, bool periodic)
{
    const double by_volume =
        sim_packing_dilated_volume(window, r, periodic) / sim_ball_volume(window->dim, r / 2);
    const double across = (window->hi[0] - window->lo[0]) / r;
    const double up = (window->hi[1] - window->lo[1]) / r;
    const double by_frame = 2 / sqrt(3) * across * up + across + up + 1;
    return floor(window->dim > 2 ? by_volume : sim_min(by_volume, by_frame));
}
