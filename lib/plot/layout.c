/* The grid of panels, and their axes. Every panel has a slot of one size, between margins. */
#include "plot/figure.h"
#include "plot/ticks.h"

#define GRAPH_ASPECT 0.75
#define TALLEST_MAP 1.25

typedef struct {
    sim_figure *figure;
    size_t columns, rows;
    bool shared;          /* the panels have the same axes, so only the outer ones are numbered */
    double width, height; /* of a slot */
    double left, right, above, below; /* the margins of a slot */
    double banner, pad;               /* the figure's title, and the space round everything */
    sim_frame legend;
} layout;

static double aspect(const sim_panel *panel)
{
    const sim_scale *axis = panel->axis;
    return sim_panel_is_graph(panel)
               ? GRAPH_ASPECT
               : (axis[1].hi / 2 - axis[1].lo / 2) / (axis[0].hi / 2 - axis[0].lo / 2);
}

static bool same_axes(const sim_panel *a, const sim_panel *b)
{
    bool same = !sim_panel_is_graph(a) && !sim_panel_is_graph(b);
    for (int i = 0; i < 2; i++)
        same &= a->axis[i].lo == b->axis[i].lo && a->axis[i].hi == b->axis[i].hi;
    return same;
}

/* In text, rounds a length up to whole characters. */
static double whole(const sim_canvas *canvas, double length, double cell)
{
    return sim_canvas_is_text(canvas) ? cell * ceil(length / cell) : length;
}

/* A map is as large as fits. A graph takes the whole slot. */
static void fit_frames(const layout *self)
{
    for (size_t p = 0; p < self->figure->panels.size; p++) {
        sim_panel *panel = &self->figure->panels.at[p];
        const bool graph = sim_panel_is_graph(panel);
        panel->frame.width =
            graph ? self->width : sim_min(self->width, self->height / aspect(panel));
        panel->frame.height = graph ? self->height : panel->frame.width * aspect(panel);
    }
}

static sim_ticks ticks_of(sim_canvas *canvas, const sim_panel *panel, int axis)
{
    return sim_ticks_for(canvas, &panel->axis[axis],
                         axis ? panel->frame.height : panel->frame.width, axis == 0);
}

static void measure_margins(layout *self)
{
    sim_figure *figure = self->figure;
    sim_canvas *canvas = &figure->canvas;
    const bool text = sim_canvas_is_text(canvas);
    const double em = canvas->em;
    for (size_t p = 0; p < figure->panels.size; p++) {
        const sim_panel *panel = &figure->panels.at[p];
        const bool axes = !figure->options->no_axes, named = axes && panel->name[1].size > 0;
        if (panel->title.size > 0 || (text && named))
            self->above = text ? em : 1.25 * em;
        if (!axes)
            continue;
        self->left = sim_max(self->left, ticks_of(canvas, panel, 1).width + (named && !text ? 2.2
                                                                             : text         ? 1
                                                                                            : 0.6) *
                                                                                em);
        self->right = sim_max(
            self->right,
            whole(canvas, ticks_of(canvas, panel, 0).width / (sim_panel_is_graph(panel) ? 2 : 3),
                  SIM_CELL_WIDTH));
        self->below = sim_max(self->below,
                              ((text ? 2 : 1.4) + (panel->name[0].size ? text ? 1 : 1.2 : 0)) * em);
    }
}

static double gap(const layout *self)
{
    const sim_canvas *canvas = &self->figure->canvas;
    return sim_canvas_is_text(canvas) ? canvas->em : 0.7 * canvas->em;
}

/* From one slot to the next, less the slot. */
static sim_point spacing(const layout *self)
{
    return (sim_point){gap(self) + self->right + (self->shared ? 0 : self->left),
                       gap(self) + self->above + (self->shared ? 0 : self->below)};
}

/* All that is not slots. */
static sim_point overhead(const layout *self)
{
    const double legend = self->legend.width > 0 ? self->legend.width + gap(self) : 0;
    return (sim_point){2 * self->pad + self->left + self->right + legend +
                           (double)(self->columns - 1) * spacing(self).x,
                       2 * self->pad + self->banner + self->above + self->below +
                           (double)(self->rows - 1) * spacing(self).y};
}

