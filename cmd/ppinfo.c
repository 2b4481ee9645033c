#include "cli/session.h"
#include "geom/extent.h"

#include <stdio.h>

enum { SIM, TYPE, COUNT, AREA, INTENSITY, BOUNDS };
enum { AMPLE_TEXT = 64 << 10 };

static bool history;

static const cli_option options[] = {
    {"history", NULL, "add a column with the commands that made each record", .flag = &history},
    {0},
};

/* The first record says how many axes have bounds. */
static bool start_table(sim_record *table, size_t dim, sim_error *err)
{
    static const char *const names[BOUNDS] = {"sim", "type", "n", "area", "intensity"};
    bool ok = sim_record_start(table, SIM_TABLE, 0, NULL, err);
    for (size_t c = 0; ok && c < BOUNDS; c++)
        ok = sim_record_add_column(table, names[c], err);
    for (size_t i = 0; ok && i < 2 * dim; i++) {
        char axis[8], name[16];
        snprintf(name, sizeof name, "%s%s", sim_axis_name(i / 2, axis), i % 2 ? "max" : "min");
        ok = sim_record_add_column(table, name, err);
    }
    return ok && (!history || sim_record_add_column(table, "history", err));
}

static bool summarise(cli_input *input, sim_record *record, sim_extent *summary, sim_error *err)
{
    sim_extent_start(summary, record);
    while (cli_input_has_rows(input)) {
        if (!sim_block_reset(&record->rows, record->columns.size, err) ||
            !cli_input_rows(input, record, &record->rows, SIM_BLOCK_ROWS, err))
            return false;
        sim_extent_add(summary, record);
    }
    return true;
}

static bool pipeline_of(const sim_record *record, double *cell, sim_arena *arena, sim_error *err)
{
    sim_buffer text = {0};
    for (size_t i = 0; i < record->history.size; i++)
        sim_buffer_printf(&text, "%s%s", i ? " | " : "", record->history.at[i]);
    const char *line = sim_buffer_string(&text);
    const bool ok = sim_buffer_check(&text, err) && sim_cell_text(cell, line, arena, err);
    sim_buffer_free(&text);
    return ok;
}

/* Makes the table's one row. A record with no number has its place in the input. */
static bool describe(const sim_record *record, size_t place, const sim_extent *summary,
                     sim_record *table, sim_error *err)
{
    sim_block *rows = &table->rows;
    const size_t width = table->columns.size;
    double row[BOUNDS + 2 * SIM_MAX_DIM + 1] = {
        [SIM] = (double)(record->sim ? record->sim : place),
        [COUNT] = summary->count,
        [AREA] = summary->area,
        [INTENSITY] = record->image ? (double)NAN : summary->count / summary->area,
    };
    for (size_t axis = 0; axis < (width - BOUNDS) / 2; axis++) {
        const bool known = axis < summary->dim && summary->lo[axis] <= summary->hi[axis];
        row[BOUNDS + 2 * axis] = known ? summary->lo[axis] : (double)NAN;
        row[BOUNDS + 2 * axis + 1] = known ? summary->hi[axis] : (double)NAN;
    }
    return sim_block_reset(rows, width, err) &&
           sim_cell_text(&row[TYPE], sim_record_type_name(record->type), &rows->labels, err) &&
           (!history || pipeline_of(record, &row[width - 1], &rows->labels, err)) &&
           sim_block_push(rows, row, err);
}

static bool report(cli_session *session, sim_record *record, sim_record *table, sim_chunk *chunk,
                   sim_error *err)
{
    cli_input *input = &session->input;
    sim_extent summary;
    if (!summarise(input, record, &summary, err) ||
        (input->records == 1 &&
         !(start_table(table, summary.dim, err) && sim_chunk_open(chunk, table, err))))
        return false;
    const bool may_wait = sim_source_size(&input->reader.source) < 3; /* for the next record */
    return describe(record, input->records, &summary, table, err) &&
           sim_chunk_rows(chunk, table, sim_record_rows(table), err) &&
           ((!may_wait && chunk->text.size < AMPLE_TEXT) ||
            sim_writer_put(&session->outputs[0].writer, chunk, err));
}

static bool run(cli_session *session, sim_error *err)
{
    cli_choose_formats(session, SIM_TABLE, err);
    sim_record record = {0}, table = {0};
    sim_chunk chunk = {.style = session->outputs[0].style};
    bool ok = true;
    for (bool found = true; ok && found;)
        ok = cli_input_next(&session->input, &record, &found, err) &&
             (!found || report(session, &record, &table, &chunk, err));
    ok = ok && sim_chunk_close(&chunk, &table, err) &&
         sim_writer_put(&session->outputs[0].writer, &chunk, err);
    sim_chunk_free(&chunk);
    sim_record_free(&table);
    sim_record_free(&record);
    return ok;
}

static const cli_tool tool = {
    .name = "ppinfo",
    .summary = "Describe each record in one row: its type, count, area, intensity and bounds.",
    .example = "rpoispp 100 -w unit --nsim 3 | ppinfo",
    .kind = CLI_FILTER,
    .omits = CLI_RANDOM | CLI_REPLICATES | CLI_DEFINES,
    .options = {options},
    .format = "csv",
    .run = run,
};

int main(int argc, char **argv)
{
    return cli_main(&tool, argc, argv);
}
