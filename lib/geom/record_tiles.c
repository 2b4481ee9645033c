#include "geom/record_tiles.h"

#include "geom/polygon/overlay.h"
#include "geom/window/derive.h"

/* A single tile is also the window, so one sweep repairs both. */
static bool repair_single_tile(sim_record *record, bool repair, sim_error *err)
{
    record->window = sim_window_polygon(record->tiles.at, repair, err);
    return record->window && sim_window_outline(record->window, record->tiles.at, err);
}

bool sim_record_repair_each_tile(sim_record *record, bool repair, sim_error *err)
{
    for (size_t i = 0; i < record->tiles.size; i++)
        if (!sim_shape_repair(&record->tiles.at[i], repair, err))
            return sim_fail_within(err, "tile %zu", i + 1);
    return true;
}

bool sim_record_repair_tiles(sim_record *record, bool repair, sim_error *err)
{
    if (!record->window && record->tiles.size == 1)
        return repair_single_tile(record, repair, err);
    if (!sim_record_repair_each_tile(record, repair, err))
        return false;
    return record->window || record->tiles.size == 0 ||
           (record->window = sim_window_of_tiles(record->tiles.at, record->tiles.size, err));
}