static void size_slots(layout *self, sim_point most)
{
    const sim_figure *figure = self->figure;
    const bool text = sim_canvas_is_text(&figure->canvas);
    double tallest = 0, widest = 0;
    for (size_t p = 0; p < figure->panels.size; p++)
        tallest = sim_max(tallest, aspect(&figure->panels.at[p]));
    const double width = (most.x - overhead(self).x) / (double)self->columns;
    const double height = (most.y - overhead(self).y) / (double)self->rows;
    self->width = text ? SIM_CELL_WIDTH * floor(width / SIM_CELL_WIDTH) : width;
    self->height = sim_min(
        self->width * sim_min(tallest, isfinite(most.y) ? INFINITY : TALLEST_MAP),
        text ? sim_max(SIM_CELL_HEIGHT * floor(height / SIM_CELL_HEIGHT), 6 * SIM_CELL_HEIGHT)
             : height);
    fit_frames(self);
    for (size_t p = 0; p < figure->panels.size; p++)
        widest = sim_max(widest, figure->panels.at[p].frame.width);
    self->width =
        sim_min(self->width,
                whole(&figure->canvas, sim_max(widest, 8 * figure->canvas.em), SIM_CELL_WIDTH));
    self->height = whole(&figure->canvas, self->height, SIM_CELL_HEIGHT);
}

static sim_point most_size(const layout *self)
{
    const sim_plot_options *options = self->figure->options;
    const bool text = sim_canvas_is_text(&self->figure->canvas);
    const double usual = text ? 80 : 432 + 72 * (double)(self->columns - 1);
    return (sim_point){(options->width > 0 ? options->width : usual) * (text ? SIM_CELL_WIDTH : 1),
                       options->height > 0 ? options->height * (text ? SIM_CELL_HEIGHT : 1)
                                           : INFINITY};
}

static double grid_height(const layout *self)
{
    return (double)self->rows * (self->height + spacing(self).y) - spacing(self).y;
}

/* The margins depend on the ticks, and those on the slots, so this goes round until it settles. */
static bool settle(layout *self, sim_error *err)
{
    sim_figure *figure = self->figure;
    const sim_point most = most_size(self);
    for (int pass = 0; pass < 4; pass++) {
        size_slots(self, most);
        if (!(self->width >= 2 * figure->canvas.em && self->height > 0))
            return sim_misuse(err, "there is no room for the panels; give more --width or "
                                   "--height, or fewer --panels");
        if (pass == 3)
            break;
        measure_margins(self);
        if (!figure->options->no_legend)
            self->legend =
                sim_legend_fit(&figure->legend, &figure->canvas, most.x / 3.5, grid_height(self));
    }
    return true;
}

/* Each axis is a line along the frame, with ticks that point outwards. */
static void draw_axis(sim_canvas *canvas, const sim_panel *panel, int axis, bool numbered)
{
    const sim_frame frame = panel->frame;
    const sim_ticks ticks = ticks_of(canvas, panel, axis);
    const bool text = sim_canvas_is_text(canvas);
    const double em = canvas->em, bottom = frame.top + frame.height;
    for (size_t i = 0; i < ticks.count; i++) {
        const double value = sim_tick_value(&ticks, i);
        const sim_point at = sim_panel_place(panel, value, value);
        const sim_caption caption = sim_tick_caption(&ticks, i);
        const sim_point foot = axis ? (sim_point){frame.left, at.y} : (sim_point){at.x, bottom};
        cairo_move_to(canvas->cairo, foot.x, foot.y);
        cairo_rel_line_to(canvas->cairo, axis ? -em / 4 : 0, axis ? 0 : em / 4);
        sim_canvas_rule(canvas);
        const double row = whole(canvas, bottom, SIM_CELL_HEIGHT) + (text ? 0.5 : 0.9) * em;
        if (text)
            sim_canvas_symbol(canvas,
                              axis ? (sim_point){foot.x - 1, foot.y} : (sim_point){foot.x, row}, 0,
                              (sim_ink){.glyph = axis ? u'╶' : u'╵'});
        if (numbered)
            sim_canvas_write(canvas,
                             axis ? (sim_point){foot.x - em / 2, foot.y}
                                  : (sim_point){foot.x, row + (text ? em : 0)},
                             axis ? SIM_RIGHT : SIM_CENTRED, &caption);
    }
    cairo_move_to(canvas->cairo, frame.left, bottom);
    cairo_rel_line_to(canvas->cairo, axis ? 0 : frame.width, axis ? -frame.height : 0);
    sim_canvas_rule(canvas);
}

