#include "tool/cox/matrix.h"

/* Splits a list, from which one pair of brackets is taken if it is all within them. */
static bool split(const char *text, sim_strings *items, sim_arena *arena, sim_error *err)
{
    if (!sim_split(text, items, arena, err))
        return false;
    const char *first = items->at[0];
    const size_t size = strlen(first);
    if (items->size > 1 || size < 2 || first[0] != '[' || first[size - 1] != ']')
        return true;
    const char *inner = sim_arena_string(arena, first + 1, size - 2, err);
    return inner && sim_split(inner, items, arena, err);
}

static bool read_entries(const sim_job *job, const char *name, const sim_strings *items,
                         size_t first, size_t count, size_t side, double *matrix, sim_error *err)
{
    for (size_t i = 0; i < count; i++) {
        const char *text = sim_item(items, i);
        if ((first + i) % (side + 1) == 0 && strcmp(text, "NA") == 0)
            matrix[first + i] = NAN;
        else if (!sim_call_number(job->call, name, text, SIM_ANY_NUMBER, &matrix[first + i], err))
            return false;
    }
    return true;
}

static bool misshapen(const char *name, size_t side, sim_error *err)
{
    return sim_misuse(err, "`%s` must have %zu rows of %zu numbers, as there are that many types",
                      name, side, side);
}

double *sim_job_matrix(sim_job *job, const char *name, const char *text, size_t side,
                       sim_error *err)
{
    sim_strings rows = {0}, row = {0};
    double *matrix = SIM_JOB_TAKE(job, double, side *side, err);
    bool ok = matrix && split(text, &rows, &job->arena, err);
    const bool nested = ok && *rows.at[0] == '[';
    if (ok && !nested)
        ok = (rows.size == 1 || rows.size == side * side || misshapen(name, side, err)) &&
             read_entries(job, name, &rows, 0, side * side, side, matrix, err);
    for (size_t j = 0; ok && nested && j < rows.size; j++)
        ok = split(rows.at[j], &row, &job->arena, err) &&
             ((rows.size == side && row.size == side) || misshapen(name, side, err)) &&
             read_entries(job, name, &row, j * side, side, side, matrix, err);
    return ok ? matrix : NULL;
}
