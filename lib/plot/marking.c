/* How marks become colours: text and types by category, and other numbers along a scale. */
#include "plot/figure.h"

#include <strings.h>

/* A cell's text, or NULL for a number or a missing value. */
static const char *name_in(double cell)
{
    const sim_label *label = sim_cell_label(cell);
    return label && label->kind != SIM_LABEL_NUMERAL && label->kind != SIM_LABEL_MISSING
               ? label->text
               : NULL;
}

const double *sim_marking_column(const sim_figure *figure, const sim_record *record)
{
    const size_t column =
        figure->marking.name ? sim_record_column(record, figure->marking.name) : SIZE_MAX;
    return record->type != SIM_TABLE && column < record->rows.width ? record->rows.column[column]
                                                                    : NULL;
}

static bool holds_numbers(const sim_figure *figure, sim_scale *scale)
{
    bool numbers = strcmp(figure->marking.name, "type") != 0;
    for (size_t p = 0; p < figure->panels.size; p++) {
        const sim_record *record = figure->panels.at[p].records;
        const double *cells = sim_marking_column(figure, record);
        for (size_t i = 0; numbers && cells && i < record->rows.rows; i++) {
            numbers = !name_in(cells[i]);
            sim_scale_include(scale, sim_cell_number(cells[i]));
        }
    }
    return numbers;
}

static bool count_level(sim_marking *marking, double cell, sim_error *err)
{
    const size_t level = sim_levels_add(&marking->levels, cell, err);
    if (level == SIM_NONE || (level == marking->counts.size && !SIM_PUSH(marking->counts, 0, err)))
        return false;
    marking->counts.at[level]++;
    return true;
}

static bool find_levels(sim_figure *figure, sim_error *err)
{
    for (size_t p = 0; p < figure->panels.size; p++) {
        const sim_record *record = figure->panels.at[p].records;
        const double *cells = sim_marking_column(figure, record);
        for (size_t i = 0; cells && i < record->rows.rows; i++)
            if (!sim_cell_missing(cells[i]) && !count_level(&figure->marking, cells[i], err))
                return false;
    }
    return true;
}

/* They are sorted, so that colours do not depend on the order of the rows. */
static bool enter_levels(sim_figure *figure, sim_record_type type, sim_error *err)
{
    sim_marking *marking = &figure->marking;
    const size_t count = marking->levels.cells.size;
    if (count == 0)
        return true;
    double *sorted = SIM_NEW(double, count, err);
    if (!sorted || !(marking->places = SIM_NEW(size_t, count, err))) {
        free(sorted);
        return false;
    }
    memcpy(sorted, marking->levels.cells.at, count * sizeof *sorted);
    qsort(sorted, count, sizeof *sorted, sim_cell_order);
    const sim_swatch swatch = type == SIM_POINTS     ? SIM_SYMBOL
                              : type == SIM_SEGMENTS ? SIM_LINE
                                                     : SIM_PATCH;
    figure->legend.heading = sim_caption_of("%s", marking->name);
    for (size_t i = 0; i < count; i++) {
        marking->places[sim_levels_find(&marking->levels, sorted[i])] = i;
        sim_legend_add(&figure->legend, sim_cell_caption(sorted[i]), swatch,
                       sim_palette_category(i));
    }
    free(sorted);
    return true;
}

/* Makes a column the marking. Unless it is `wanted`, one with no values, or with more categories
 * than a legend holds, is passed over. */
static bool try_column(sim_figure *figure, const sim_record *record, const char *name, bool wanted,
                       sim_error *err)
{
    sim_marking *marking = &figure->marking;
    sim_scale scale = SIM_EMPTY_SCALE;
    marking->name = name;
    if (holds_numbers(figure, &scale)) {
        if (!sim_scale_is_empty(&scale))
            sim_scale_widen(&scale);
        else if (!wanted)
            marking->name = NULL;
        figure->legend.bars[SIM_BAR_OF_MARKS] = (sim_colour_bar){sim_caption_of("%s", name), scale};
        return true;
    }
    if (!find_levels(figure, err))
        return false;
    if (wanted || marking->levels.cells.size <= SIM_LEGEND_ENTRIES)
        return enter_levels(figure, record->type, err);
    sim_levels_free(&marking->levels);
    free(marking->counts.at);
    *marking = (sim_marking){0};
    return true;
}

static bool is_named_as_identifier(const char *name)
{
    static const char *const whole[] = {"id",       "fid", "uid",   "uuid",
                                        "objectid", "tag", "index", "parent"};
    const size_t size = strlen(name);
    for (size_t i = 0; i < SIM_COUNT(whole); i++)
        if (strcasecmp(name, whole[i]) == 0)
            return true;
    const char *end = name + (size > 2 ? size - 2 : size);
    return strcmp(end, "ID") == 0 || strcmp(end, "Id") == 0 ||
           (strcmp(end, "id") == 0 && strchr("_. -", end[-1]));
}

/* Whether a column only tells the points apart: by its name, or as it counts up in whole numbers
 * with few gaps. */
static bool is_identifier(const sim_record *record, size_t column)
{
    const double *cells = record->rows.column ? record->rows.column[column] : NULL;
    const size_t count = cells ? record->rows.rows : 0;
    bool counts_up = count >= 5 && record->type == SIM_POINTS;
    for (size_t i = 1; counts_up && i < count; i++) {
        const double step = sim_cell_number(cells[i]) - sim_cell_number(cells[i - 1]);
        counts_up = step >= 1 && step == floor(step) &&
                    sim_cell_number(cells[i]) - sim_cell_number(cells[0]) < 10 * (double)count;
    }
    return counts_up || is_named_as_identifier(record->columns.at[column]);
}

bool sim_marking_choose(sim_figure *figure, sim_error *err)
{
    const char *asked = figure->options->mark;
    if (asked && strcmp(asked, "none") == 0)
        return true;
    for (size_t p = 0; p < figure->panels.size; p++) {
        const sim_record *record = figure->panels.at[p].records;
        const char *name = asked ? asked : sim_record_type_column(record);
        if (record->type != SIM_TABLE && sim_record_column(record, name) != SIZE_MAX)
            return try_column(figure, record, name, true, err);
    }
    const sim_record *first = figure->panels.at[0].records;
    size_t column;
    if (asked)
        return sim_record_require_column(first, asked, &column, err) ||
               sim_fail_within(err, "`mark`");
    for (column = first->dim;
         first->type != SIM_TABLE && column < first->columns.size && !figure->marking.name;
         column++)
        if (!is_identifier(first, column) &&
            !try_column(figure, first, first->columns.at[column], false, err))
            return false;
    return true;
}

sim_colour sim_marking_colour(const sim_figure *figure, double cell)
{
    const sim_marking *marking = &figure->marking;
    if (sim_cell_missing(cell))
        return SIM_GREY;
    return marking->places
               ? sim_palette_category(marking->places[sim_levels_find(&marking->levels, cell)])
               : sim_palette_value(&figure->legend.bars[SIM_BAR_OF_MARKS].scale,
                                   sim_cell_number(cell));
}

double sim_marking_depth(const sim_figure *figure, double cell)
{
    const sim_marking *marking = &figure->marking;
    if (sim_cell_missing(cell))
        return INFINITY;
    return marking->places ? (double)marking->counts.at[sim_levels_find(&marking->levels, cell)]
                           : 0;
}
