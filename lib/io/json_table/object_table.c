#include "io/json_table/object_table.h"

#include "io/mark.h"

/* Objects with no members in common would take memory in the square of their number. So a table
 * may have a fixed number of cells, and beyond that so many for each member that was read. */
enum { ALWAYS_ALLOWED_CELLS = 1 << 26, CELLS_PER_MEMBER = 256 };

bool sim_object_table_add_row(sim_object_table *objects, sim_error *err)
{
    sim_block *rows = &objects->table.rows;
    if (!sim_block_reserve(rows, 1, err))
        return false;
    for (size_t c = 0; c < rows->width; c++)
        rows->column[c][rows->rows] = NAN;
    rows->rows++;
    return true;
}

static bool widen(sim_block *block, sim_error *err)
{
    if (block->width == SIM_MAX_COLUMNS)
        return sim_fail(err, "there are more than %d columns", SIM_MAX_COLUMNS);
    double **columns = realloc(block->column, (block->width + 1) * sizeof *columns);
    if (!columns)
        return sim_out_of_memory(err);
    block->column = columns;
    double *cells = columns[block->width] = SIM_NEW(double, block->capacity, err);
    for (size_t i = 0; cells && i < block->rows; i++)
        cells[i] = NAN;
    block->width += cells != NULL;
    return cells;
}

size_t sim_object_table_column(sim_object_table *objects, double id, const char *name,
                               sim_error *err)
{
    sim_record *table = &objects->table;
    const size_t column = sim_levels_add(&objects->column_ids, id, err);
    if (column != table->columns.size)
        return column;
    return SIM_PUSH(table->columns, name, err) && widen(&table->rows, err) ? column : SIM_NONE;
}

size_t sim_object_table_member(sim_object_table *objects, sim_json name, sim_error *err)
{
    sim_arena scratch = {0};
    double key;
    size_t column = SIM_NONE;
    const char *text = sim_json_text(name, "a key", &scratch, err);
    if (text && sim_cell_text(&key, text, &scratch, err))
        column = sim_object_table_column(objects, key, "", err);
    if (column != SIM_NONE)
        objects->table.columns.at[column] =
            sim_cell_label(objects->column_ids.cells.at[column])->text;
    sim_arena_free(&scratch);
    return column;
}

/* Members mostly come in the same order each time, so a few columns are tried before the hash. */
static size_t find_member(sim_object_table *objects, sim_json name, size_t from, sim_error *err)
{
    const size_t size = (size_t)(sim_json_end(name) - name) - 2;
    for (size_t c = from; c < sim_min_size(from + 8, objects->column_ids.cells.size); c++) {
        const sim_label *key = sim_cell_label(objects->column_ids.cells.at[c]);
        if (key && key->size == size && memcmp(key->text, name + 1, size) == 0 &&
            !memchr(key->text, '\\', size))
            return c;
    }
    return sim_object_table_member(objects, name, err);
}

bool sim_object_table_set_row(sim_object_table *objects, sim_json object, size_t row,
                              sim_error *err)
{
    sim_block *rows = &objects->table.rows;
    size_t from = 0;
    for (sim_json name = sim_json_first(object), value; name; name = sim_json_next(value)) {
        value = sim_json_next(name);
        const size_t column = find_member(objects, name, from, err);
        if (column == SIM_NONE)
            return false;
        if (!sim_cell_missing(rows->column[column][row]))
            return sim_fail(err, "\"%.80s\" comes twice in one object",
                            objects->table.columns.at[column]);
        if (!sim_mark_from_json(&rows->column[column][row], value, &rows->labels, err))
            return false;
        from = column + 1;
        objects->members++;
    }
    return rows->width * rows->rows <=
               ALWAYS_ALLOWED_CELLS + CELLS_PER_MEMBER * (objects->members + rows->rows) ||
           sim_fail(err, "the objects have too few of their %zu members in common to make a table",
                    rows->width);
}

void sim_object_table_free(sim_object_table *objects)
{
    sim_record_free(&objects->table);
    sim_levels_free(&objects->column_ids);
}
