/* Panels of tables: each column against the first, with the envelopes of a test as bands. */
#include "plot/figure.h"

#define GLOBAL ((sim_colour){0xc3dbee, u'░'})
#define POINTWISE ((sim_colour){0x8fb9db, u'▒'})
#define OUTSIDE ((sim_colour){0xf08a3c, '*'})
#define MEAN ((sim_colour){0x0a5285})
#define THEORY ((sim_colour){0x555555})

static bool has(const sim_record *table, const char *name)
{
    return sim_record_column(table, name) != SIZE_MAX;
}

bool sim_is_envelope(const sim_record *record)
{
    return record->type == SIM_TABLE && has(record, "lower") && has(record, "upper");
}

/* A table, less the column that is subtracted. */
typedef struct {
    const sim_record *table;
    size_t base; /* or SIZE_MAX */
} graph;

/* Chooses the column to subtract. An envelope of L is too narrow to see beside L's slope, so by
 * default it is drawn less the theoretical curve. */
static graph graph_of(const sim_figure *figure, const sim_record *table)
{
    const char *name = figure->options->subtract;
    if (!name && sim_is_envelope(table) && has(table, "L"))
        name = "theory";
    return (graph){table, name ? sim_record_column(table, name) : SIZE_MAX};
}

static double cell(const sim_record *table, size_t column, size_t row)
{
    return column == SIZE_MAX ? NAN : sim_cell_number(table->rows.column[column][row]);
}

static double height(graph self, size_t column, size_t row)
{
    return cell(self.table, column, row) -
           (self.base == SIZE_MAX ? 0 : cell(self.table, self.base, row));
}

static bool is_one_of(const char *name, const char *const *names)
{
    while (*names && strcmp(name, *names) != 0)
        names++;
    return *names;
}

static bool is_band(const sim_record *table, size_t column)
{
    static const char *const names[] = {"lower", "upper", "pointwise_lower", "pointwise_upper",
                                        NULL};
    return sim_is_envelope(table) && is_one_of(table->columns.at[column], names);
}

/* Whether the theoretical curve is that of the hypothesis. A test says so where it knows. If it
 * does not, a curve that is often outside the envelope cannot be. */
static bool theory_is_null(const sim_record *test)
{
    const char *known = sim_record_fact(test, "theory_is_null");
    if (known && strcmp(known, "null") != 0)
        return strcmp(known, "true") == 0;
    const size_t theory = sim_record_column(test, "theory"),
                 lower = sim_record_column(test, "lower"), upper = sim_record_column(test, "upper");
    size_t outside = 0;
    for (size_t row = 0; row < test->rows.rows; row++)
        outside += cell(test, lower, row) < cell(test, upper, row) &&
                   (cell(test, theory, row) < cell(test, lower, row) ||
                    cell(test, theory, row) > cell(test, upper, row));
    return outside <= test->rows.rows / 5;
}

static bool is_curve(const sim_record *table, size_t column)
{
    static const char *const names[] = {"outside", "p", "level", NULL};
    const char *name = table->columns.at[column];
    return !sim_is_envelope(table) || !(is_band(table, column) || is_one_of(name, names) ||
                                        (strcmp(name, "theory") == 0 && !theory_is_null(table)));
}

static sim_legend_entry style_of(const sim_panel *panel, size_t column)
{
    const sim_record *table = panel->records;
    const char *name = table->columns.at[column];
    if (strcmp(name, "theory") == 0)
        return (sim_legend_entry){
            sim_caption_of(has(table, "D") || has(table, "markcorr") ? "random marks" : "Poisson"),
            SIM_DASHES, THEORY};
    if (sim_is_envelope(table) && column == 1)
        return (sim_legend_entry){sim_caption_of("observed"), SIM_LINE, SIM_BLACK};
    if (sim_is_envelope(table) && strcmp(name, "mean") == 0)
        return (sim_legend_entry){sim_caption_of("simulated mean"), SIM_LINE, MEAN};
    return (sim_legend_entry){sim_caption_of("%s", name), SIM_LINE,
                              sim_palette_category(column - 1)};
}

/* Extends the axes to take in the table. An estimate of the pair correlation is unstable near 0, so
 * its first rows are left out, or they would flatten the rest. */
