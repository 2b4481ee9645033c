/* A header is a line that names the coordinates. Where several lines or delimiters would do, the
 * rows below decide. If none would, the table is found by its numbers. */
#include "io/table/plan.h"

#include "io/mark.h"

enum { SAMPLE_LINES = 300, FEWEST_LINES = 3, SAMPLE_BYTES = 1 << 18, MOST_HEADERS = 8 };

static const char delimiters[] = {',', '\t', ';', '|', ' '};

static const char *first_nonblank(const char *line)
{
    return line + strspn(line, " \t");
}

static bool is_blank(const char *line)
{
    return strchr("\r\n", *first_nonblank(line));
}

static bool is_comment(const char *line)
{
    return *first_nonblank(line) == '#';
}

bool sim_sample_read(sim_sample *sample, sim_source *source, sim_error *err)
{
    size_t size = 0;
    for (size_t lines = 0; lines < (size < SAMPLE_BYTES ? SAMPLE_LINES : FEWEST_LINES);) {
        const char *line = source->at + size, *next = sim_line_after(line, source->end);
        if (next - line > SIM_MAX_ROW_BYTES)
            return sim_source_fail(source, line, err, "the line is over the limit of %d MiB",
                                   SIM_MAX_ROW_BYTES >> 20);
        const bool enough = source->exhausted || sim_source_size(source) > SIM_MAX_ROW_BYTES ||
                            source->decoder.encoding == SIM_BINARY;
        if (next == source->end && !enough) {
            if (!sim_source_more(source, err))
                return false;
            continue;
        }
        size = (size_t)(next - source->at);
        if (next == source->end)
            break;
        lines += !is_blank(line) && !is_comment(line);
    }
    sample->start = source->at;
    sample->end = source->at + size;
    return true;
}

const char *sim_sample_row(const sim_sample *sample, const char **at)
{
    while (*at < sample->end) {
        const char *row = *at;
        const bool valid =
            !is_comment(row) && !sim_table_split_leniently(sample->table, row, sample->end);
        *at = valid ? sample->table->next : sim_line_after(row, sample->end);
        if (valid && sim_table_filled(sample->table) > 0)
            return row;
    }
    return NULL;
}

static void copy_names(sim_sample *sample)
{
    sim_table *table = sample->table;
    sim_error ignored;
    for (size_t c = 0; !table->out_of_memory && c < table->cells.size; c++) {
        sim_table_cell cell = table->cells.at[c];
        const char *name = sim_table_unescape(table, &cell, &ignored)
                               ? sim_arena_string(&sample->text, cell.text, cell.size, &ignored)
                               : NULL;
        table->out_of_memory = !name || !SIM_PUSH(sample->names, name, &ignored);
    }
}

/* A spreadsheet that took a header with quotes in it for one cell saves it so, in further quotes.
 */
static void unwrap(sim_sample *sample)
{
    sim_table *table = sample->table;
    sim_table_cell cell = table->cells.at[0];
    if (sim_table_filled(table) != 1 || !cell.quoted || !memchr(cell.text, '"', cell.size))
        return;
    const char *next = table->next;
    sim_error ignored;
    const char *text = sim_table_unescape(table, &cell, &ignored)
                           ? sim_arena_string(&sample->text, cell.text, cell.size, &ignored)
                           : NULL;
    table->out_of_memory |= !text;
    if (text)
        sim_table_split_leniently(table, text, text + cell.size);
    table->next = next;
}

const char *sim_sample_header(sim_sample *sample, const char *line)
{
    const char *fault = sim_table_split_leniently(sample->table, line, sample->end);
    sample->names.size = 0;
    sim_arena_clear(&sample->text);
    if (!fault) {
        unwrap(sample);
        copy_names(sample);
    }
    return fault;
}

static bool is_number(const sim_table *table, size_t column)
{
    return column < table->cells.size && sim_table_scan_number(table->cells.at[column]).valid;
}

bool sim_plan_fits(const sim_table_plan *plan, const sim_table *table, size_t shift)
{
    const size_t width = plan->width + shift;
    return sim_table_filled(table) <= width && table->cells.size >= width &&
           (plan->pair[0] == SIZE_MAX ||
            (is_number(table, plan->pair[0] + shift) && is_number(table, plan->pair[1] + shift)));
}

/* Whether the user has given a coordinate by the number of one of these columns. A row of data
 * might hold that number, and must not pass for a header. pandas does name columns 0, 1, 2. */
