#include "geom/record_merge.h"

#include "geom/polygon/overlay.h"

sim_window *sim_window_unite(sim_window *a, sim_window *b, sim_error *err)
{
    bool a_covers = a == b, b_covers = false;
    if (!a_covers && !(sim_window_covers(a, b, &a_covers, err) &&
                       (a_covers || sim_window_covers(b, a, &b_covers, err))))
        return NULL;
    if (a_covers || b_covers)
        return sim_window_retain(a_covers ? a : b);
    sim_shape both = {0};
    if ((a->dim == 2 ||
         sim_fail(err, "neither box holds the other; give one that holds both with `window`")) &&
        sim_window_outline(a, &both, err) && sim_window_outline(b, &both, err) &&
        sim_shape_unite(&both, err))
        return sim_window_polygon(&both, false, err);
    sim_shape_free(&both);
    return NULL;
}

/* With a new column `type`, each of type, type_, type__ and so on gains an underscore. */
static const char *merged_name(const char *name, bool typed, sim_record *merged, sim_error *err)
{
    if (!typed || strncmp(name, "type", 4) != 0 || name[4 + strspn(name + 4, "_")])
        return name;
    const size_t size = strlen(name);
    char *longer = sim_arena_take(&merged->text, size + 2, err);
    if (longer)
        memcpy(stpcpy(longer, name), "_", 2);
    return longer;
}

bool sim_merge_start(sim_record *merged, const sim_record *const *patterns, size_t count,
                     bool typed, sim_error *err)
{
    bool ok = sim_record_start(merged, patterns[0]->type, patterns[0]->dim, NULL, err) &&
              (!typed || sim_record_add_column(merged, "type", err));
    for (size_t i = 0; ok && i < count; i++)
        for (size_t c = merged->dim; ok && c < patterns[i]->columns.size; c++) {
            const char *name = merged_name(patterns[i]->columns.at[c], typed, merged, err);
            ok = name && (sim_record_column(merged, name) != SIZE_MAX ||
                          sim_record_add_column(merged, name, err));
        }
    return ok && sim_block_reset(&merged->rows, merged->columns.size, err);
}

bool sim_merge_rows(sim_record *merged, const sim_record *pattern, const double *type,
                    sim_error *err)
{
    sim_block *rows = &merged->rows;
    const size_t count = pattern->rows.rows;
    if (!sim_block_reserve(rows, count, err))
        return false;
    for (size_t c = merged->dim; c < rows->width; c++)
        for (size_t i = 0; i < count; i++)
            rows->column[c][rows->rows + i] = type && c == merged->dim ? *type : (double)NAN;
    for (size_t c = 0; count > 0 && c < pattern->columns.size; c++) {
        const char *name = merged_name(pattern->columns.at[c], type, merged, err);
        if (!name)
            return false;
        memcpy(rows->column[sim_record_column(merged, name)] + rows->rows, pattern->rows.column[c],
               count * sizeof(double));
    }
    rows->rows += count;
    return true;
}
