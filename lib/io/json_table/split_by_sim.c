/* Splits a table of JSON objects into records. Its rows wait in reader->buffered, sorted by
 * `sim`, which is the last column there. Its window, crs and tiles wait in the layout's head. */
#include "io/json_table/object_table.h"
#include "io/mark.h"

typedef struct {
    double sim;
    size_t row;
} sort_item;

static int compare_items(const void *first, const void *second)
{
    const sort_item *a = first, *b = second;
    if (a->sim != b->sim)
        return a->sim < b->sim ? -1 : 1;
    return (a->row > b->row) - (a->row < b->row);
}

static void swap_rows(sim_record *table, size_t i, size_t j)
{
    for (size_t c = 0; c < table->rows.width; c++) {
        const double held = table->rows.column[c][i];
        table->rows.column[c][i] = table->rows.column[c][j];
        table->rows.column[c][j] = held;
    }
    if (table->tiles.size > 0) {
        const sim_shape held = table->tiles.at[i];
        table->tiles.at[i] = table->tiles.at[j];
        table->tiles.at[j] = held;
    }
}

/* A stable sort of the rows and their tiles, in place. */
static bool sort_by(sim_record *table, const double *sim, sim_error *err)
{
    const size_t count = table->rows.rows;
    size_t sorted = 1;
    while (sorted < count && sim[sorted - 1] <= sim[sorted])
        sorted++;
    if (sorted >= count)
        return true;
    sort_item *order = SIM_NEW(sort_item, count, err);
    if (!order)
        return false;
    for (size_t i = 0; i < count; i++)
        order[i] = (sort_item){sim[i], i};
    qsort(order, count, sizeof *order, compare_items);
    for (size_t start = 0; start < count; start++) /* each cycle of the permutation in turn */
        for (size_t i = start, next; (next = order[i].row) != i; i = next) {
            order[i].row = i;
            if (next != start)
                swap_rows(table, i, next);
        }
    free(order);
    return true;
}

/* Whether a coordinate is absent, null, or text such as "" or "NA". */
static bool is_blank(double cell)
{
    const sim_label *label = sim_cell_label(cell);
    return label ? sim_spells_missing(label->text, label->size) : isnan(cell);
}

/* Drops the rows that lack a coordinate. */
static bool leave_out_unplaced(sim_reader *reader, sim_record *table, sim_error *err)
{
    const sim_layout *layout = &reader->layout;
    sim_block *rows = &table->rows;
    bool *keep = SIM_NEW(bool, rows->rows + 1, err), ok = keep;
    for (size_t i = 0; ok && i < rows->rows; i++) {
        size_t c = 0;
        while (c < rows->width &&
               !(layout->target.at[c] < layout->head.dim && is_blank(rows->column[c][i])))
            c++;
        keep[i] = c == rows->width;
        ok = keep[i] || sim_reader_leave_out(reader, table->columns.at[c], NULL, i, err);
    }
    if (ok && reader->unplaced > 0)
        sim_block_retain(rows, 0, keep);
    free(keep);
    return ok;
}

/* Makes plain numbers of a column of coordinates, or if `whole`, of replicates' numbers. */
static bool convert_to_numbers(const sim_record *table, size_t column, bool whole, sim_error *err)
{
    double *cell = table->rows.column[column];
    for (size_t i = 0; i < table->rows.rows; i++) {
        const sim_label *label = sim_cell_label(cell[i]);
        const char *name = table->columns.at[column];
        uint64_t sim;
        if (sim_cell_missing(cell[i]))
            return sim_fail(err, "row %zu has no %.80s", i + 1, name);
        if (label && (label->text[0] > '9' || !isfinite(label->number)))
            return sim_fail(err, "in row %zu, %.80s is \"%.40s\", not a number", i + 1, name,
                            label->text);
        cell[i] = sim_cell_number(cell[i]);
        if (whole && !sim_replicate_number(cell[i], &sim))
            return sim_fail(err, "in row %zu, sim is not a whole number from 1 up", i + 1);
    }
    return true;
}

