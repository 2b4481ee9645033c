/* Clipped segments, tiles, their index and their unions, against GEOS and plain searches. Windows
 * and sites lie on a coarse lattice, so that edges and vertices coincide all the time. */
#include "geom/index/tile_index.h"
#include "geom/polygon/geos.h"
#include "geom/window/derive.h"
#include "process/tessellation/lines.h"
#include "process/tessellation/tessellation.h"
#include "random/variates.h"
#include "support/check.h"

enum { ROUNDS = 90, SIDE = 6 };

static sim_rng rng;
static sim_geos geos;
static long current;
static double origin, unit; /* of the lattice */

static double lattice(double steps)
{
    return origin + unit * steps;
}

static double any_steps(int count)
{
    return (double)sim_uniform_below(&rng, (uint64_t)count + 1);
}

static sim_window *random_mask(void)
{
    sim_image *image = sim_image_new(SIDE, SIDE, (const double[]){origin, origin},
                                     (const double[]){lattice(SIDE), lattice(SIDE)}, &check_error);
    MUST(image);
    for (size_t i = 1; i < sim_image_pixels(image); i++)
        image->value[i] = sim_uniform(&rng) < 0.65 ? 0 : NAN;
    sim_window *window = sim_window_mask(image, &check_error);
    free(image);
    return window;
}

/* Halves of the lattice's squares, united by GEOS. */
static sim_window *random_polygon(void)
{
    sim_shape shape = {0};
    for (int i = 0; i < SIDE * SIDE; i++) {
        const int row = i / SIDE, column = i % SIDE, turn = (int)any_steps(1);
        const double x[] = {column, column + 1, column + 1, column},
                     y[] = {row, row, row + 1, row + 1};
        for (int half = 0; half < 2; half++) {
            if (i > 0 && sim_uniform(&rng) > 0.75)
                continue;
            for (int k = turn + 2 * half; k < turn + 2 * half + 3; k++)
                MUST(sim_shape_vertex(&shape, lattice(x[k % 4]), lattice(y[k % 4]), &check_error));
            MUST(sim_shape_close(&shape, false, &check_error));
        }
    }
    return sim_window_polygon(&shape, false, &check_error);
}

static double tolerance(const sim_window *window)
{
    return 1000 * window->slack * unit;
}

static void check_valid(const sim_shape *shape, const char *what)
{
    GEOSGeometry *geometry = sim_geos_multipolygon(&geos, shape, &check_error);
    MUST(geometry);
    CHECK(GEOSisValid_r(geos.context, geometry) == 1, "round %ld: %s is not valid", current, what);
    GEOS(&geos, Geom_destroy, geometry);
}

static void check_segments(const sim_window *window)
{
    sim_clipper clipper;
    sim_pieces pieces = {0};
    MUST(sim_clipper_init(&clipper, window, &check_error));
    for (int n = 0; n < 40; n++) {
        const sim_segment s = {{lattice(any_steps(8) - 1), lattice(any_steps(8) - 1)},
                               {lattice(any_steps(8) - 1), lattice(any_steps(8) - 1)}};
        MUST(sim_clip_segment(&clipper, s, &pieces, &check_error));
        for (int i = 0; i < 50; i++) {
            const double t = (i + 0.31831) / 50;
            const sim_point p = {s.a.x + t * (s.b.x - s.a.x), s.a.y + t * (s.b.y - s.a.y)};
            const sim_bounds spot = sim_bounds_grow(sim_bounds_between(p, p), window->slack);
            int covered = 0;
            for (size_t k = 0; k < pieces.inside.size; k++) {
                const sim_segment piece = pieces.inside.at[k];
                const sim_bounds box = sim_bounds_between(piece.a, piece.b);
                covered += sim_bounds_intersect(&box, &spot);
                CHECK(sim_window_contains(window, piece.a.x, piece.a.y) &&
                          sim_window_contains(window, piece.b.x, piece.b.y),
                      "round %ld: a piece ends outside", current);
            }
            CHECK(covered == sim_window_contains(window, p.x, p.y),
                  "round %ld: %d pieces hold (%g, %g)", current, covered, p.x, p.y);
        }
    }
    sim_pieces_free(&pieces);
    sim_clipper_free(&clipper);
}

static size_t nearest_site(const sim_block *sites, sim_point p)
{
    size_t best = 0;
    for (size_t i = 1; i < sites->rows; i++)
        if (hypot(sites->column[0][i] - p.x, sites->column[1][i] - p.y) <
            hypot(sites->column[0][best] - p.x, sites->column[1][best] - p.y))
            best = i;
    return best;
}