static void draw_surround(const layout *self, size_t index)
{
    sim_canvas *canvas = &self->figure->canvas;
    sim_panel *panel = &self->figure->panels.at[index];
    const sim_frame frame = panel->frame;
    const double em = canvas->em, middle = frame.left + frame.width / 2;
    sim_canvas_fit(canvas, &panel->title, self->width + gap(self) / 2);
    sim_canvas_write(canvas, (sim_point){middle, frame.top - self->above + em / 2}, SIM_CENTRED,
                     &panel->title);
    if (self->figure->options->no_axes)
        return;
    draw_axis(canvas, panel, 0,
              !self->shared || index + self->columns >= self->figure->panels.size);
    draw_axis(canvas, panel, 1, !self->shared || index % self->columns == 0);
    sim_canvas_write(canvas, (sim_point){middle, frame.top + frame.height + self->below - em / 2},
                     SIM_CENTRED, &panel->name[0]);
    if (sim_canvas_is_text(canvas))
        sim_canvas_write(canvas, (sim_point){frame.left - self->left, frame.top - em / 2}, SIM_LEFT,
                         &panel->name[1]);
    else
        sim_canvas_write(
            canvas, (sim_point){frame.left - self->left + em / 2, frame.top + frame.height / 2},
            SIM_UPRIGHT, &panel->name[1]);
}

static void place_panels(const layout *self, sim_point corner)
{
    for (size_t p = 0; p < self->figure->panels.size; p++) {
        sim_frame *frame = &self->figure->panels.at[p].frame;
        const size_t row = p / self->columns, column = p % self->columns;
        frame->left = corner.x + (double)column * (self->width + spacing(self).x);
        frame->top = corner.y + (double)row * (self->height + spacing(self).y);
        draw_surround(self, p);
    }
}

static layout start_layout(sim_figure *figure)
{
    const size_t count = figure->panels.size, asked = figure->options->columns;
    const bool text = sim_canvas_is_text(&figure->canvas);
    const double em = figure->canvas.em;
    layout self = {figure,
                   sim_min_size(asked        ? asked
                                : count <= 3 ? count
                                             : (size_t)ceil(sqrt((double)count)),
                                count),
                   .shared = true, .pad = text ? 0 : em / 2,
                   .banner = figure->options->title ? (text ? 1 : 1.5) * em : 0};
    self.rows = (count + self.columns - 1) / self.columns;
    for (size_t p = 1; p < count; p++)
        self.shared &= same_axes(&figure->panels.at[0], &figure->panels.at[p]);
    return self;
}

bool sim_figure_lay_out(sim_figure *figure, sim_error *err)
{
    sim_canvas *canvas = &figure->canvas;
    layout self = start_layout(figure);
    if (!settle(&self, err))
        return false;
    const sim_point corner = {self.pad + self.left, self.pad + self.banner + self.above};
    const double grid = (double)self.columns * (self.width + spacing(&self).x) - spacing(&self).x;
    sim_caption title = sim_caption_of("%s", figure->options->title ? figure->options->title : "");
    sim_canvas_fit(canvas, &title, most_size(&self).x - 2 * self.pad);
    const double half = sim_canvas_measure(canvas, &title) / 2 + self.pad;
    const double width = sim_max(overhead(&self).x + (double)self.columns * self.width, 2 * half);
    const double height =
        corner.y + sim_max(grid_height(&self) + self.below, self.legend.height) + self.pad;
    if (!sim_canvas_begin(canvas, width - 1e-6, height, err))
        return false;
    sim_canvas_write(
        canvas,
        (sim_point){sim_clamp(corner.x + grid / 2, half, width - half), self.pad + canvas->em / 2},
        SIM_CENTRED, &title);
    place_panels(&self, corner);
    self.legend.left = corner.x + grid + self.right + gap(&self);
    self.legend.top = corner.y;
    return figure->options->no_legend || sim_legend_draw(&figure->legend, canvas, self.legend, err);
}
