#include "cli/lists.h"

#include "cli/arguments.h"
#include "core/levels.h"

#include <unistd.h>

bool cli_split_fields(const char *text, sim_strings *items, sim_arena *arena, sim_error *err)
{
    items->size = 0;
    return *text == '@' && access(text + 1, F_OK) == 0 ? SIM_PUSH(*items, text, err)
                                                       : cli_split(text, items, arena, err);
}

const double *cli_type_names(cli_job *job, const sim_strings *names, sim_error *err)
{
    const double *types = cli_cells(job, names, err);
    sim_levels levels = {0};
    bool ok = types;
    for (size_t i = 0; ok && i < names->size; i++) {
        const size_t level = sim_levels_add(&levels, types[i], err);
        ok = level != SIM_NONE &&
             (level == i || sim_misuse(err, "--types has \"%.80s\" twice", names->at[i])) &&
             (*names->at[i] || sim_misuse(err, "--types has an empty name")) &&
             (!sim_cell_missing(types[i]) ||
              sim_misuse(err, "--types has NA, which is a missing value; put it in double quotes"));
    }
    sim_levels_free(&levels);
    return ok ? types : NULL;
}

bool cli_item_number(const char *name, const char *text, cli_range range, double *number,
                     sim_error *err)
{
    return cli_set(&(cli_option){name, .number = number, .range = range}, text, NULL, err);
}

/* Splits a list, from which one pair of brackets is taken if it is all within them. */
static bool split(const char *text, sim_strings *items, sim_arena *arena, sim_error *err)
{
    if (!cli_split(text, items, arena, err))
        return false;
    const char *first = items->at[0];
    const size_t size = strlen(first);
    if (items->size > 1 || size < 2 || first[0] != '[' || first[size - 1] != ']')
        return true;
    const char *inner = sim_arena_string(arena, first + 1, size - 2, err);
    return inner && cli_split(inner, items, arena, err);
}

static bool read_entries(const char *name, const sim_strings *items, size_t first, size_t count,
                         size_t side, double *matrix, sim_error *err)
{
    for (size_t i = 0; i < count; i++) {
        const char *text = cli_item(items, i);
        if ((first + i) % (side + 1) == 0 && strcmp(text, "NA") == 0)
            matrix[first + i] = NAN;
        else if (!cli_item_number(name, text, CLI_ANY, &matrix[first + i], err))
            return false;
    }
    return true;
}

static bool misshapen(const char *name, size_t side, sim_error *err)
{
    return sim_misuse(err, "--%s must have %zu rows of %zu numbers, as there are that many types",
                      name, side, side);
}

double *cli_matrix(cli_job *job, const char *name, const char *text, size_t side, sim_error *err)
{
    sim_strings rows = {0}, row = {0};
    double *matrix = sim_arena_take(&job->arena, side * side * sizeof *matrix, err);
    bool ok = matrix && split(text, &rows, &job->arena, err);
    const bool nested = ok && *rows.at[0] == '[';
    if (ok && !nested)
        ok = (rows.size == 1 || rows.size == side * side || misshapen(name, side, err)) &&
             read_entries(name, &rows, 0, side * side, side, matrix, err);
    for (size_t j = 0; ok && nested && j < rows.size; j++)
        ok = split(rows.at[j], &row, &job->arena, err) &&
             ((rows.size == side && row.size == side) || misshapen(name, side, err)) &&
             read_entries(name, &row, j * side, side, side, matrix, err);
    free(rows.at);
    free(row.at);
    return ok ? matrix : NULL;
}
