#include "cli/run/sweep.h"

#include "cli/arguments/arguments.h"
#include "core/clock.h"
#include "core/pool.h"

#include <inttypes.h>
#include <sys/stat.h>

/* Models are built in turn while others are drawn, unless one takes more than this many seconds. */
#define SLOW_BUILD 3e-4
/* Before any output, every row's own values are checked, and so many rows' models are tried. */
enum { ROWS_TRIED = 10000 };

bool cli_sweep_begin(cli_sweep *sweep, sim_error *err)
{
    cli_parameter_table *table = &sweep->table;
    if (!cli_parameter_table_next(table, &sweep->opening, err))
        return false;
    if (!sweep->opening.call)
        return table->rows == 0 ? sim_fail(err, "%s has no rows", table->table.name)
                                : sim_fail(err, "%s ends at row %" PRIu64 ", before --rows begins",
                                           table->table.name, table->rows);
    return sim_call_finish(sweep->opening.call, err) ||
           cli_blame_row(table->table.name, sweep->opening.line, err);
}

/* A generator that reads nothing has the window that its own row gives. */
static bool start_subject(const cli_sweep *sweep, const cli_parameter_set *set, size_t place,
                          cli_subject *subject, sim_error *err)
{
    sim_record *record = &subject->record;
    subject->place = place + 1;
    subject->table = sweep->table.table.name;
    subject->line = set->line;
    const double skipped = (double)(set->number - 1) * (double)sweep->span * set->call->common.nsim;
    subject->skipped = (uint64_t)sim_min(skipped, SIM_MAX_WHOLE);
    if (!sim_record_copy(record, &sweep->input.at[place], err) ||
        !sim_record_add_keys(record, &set->keys, err))
        return false;
    const char *spec = set->call->common.window, *opening = sweep->opening.call->common.window;
    if (sweep->context.input->reading)
        return spec == opening || (spec && opening && strcmp(spec, opening) == 0) ||
               sim_fail(err, "the window cannot differ from row to row when the input is read");
    if (spec && !set->call->window)
        return sim_fail(err, "the window \"%.80s\" needs an input", spec);
    sim_record_set_window(record, sim_call_bare_window(set->call, err));
    record->crs = set->call->window ? set->call->window->crs : NULL;
    return record->window;
}

static bool build_row(const cli_sweep *sweep, cli_sweep_row *row, bool trial, sim_error *err)
{
    sim_context context = sweep->context;
    sim_call *call = context.call = row->set.call;
    context.trial = trial;
    if (call != sweep->opening.call) {
        call->files.outer = &sweep->opening.call->files;
        if (!sim_call_finish(call, err) ||
            (call->common.seed && !cli_read_seed(call->common.seed, &context.seed, err)))
            return false;
    }
    sim_job *shared = NULL;
    bool ok = SIM_RESERVE(row->subjects, sweep->input.size, err);
    for (size_t i = 0; ok && i < sweep->input.size; i++) {
        cli_subject *subject = row->subjects.at[row->subjects.size++] = cli_subject_new(err);
        ok = subject && start_subject(sweep, &row->set, i, subject, err) &&
             cli_subject_build(subject, &context, &shared, err);
    }
    sim_job_release(shared);
    return ok;
}

static void clear_row(cli_sweep_row *row)
{
    for (size_t i = 0; i < row->subjects.size; i++)
        cli_subject_release(row->subjects.at[i]);
    row->subjects.size = 0;
    cli_parameter_set_free(&row->set);
}

static bool check_rows(const cli_sweep *sweep, sim_error *err)
{
    cli_parameter_table table;
    cli_sweep_row row = {0};
    sim_error quiet = {0};
    bool ok = cli_parameter_table_open(&table, sweep->table.command, &quiet);
    for (size_t i = 0;
         ok && (ok = cli_parameter_table_next(&table, &row.set, &quiet)) && row.set.call; i++) {
        ok = i >= ROWS_TRIED || build_row(sweep, &row, true, &quiet) ||
             cli_blame_row(table.table.name, row.set.line, &quiet);
        clear_row(&row);
    }
    clear_row(&row);
    free(row.subjects.at);
    cli_parameter_table_close(&table);
    if (!ok)
        sim_error_set(err, quiet.status, "%s", quiet.message);
    return ok;
}

