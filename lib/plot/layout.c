/* The grid of panels, and their axes. Every panel has a slot of one size, between margins. */
#include "plot/figure.h"
#include "plot/ticks.h"

#define GRAPH_ASPECT 0.75
#define TALLEST_MAP 1.25
#define FEWEST_LINES 6

/* Lengths, in lines of text. */
typedef struct {
    double pad, gap;      /* round everything, and between panels */
    double banner, title; /* for the titles of the figure and of a panel */
    double tick[2];       /* from the x axis to the foot of its numbers, and from y to their end */
    double name[2];       /* for each axis's name */
} style;

static const style picture_style = {0.5, 0.7, 1.5, 1.25, {1.4, 0.5}, {1.2, 1.7}};
static const style text_style = {0, 1, 1, 1, {2, 1}, {1, 0}};

typedef struct {
    sim_figure *figure;
    const style *style;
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
    bool same = sim_panel_is_graph(a) == sim_panel_is_graph(b);
    for (int i = 0; i < 2; i++)
        same &= a->axis[i].lo == b->axis[i].lo && a->axis[i].hi == b->axis[i].hi &&
                sim_caption_same(&a->name[i], &b->name[i]);
    return same;
}

/* In text, rounds a length up to whole characters. */
static double whole(const sim_canvas *canvas, double length, double cell)
{
    return sim_canvas_is_text(canvas) ? cell * ceil(length / cell) : length;
}

/* Sizes each panel's frame. A map is as large as fits its slot, and a graph takes the
 * whole slot. */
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

static int title_lines(const sim_panel *panel)
{
    return (panel->titles[0].full.size > 0) + (panel->titles[1].full.size > 0);
}

/* Text cannot turn, so there the vertical axis has its name above it. A lone panel has room for
 * that on the line of its title. */
static void measure_margins(layout *self)
{
    sim_figure *figure = self->figure;
    sim_canvas *canvas = &figure->canvas;
    const style *room = self->style;
    const double em = canvas->em;
    for (size_t p = 0; p < figure->panels.size; p++) {
        const sim_panel *panel = &figure->panels.at[p];
        const bool named[] = {panel->name[0].size > 0, panel->name[1].size > 0};
        const double lines = title_lines(panel) +
                             (sim_canvas_is_text(canvas) && named[1] && figure->panels.size > 1);
        self->above = sim_max(self->above, sim_max(lines, sim_canvas_is_text(canvas) && named[1]) *
                                               room->title * em);
        if (figure->options->no_axes)
            continue;
        const double overhang =
            ticks_of(canvas, panel, 0).width / (sim_panel_is_graph(panel) ? 2 : 3);
        self->right = sim_max(self->right, whole(canvas, overhang, SIM_CELL_WIDTH));
        self->below = sim_max(self->below, (room->tick[0] + named[0] * room->name[0]) * em);
        self->left = sim_max(self->left, ticks_of(canvas, panel, 1).width +
                                             (room->tick[1] + named[1] * room->name[1]) * em);
    }
}

static double gap(const layout *self)
{
    return self->style->gap * self->figure->canvas.em;
}

/* The space between neighbouring slots, across and down. */
static sim_point spacing(const layout *self)
{
    return (sim_point){gap(self) + self->right + (self->shared ? 0 : self->left),
                       gap(self) + self->above + (self->shared ? 0 : self->below)};
}

/* The width and height of the figure that the slots do not take. */
static sim_point overhead(const layout *self)
{
    const double legend = self->legend.width > 0 ? self->legend.width + gap(self) : 0;
    return (sim_point){2 * self->pad + self->left + self->right + legend +
                           (double)(self->columns - 1) * spacing(self).x,
                       2 * self->pad + self->banner + self->above + self->below +
                           (double)(self->rows - 1) * spacing(self).y};
}

