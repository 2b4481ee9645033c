/* The panels' axes, once each has found its own: shared where they can be, and as the user asks. */
#include "plot/figure.h"

/* Maps share their axes if the whole is at most this much larger than each, in area. */
#define MOST_SPREAD 2.5

static bool are_alike(const sim_panel *a, const sim_panel *b)
{
    if (!sim_panel_is_graph(a) || !sim_panel_is_graph(b))
        return sim_panel_is_graph(a) == sim_panel_is_graph(b);
    const sim_strings *one = &a->records->columns, *other = &b->records->columns;
    return strcmp(one->at[0], other->at[0]) == 0 && strcmp(one->at[1], other->at[1]) == 0 &&
           sim_is_envelope(a->records) == sim_is_envelope(b->records);
}

/* The part of the area within the axes `whole` that is within the panel's own. */
static double area_share(const sim_panel *panel, const sim_scale *whole)
{
    double share = 1;
    for (int i = 0; i < 2; i++)
        share *= sim_scale_fraction(&whole[i], panel->axis[i].hi) -
                 sim_scale_fraction(&whole[i], panel->axis[i].lo);
    return share;
}

/* Gives one pair of axes to the panels that are like the model. Facets are parts of one map, so
 * they share them however little each one fills. */
static void share_with(sim_figure *figure, const sim_panel *model)
{
    sim_scale whole[] = {SIM_EMPTY_SCALE, SIM_EMPTY_SCALE};
    sim_panel *const first = figure->panels.at, *const end = first + figure->panels.size;
    for (const sim_panel *panel = first; panel < end; panel++)
        for (int i = 0; i < 2 && are_alike(model, panel); i++) {
            sim_scale_include(&whole[i], panel->axis[i].lo);
            sim_scale_include(&whole[i], panel->axis[i].hi);
        }
    for (const sim_panel *panel = first; panel < end && !sim_panel_is_graph(model); panel++)
        if (are_alike(model, panel) && (panel->records->window || !panel->exhibit->facet) &&
            area_share(panel, whole) < 1 / MOST_SPREAD)
            return;
    for (sim_panel *panel = first; panel < end; panel++)
        if (are_alike(model, panel))
            memcpy(panel->axis, whole, sizeof whole);
}

void sim_figure_settle_axes(sim_figure *figure)
{
    const sim_plot_options *options = figure->options;
    for (size_t p = 0; p < figure->panels.size; p++)
        share_with(figure, &figure->panels.at[p]);
    for (size_t p = 0; p < figure->panels.size; p++)
        for (int i = 0; i < 2; i++) {
            sim_panel *panel = &figure->panels.at[p];
            if (options->range[i])
                panel->axis[i] = (sim_scale){options->range[i][0], options->range[i][1]};
            sim_scale_widen(&panel->axis[i]);
            if (options->label[i])
                panel->name[i] = sim_caption_of("%s", options->label[i]);
        }
}