static bool given_by_number(const sim_sample *sample, const char *line)
{
    const sim_strings *names = &sample->names;
    const size_t x = sim_column_number(sample->hints.x), y = sim_column_number(sample->hints.y);
    const size_t index = !*names->at[0];
    bool counts = line == sample->start;
    for (size_t c = index; counts && c < names->size; c++)
        counts = c == index ? strcmp(names->at[c], "0") == 0
                            : sim_column_number(names->at[c]) == c - index;
    return !counts && ((x > 0 && x <= names->size) || (y > 0 && y <= names->size));
}

/* Whether a line has a delimiter that is better evidence than its spaces. */
static bool has_rarer_delimiter(const char *line)
{
    const size_t size = strcspn(line, "\r\n");
    return strcspn(line, ",;|") < size || (strcspn(line, "\t") < size && strcspn(line, " ") < size);
}

/* The best plan that has its header on this line. If the line names no coordinates, the result
 * has a NULL header. */
static sim_table_plan try_header(sim_sample *sample, const char *line)
{
    sim_table *table = sample->table;
    sim_table_plan best = {0};
    for (size_t d = 0; d < sizeof delimiters; d++) {
        sim_table_set_delimiter(table, delimiters[d]);
        if (sim_sample_header(sample, line) || table->out_of_memory)
            continue;
        sim_table_plan plan = {delimiters[d], line, table->next, table->cells.size};
        if (given_by_number(sample, line) ||
            !sim_layout_locate(&sample->names, sample->hints, plan.pair))
            continue;
        for (const char *at = plan.body; sim_sample_row(sample, &at);)
            plan.matches += sim_plan_fits(&plan, table, 0) || sim_plan_fits(&plan, table, 1);
        if (plan.matches == 0 &&
            (sample->hints.guess ||
             (plan.delimiter == ' ' && has_rarer_delimiter(line) && plan.body < sample->end)))
            continue;
        best = !best.header || plan.matches > best.matches ? plan : best;
    }
    return best;
}

static bool first_row_fits(const sim_sample *sample, const sim_table_plan *plan)
{
    const char *at = plan->body;
    sim_table_set_delimiter(sample->table, plan->delimiter);
    return !sim_sample_row(sample, &at) || sim_plan_fits(plan, sample->table, 0) ||
           sim_plan_fits(plan, sample->table, 1);
}

/* Finds the first header that the row below it fits. A title that mentions x and y may pass for
 * a header with spaces between its names, so later lines are tried too. */
static sim_table_plan find_header(sim_sample *sample)
{
    sim_table_plan best = {0};
    size_t headers = 0;
    for (const char *line = sample->start; line < sample->end && headers < MOST_HEADERS;
         line = sim_line_after(line, sample->end)) {
        if (is_blank(line) || is_comment(line))
            continue;
        const sim_table_plan plan = try_header(sample, line);
        if (!plan.header)
            continue;
        headers++;
        if (!best.header || plan.matches > best.matches ||
            (best.matches == 0 && best.delimiter == ' '))
            best = plan;
        if (first_row_fits(sample, &best))
            break;
    }
    return best;
}

/* numpy and gnuplot put the header in the last comment before the data. */
static sim_table_plan find_commented_header(sim_sample *sample)
{
    const char *comment = NULL;
    for (const char *line = sample->start;
         line < sample->end && (is_blank(line) || is_comment(line));
         line = sim_line_after(line, sample->end))
        comment = is_comment(line) ? first_nonblank(line) + 1 : comment;
    const sim_table_plan none = {0}, plan = comment ? try_header(sample, comment) : none;
    return plan.header && first_row_fits(sample, &plan) ? plan : none;
}

/* Counts the numbers in the row last split, and notes the columns of the first two. */
static size_t find_numbers(const sim_table *table, size_t pair[2])
{
    size_t count = 0;
    for (size_t c = 0; c < table->cells.size; c++)
        if (is_number(table, c) && count++ < 2)
            pair[count - 1] = c;
    return count;
}

/* A good delimiter leaves rows that are mostly numbers. Commas and spaces turn up in numbers and in
 * text, so they need better evidence than the others. Without numbers, it only has to split. */
