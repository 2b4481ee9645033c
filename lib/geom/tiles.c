#include "geom/tiles.h"

#include "geom/overlay.h"
#include "geom/sweep.h"

/* A ring that only turns left is convex if it also rises and falls just once. */
static bool convex(const sim_shape *shape)
{
    if (shape->rings.size != 1 || shape->vertices.size < 3)
        return false;
    const sim_point *v = shape->vertices.at;
    const size_t count = shape->vertices.size;
    size_t summits = 0;
    for (size_t i = 0; i < count; i++) {
        const sim_point a = v[i], b = v[(i + 1) % count], c = v[(i + 2) % count];
        if (sim_orientation(a, b, c) <= 0)
            return false;
        summits += a.y < b.y && b.y >= c.y;
    }
    return summits == 1;
}

static bool settle(sim_shape *tile, bool repair, sim_error *err)
{
    if (convex(tile) || tile->rings.size == 0)
        return true;
    sim_walls walls = {0};
    sim_trapezoids pieces = {0};
    sim_shape_state state;
    const bool ok = sim_sweep(tile, &walls, &pieces, &state, err) &&
                    (state == SIM_SHAPE_CLEAN || sim_shape_mend(tile, repair, err));
    sim_walls_free(&walls);
    free(pieces.at);
    return ok;
}

static bool unite(sim_record *record, bool repair, sim_error *err)
{
    sim_shape all = {0};
    bool ok = true;
    for (size_t i = 0; ok && i < record->tiles.size; i++)
        ok = sim_shape_append(&all, &record->tiles.at[i], err);
    record->window = ok ? sim_window_polygon(&all, repair, err) : NULL;
    sim_shape_free(&all);
    return record->window;
}

bool sim_record_settle_tiles(sim_record *record, bool repair, sim_error *err)
{
    if (!record->window && record->tiles.size == 1) { /* one sweep serves both */
        if (!unite(record, repair, err))
            return false;
        sim_shape_free(record->tiles.at);
        return sim_window_outline(record->window, record->tiles.at, err);
    }
    for (size_t i = 0; i < record->tiles.size; i++)
        if (!settle(&record->tiles.at[i], repair, err))
            return sim_fail_within(err, "tile %zu", i + 1);
    return record->window || record->tiles.size == 0 || unite(record, repair, err);
}