static void measure(graph self, const sim_plot_options *options, sim_panel *panel)
{
    const sim_record *table = self.table;
    const size_t rows = table->rows.rows, skipped = has(table, "pcf") ? rows / 25 : 0;
    for (size_t row = 0; row < rows; row++)
        sim_scale_include(&panel->axis[0], cell(table, 0, row));
    for (size_t column = 1; column < table->columns.size; column++) {
        if (!is_curve(table, column) && !is_band(table, column))
            continue;
        for (size_t row = options->range[0] ? 0 : skipped; row < rows; row++)
            if (sim_is_in_range(options, 0, cell(table, 0, row)))
                sim_scale_include(&panel->axis[1], height(self, column, row));
    }
}

static void name_panel(graph self, sim_panel *panel)
{
    const sim_record *table = self.table;
    const char *x = table->columns.at[0], *y = table->columns.at[1];
    const char *base = self.base == SIZE_MAX ? "" : table->columns.at[self.base];
    if (strcmp(y, "L") == 0 && strcmp(base, "theory") == 0)
        base = x;
    panel->name[0] = sim_caption_of("%s", x);
    if (has(table, "theory") || table->columns.size == 2 || sim_is_envelope(table))
        panel->name[1] = sim_caption_of("%s(%s)%s%s", y, x, *base ? " − " : "", base);
    const sim_caption from = sim_fact_caption(table, "from"), to = sim_fact_caption(table, "to");
    if (strcmp(y, "D") == 0 && from.size > 0 && to.size > 0) {
        sim_caption_join(&panel->name[1], ", ", from);
        sim_caption_join(&panel->name[1], " − ", to);
    } else if (from.size > 0 || to.size > 0) {
        sim_caption_join(&panel->name[1], ", ", sim_pair_caption(from, to));
    }
}

/* Names a band, with its level if that is the same in all the panels. */
static sim_caption band_caption(const sim_figure *figure, const char *kind, const char *result)
{
    sim_scale levels = SIM_EMPTY_SCALE;
    for (size_t p = 0; p < figure->panels.size; p++)
        sim_scale_include(&levels, sim_test_result(figure->panels.at[p].records, result));
    return levels.lo == levels.hi ? sim_caption_of("%s %.3g%%", kind, 100 * (1 - levels.lo))
                                  : sim_caption_of("%s", kind);
}

static void enter_bands(sim_figure *figure, const sim_record *table)
{
    sim_legend *legend = &figure->legend;
    sim_legend_add(legend, band_caption(figure, "global", "level"), SIM_PATCH, GLOBAL);
    if (has(table, "pointwise_lower"))
        sim_legend_add(legend, band_caption(figure, "pointwise", "pointwise_level"), SIM_PATCH,
                       POINTWISE);
    for (size_t row = 0, column = sim_record_column(table, "outside"); row < table->rows.rows;
         row++)
        if (fabs(cell(table, column, row)) > 0)
            sim_legend_add(legend, sim_caption_of("outside"), SIM_SYMBOL, OUTSIDE);
}

/* Dots cannot show by their colour which curve is which, so text leaves the mean out. */
static bool is_drawn(const sim_figure *figure, const sim_record *table, size_t column)
{
    return is_curve(table, column) &&
           !(sim_canvas_is_text(&figure->canvas) && sim_is_envelope(table) &&
             strcmp(table->columns.at[column], "mean") == 0);
}

