/* Patterns are matched by their keys if there is `by`. Otherwise they are matched by their places,
 * or, as a table shows no empty replicate, by their numbers if any file is a numbered table. */
#include "tool/convert/merge_sources.h"

static bool read_ahead(sim_merge_source *source, sim_error *err)
{
    return sim_input_next(source->input, &source->next, &source->has_next, err) &&
           (!source->has_next || sim_input_load(source->input, &source->next, err));
}

static bool advance(sim_merge_source *source, sim_error *err)
{
    sim_record_free(&source->current);
    source->current = source->next;
    source->next = (sim_record){0};
    source->has_current = true;
    return read_ahead(source, err);
}

static bool is_numbered_table(const sim_merge_source *source)
{
    return source->input->reader.layout.numbered;
}

static bool hold_by_keys(sim_merge_sources *self, sim_merge_source *source, sim_error *err)
{
    const sim_strings *by = &source->input->call->common.by;
    double *cells = SIM_NEW(double, by->size, err);
    bool ok = cells && read_ahead(source, err) &&
              sim_record_copy_head(&source->current, &source->next, err);
    for (; ok && source->has_next; ok = ok && read_ahead(source, err)) {
        for (size_t k = 0; k < by->size; k++)
            cells[k] = *sim_record_find_key(&source->next, by->at[k]);
        const size_t group = sim_tuples_add(&self->groups, cells, by->size, err);
        ok = group != SIM_NONE;
        while (ok && source->held.size <= group)
            ok = SIM_PUSH(source->held, (sim_record){0}, err);
        ok = ok &&
             (source->held.at[group].columns.size == 0 ||
              sim_fail(err, "%s has two patterns with the same keys, so `by` cannot match them",
                       source->input->name));
        if (ok) {
            source->held.at[group] = source->next;
            source->next = (sim_record){0};
        }
    }
    free(cells);
    return ok;
}

static bool start(sim_merge_sources *self, sim_merge_source *source, sim_error *err)
{
    if (source->input->call->common.by.size > 0)
        return hold_by_keys(self, source, err);
    if (!read_ahead(source, err) || !advance(source, err))
        return false;
    source->lone = !source->has_next && !(is_numbered_table(source) && source->current.sim > 1);
    return true;
}

bool sim_merge_sources_open(sim_merge_sources *self, sim_input *last, const sim_strings *paths,
                            sim_error *err)
{
    if (!(self->at = SIM_NEW(sim_merge_source, paths->size + 1, err)))
        return false;
    self->size = paths->size + 1;
    bool stdin_taken = last->call->from_shell && sim_call_reads_stdin(last->call);
    for (size_t i = 0; i < self->size; i++) {
        sim_merge_source *source = &self->at[i];
        source->input = i < paths->size ? &source->own : last;
        const bool piped = i < paths->size && strcmp(paths->at[i], "-") == 0;
        if (piped && stdin_taken)
            return sim_misuse(err, "standard input can be only one of the files");
        stdin_taken |= piped;
        if ((i < paths->size && !sim_input_beside(&source->own, last, paths->at[i], err)) ||
            !start(self, source, err))
            return false;
    }
    return true;
}

static bool next_by_keys(sim_merge_sources *self)
{
    const size_t group = self->served;
    for (sim_merge_source *source = self->at; source < self->at + self->size; source++)
        if ((source->takes_part =
                 group < source->held.size && source->held.at[group].columns.size > 0)) {
            sim_record_free(&source->current);
            source->current = source->held.at[group];
            source->held.at[group] = (sim_record){0};
        }
    self->sim = group + 1;
    return group < sim_tuples_count(&self->groups);
}

/* Moves each file past the pattern that it last gave. */
static bool pass_served(sim_merge_sources *self, sim_error *err)
{
    for (sim_merge_source *source = self->at; source < self->at + self->size; source++) {
        if (source->lone || !source->takes_part)
            continue;
        if ((source->has_current = source->has_next) && !advance(source, err))
            return false;
        if (source->has_current && is_numbered_table(source) && source->current.sim <= self->sim)
            return sim_fail(err, "%s: the replicates are out of order; sort the rows by sim",
                            source->input->name);
    }
    return true;
}

/* The file whose pattern has the lowest number, or without `by_number`, the first that has one. */
static const sim_merge_source *leader(const sim_merge_sources *self, bool by_number)
{
    const sim_merge_source *first = NULL;
    for (const sim_merge_source *source = self->at; source < self->at + self->size; source++)
        if (!source->lone && source->has_current &&
            (!first || (by_number && source->current.sim < first->current.sim)))
            first = source;
    return first;
}

static bool next_in_order(sim_merge_sources *self, bool *found, sim_error *err)
{
    bool by_number = false;
    for (size_t i = 0; i < self->size; i++)
        by_number |= is_numbered_table(&self->at[i]) && !self->at[i].lone;
    if (!pass_served(self, err))
        return false;
    const sim_merge_source *first = leader(self, by_number);
    *found = first || self->served == 0;
    self->sim = !first               ? self->at->current.sim
                : first->current.sim ? first->current.sim
                                     : self->served + 1;
    for (sim_merge_source *source = self->at; source < self->at + self->size; source++) {
        source->takes_part = source->lone || (source->has_current &&
                                              (!by_number || source->current.sim == self->sim));
        if (first && !source->takes_part && !is_numbered_table(source))
            return sim_fail(err, "%s has no pattern to go with replicate %llu of %s",
                            source->input->name, (unsigned long long)self->sim, first->input->name);
    }
    return true;
}

bool sim_merge_sources_next(sim_merge_sources *self, bool *found, sim_error *err)
{
    bool ok = true;
    if (self->at->input->call->common.by.size > 0)
        *found = next_by_keys(self);
    else
        ok = next_in_order(self, found, err);
    self->served++;
    return ok;
}

void sim_merge_sources_close(sim_merge_sources *self)
{
    for (size_t i = 0; i < self->size; i++) {
        sim_record_free(&self->at[i].current);
        sim_record_free(&self->at[i].next);
        sim_records_free(&self->at[i].held);
        sim_input_close(&self->at[i].own);
    }
    free(self->at);
    sim_tuples_free(&self->groups);
}
