/* A window as a table of vertices. A column `id` tells the rings apart. */
#include "geom/overlay.h"
#include "io/readers.h"

static bool trace_rings(const sim_record *table, sim_shape *shape, sim_error *err)
{
    const size_t column = sim_record_column(table, "id");
    const double *id = column == SIZE_MAX ? NULL : table->rows.column[column];
    for (size_t i = 0; i < table->rows.rows; i++)
        if ((id && i > 0 && !sim_cell_same(id[i], id[i - 1]) &&
             !sim_shape_close(shape, false, err)) ||
            !sim_shape_vertex(shape, table->rows.column[0][i], table->rows.column[1][i], err))
            return false;
    return sim_shape_close(shape, false, err) && sim_shape_nest(shape, err);
}

static bool make_window(const sim_reader *reader, const sim_record *table, sim_record *record,
                        sim_error *err)
{
    sim_shape shape = {0};
    if (table->type != SIM_POINTS || table->sim)
        sim_fail(err, "this table is not a list of vertices");
    else if (trace_rings(table, &shape, err))
        record->window = sim_window_polygon(&shape, reader->options.repair, err);
    sim_shape_free(&shape);
    record->type = SIM_WINDOW;
    return record->window ||
           sim_fail(err, "%s: %s. If it holds points and not a boundary, use --like or -w bbox",
                    reader->source.name, err->message);
}

bool sim_next_vertices(sim_reader *reader, sim_record *record, bool *found, sim_error *err)
{
    sim_record table = {0};
    const bool ok = sim_next_table(reader, &table, found, err) &&
                    sim_reader_rows(reader, &table.rows, SIZE_MAX, err) &&
                    (!*found || make_window(reader, &table, record, err));
    sim_record_free(&table);
    return ok;
}