bool sim_graph_prepare(sim_figure *figure, sim_panel *panel, sim_error *err)
{
    const sim_record *table = panel->records;
    const char *subtract = figure->options->subtract;
    size_t column;
    if (table->columns.size < 2)
        return sim_fail(err, "a table needs two columns to be drawn");
    if (subtract && strcmp(subtract, "none") != 0 &&
        !sim_record_require_column(table, subtract, &column, err))
        return sim_fail_within(err, "`subtract`");
    for (size_t i = 0; i < panel->count; i++)
        measure(graph_of(figure, &panel->records[i]), figure->options, panel);
    const bool may_be_blank =
        figure->options->range[0] || has(table, "theory") || sim_is_envelope(table);
    if (!may_be_blank &&
        (sim_scale_is_empty(&panel->axis[0]) || sim_scale_is_empty(&panel->axis[1])))
        return sim_fail(err,
                        "the input has neither coordinates nor numbers to draw against \"%.80s\"; "
                        "name any with `x-col` and `y-col`",
                        table->columns.at[0]);
    sim_scale *up = &panel->axis[1];
    const double margin = up->hi / 30 - up->lo / 30;
    sim_scale_include(up, up->lo - margin);
    sim_scale_include(up, up->hi + margin);
    sim_scale_widen(up);
    sim_scale_widen(&panel->axis[0]);
    name_panel(graph_of(figure, table), panel);
    for (column = 1; column < table->columns.size; column++) {
        const sim_legend_entry style = style_of(panel, column);
        if (is_drawn(figure, table, column))
            sim_legend_add(&figure->legend, style.caption, style.swatch, style.colour);
    }
    if (sim_is_envelope(table))
        enter_bands(figure, table);
    return true;
}

/* Extends the path to a row's point. Returns false, and does nothing, if that is not finite. */
static bool trace(graph self, const sim_panel *panel, cairo_t *cairo, size_t column, size_t row)
{
    const double x = cell(self.table, 0, row), y = height(self, column, row);
    if (isfinite(x) && isfinite(y))
        sim_panel_line_to(panel, cairo, x, y);
    return isfinite(x) && isfinite(y);
}

static void draw_band(sim_figure *figure, const sim_panel *panel, const char *lower,
                      const char *upper, sim_colour colour)
{
    const graph self = graph_of(figure, panel->records);
    const size_t rows = self.table->rows.rows;
    for (size_t row = 0; row < rows; row++)
        trace(self, panel, figure->canvas.cairo, sim_record_column(self.table, lower), row);
    for (size_t row = rows; row-- > 0;)
        trace(self, panel, figure->canvas.cairo, sim_record_column(self.table, upper), row);
    sim_canvas_fill(&figure->canvas, colour);
}

static void draw_curves(sim_figure *figure, const sim_panel *panel, size_t column)
{
    const sim_legend_entry style = style_of(panel, column);
    const bool dashed = style.swatch == SIM_DASHES;
    const double width = column > 1 && sim_is_envelope(panel->records)
                             ? 0.7
                             : sim_max(1.2 / cbrt((double)panel->count), 0.2);
    for (size_t i = 0; i < (dashed ? 1 : panel->count); i++) {
        const graph self = graph_of(figure, &panel->records[i]);
        for (size_t row = 0; row < self.table->rows.rows; row++)
            if (!trace(self, panel, figure->canvas.cairo, column, row))
                cairo_new_sub_path(figure->canvas.cairo);
            else if (self.table->rows.rows == 1)
                cairo_rel_line_to(figure->canvas.cairo, 0.01, 0);
        sim_canvas_stroke(&figure->canvas, style.colour, dashed ? 0.8 : width, dashed);
    }
}

static void draw_excursions(sim_figure *figure, const sim_panel *panel)
{
    const graph self = graph_of(figure, panel->records);
    const size_t outside = sim_record_column(self.table, "outside");
    for (size_t row = 0; row < self.table->rows.rows; row++) {
        const double y = height(self, 1, row);
        if (fabs(cell(self.table, outside, row)) > 0 &&
            sim_panel_shows(panel, cell(self.table, 0, row), y, 0))
            sim_canvas_symbol(&figure->canvas, sim_panel_place(panel, cell(self.table, 0, row), y),
                              1.9, OUTSIDE);
    }
}

void sim_graph_draw(sim_figure *figure, const sim_panel *panel)
{
    const sim_record *table = panel->records;
    cairo_t *cairo = figure->canvas.cairo;
    sim_panel_confine(panel, cairo);
    if (sim_is_envelope(table)) {
        draw_band(figure, panel, "lower", "upper", GLOBAL);
        draw_band(figure, panel, "pointwise_lower", "pointwise_upper", POINTWISE);
        draw_excursions(figure, panel);
    }
    for (size_t i = 1; i < table->columns.size; i++) {
        const size_t column = sim_is_envelope(table) ? table->columns.size - i : i;
        if (is_drawn(figure, table, column))
            draw_curves(figure, panel, column);
    }
    cairo_restore(cairo);
}
