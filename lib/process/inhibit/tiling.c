#include "process/inhibit/tiling.h"

#include "random/variates.h"

enum {
    MAX_LOAD = 4096,   /* a tile of this many points stays in the cache */
    MIN_LOAD = 64,     /* a tile of this many points hardly repays its set-up */
    LEAST_MARGINS = 4, /* a tile's side is at least this many margins */
    MOST_WASTE = 2,    /* the most area that the tiles should have, as a multiple of the window's */
    MOST_CUT_AXES = 3, /* as a tile draws from 3^axes streams */
    MOST_ALONG = 1 << 26,
};

static double side_of(const sim_tiling *tiling, size_t axis)
{
    return (tiling->window->hi[axis] - tiling->window->lo[axis]) / (double)tiling->count[axis];
}

static double edge(const sim_tiling *tiling, size_t axis, uint64_t place)
{
    return place == tiling->count[axis]
               ? tiling->window->hi[axis]
               : tiling->window->lo[axis] + (double)place * side_of(tiling, axis);
}

static size_t place_of(const sim_tiling *tiling, size_t axis, double value)
{
    return sim_bin((value - tiling->window->lo[axis]) / side_of(tiling, axis), tiling->count[axis]);
}

/* Adds the tiles that one piece of the window meets to tiling->met. */
static bool meet_piece(sim_tiling *tiling, const sim_trapezoid *piece, sim_error *err)
{
    const double slack = tiling->window->slack;
    const size_t last_row = place_of(tiling, 1, piece->y + piece->height + slack);
    for (size_t row = place_of(tiling, 1, piece->y - slack); row <= last_row; row++) {
        const sim_trapezoid band = sim_trapezoid_band(
            piece, sim_clamp((edge(tiling, 1, row) - piece->y) / piece->height, 0, 1),
            sim_clamp((edge(tiling, 1, row + 1) - piece->y) / piece->height, 0, 1));
        double lo[2], hi[2];
        sim_trapezoid_bounds(&band, lo, hi);
        const size_t last = place_of(tiling, 0, hi[0] + slack);
        for (size_t column = place_of(tiling, 0, lo[0] - slack); column <= last; column++)
            if (sim_levels_add(&tiling->met, (double)(row * tiling->count[0] + column), err) ==
                SIM_NONE)
                return false;
    }
    return true;
}

static bool find_tiles(sim_tiling *tiling, sim_error *err)
{
    const sim_window *window = tiling->window;
    tiling->tiles = 1;
    for (size_t axis = 0; axis < window->dim; axis++)
        tiling->tiles *= tiling->count[axis];
    if (window->kind == SIM_BOX)
        return true;
    sim_levels_free(&tiling->met);
    for (size_t i = 0; i < window->pieces.size; i++)
        if (!meet_piece(tiling, &window->pieces.at[i], err))
            return false;
    tiling->tiles = tiling->met.cells.size;
    return true;
}

/* A tile's volume, with `margin` added on the axes that are cut, and the overhang on the others. */
static double tile_volume(const sim_tiling *tiling, double margin)
{
    double volume = 1;
    for (size_t axis = 0; axis < tiling->window->dim; axis++)
        volume *= side_of(tiling, axis) + 2 * (tiling->count[axis] > 1 ? margin : tiling->overhang);
    return volume;
}

/* Halves the tiles along their longest side that allows it. */
static bool halve(sim_tiling *tiling)
{
    size_t cut = 0, best = SIZE_MAX;
    for (size_t axis = 0; axis < tiling->window->dim; axis++)
        cut += tiling->count[axis] > 1;
    double longest = 2 * LEAST_MARGINS * tiling->margin;
    for (size_t axis = 0; axis < tiling->window->dim; axis++)
        if (side_of(tiling, axis) > longest && tiling->count[axis] < MOST_ALONG &&
            (tiling->count[axis] > 1 || cut < MOST_CUT_AXES)) {
            longest = side_of(tiling, axis);
            best = axis;
        }
    if (best != SIZE_MAX)
        tiling->count[best] *= 2;
    return best != SIZE_MAX;
}