static char choose_delimiter(const sim_sample *sample)
{
    sim_table *table = sample->table;
    char best = ',';
    double most = 0;
    for (size_t d = 0; d < sizeof delimiters; d++) {
        const double rarity = strchr(", ", delimiters[d]) ? 1 : 2;
        double score = 0;
        sim_table_set_delimiter(table, delimiters[d]);
        for (const char *at = sample->start; sim_sample_row(sample, &at);) {
            const size_t numbers = find_numbers(table, (size_t[2]){0});
            if (numbers >= 2)
                score += SAMPLE_LINES * (rarity + (double)numbers / (double)table->cells.size);
            else if (table->cells.size > 1 && delimiters[d] != ' ')
                score += 1;
        }
        best = score > most ? delimiters[d] : best;
        most = sim_max(score, most);
    }
    return best;
}

/* Sets the plan's width and its columns of x and y from the commonest kind of numeric row, by
 * Boyer and Moore's majority vote. */
static void vote_on_columns(const sim_sample *sample, sim_table_plan *plan)
{
    const sim_table *table = sample->table;
    for (const char *at = sample->start; sim_sample_row(sample, &at);) {
        size_t pair[2];
        if (find_numbers(table, pair) < 2)
            continue;
        if (plan->matches == 0) {
            plan->width = table->cells.size;
            memcpy(plan->pair, pair, sizeof pair);
        }
        const bool agrees = table->cells.size == plan->width && pair[0] == plan->pair[0] &&
                            pair[1] == plan->pair[1];
        plan->matches = agrees ? plan->matches + 1 : plan->matches - 1;
    }
}

static bool is_spelt_missing(const sim_table *table, size_t column)
{
    const sim_table_cell cell = table->cells.at[column];
    return cell.size > 0 && sim_spells_missing(cell.text, cell.size);
}

/* Whether the row last split is data. Even a faulty row counts, so that it is reported rather
 * than skipped as a title. */
static bool holds_data(const sim_table_plan *plan, const sim_table *table)
{
    const bool x = is_number(table, plan->pair[0]), y = is_number(table, plan->pair[1]);
    if (table->cells.size == plan->width)
        return x ||
               (is_spelt_missing(table, plan->pair[0]) && is_spelt_missing(table, plan->pair[1])) ||
               (y && (table->delimiter != ' ' || table->cells.at[plan->pair[0]].size < 4));
    return (x && y) || (table->cells.size > 1 && is_number(table, 0) && is_number(table, 1));
}

/* Whether the row last split could be a header. It may be a cell short, as R gives row names no
 * heading. */
static bool holds_names(const sim_table_plan *plan, const sim_table *table)
{
    return sim_table_filled(table) > 1 &&
           (table->cells.size == plan->width || table->cells.size + 1 == plan->width);
}

/* The plan for a table in which no line names the coordinates. */
static sim_table_plan find_by_numbers(const sim_sample *sample)
{
    sim_table *table = sample->table;
    sim_table_plan plan = {choose_delimiter(sample), .pair = {SIZE_MAX, SIZE_MAX}};
    sim_table_set_delimiter(table, plan.delimiter);
    vote_on_columns(sample, &plan);
    for (const char *at = sample->start; plan.width && (plan.body = sim_sample_row(sample, &at));) {
        if (holds_data(&plan, table))
            return plan;
        plan.header = holds_names(&plan, table) ? plan.body : plan.header;
    }
    plan.header = sample->start;
    while (plan.header < sample->end && (is_blank(plan.header) || is_comment(plan.header)) &&
           plan.header[strspn(plan.header, " \t")])
        plan.header = sim_line_after(plan.header, sample->end);
    return plan;
}

/* Finds a header by any names that suggest coordinates, whichever columns the user has chosen. */
static sim_table_plan guess_header(sim_sample *sample)
{
    const sim_layout_hints given = sample->hints;
    if (given.coordinates_optional || ((given.x || given.y) && !given.as_window &&
                                       !sim_column_number(given.x) && !sim_column_number(given.y)))
        return (sim_table_plan){0};
    sample->hints.x = sample->hints.y = NULL;
    sample->hints.guess = true;
    const sim_table_plan plan = find_header(sample);
    sample->hints = given;
    return plan;
}

sim_table_plan sim_plan_table(sim_sample *sample)
{
    sim_table_plan plan = find_header(sample);
    if (!plan.header)
        plan = find_commented_header(sample);
    if (!plan.header)
        plan = guess_header(sample);
    if (!plan.header)
        plan = find_by_numbers(sample);
    sim_table_set_delimiter(sample->table, plan.delimiter);
    return plan;
}
