#include "tool/plot/panels.h"

#include "plot/density.h"
#include "plot/plot.h"

/* In a known window the points stream through, in constant memory. */
static bool count_points(sim_input *input, sim_record *record, const sim_window *window,
                         sim_error *err)
{
    sim_image *counts = sim_density_start(window, err);
    bool ok = counts;
    while (ok && record->rows.rows > 0) {
        sim_density_add(counts, sim_rows_from(&record->rows, 0));
        ok = sim_block_reset(&record->rows, record->columns.size, err) &&
             sim_input_rows(input, record, &record->rows, SIM_BLOCK_ROWS, err);
    }
    ok = ok && (record->image = sim_density_finish(counts, window, err));
    free(counts);
    return ok;
}

static bool load(sim_input *input, sim_record *record, size_t most_dots, sim_error *err)
{
    const bool streams = record->type == SIM_POINTS && record->window;
    if (!sim_input_rows(input, record, &record->rows, streams ? most_dots + 1 : SIZE_MAX, err))
        return false;
    if (record->type != SIM_POINTS || record->rows.rows <= most_dots)
        return true;
    if (record->columns.size > record->dim)
        sim_note(err, "a density shows no marks; `max-dots` allows more points to be drawn");
    sim_window *window =
        streams ? sim_window_retain(record->window) : sim_record_bounds(record, err);
    const bool ok = window && count_points(input, record, window, err);
    sim_window_release(window);
    return ok;
}

bool sim_read_panels(sim_input *input, size_t panels, size_t most_dots, sim_records *records,
                     sim_error *err)
{
    input->reader.options.results = true;
    sim_record next = {0};
    size_t seen = 0;
    bool ok, found;
    while ((ok = sim_input_next(input, &next, &found, err)) && found) {
        seen += records->size == 0 || !sim_plot_overlays(&records->at[records->size - 1], &next);
        if (seen > panels)
            continue;
        if (!(ok = load(input, &next, most_dots, err) && SIM_PUSH(*records, next, err)))
            break;
        next = (sim_record){0};
    }
    sim_record_free(&next);
    if (ok && seen > panels)
        sim_note(err, "drew the first %zu of %zu records; `panels` allows more", records->size,
                 input->records);
    return ok;
}
