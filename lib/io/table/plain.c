/* Reads a table of settings with the splitter of table.h. Positions are offsets from the source's
 * first unread byte, since reading more may move the bytes. */
#include "io/table/plain.h"

#include "io/table/table.h"

/* Whether a line that stops before `next` is whole, and not just cut off by the end of the
 * buffer. */
static bool ends_line(const sim_source *source, const char *next)
{
    return next < source->end || source->exhausted || (next > source->at && next[-1] == '\n');
}

/* Reads more of a row that is not yet whole. */
static bool read_on(sim_source *source, size_t offset, sim_error *err)
{
    if (sim_source_size(source) - offset > SIM_MAX_ROW_BYTES)
        return sim_source_fail(source, source->at + offset, err,
                               "the row is over the limit of %d MiB; is a quote left open?",
                               SIM_MAX_ROW_BYTES >> 20);
    return sim_source_more(source, err);
}

/* Reads until the line at `offset` is whole, and gives the offset of the next. */
static bool need_line(sim_source *source, size_t offset, size_t *next, sim_error *err)
{
    for (;;) {
        const char *end = sim_line_after(source->at + offset, source->end);
        *next = (size_t)(end - source->at);
        if (source->exhausted || (*next > offset && ends_line(source, end)))
            return true;
        if (!read_on(source, offset, err))
            return false;
    }
}

static void consume(sim_plain_table *table, size_t size)
{
    sim_source *source = &table->source;
    for (const char *end = source->at + size; source->at < end; table->lines_consumed++)
        source->at = sim_line_after(source->at, end);
}

/* A spreadsheet's error, such as #DIV/0!, is a faulty value and no comment. */
static bool is_blank_or_comment(const char *line)
{
    line += strspn(line, " \t");
    if (*line != '#')
        return *line == '\r' || *line == '\n';
    return !sim_word_among(line, strcspn(line, ",;| \t\r\n"),
                           "#N/A #DIV/0! #VALUE! #REF! #NAME? #NUM! #NULL! #SPILL! #CALC!");
}

/* Advances `offset` to a line that is neither blank nor a comment, or to the end of the input. */
static bool find_line(sim_source *source, size_t *offset, sim_error *err)
{
    for (size_t next; need_line(source, *offset, &next, err); *offset = next)
        if (!is_blank_or_comment(source->at + *offset))
            return true;
    return false;
}

/* Splits the row at `offset`, which quotes may carry over several lines. */
static bool split(sim_plain_table *table, size_t offset, sim_error *err)
{
    sim_source *source = &table->source;
    const char *fault;
    return sim_table_read_row(table->splitter, source, offset, &fault, err) &&
           (!fault || sim_source_fail(source, source->at + offset, err, "%s", fault));
}

static size_t row_end(const sim_plain_table *table)
{
    return (size_t)(table->splitter->next - table->source.at);
}

/* A spreadsheet saves an empty row as bare delimiters, whereas "" is a value. */
static bool is_empty_row(const sim_table *splitter)
{
    return sim_table_filled(splitter) == 0 && !splitter->cells.at[0].quoted;
}

/* Splits and consumes the next row, and sets table->line. At the end there are no cells. */
static bool take_row(sim_plain_table *table, sim_error *err)
{
    sim_source *source = &table->source;
    for (size_t next; need_line(source, 0, &next, err);) {
        table->splitter->cells.size = 0;
        if (next == 0)
            return true;
        const bool skip = is_blank_or_comment(source->at);
        if (!skip && !split(table, 0, err))
            break;
        table->line = table->lines_consumed + 1;
        consume(table, skip ? next : row_end(table));
        if (!skip && !is_empty_row(table->splitter))
            return true;
    }
    return false;
}

/* The delimiter that cuts the line into the most cells, or 0 if none cuts it. Spaces count only for
 * want of another, as they also pad cells. */
static char choose_delimiter(sim_table *splitter, const char *line, const char *end)
{
    char best = '\0';
    size_t most = 1;
    for (const char *delimiter = ",;\t "; *delimiter && !(best && *delimiter == ' '); delimiter++) {
        sim_table_set_delimiter(splitter, *delimiter);
        if (!sim_table_split(splitter, line, sim_line_after(line, end)) &&
            splitter->cells.size > most) {
            most = splitter->cells.size;
            best = *delimiter;
        }
    }
    return best;
}

/* Finds the delimiter from the header, or from a line such as "sep=;" above it, which Excel
 * uses. It is 0 if there is only one heading. */
static bool find_delimiter(sim_plain_table *table, char *delimiter, sim_error *err)
{
    sim_source *source = &table->source;
    size_t offset = 0;
    if (!find_line(source, &offset, err))
        return false;
    const char *line = source->at + offset;
    if (strncmp(line, "sep=", 4) == 0 && line[4] && strchr(",;\t |", line[4]) &&
        strchr("\r\n", line[5])) {
        *delimiter = line[4];
        consume(table, (size_t)(sim_line_after(line, source->end) - source->at));
    } else {
        *delimiter = choose_delimiter(table->splitter, line, source->end);
    }
    return true;
}

/* The text of a cell of the row last split, or NULL. */
static char *copy_cell(sim_table *splitter, size_t column, sim_arena *arena, sim_error *err)
{
    sim_table_cell cell = splitter->cells.at[column];
    if (memchr(cell.text, '\0', cell.size)) {
        sim_fail(err, "there is a NUL byte, so this is not text");
        return NULL;
    }
    return sim_table_unescape(splitter, &cell, err)
               ? sim_arena_string(arena, cell.text, cell.size, err)
               : NULL;
}

