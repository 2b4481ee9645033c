/* The stages of a plot: group the records into panels, find their ranges, lay them out,
 * and draw. */
#include "plot/figure.h"

#include <inttypes.h>

static bool make_panels(sim_figure *figure, const sim_record *records, size_t count, sim_error *err)
{
    for (size_t i = 0; i < count; i++) {
        const sim_panel panel = {&records[i], 1, {SIM_EMPTY_SCALE, SIM_EMPTY_SCALE}};
        if (i > 0 && sim_plot_overlays(&records[i - 1], &records[i]))
            figure->panels.at[figure->panels.size - 1].count++;
        else if (!SIM_PUSH(figure->panels, panel, err))
            return false;
    }
    return figure->panels.size > 0 || sim_fail(err, "there is nothing to draw");
}

static bool prepare_panels(sim_figure *figure, sim_error *err)
{
    const sim_strings *titles = &figure->options->titles;
    for (size_t p = 0; p < figure->panels.size; p++) {
        sim_panel *panel = &figure->panels.at[p];
        if (figure->panels.size > 1 && panel->count == 1 && panel->records->sim)
            panel->title = sim_caption_of("sim %" PRIu64, panel->records->sim);
        if (!sim_panel_is_graph(panel))
            sim_map_prepare(figure, panel, err);
        else if (!sim_graph_prepare(figure, panel, err))
            return false;
        if (p < titles->size)
            panel->title = sim_caption_of("%s", titles->at[p]);
    }
    sim_scale *scale = &figure->legend.bars[SIM_BAR_OF_IMAGES].scale;
    if (!sim_scale_is_empty(scale))
        sim_scale_widen(scale);
    return true;
}

static bool draw(sim_figure *figure, sim_error *err)
{
    for (size_t p = 0; p < figure->panels.size; p++) {
        const sim_panel *panel = &figure->panels.at[p];
        if (sim_panel_is_graph(panel))
            sim_graph_draw(figure, panel);
        else if (!sim_map_draw(figure, panel, err))
            return false;
    }
    return true;
}

bool sim_plot(const sim_record *records, size_t count, const sim_plot_options *options,
              sim_buffer *out, sim_error *err)
{
    sim_figure figure = {options};
    for (size_t i = 0; i < SIM_BARS; i++)
        figure.legend.bars[i].scale = SIM_EMPTY_SCALE;
    sim_canvas_open(&figure.canvas, options->format, options->dpi, out);
    const bool ok = make_panels(&figure, records, count, err) && sim_marking_choose(&figure, err) &&
                    prepare_panels(&figure, err) && sim_figure_lay_out(&figure, err) &&
                    draw(&figure, err) && sim_canvas_finish(&figure.canvas, err);
    sim_canvas_free(&figure.canvas);
    free(figure.panels.at);
    sim_levels_free(&figure.marking.levels);
    free(figure.marking.places);
    return ok;
}