/* Each point of the window is in just one tile, which the index finds, and others are in none. */
static void check_points(const sim_record *record)
{
    sim_tile_index index;
    MUST(sim_tile_index_init(&index, record->tiles.at, record->tiles.size, &check_error));
    for (int n = 0; n < 200; n++) {
        const sim_point p = {lattice(SIDE * sim_uniform(&rng)), lattice(SIDE * sim_uniform(&rng))};
        size_t holder = SIZE_MAX, holders = 0;
        for (size_t i = 0; i < record->tiles.size; i++)
            if (sim_shape_contains(&record->tiles.at[i], p, 0)) {
                holder = i;
                holders++;
            }
        CHECK(holders == sim_window_contains(record->window, p.x, p.y) &&
                  holder == sim_tile_at(&index, p.x, p.y),
              "round %ld: %zu tiles hold (%g, %g)", current, holders, p.x, p.y);
        if (holders && sim_record_column(record, "site_x") == 0)
            CHECK(holder == nearest_site(&record->rows, p), "round %ld: another site is nearer",
                  current);
    }
    sim_tile_index_free(&index);
}

/* The union of all the tiles has the window's rings, with no cracks; that of some has their area.
 */
static void check_unions(const sim_record *record, const sim_shape *outline)
{
    sim_window *whole = sim_window_of_tiles(record->tiles.at, record->tiles.size, &check_error);
    MUST(whole);
    CHECK(whole->kind == SIM_BOX || whole->shape.rings.size == outline->rings.size,
          "round %ld: %zu rings, not %zu", current, whole->shape.rings.size, outline->rings.size);
    sim_window_release(whole);
    sim_shape *chosen = SIM_NEW(sim_shape, record->tiles.size, &check_error);
    MUST(chosen);
    size_t count = 0;
    double area = 0;
    for (size_t i = 0; i < record->tiles.size; i++)
        if (i == 0 || sim_uniform(&rng) < 0.6) {
            chosen[count++] = record->tiles.at[i];
            area += sim_shape_area(&record->tiles.at[i]);
        }
    sim_window *part = sim_window_of_tiles(chosen, count, &check_error);
    MUST(part);
    CHECK(fabs(part->area - area) < tolerance(part), "round %ld: a union's area", current);
    sim_window_release(part);
    free(chosen);
}

static void check_model(sim_model *model, const sim_record *input, const sim_shape *outline)
{
    MUST(model);
    sim_draw draw = {.key = sim_key_root((uint64_t)current, "tiles"), .threads = 1, .input = input};
    MUST(sim_draw_begin(model, &draw, &check_error));
    const sim_record *record = &draw.result;
    double area = 0;
    for (size_t i = 0; i < record->tiles.size; i++) {
        check_valid(&record->tiles.at[i], "a tile");
        area += sim_shape_area(&record->tiles.at[i]);
    }
    CHECK(fabs(area - record->window->area) < tolerance(record->window),
          "round %ld: the tiles' area is %.17g, not %.17g", current, area, record->window->area);
    check_points(record);
    check_unions(record, outline);
    sim_draw_end(model, &draw);
    sim_model_free(model);
}

static void check_tessellations(sim_window *window)
{
    sim_shape outline = {0};
    MUST(sim_window_outline(window, &outline, &check_error));
    check_valid(&outline, "the outline");
    sim_record sites = {0};
    MUST(sim_record_start(&sites, SIM_POINTS, 2, window, &check_error) &&
         sim_block_reset(&sites.rows, 2, &check_error));
    for (int n = 1 + (int)any_steps(25); n > 0; n--)
        MUST(sim_block_push_xy(&sites.rows, lattice(any_steps(SIDE)), lattice(any_steps(SIDE)),
                               &check_error));
    const double grid[] = {1 + any_steps(5), 1 + any_steps(5)};
    check_model(sim_quadrat_model(grid, window, &check_error), NULL, &outline);
    check_model(sim_dirichlet_model(&sites, window, &check_error), &sites, &outline);
    check_model(sim_line_tessellation_model(0.4 / unit, false, window, &check_error), NULL,
                &outline);
    sim_record_free(&sites);
    sim_shape_free(&outline);
}

int main(int argc, char **argv)
{
    MUST(sim_geos_open(&geos, &check_error));
    const long rounds = argc > 1 ? strtol(argv[1], NULL, 10) : ROUNDS;
    for (current = 0; current < rounds; current++) {
        rng = sim_stream(sim_key_root((uint64_t)current, "windows"));
        origin = current % 3 == 2 ? 5e6 : 0;
        unit = current % 3 == 0 ? 1 : 0.1;
        sim_window *window = current % 2 ? random_mask() : random_polygon();
        MUST(window);
        check_segments(window);
        check_tessellations(window);
        sim_window_release(window);
    }
    sim_geos_close(&geos);
    return 0;
}
