/* The neighbour grid against a search of every point. */
#include "geom/index/grid.h"
#include "geom/window/window.h"
#include "random/variates.h"
#include "support/check.h"

enum { POINTS = 300, SEARCHES = 40, MOST_DIM = 8 };

typedef struct {
    sim_rng rng;
    sim_window *window;
    sim_grid grid;
    bool on_lattice; /* which gives ties, duplicates, and points on the boundary */
    double point[POINTS][MOST_DIM];
    bool present[POINTS];
} trial;

/* Off a torus, some points lie outside the window. */
static void draw(trial *t, double *point)
{
    const double margin = t->grid.periodic ? 0 : 0.2;
    for (size_t axis = 0; axis < t->window->dim; axis++) {
        const double u = sim_uniform_in(&t->rng, -margin, 1 + margin);
        point[axis] =
            t->window->lo[axis] + t->grid.period[axis] * (t->on_lattice ? round(10 * u) / 10 : u);
    }
}

static double plain_squared(const trial *t, const double *a, const double *b)
{
    double squared = 0;
    for (size_t axis = 0; axis < t->window->dim; axis++) {
        const double gap = fabs(a[axis] - b[axis]);
        const double around = t->window->hi[axis] - t->window->lo[axis] - gap;
        squared += sim_square(t->grid.periodic ? fmin(gap, around) : gap);
    }
    return squared;
}

static void check_search(const trial *t, const double *centre, double radius, uint32_t except)
{
    bool found[POINTS] = {0};
    for (sim_near near = sim_grid_near(&t->grid, centre, radius); sim_near_next(&near);) {
        CHECK(!found[near.id], "point %u is found twice", near.id);
        CHECK(near.squared == plain_squared(t, centre, near.point), "a wrong distance");
        found[near.id] = true;
    }
    double nearest = INFINITY;
    for (uint32_t id = 0; id < POINTS; id++) {
        const double squared = t->present[id] ? plain_squared(t, centre, t->point[id]) : HUGE_VAL;
        CHECK(found[id] == (squared < radius * radius), "point %u at %g, radius %g, dimension %zu",
              id, sqrt(squared), radius, t->window->dim);
        nearest = id == except ? nearest : fmin(nearest, squared);
    }
    CHECK(sim_grid_nearest(&t->grid, centre, except) == nearest, "not the nearest");
}

static void check_searches(trial *t, double reach)
{
    const double radii[] = {reach, reach / 3, 2.5 * reach, t->grid.period[0] / 10, INFINITY};
    for (uint32_t i = 0; i < SEARCHES; i++) {
        double centre[MOST_DIM] = {0};
        draw(t, centre);
        check_search(t, i % 2 ? centre : t->point[i], radii[i % SIM_COUNT(radii)],
                     i % 2 ? SIM_NO_ID : i);
    }
}

static void load(trial *t, size_t count)
{
    sim_block block = {0};
    MUST(sim_block_reset(&block, t->window->dim, &check_error));
    for (size_t id = 0; id < POINTS; id++) {
        draw(t, t->point[id]);
        t->present[id] = id < count;
        MUST(sim_block_push(&block, t->point[id], &check_error));
    }
    MUST(sim_grid_load(&t->grid, sim_rows_slice(sim_rows_from(&block, 0), 0, count), &check_error));
    sim_block_free(&block);
}

static void churn(trial *t)
{
    for (size_t step = 0; step < (size_t)3 * POINTS; step++) {
        const uint32_t id = (uint32_t)sim_uniform_below(&t->rng, POINTS);
        if (t->present[id])
            sim_grid_remove(&t->grid, id, t->point[id]);
        else {
            draw(t, t->point[id]);
            MUST(sim_grid_insert(&t->grid, id, t->point[id], &check_error));
        }
        t->present[id] ^= true;
    }
}

static void check_window(sim_window *window)
{
    MUST(window);
    const double width = window->hi[0] - window->lo[0];
    const double reaches[] = {0, width / 500, width / 10, width * 0.4, width * 3, INFINITY};
    const size_t counts[] = {POINTS, 1, POINTS, 0, 7};
    trial t = {.rng = sim_stream(sim_key_root(1, "grid")), .window = window};
    for (size_t i = 0; i < 4 * SIM_COUNT(reaches); i++) {
        const double reach = reaches[i / 4];
        t.on_lattice = i & 2;
        MUST(sim_grid_init_uneven(&t.grid, sim_window_domain(window), reach, i % 3 ? POINTS : 5,
                                  i % 7 ? 1 : 500, i & 1, &check_error));
        load(&t, counts[i % SIM_COUNT(counts)]);
        check_searches(&t, reach);
        churn(&t);
        check_searches(&t, reach);
        sim_grid_free(&t.grid);
    }
    sim_window_release(window);
}

/* A thin strip along the diagonal of its frame. */
static sim_window *strip(void)
{
    const sim_point corners[] = {{0, 0}, {1e-4, 0}, {1, 1}, {1 - 1e-4, 1}};
    sim_shape shape = {0};
    MUST(sim_shape_add_ring(&shape, corners, SIM_COUNT(corners), false, &check_error));
    return sim_window_polygon(&shape, false, &check_error);
}

static void check_spread(sim_window *window)
{
    enum { MANY = 10000 };
    sim_grid grid;
    sim_block block = {0};
    sim_rng rng = sim_stream(sim_key_root(1, "spread"));
    MUST(window && sim_block_reset(&block, 2, &check_error) &&
         sim_window_sample(window, &rng, MANY, &block, &check_error) &&
         sim_grid_init(&grid, sim_window_domain(window), 0, MANY, false, &check_error) &&
         sim_grid_load(&grid, sim_rows_from(&block, 0), &check_error));
    for (size_t i = 0; i < grid.cell_count; i++)
        CHECK(grid.cells[i].size < 16, "%u points share a cell", grid.cells[i].size);
    sim_grid_free(&grid);
    sim_block_free(&block);
    sim_window_release(window);
}

int main(void)
{
    const double lo[MOST_DIM] = {-1, -0.3, 0, 5, 0, 0, 0, 0};
    const double hi[MOST_DIM] = {0, 0.7, 2, 6, 1, 1, 0.1, 0.1};
    for (size_t dim = 2; dim <= MOST_DIM; dim += 1 + dim / 4)
        check_window(sim_window_box(dim, lo, hi, &check_error));
    check_window(sim_window_box(2, (double[]){5e5, 6.2e6}, (double[]){5e5 + 0.7, 6.2e6 + 0.7},
                                &check_error));
    check_window(sim_window_box(2, (double[]){0, 0}, (double[]){1e6, 1e-3}, &check_error));
    check_window(sim_window_box(2, (double[]){0, 0}, (double[]){1e-3, 1e6}, &check_error));
    check_window(strip());
    check_spread(strip());
    return 0;
}
