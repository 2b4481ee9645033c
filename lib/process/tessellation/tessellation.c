#include "process/tessellation/tessellation.h"

#define MOST_TILES 1e8

bool sim_tessellator_check_count(double tiles, sim_error *err)
{
    return tiles <= MOST_TILES ||
           sim_fail(err, "that means %.4g tiles, and the limit is %g; check the units", tiles,
                    MOST_TILES);
}

static void destroy(sim_model *model)
{
    sim_cell_clipper_free(&((sim_tessellator *)model)->clipper);
}

bool sim_tessellator_init(sim_tessellator *tessellator, sim_window *window, sim_error *err)
{
    tessellator->model.destroy = destroy;
    return sim_require_plane(window, err) &&
           sim_cell_clipper_init(&tessellator->clipper, window, err) &&
           sim_record_start(&tessellator->model.head, SIM_TESSELLATION, 0,
                            tessellator->clipper.window, err);
}

bool sim_tessellator_add(sim_record *record, sim_shape *tile, const double *row, sim_error *err)
{
    const bool empty = tile->rings.size == 0;
    const bool kept =
        !empty && sim_block_push(&record->rows, row, err) && SIM_PUSH(record->tiles, *tile, err);
    if (!kept)
        sim_shape_free(tile);
    *tile = (sim_shape){0};
    return kept || empty;
}
