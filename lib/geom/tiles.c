#include "geom/tiles.h"

#include "geom/overlay.h"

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
        if (!sim_shape_mend(&record->tiles.at[i], repair, err))
            return sim_fail_within(err, "tile %zu", i + 1);
    return record->window || record->tiles.size == 0 || unite(record, repair, err);
}