/* In text a slot is whole characters, and a short terminal must scroll rather than squash it. */
static void size_slots(layout *self, sim_point most)
{
    const sim_figure *figure = self->figure;
    const sim_canvas *canvas = &figure->canvas;
    double tallest = 0, widest = self->above + self->below > 0 ? 8 * canvas->em : 2 * canvas->em;
    for (size_t p = 0; p < figure->panels.size; p++)
        tallest = sim_max(tallest, aspect(&figure->panels.at[p]));
    const double width = (most.x - overhead(self).x) / (double)self->columns;
    double height = (most.y - overhead(self).y) / (double)self->rows;
    if (sim_canvas_is_text(canvas))
        height = sim_max(-whole(canvas, -height, SIM_CELL_HEIGHT), FEWEST_LINES * canvas->em);
    self->width = -whole(canvas, -width, SIM_CELL_WIDTH);
    tallest = isfinite(most.y) ? tallest : sim_min(tallest, TALLEST_MAP);
    self->height = whole(canvas, sim_min(self->width * tallest, height), SIM_CELL_HEIGHT);
    fit_frames(self);
    for (size_t p = 0; p < figure->panels.size; p++)
        widest = sim_max(widest, figure->panels.at[p].frame.width);
    self->width = sim_min(self->width, whole(canvas, widest, SIM_CELL_WIDTH));
}

/* The greatest size of the figure. A picture's default width is six inches, and one more for each
 * further column or for a legend. */
static sim_point most_size(const layout *self)
{
    const sim_plot_options *options = self->figure->options;
    const double height = options->height > 0 ? options->height : INFINITY;
    if (sim_canvas_is_text(&self->figure->canvas))
        return (sim_point){(options->width > 0 ? options->width : 80) * SIM_CELL_WIDTH,
                           height * SIM_CELL_HEIGHT};
    const size_t inches = 5 + self->columns + (self->figure->legend.count > 0);
    return (sim_point){options->width > 0 ? options->width : 72 * (double)inches, height};
}

static double grid_height(const layout *self)
{
    return (double)self->rows * (self->height + spacing(self).y) - spacing(self).y;
}

static bool has_room(const layout *self, sim_error *err)
{
    return (self->width >= 2 * self->figure->canvas.em && self->height > 0) ||
           sim_misuse(
               err,
               "there is no room for the panels; give more `width` or `height`, or fewer `panels`");
}

/* Sizes the slots and margins. The margins depend on the ticks, and those on the slots, so this
 * iterates a few times. */
static bool fit_layout(layout *self, sim_error *err)
{
    sim_figure *figure = self->figure;
    const sim_point most = most_size(self);
    size_slots(self, most);
    for (int pass = 0; pass < 3 && has_room(self, err); pass++) {
        measure_margins(self);
        if (!figure->options->no_legend)
            self->legend =
                sim_legend_fit(&figure->legend, &figure->canvas, most.x / 3.5, grid_height(self));
        size_slots(self, most);
    }
    return has_room(self, err);
}

static void draw_tick(sim_canvas *canvas, sim_point foot, int axis)
{
    const double length = canvas->em / 4;
    const sim_point tip = {foot.x - (axis ? length : 0), foot.y + (axis ? 0 : length)};
    cairo_move_to(canvas->cairo, foot.x, foot.y);
    cairo_line_to(canvas->cairo, tip.x, tip.y);
    sim_canvas_hairline(canvas);
    if (sim_canvas_is_text(canvas))
        sim_screen_mark(&canvas->screen, tip, axis ? u'╶' : u'╵');
}

static void draw_axis(const layout *self, const sim_panel *panel, int axis, bool numbered)
{
    sim_canvas *canvas = &self->figure->canvas;
    const sim_frame frame = panel->frame;
    const sim_ticks ticks = ticks_of(canvas, panel, axis);
    const double bottom = whole(canvas, frame.top + frame.height, SIM_CELL_HEIGHT);
    const double offset = self->style->tick[axis] * canvas->em;
    for (size_t i = 0; i < ticks.count; i++) {
        const double value = sim_tick_value(&ticks, i);
        const sim_point at = sim_panel_place(panel, value, value);
        const sim_caption caption = sim_tick_caption(&ticks, i);
        draw_tick(canvas, axis ? (sim_point){frame.left, at.y} : (sim_point){at.x, bottom}, axis);
        if (numbered && axis)
            sim_canvas_write(canvas, (sim_point){frame.left - offset, at.y}, SIM_RIGHT, &caption);
        else if (numbered)
            sim_canvas_write(canvas, (sim_point){at.x, bottom + offset - canvas->em / 2},
                             SIM_CENTRED, &caption);
    }
    cairo_move_to(canvas->cairo, frame.left, bottom);
    cairo_rel_line_to(canvas->cairo, axis ? 0 : frame.width, axis ? -frame.height : 0);
    sim_canvas_hairline(canvas);
}

static double title_room(const layout *self)
{
    return self->width + gap(self) / 2 + self->right;
}