static bool add_heading(sim_plain_table *table, size_t column, sim_error *err)
{
    const char *name = copy_cell(table->splitter, column, &table->header_text, err);
    if (!name)
        return false;
    if (!*name)
        return sim_fail(err, "column %zu has no name", column + 1);
    for (size_t c = 0; c < table->columns.size; c++)
        if (strcmp(table->columns.at[c], name) == 0)
            return sim_fail(err, "there are two columns named \"%.80s\"; rename one", name);
    return SIM_PUSH(table->columns, name, err);
}

static bool read_header(sim_plain_table *table, sim_error *err)
{
    const sim_table *splitter = table->splitter;
    bool numbers = true;
    table->row_names = splitter->cells.size > 1 && splitter->cells.at[0].size == 0;
    for (size_t c = table->row_names; c < splitter->cells.size; c++)
        numbers &= sim_table_scan_number(splitter->cells.at[c]).valid;
    if (numbers)
        return sim_fail(err, "the first line holds only numbers, but it must name the columns");
    for (size_t c = table->row_names; c < splitter->cells.size; c++)
        if (!add_heading(table, c, err))
            return false;
    return SIM_RESERVE(table->row, table->columns.size, err);
}

/* R's write.table gives its row names no heading. They are told from a row with a cell too many by
 * their quotes, or else by counting 1, 2. Nothing is consumed. */
static bool find_row_names(sim_plain_table *table, sim_error *err)
{
    sim_source *source = &table->source;
    sim_table *splitter = table->splitter;
    size_t offset = 0;
    for (int row = 1; !table->row_names; row++, offset = row_end(table)) {
        if (!find_line(source, &offset, err))
            return false;
        if (sim_table_split_leniently(splitter, source->at + offset, source->end) ||
            splitter->cells.size != table->columns.size + 1)
            break;
        const sim_table_cell first = splitter->cells.at[0];
        if (!first.quoted && !(first.size == 1 && *first.text == '0' + row))
            break;
        table->row_names = first.quoted || row == 2;
    }
    return true;
}

/* A lone heading shows no delimiter, but row names may. Unquoted ones before a comma would be a
 * guess, as 1,5 may be a number. Without row names the table is taken for CSV. */
static bool find_lone_row_names(sim_plain_table *table, sim_error *err)
{
    sim_source *source = &table->source;
    size_t offset = 0;
    if (!find_line(source, &offset, err))
        return false;
    const char delimiter = choose_delimiter(table->splitter, source->at + offset, source->end);
    if (delimiter && (delimiter != ',' || source->at[offset] == '"')) {
        sim_table_set_delimiter(table->splitter, delimiter);
        if (!find_row_names(table, err))
            return false;
    }
    if (!table->row_names)
        sim_table_set_delimiter(table->splitter, ',');
    return true;
}

static bool blame_line(const sim_plain_table *table, sim_error *err)
{
    return sim_fail_within(err, "%s:%zu", table->name, table->line);
}

bool sim_plain_table_open(sim_plain_table *table, const char *path, sim_error *err)
{
    char delimiter;
    *table = (sim_plain_table){0};
    if (!sim_source_open_path(&table->source, path, err) ||
        !(table->splitter = SIM_NEW(sim_table, 1, err)) || !find_delimiter(table, &delimiter, err))
        return false;
    table->name = table->source.name;
    sim_table_set_delimiter(table->splitter, delimiter ? delimiter : ',');
    if (!take_row(table, err))
        return false;
    if (table->splitter->cells.size == 0)
        return sim_fail(err, "%s is empty", table->name);
    if (!read_header(table, err))
        return blame_line(table, err);
    table->cells = table->row.at;
    if (!(delimiter ? find_row_names : find_lone_row_names)(table, err))
        return false;
    table->splitter->named = table->splitter->width = table->columns.size + table->row_names;
    table->splitter->x_column = SIZE_MAX;
    return true;
}

static bool check_width(const sim_plain_table *table, sim_error *err)
{
    const size_t cells = table->splitter->cells.size, width = table->columns.size;
    return cells == width + table->row_names ||
           sim_fail(err, "the row has %zu cell%s, but the header has %zu%s%s", cells,
                    cells > 1 ? "s" : "", width, table->row_names ? " after the rows' names" : "",
                    cells > width ? sim_table_quoting_hint(table->splitter) : "");
}

static bool read_cells(sim_plain_table *table, sim_error *err)
{
    sim_table *splitter = table->splitter;
    sim_arena_clear(&table->row_text);
    for (size_t c = 0; c < table->columns.size; c++) {
        const sim_table_cell cell = splitter->cells.at[c + table->row_names];
        char *text = copy_cell(splitter, c + table->row_names, &table->row_text, err);
        if (!text)
            return false;
        if (splitter->delimiter == ';' && !cell.quoted && sim_table_scan_number(cell).point == ',')
            *strchr(text, ',') = '.';
        table->row.at[c] = (sim_plain_cell){text, cell.quoted};
    }
    return true;
}

bool sim_plain_table_next(sim_plain_table *table, bool *found, sim_error *err)
{
    *found = false;
    if (!take_row(table, err))
        return false;
    *found = table->splitter->cells.size > 0;
    return !*found || (check_width(table, err) && read_cells(table, err)) || blame_line(table, err);
}

void sim_plain_table_close(sim_plain_table *table)
{
    sim_source_close(&table->source);
    sim_table_free(table->splitter);
    free(table->columns.at);
    free(table->row.at);
    sim_arena_free(&table->header_text);
    sim_arena_free(&table->row_text);
    *table = (sim_plain_table){0};
}
