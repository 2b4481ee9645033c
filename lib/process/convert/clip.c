/* Clipping whole records to a window. An image's pixels outside it become missing, and tiles are
 * intersected with it. */
#include "field/raster.h"
#include "geom/index/boxtree.h"
#include "geom/polygon/overlay.h"
#include "process/convert/convert.h"

static bool index_edges(const sim_shape *shape, sim_boxtree *tree, sim_error *err)
{
    sim_bounds *boxes = SIM_NEW(sim_bounds, shape->vertices.size, err);
    for (size_t r = 0; boxes && r < shape->rings.size; r++) {
        const sim_ring ring = shape->rings.at[r];
        const sim_point *v = shape->vertices.at + ring.first;
        for (size_t i = 0; i < ring.size; i++)
            boxes[ring.first + i] = sim_bounds_between(v[i], v[(i + 1) % ring.size]);
    }
    const bool ok = boxes && sim_boxtree_init(tree, boxes, shape->vertices.size, err);
    free(boxes);
    return ok;
}

static bool near_an_edge(const sim_shape *tile, const sim_boxtree *edges)
{
    sim_bounds box;
    sim_shape_bounds(tile, box.lo, box.hi);
    return sim_boxtree_meets(edges, &box);
}

/* A tile away from the boundary is all inside or all outside, which spares it GEOS. */
static bool cut_tiles(sim_record *record, const sim_window *window, sim_error *err)
{
    sim_shape outline = {0};
    sim_boxtree edges = {0};
    bool ok = sim_window_outline(window, &outline, err) && index_edges(&outline, &edges, err);
    for (size_t i = 0; ok && i < record->tiles.size; i++) {
        sim_shape *tile = &record->tiles.at[i];
        if (near_an_edge(tile, &edges))
            ok = sim_shape_intersect(tile, &outline, err);
        else if (tile->rings.size > 0 &&
                 !sim_window_contains(window, tile->vertices.at->x, tile->vertices.at->y))
            sim_shape_free(tile);
    }
    free(edges.nodes);
    sim_shape_free(&outline);
    return ok;
}

/* Cuts the tiles to the window, and drops those that have nothing left, with their rows. */
static bool clip_tiles(sim_record *record, const sim_window *window, sim_error *err)
{
    bool *keep = SIM_NEW(bool, record->tiles.size, err);
    const bool ok = keep && cut_tiles(record, window, err);
    size_t kept = 0;
    for (size_t i = 0; ok && i < record->tiles.size; i++)
        if ((keep[i] = record->tiles.at[i].rings.size > 0))
            record->tiles.at[kept++] = record->tiles.at[i];
        else
            sim_shape_free(&record->tiles.at[i]);
    if (ok) {
        sim_block_retain(&record->rows, 0, keep);
        record->rows.rows = record->tiles.size = kept;
    }
    free(keep);
    return ok;
}

bool sim_record_clip(sim_record *record, sim_window *window, sim_error *err)
{
    if (record->type != SIM_WINDOW && !sim_require_plane(window, err))
        return false;
    if (record->image) {
        sim_raster_clip(record->image, window);
        sim_record_set_window(record, window);
        return true;
    }
    if (!record->window && record->type == SIM_WINDOW) /* it is empty */
        return true;
    sim_window *common = record->window ? sim_window_intersect(record->window, window, err)
                                        : sim_window_retain(window);
    const bool ok = common && (common == record->window || record->type == SIM_WINDOW ||
                               clip_tiles(record, window, err));
    sim_record_set_window(record, common);
    sim_window_release(common);
    return ok;
}
