#include "field/raster.h"
#include "geom/overlay.h"
#include "process/convert/convert.h"

/* Tiles that have nothing left go, with their rows. */
static bool clip_tiles(sim_record *record, const sim_window *window, sim_error *err)
{
    sim_shape outline = {0};
    bool *keep = SIM_NEW(bool, record->tiles.size, err);
    bool ok = keep && sim_window_outline(window, &outline, err);
    for (size_t i = 0; ok && i < record->tiles.size; i++)
        ok = sim_shape_intersect(&record->tiles.at[i], &outline, err);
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
    sim_shape_free(&outline);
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
    if (!record->window) /* it is empty */
        return true;
    sim_window *common = sim_window_intersect(record->window, window, err);
    const bool ok = common && (common == record->window || record->type == SIM_WINDOW ||
                               clip_tiles(record, window, err));
    sim_record_set_window(record, common);
    sim_window_release(common);
    return ok;
}