static bool worth_halving(const sim_tiling *tiling)
{
    const double volume = tile_volume(tiling, 0), load = tiling->intensity * volume;
    return load > MAX_LOAD || (load > MIN_LOAD && tiling->window->kind != SIM_BOX &&
                               (double)tiling->tiles * volume > MOST_WASTE * tiling->window->area);
}

bool sim_tiling_plan(sim_tiling *tiling, sim_error *err)
{
    for (size_t axis = 0; axis < tiling->window->dim; axis++)
        tiling->count[axis] = 1;
    do {
        if (!find_tiles(tiling, err))
            return false;
    } while (worth_halving(tiling) && halve(tiling));
    tiling->load = tiling->intensity * tile_volume(tiling, tiling->margin);
    return true;
}

void sim_tiling_free(sim_tiling *tiling)
{
    sim_levels_free(&tiling->met);
}

void sim_tiling_tile(const sim_tiling *tiling, size_t index, sim_tile *tile)
{
    uint64_t number =
        tiling->window->kind == SIM_BOX ? index : (uint64_t)tiling->met.cells.at[index];
    for (size_t axis = 0; axis < tiling->window->dim; axis++) {
        tile->place[axis] = number % tiling->count[axis];
        tile->lo[axis] = edge(tiling, axis, tile->place[axis]);
        tile->hi[axis] = edge(tiling, axis, tile->place[axis] + 1);
        number /= tiling->count[axis];
    }
}

/* Where a band begins. Band 2i is the seam on edge i, and band 2i + 1 the interior of tile i. */
static double band_start(const sim_tiling *tiling, size_t axis, uint64_t band)
{
    const double overhang = tiling->periodic ? sim_tiling_margin(tiling, axis) : tiling->overhang;
    return sim_clamp(edge(tiling, axis, band / 2) + (band % 2 ? tiling->margin : -tiling->margin),
                     tiling->window->lo[axis] - overhang, tiling->window->hi[axis] + overhang);
}

/* Draws the Poisson points in one product of bands. The digits of `choice` in base 3 choose a band
 * on each axis that is cut. */
static bool draw_patch(const sim_tiling *tiling, const sim_tile *tile, size_t choice, sim_key key,
                       sim_block *out, sim_error *err)
{
    const size_t dim = tiling->window->dim;
    double lo[SIM_MAX_DIM], hi[SIM_MAX_DIM], mean = tiling->intensity;
    for (size_t axis = 0; axis < dim; axis++) {
        const bool cut = tiling->count[axis] > 1;
        const uint64_t band = cut ? 2 * tile->place[axis] + choice % 3 : 0;
        choice /= cut ? 3 : 1;
        key = sim_key_with(key, tiling->periodic ? band % (2 * tiling->count[axis]) : band);
        lo[axis] = band_start(tiling, axis, band);
        hi[axis] = band_start(tiling, axis, cut ? band + 1 : 3);
        mean *= hi[axis] - lo[axis];
    }
    sim_rng rng = sim_stream(key);
    const size_t count = (size_t)sim_poisson(&rng, mean);
    if (!sim_block_reserve(out, count, err))
        return false;
    for (size_t c = 0; c < out->width; c++)
        sim_uniform_fill(&rng, c < dim ? lo[c] : 0, c < dim ? hi[c] : 1, out->column[c] + out->rows,
                         count);
    out->rows += count;
    return true;
}

bool sim_tiling_draw(const sim_tiling *tiling, const sim_tile *tile, sim_key key, sim_block *out,
                     sim_error *err)
{
    size_t patches = 1;
    for (size_t axis = 0; axis < tiling->window->dim; axis++)
        patches *= tiling->count[axis] > 1 ? 3 : 1;
    for (size_t choice = 0; choice < patches; choice++)
        if (!draw_patch(tiling, tile, choice, key, out, err))
            return false;
    return true;
}
