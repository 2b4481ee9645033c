/* The stages of a plot: find the panels' ranges, lay them out, and draw. */
#include "plot/figure.h"

void sim_exhibits_free(sim_exhibits *exhibits)
{
    for (size_t i = 0; i < exhibits->size; i++) {
        sim_records_free(&exhibits->at[i].records);
        free(exhibits->at[i].radii);
    }
    free(exhibits->at);
}

static bool make_panels(sim_figure *figure, const sim_exhibits *exhibits, sim_error *err)
{
    for (size_t i = 0; i < exhibits->size; i++) {
        const sim_exhibit *shown = &exhibits->at[i];
        const sim_panel panel = {
            shown, shown->records.at, shown->records.size, {SIM_EMPTY_SCALE, SIM_EMPTY_SCALE}};
        if (!SIM_PUSH(figure->panels, panel, err))
            return false;
    }
    return figure->panels.size > 0 || sim_fail(err, "there is nothing to draw");
}

static bool prepare_panels(sim_figure *figure, sim_error *err)
{
    for (size_t p = 0; p < figure->panels.size; p++) {
        sim_panel *panel = &figure->panels.at[p];
        if (!sim_panel_is_graph(panel))
            sim_map_prepare(figure, panel, err);
        else if (!sim_graph_prepare(figure, panel, err))
            return false;
        sim_title_panel(figure, panel);
    }
    sim_figure_settle_axes(figure);
    sim_legend_settle(&figure->legend, figure->options->legend_title);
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

bool sim_plot(const sim_exhibits *exhibits, const sim_plot_options *options, sim_buffer *out,
              sim_error *err)
{
    sim_figure figure = {options};
    for (size_t i = 0; i < SIM_BARS; i++)
        figure.legend.bars[i].scale = SIM_EMPTY_SCALE;
    if (!sim_canvas_has_room(err))
        return false;
    sim_canvas_open(&figure.canvas, options->format, options->dpi, out);
    const bool ok = make_panels(&figure, exhibits, err) && sim_marking_choose(&figure, err) &&
                    prepare_panels(&figure, err) && sim_figure_lay_out(&figure, err) &&
                    draw(&figure, err) && sim_canvas_finish(&figure.canvas, err);
    sim_canvas_free(&figure.canvas);
    free(figure.panels.at);
    sim_levels_free(&figure.marking.levels);
    free(figure.marking.places);
    free(figure.marking.counts.at);
    return ok;
}