static bool hold_input(cli_sweep *sweep, sim_input *input, sim_error *err)
{
    if (!sim_input_all(input, &sweep->input, err))
        return false;
    uint64_t least = UINT64_MAX, most = 0;
    for (size_t i = 0; i < sweep->input.size; i++) {
        const uint64_t index = sweep->input.at[i].sim ? sweep->input.at[i].sim : i + 1;
        least = index < least ? index : least;
        most = index > most ? index : most;
    }
    sweep->span = most - least + 1;
    return true;
}

bool cli_sweep_prepare(cli_sweep *sweep, const sim_context *context, sim_error *err)
{
    sweep->context = *context;
    const char *path = context->call->common.params;
    struct stat status;
    sweep->is_file = strcmp(path, "-") != 0 && strncmp(path, "/dev/", 5) != 0 &&
                     stat(path, &status) == 0 && S_ISREG(status.st_mode);
    return (sweep->batch = SIM_NEW(cli_sweep_row, context->threads, err)) &&
           hold_input(sweep, context->input, err) && (!sweep->is_file || check_rows(sweep, err));
}

typedef struct {
    sim_loop loop;
    cli_sweep *sweep;
} builder;

/* A row keeps its failure until its turn, so that the rows before it are written. */
static bool build_one(sim_loop *loop, size_t index, size_t thread, sim_error *err)
{
    (void)thread, (void)err;
    const cli_sweep *sweep = ((const builder *)loop)->sweep;
    cli_sweep_row *row = &sweep->batch[index];
    row->ok = row->ok && (build_row(sweep, row, false, &row->err) ||
                          cli_blame_row(sweep->table.table.name, row->set.line, &row->err));
    return true;
}

static bool read_row(cli_sweep *sweep, cli_parameter_set *set, sim_error *err)
{
    if (sweep->started)
        return cli_parameter_table_next(&sweep->table, set, err);
    sweep->started = true;
    *set = (cli_parameter_set){sim_call_retain(sweep->opening.call),
                               .number = sweep->opening.number, sweep->opening.line};
    return sim_record_add_keys(&set->keys, &sweep->opening.keys, err);
}

static bool build_batch(cli_sweep *sweep, sim_error *err)
{
    const size_t most = sweep->slow && sweep->is_file ? sweep->context.threads : 1;
    sweep->built = sweep->row = 0;
    for (bool more = true; more && sweep->built < most;) {
        cli_sweep_row *row = &sweep->batch[sweep->built];
        row->err.listener = err->listener;
        row->ok = read_row(sweep, &row->set, &row->err);
        sweep->built += !row->ok || row->set.call;
        more = row->ok && row->set.call;
    }
    builder work = {{build_one}, sweep};
    const double start = sim_seconds();
    const bool ok = sweep->built == 1 ? build_one(&work.loop, 0, 0, err)
                                      : sim_loop_run(&work.loop, sweep->built, most, err);
    sweep->slow = sim_seconds() - start > SLOW_BUILD;
    return ok;
}

bool cli_sweep_next(cli_sweep *sweep, cli_subject **subject, sim_error *err)
{
    *subject = NULL;
    if (sweep->row == sweep->built && !build_batch(sweep, err))
        return false;
    if (sweep->built == 0)
        return true;
    cli_sweep_row *row = &sweep->batch[sweep->row];
    if (!row->ok) {
        *err = row->err;
        return false;
    }
    *subject = cli_subject_retain(row->subjects.at[sweep->subject++]);
    if (sweep->subject == row->subjects.size) {
        clear_row(row);
        sweep->subject = 0;
        sweep->row++;
    }
    return true;
}

void cli_sweep_close(cli_sweep *sweep)
{
    for (size_t i = 0; sweep->batch && i < sweep->context.threads; i++) {
        clear_row(&sweep->batch[i]);
        free(sweep->batch[i].subjects.at);
    }
    free(sweep->batch);
    sim_records_free(&sweep->input);
    cli_parameter_set_free(&sweep->opening);
    cli_parameter_table_close(&sweep->table);
}
