#include "tool/summary/matching.h"

#include "tool/keyed_windows.h"

#include <stdio.h>

/* In fewer rows than this, a mark may well have one value by chance. */
enum { FEWEST_TELLING_ROWS = 10 };

const char *sim_for_keys(const sim_record *record, char text[static SIM_KEYS_TEXT])
{
    sim_buffer keys = {0};
    sim_put_keys(&keys, record);
    snprintf(text, SIM_KEYS_TEXT, "%s%.190s", keys.size ? " for " : "", sim_buffer_string(&keys));
    sim_buffer_free(&keys);
    return text;
}

/* A key's cell, or that of a column which has one value throughout; or NULL. */
static const double *find_key(const sim_record *record, const char *name)
{
    const double *key = sim_record_find_key(record, name);
    const size_t column = key ? SIZE_MAX : sim_key_column(record, name);
    if (column == SIZE_MAX || column < record->dim || record->type != SIM_POINTS ||
        record->rows.rows == 0)
        return key;
    const double *cells = record->rows.column[column];
    for (size_t i = 1; i < record->rows.rows; i++)
        if (!sim_cell_same(cells[i], cells[0]))
            return NULL;
    return cells;
}

static void look_up(const sim_matching *self, const sim_record *record)
{
    for (size_t k = 0; k < self->names.size; k++) {
        const double *cell = find_key(record, self->names.at[k]);
        self->cells[k] = cell ? *cell : NAN;
    }
}

/* The keys of `holder` that the other record has too, perhaps as columns. */
static bool add_names(sim_matching *self, const sim_record *holder, const sim_record *other,
                      bool columns_only, sim_error *err)
{
    for (size_t k = 0; k < holder->keys.size; k++) {
        const char *name = holder->keys.at[k].name;
        if (find_key(other, name) && !(columns_only && sim_record_find_key(other, name)) &&
            (!(name = sim_arena_string(&self->index.cells.labels, name, strlen(name), err)) ||
             !SIM_PUSH(self->names, name, err)))
            return false;
    }
    return true;
}

static bool index_observed(sim_matching *self, const sim_record *simulation, sim_error *err)
{
    const sim_records *observed = self->observed;
    if (!add_names(self, observed->at, simulation, false, err) ||
        !add_names(self, simulation, observed->at, true, err) ||
        !(self->cells = SIM_NEW(double, self->names.size, err)) ||
        !(self->counts = SIM_NEW(size_t, observed->size, err)))
        return false;
    for (size_t i = 0; i < observed->size; i++) {
        look_up(self, &observed->at[i]);
        const size_t place = sim_tuples_add(&self->index, self->cells, self->names.size, err);
        if (place == SIM_NONE || !SIM_PUSH(self->firsts, (sim_record){0}, err) ||
            !SIM_PUSH(self->columns, (sim_record){0}, err))
            return false;
        if (place < i)
            return sim_fail(err,
                            "%s holds several patterns that the simulations' keys do not tell "
                            "apart; give both the same keys, with `by`",
                            self->observed_name);
    }
    return true;
}

static bool has_keys_of(const sim_record *record, const sim_record *other)
{
    for (size_t k = 0; k < other->keys.size; k++) {
        const double *cell = sim_record_find_key(record, other->keys.at[k].name);
        if (!cell || !sim_cell_same(*cell, other->keys.at[k].cell))
            return false;
    }
    return true;
}

static bool refuse_stranger(const sim_matching *self, sim_error *err)
{
    sim_record keys = {0};
    char text[SIM_KEYS_TEXT];
    bool ok = true;
    for (size_t k = 0; ok && k < self->names.size; k++)
        ok = sim_record_add_key(&keys, self->names.at[k], self->cells[k], err);
    if (ok)
        sim_fail(err, "%s has simulations%s, but nothing in %s has those keys",
                 self->simulated_name, sim_for_keys(&keys, text), self->observed_name);
    sim_record_free(&keys);
    return false;
}

static bool admit(sim_matching *self, size_t place, const sim_record *simulation, sim_error *err)
{
    sim_record *first = &self->firsts.at[place];
    char one[SIM_KEYS_TEXT], other[SIM_KEYS_TEXT];
    if (self->counts[place]++ == 0)
        return sim_record_copy_head(first, simulation, err);
    return self->mixed || (has_keys_of(first, simulation) && has_keys_of(simulation, first)) ||
           sim_fail(
               err, "%s mixes simulations%s with those%s, and %s has no such keys to match them by",
               self->simulated_name, first->keys.size ? sim_for_keys(first, one) : " without keys",
               simulation->keys.size ? sim_for_keys(simulation, other) : " without keys",
               self->observed_name);
}

size_t sim_match(sim_matching *self, const sim_record *simulation, sim_error *err)
{
    if (!self->counts && !index_observed(self, simulation, err))
        return SIM_NONE;
    look_up(self, simulation);
    const size_t place = sim_tuples_find(&self->index, self->cells, self->names.size);
    return (place == SIM_NONE ? refuse_stranger(self, err) : admit(self, place, simulation, err))
               ? place
               : SIM_NONE;
}

bool sim_match_columns(sim_matching *self, size_t place, const sim_record *simulation,
                       const sim_layout *layout, sim_error *err)
{
    if (!layout->numbered || layout->target.at[0] != SIM_LAYOUT_SIM || simulation->keys.size > 0 ||
        simulation->rows.rows < FEWEST_TELLING_ROWS)
        return true;
    sim_record *seen = &self->columns.at[place];
    for (const size_t *column = layout->target.at + 1;
         column < layout->target.at + layout->target.size && *column >= simulation->dim &&
         *column < simulation->columns.size;
         column++) {
        const char *name = simulation->columns.at[*column];
        const double *cell = find_key(simulation, name), *first = sim_record_find_key(seen, name);
        if (cell && !first && !sim_record_add_key(seen, name, *cell, err))
            return false;
        if (!cell || !first || sim_cell_same(*cell, *first))
            continue;
        if (find_key(&self->observed->at[place], name))
            return sim_fail(err,
                            "%s mixes simulations for several values of %.80s; match them to the "
                            "patterns with `by`",
                            self->simulated_name, name);
        sim_warn(err, "the simulations differ in their %.80s, but are all taken for one model's",
                 name);
    }
    return true;
}

bool sim_matching_complete(const sim_matching *self, sim_error *err)
{
    char keys[SIM_KEYS_TEXT];
    for (size_t i = 0; i < self->observed->size; i++)
        if (!self->counts || self->counts[i] == 0)
            return sim_fail(err, "%s has no simulations%s", self->simulated_name,
                            sim_for_keys(&self->observed->at[i], keys));
    return true;
}

void sim_matching_free(sim_matching *self)
{
    free(self->names.at);
    free(self->cells);
    free(self->counts);
    sim_tuples_free(&self->index);
    sim_records_free(&self->firsts);
    sim_records_free(&self->columns);
}