static void draw_titles(const layout *self, int line)
{
    sim_canvas *canvas = &self->figure->canvas;
    sim_panel *const first = self->figure->panels.at, *const end =
                                                          first + self->figure->panels.size;
    bool brief = false;
    for (const sim_panel *panel = first; panel < end; panel++)
        brief |= sim_canvas_measure(canvas, &panel->titles[line].full) > title_room(self);
    for (sim_panel *panel = first; panel < end; panel++) {
        sim_caption *title = brief ? &panel->titles[line].brief : &panel->titles[line].full;
        const double top = panel->frame.top - self->above + line * self->style->title * canvas->em;
        sim_canvas_fit(canvas, title, title_room(self));
        sim_canvas_write(
            canvas, (sim_point){panel->frame.left + panel->frame.width / 2, top + canvas->em / 2},
            SIM_CENTRED, title);
    }
}

static void draw_axes(const layout *self, size_t index)
{
    sim_canvas *canvas = &self->figure->canvas;
    const sim_panel *panel = &self->figure->panels.at[index];
    const sim_frame frame = panel->frame;
    const double em = canvas->em, middle = frame.left + frame.width / 2;
    const bool numbered[] = {!self->shared || index + self->columns >= self->figure->panels.size,
                             !self->shared || index % self->columns == 0};
    draw_axis(self, panel, 0, numbered[0]);
    draw_axis(self, panel, 1, numbered[1]);
    if (numbered[0])
        sim_canvas_write(canvas,
                         (sim_point){middle, frame.top + frame.height + self->below - em / 2},
                         SIM_CENTRED, &panel->name[0]);
    if (!numbered[1])
        return;
    if (sim_canvas_is_text(canvas))
        sim_canvas_write(canvas, (sim_point){frame.left - self->left, frame.top - em / 2}, SIM_LEFT,
                         &panel->name[1]);
    else
        sim_canvas_write(
            canvas, (sim_point){frame.left - self->left + em / 2, frame.top + frame.height / 2},
            SIM_VERTICAL, &panel->name[1]);
}

static void place_panels(const layout *self, sim_point corner)
{
    for (size_t p = 0; p < self->figure->panels.size; p++) {
        sim_frame *frame = &self->figure->panels.at[p].frame;
        const size_t row = p / self->columns, column = p % self->columns;
        frame->left = corner.x + (double)column * (self->width + spacing(self).x);
        frame->top = corner.y + (double)row * (self->height + spacing(self).y);
    }
    for (int line = 0; line < SIM_TITLE_LINES; line++)
        draw_titles(self, line);
    for (size_t p = 0; p < self->figure->panels.size && !self->figure->options->no_axes; p++)
        draw_axes(self, p);
}

static layout start_layout(sim_figure *figure)
{
    const size_t count = figure->panels.size, asked = figure->options->columns;
    const size_t usual = count <= 3 ? count : (size_t)ceil(sqrt((double)count));
    layout self = {figure, sim_canvas_is_text(&figure->canvas) ? &text_style : &picture_style,
                   sim_min_size(asked ? asked : usual, count), .shared = true};
    self.pad = self.style->pad * figure->canvas.em;
    self.banner = figure->options->title ? self.style->banner * figure->canvas.em : 0;
    self.rows = (count + self.columns - 1) / self.columns;
    for (size_t p = 1; p < count; p++)
        self.shared &= same_axes(&figure->panels.at[0], &figure->panels.at[p]);
    return self;
}

bool sim_figure_lay_out(sim_figure *figure, sim_error *err)
{
    sim_canvas *canvas = &figure->canvas;
    layout self = start_layout(figure);
    if (!fit_layout(&self, err))
        return false;
    const sim_point corner = {self.pad + self.left, self.pad + self.banner + self.above};
    const double grid = (double)self.columns * (self.width + spacing(&self).x) - spacing(&self).x;
    sim_caption title = sim_caption_of("%s", figure->options->title ? figure->options->title : "");
    sim_canvas_fit(canvas, &title, most_size(&self).x - 2 * self.pad);
    const double half = sim_canvas_measure(canvas, &title) / 2 + self.pad;
    const double width = sim_max(overhead(&self).x + (double)self.columns * self.width, 2 * half);
    const double height =
        corner.y + sim_max(grid_height(&self) + self.below, self.legend.height) + self.pad;
    if (!sim_canvas_begin(canvas, width, height, err))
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
