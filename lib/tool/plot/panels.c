#include "tool/plot/panels.h"

#include "plot/density.h"

typedef struct {
    sim_input *input;
    const sim_panel_rules *rules;
    sim_exhibits *exhibits;
    bool overflowed;
} sorter;

/* If `streams`, the rest of the points come from the input, in constant memory. */
static bool keep_density(sim_input *input, sim_record *record, bool streams, sim_error *err)
{
    if (record->columns.size > record->dim)
        sim_note(err, "a density shows no marks; `max-dots` allows more points to be drawn");
    sim_window *window =
        record->window ? sim_window_retain(record->window) : sim_record_bounds(record, err);
    sim_image *counts = window ? sim_density_start(window, err) : NULL;
    bool ok = counts;
    while (ok && record->rows.rows > 0) {
        sim_density_add(counts, sim_rows_from(&record->rows, 0));
        ok = sim_block_reset(&record->rows, record->columns.size, err) &&
             (!streams || sim_input_rows(input, record, &record->rows, SIM_BLOCK_ROWS, err));
    }
    ok = ok && (record->image = sim_density_finish(counts, window, err));
    free(counts);
    sim_window_release(window);
    return ok;
}

/* Curves overlay each other if they are replicates with the same keys, or with the same facet. */
static bool overlays(const sim_record *first, const sim_record *record, const char *facet)
{
    if (record->type != SIM_TABLE || !record->sim || !first->sim || sim_is_envelope(record) ||
        !sim_record_same_columns(first, record) || first->keys.size != record->keys.size)
        return false;
    for (size_t k = 0; k < record->keys.size; k++) {
        const sim_record_key key = record->keys.at[k];
        const double *cell = sim_record_find_key(first, key.name);
        const bool counts = !facet || strcmp(key.name, facet) == 0 ||
                            strcmp(key.name, "from") == 0 || strcmp(key.name, "to") == 0;
        if (counts && !(cell && sim_cell_same(*cell, key.cell)))
            return false;
    }
    return true;
}

/* Moves a record to its panel, if there is room. Those without keys only join the last. */
static bool exhibit(sorter *self, sim_record *record, sim_exhibit blank, bool streams,
                    sim_error *err)
{
    sim_exhibits *all = self->exhibits;
    const sim_panel_rules *rules = self->rules;
    size_t p = record->keys.size || all->size == 0 ? 0 : all->size - !self->overflowed;
    while (p < all->size && !overlays(all->at[p].records.at, record, rules->facet))
        p++;
    if (p == rules->panels)
        return self->overflowed = true;
    if ((p == all->size && !SIM_PUSH(*all, blank, err)) ||
        !SIM_PUSH(all->at[p].records, *record, err))
        return false;
    *record = (sim_record){0};
    record = all->at[p].records.at;
    if (sim_section_is_asked(&rules->section) &&
        !sim_section_apply(&rules->section, &all->at[p], err))
        return false;
    return record->type != SIM_POINTS || record->rows.rows <= rules->most_dots ||
           all->at[p].radii || keep_density(self->input, record, streams, err);
}

/* CSV has a curve's keys as columns before its own. The panels of one test are named by the
 * columns after its own. */
static bool list_labels(const sim_record *table, sim_strings *names, bool *joint, sim_error *err)
{
    const size_t r = sim_record_column(table, "r"), level = sim_record_column(table, "level"),
                 last = level != SIZE_MAX ? level : sim_record_column(table, "outside");
    const bool envelope = sim_is_envelope(table);
    const bool keyed = r != SIZE_MAX && (envelope || sim_record_column(table, "theory") == r + 2);
    bool ok = true;
    for (size_t c = 0; ok && c < table->columns.size; c++) {
        *joint = envelope && c > last;
        ok = !(*joint || (keyed && c < r)) || SIM_PUSH(*names, table->columns.at[c], err);
    }
    return ok;
}

static int by_last_key(const void *first, const void *second)
{
    const sim_record *a = first, *b = second;
    return sim_cell_order(&a->keys.at[a->keys.size - 1].cell, &b->keys.at[b->keys.size - 1].cell);
}

static bool sort(sorter *self, sim_record *record, sim_error *err)
{
    const sim_panel_rules *rules = self->rules;
    const bool streams = record->type == SIM_POINTS && record->window && !rules->facet &&
                         !sim_section_is_asked(&rules->section);
    sim_exhibit blank = {.facet = rules->facet};
    sim_strings names = {0};
    sim_records parts = {0};
    bool ok = sim_input_rows(self->input, record, &record->rows,
                             streams ? rules->most_dots + 1 : SIZE_MAX, err) &&
              (record->type != SIM_TABLE || list_labels(record, &names, &blank.joint, err)) &&
              (!rules->facet || SIM_PUSH(names, rules->facet, err));
    if (ok && names.size == 0)
        ok = exhibit(self, record, blank, streams, err);
    else if (ok)
        ok = sim_record_split(record, &names, &parts, err) || sim_fail_within(err, "`facet`");
    if (ok && names.size == 1 && rules->facet && parts.size > 1)
        qsort(parts.at, parts.size, sizeof *parts.at, by_last_key);
    for (size_t i = 0; ok && i < parts.size; i++)
        ok = exhibit(self, &parts.at[i], blank, false, err);
    free(names.at);
    sim_records_free(&parts);
    return ok;
}

bool sim_read_panels(sim_input *input, const sim_panel_rules *rules, sim_exhibits *exhibits,
                     sim_error *err)
{
    input->reader.options.results = true;
    sorter self = {input, rules, exhibits};
    sim_record next = {0};
    bool ok = true, found;
    while (ok && (ok = sim_input_next(input, &next, &found, err)) && found)
        ok = (self.overflowed && next.type != SIM_TABLE) || sort(&self, &next, err);
    sim_record_free(&next);
    size_t drawn = 0;
    for (size_t p = 0; p < exhibits->size; p++)
        drawn += exhibits->at[p].records.size;
    if (ok && self.overflowed && drawn < input->records && !rules->facet)
        sim_note(err, "drew the first %zu of %zu records; `panels` allows more", drawn,
                 input->records);
    else if (ok && self.overflowed)
        sim_note(err, "drew the first %zu panels; `panels` allows more", exhibits->size);
    return ok;
}
