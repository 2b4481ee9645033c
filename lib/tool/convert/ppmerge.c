#include "geom/record_merge.h"
#include "geom/record_screen.h"
#include "tool/convert/merge_sources.h"
#include "tool/registry.h"
#include "tool/value.h"

typedef struct {
    sim_strings files, names;
    const char *lone;
    const double *types; /* those names as cells, or NULL */
} merge_values;

#define AT(member) SIM_AT(merge_values, member)

static const sim_param params[] = {
    {"file", "FILE", "a file of patterns to superimpose on the input's; may be repeated", AT(files),
     .operand = true, .repeats = true},
    {"types", "A,B", "a name for each file, to mark its points with in the column type", AT(names)},
    {0},
};

/* A lone file is merged with standard input. */
static bool configure(void *values, sim_call *call, sim_error *err)
{
    merge_values *given = values;
    if (given->files.size == 0 && call->source.path) {
        if (!sim_call_give(call, params, call->source.path, err))
            return false;
        given->lone = call->source.path;
        given->files = (sim_strings){&given->lone, 1};
        call->source.path = NULL;
    }
    if (given->files.size == 0)
        return sim_misuse(err, "file is missing; name the patterns to merge");
    if (given->names.size > 0 && given->names.size != given->files.size + 1)
        return sim_misuse(err, "`types` has %zu name%s, for %zu files", given->names.size,
                          given->names.size > 1 ? "s" : "", given->files.size + 1);
    return given->names.size == 0 ||
           (given->types = sim_read_cells(&given->names, &call->arena, err));
}

typedef struct {
    const merge_values *given;
    const sim_context *context;
    sim_merge_sources sources;
    const sim_record **patterns;
    /* Each file's latest window, and then their union, which is kept while they repeat. */
    sim_window **windows;
    const char *rule; /* for the window about the merged points, or NULL */
    sim_chunk chunk;
} merger;

static bool check_sources(merger *self, sim_error *err)
{
    const sim_merge_source *first = self->sources.at;
    const char *crs = NULL;
    for (size_t i = 0; i < self->sources.size; i++) {
        const sim_record *pattern = self->patterns[i] = &first[i].current;
        const char *name = first[i].input->name;
        if (pattern->dim == 0)
            return sim_fail(err, "the type of %s is %s, not points or segments", name,
                            sim_record_type_name(pattern->type));
        if (pattern->type != first->current.type || pattern->dim != first->current.dim)
            return sim_fail(err, "%s and %s differ in their type or dimension", first->input->name,
                            name);
        if (crs && pattern->crs && strcmp(crs, pattern->crs) != 0)
            return sim_fail(err, "%s has another coordinate system than the files before it", name);
        crs = crs ? crs : pattern->crs;
    }
    return true;
}

static bool unite_windows(merger *self, sim_error *err)
{
    const size_t count = self->sources.size;
    bool same = true;
    for (size_t i = 0; i < count; i++) {
        sim_window *window =
            sim_window_retain(self->sources.at[i].takes_part ? self->patterns[i]->window : NULL);
        same &= window == self->windows[i];
        sim_window_release(self->windows[i]);
        self->windows[i] = window;
    }
    if (same)
        return true;
    sim_window **all = &self->windows[count];
    sim_window_release(*all);
    *all = NULL;
    for (size_t i = 0; i < count; i++) {
        if (!self->windows[i])
            continue;
        sim_window *before = *all;
        *all = before ? sim_window_unite(before, self->windows[i], err)
                      : sim_window_retain(self->windows[i]);
        sim_window_release(before);
        if (!*all)
            return false;
    }
    return true;
}

/* A key that two files agree on is given once. */
static bool add_keys(sim_record *merged, const sim_record *pattern, sim_error *err)
{
    for (const sim_record_key *key = pattern->keys.at; key < pattern->keys.at + pattern->keys.size;
         key++) {
        const double *known = sim_record_find_key(merged, key->name);
        if (!(known && sim_cell_same(*known, key->cell)) &&
            !sim_record_add_key(merged, key->name, key->cell, err))
            return false;
    }
    return true;
}

/* A file without a window takes that of the others, so its points must lie there. */
static bool add_source(const merger *self, size_t i, sim_record *merged, sim_error *err)
{
    const sim_record *pattern = self->patterns[i];
    const size_t first = merged->rows.rows;
    merged->crs = merged->crs ? merged->crs : pattern->crs;
    if (!sim_merge_rows(merged, pattern, self->given->types ? &self->given->types[i] : NULL, err) ||
        (pattern->keys.size > 0 && !add_keys(merged, pattern, err)))
        return false;
    const size_t outside = merged->window && !pattern->window
                               ? sim_drop_outside(merged, &merged->rows, first, &(sim_point){0})
                               : 0;
    return outside == 0 || sim_fail(err,
                                    "%s has no window, and %zu of its rows are outside that of the "
                                    "others; give one with `window`",
                                    self->sources.at[i].input->name, outside);
}

/* The history is that of the last file, which a pipe would bring. */
static bool merge(merger *self, sim_record *merged, sim_error *err)
{
    const size_t count = self->sources.size;
    if (!check_sources(self, err) ||
        !sim_merge_start(merged, self->patterns, count, self->given->types, err) ||
        (!self->rule && !unite_windows(self, err)))
        return false;
    merged->sim = self->sources.sim;
    sim_record_set_window(merged, self->windows[count]);
    bool ok = true;
    for (size_t i = 0; ok && i < count; i++)
        ok = !self->sources.at[i].takes_part || add_source(self, i, merged, err);
    const sim_strings *history = &self->patterns[count - 1]->history;
    for (size_t i = 0; ok && i < history->size; i++)
        ok = sim_record_add_history(merged, history->at[i], err);
    return ok && (!self->rule || sim_enclose_points(merged, self->rule, err)) &&
           sim_context_sign(self->context, merged, err);
}

static bool write_next(merger *self, sim_error *err)
{
    sim_record merged = {0};
    const bool ok = merge(self, &merged, err) &&
                    sim_put_record(self->context->writer, &self->chunk, &merged, err);
    sim_record_free(&merged);
    return ok;
}

static bool run(const void *values, const sim_context *context, sim_error *err)
{
    const merge_values *given = values;
    const size_t count = given->files.size + 1;
    merger self = {given,
                   context,
                   .patterns = SIM_NEW(const sim_record *, count, err),
                   SIM_NEW(sim_window *, count + 1, err),
                   context->input->rule,
                   {context->style}};
    context->input->rule = NULL;
    bool found = true,
         ok = self.patterns && self.windows &&
              sim_merge_sources_open(&self.sources, context->input, &given->files, err);
    while (ok && (ok = sim_merge_sources_next(&self.sources, &found, err)) && found)
        ok = write_next(&self, err);
    for (size_t i = 0; self.windows && i <= count; i++)
        sim_window_release(self.windows[i]);
    free(self.windows);
    free(self.patterns);
    sim_chunk_free(&self.chunk);
    sim_merge_sources_close(&self.sources);
    return ok;
}

const sim_tool sim_ppmerge_tool = {
    .name = "ppmerge",
    .summary = "Superimpose the patterns of several files, replicate by replicate.",
    .example = "rpoispp 30 -w unit -o a.json; rthomas 5 0.05 6 -w unit | ppmerge a.json --types "
               "noise,cluster -f csv",
    .kind = SIM_FILTER,
    .omits = SIM_RANDOMNESS | SIM_REPLICATES,
    .format = "json",
    .size = sizeof(merge_values),
    .params = params,
    .configure = configure,
    .run = run,
};