/* Moves the table's columns to reader->buffered, in the layout's order, without copying them. */
static bool move_to_reader(sim_reader *reader, sim_block *rows, sim_error *err)
{
    const sim_layout *layout = &reader->layout;
    const size_t width = layout->head.columns.size + layout->numbered;
    double **columns = SIM_NEW(double *, width, err);
    if (!columns)
        return false;
    for (size_t c = 0; c < rows->width; c++)
        if (layout->target.at[c] == SIM_LAYOUT_SKIP)
            free(rows->column[c]);
        else
            columns[sim_min_size(layout->target.at[c], width - 1)] = rows->column[c];
    free(rows->column);
    sim_block_free(&reader->buffered);
    reader->buffered = (sim_block){width, rows->rows, rows->capacity, columns, rows->labels};
    reader->delivered = 0;
    *rows = (sim_block){0};
    return true;
}

bool sim_split_by_sim(sim_object_table *objects, sim_reader *reader, sim_record *record,
                      sim_error *err)
{
    sim_record *table = &objects->table, *head = &reader->layout.head;
    const double *sim = NULL;
    if (!leave_out_unplaced(reader, table, err))
        return sim_fail_within(err, "%s", reader->source.name);
    for (size_t c = 0; c < table->rows.width; c++) {
        const size_t column = reader->layout.target.at[c];
        const bool numbers = column == SIM_LAYOUT_SIM;
        if ((numbers || column < head->dim) && !convert_to_numbers(table, c, numbers, err))
            return sim_fail_within(err, "%s", reader->source.name);
        sim = numbers ? table->rows.column[c] : sim;
    }
    if ((sim && !sort_by(table, sim, err)) || !move_to_reader(reader, &table->rows, err) ||
        (table->crs &&
         !(head->crs = sim_arena_string(&head->text, table->crs, strlen(table->crs), err))))
        return false;
    sim_record_set_window(head, table->window);
    head->features = table->features;
    head->tiles = table->tiles;
    memset(&table->tiles, 0, sizeof table->tiles);
    return sim_split_next(reader, record, err);
}

static double sim_at(const sim_reader *reader, size_t row)
{
    return reader->layout.numbered ? reader->buffered.column[reader->buffered.width - 1][row] : 0;
}

static bool take_rows(sim_reader *reader, sim_block *block, size_t limit, sim_error *err)
{
    const size_t first = reader->delivered;
    const double sim = sim_at(reader, first);
    while (reader->rows && reader->delivered - first < limit - block->rows)
        if (++reader->delivered == reader->buffered.rows ||
            sim_at(reader, reader->delivered) != sim)
            reader->rows = NULL;
    const sim_rows rows = sim_rows_from(&reader->buffered, first);
    return sim_block_adopt(block, sim_rows_slice(rows, 0, reader->delivered - first),
                           reader->layout.head.dim, err);
}

static bool take_tiles(sim_reader *reader, sim_record *record, size_t first, sim_error *err)
{
    sim_shape *waiting = reader->layout.head.tiles.at;
    for (size_t i = first; i < reader->delivered; i++) {
        if (waiting[i].rings.size == 0 && record->type == SIM_WINDOW)
            continue;
        if (!SIM_PUSH(record->tiles, waiting[i], err))
            return false;
        waiting[i] = (sim_shape){0};
    }
    return sim_reader_repair_tiles(reader, record, err);
}

static bool take_window(sim_reader *reader, sim_record *record, size_t first, sim_error *err)
{
    sim_record polygons = {.type = SIM_WINDOW};
    const bool ok = take_tiles(reader, &polygons, first, err);
    if (polygons.window)
        sim_record_set_window(record, polygons.window);
    sim_record_free(&polygons);
    sim_block_free(&record->rows);
    return ok && (record->window || !reader->options.as_window ||
                  sim_fail(err, "there is no polygon in it to serve as a window; "
                                "`window` bbox takes the box around points or lines"));
}

bool sim_split_next(sim_reader *reader, sim_record *record, sim_error *err)
{
    const sim_record *head = &reader->layout.head;
    const size_t first = reader->delivered;
    record->features = head->features;
    if (sim_split_has_next(reader)) {
        record->sim = (uint64_t)sim_at(reader, first);
        reader->rows = take_rows;
    }
    if (!sim_record_start_like(record, head, err) ||
        !sim_block_reset(&record->rows, record->columns.size, err) ||
        (head->crs &&
         !(record->crs = sim_arena_string(&record->text, head->crs, strlen(head->crs), err))))
        return false;
    if (head->type != SIM_TESSELLATION && head->type != SIM_WINDOW)
        return true;
    return (sim_reader_rows(reader, &record->rows, SIZE_MAX, err) &&
            (head->type == SIM_WINDOW ? take_window : take_tiles)(reader, record, first, err)) ||
           sim_fail_within(err, "%s", reader->source.name);
}
