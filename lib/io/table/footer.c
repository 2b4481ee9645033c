/* What programs and people put below a table: rows of summaries, and lines of notes. */
#include "io/mark.h"
#include "io/table/table.h"

enum { MOST_FOOTER_BYTES = 1 << 16 };

static bool is_among(sim_table_cell cell, const char *words)
{
    const size_t size = cell.size - (cell.size > 0 && cell.text[cell.size - 1] == ':');
    return sim_word_among(cell.text, size, words);
}

bool sim_table_opens_summary(sim_table_cell cell)
{
    return cell.size >= 3 && cell.size <= 8 && *cell.text > '9' &&
           is_among(cell, "mean average total totals sum count");
}

/* Max and SD may well be a name and a state, so they count only after a row such as Mean. */
static bool is_summary(const sim_table *table, bool first)
{
    const size_t columns[] = {0, table->label_column};
    for (size_t i = 0; i < SIM_COUNT(columns); i++) {
        if (columns[i] >= table->cells.size || (first && table->summaries_are_data))
            continue;
        const sim_table_cell cell = table->cells.at[columns[i]];
        if (sim_table_opens_summary(cell) ||
            (!first && is_among(cell, "sd std stdev se min max minimum maximum median n")))
            return true;
    }
    return false;
}

/* A note starts with text, has no number for a coordinate, and is short of cells. Without a line's
 * end it might be a row that was cut off, so it must then be one cell of several words. */
static bool is_note(const sim_table *table, const sim_layout *layout)
{
    const sim_table_cell *cell = table->cells.at;
    const size_t filled = sim_table_filled(table);
    for (size_t c = 0; c < sim_min_size(filled, layout->target.size); c++)
        if ((c == 0 || layout->target.at[c] < layout->head.dim) &&
            sim_table_scan_number(cell[c]).valid)
            return false;
    if (!strchr("\r\n", table->next[-1]))
        return filled == 1 && (memchr(cell->text, ' ', cell->size) || *cell->text == '\x1a');
    return table->cells.size < table->named ||
           (filled == 1 && layout->target.at[0] < layout->head.dim &&
            !sim_spells_missing(cell->text, cell->size));
}

/* Some microscopes part a table from its footer by a line that holds one NUL. */
static bool is_footer_line(sim_table *table, const sim_layout *layout, const char *line,
                           const char *end, bool first)
{
    if ((!line[0] && (line[1] == '\r' || line[1] == '\n')) || (!first && *line == '#'))
        return true;
    return !sim_table_split_leniently(table, line, end) &&
           (sim_table_filled(table) == 0 ? !first
                                         : is_summary(table, first) || is_note(table, layout));
}

bool sim_table_skip_footer(sim_table *table, sim_source *source, const sim_layout *layout,
                           sim_error *err)
{
    if (!is_footer_line(table, layout, source->at, sim_line_after(source->at, source->end), true))
        return true;
    const bool summary = *source->at && is_summary(table, true);
    if (!sim_source_need(source, MOST_FOOTER_BYTES, err))
        return false;
    size_t lines = 0;
    bool found = source->exhausted;
    for (const char *line = source->at, *next; found && line < source->end; line = next) {
        next = sim_line_after(line, source->end);
        found = is_footer_line(table, layout, line, next, line == source->at);
        lines += !strchr("\r\n", *line);
    }
    table->summaries_are_data |= summary && !found;
    if (found) {
        sim_warn(err, "%s:%zu: left out the last %zu line%s, as %s", source->name,
                 sim_source_line(source, source->at), lines, lines == 1 ? "" : "s",
                 summary ? "a summary of the rows" : "a footer");
        source->at = source->end;
    }
    return true;
}
