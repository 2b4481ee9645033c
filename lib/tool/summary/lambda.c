#include "tool/summary/lambda.h"

#include "tool/fit/fitted_intensity.h"
#include "tool/keyed_windows.h"

/* A fit that cannot be used is an error only if a pattern needs it. */
struct sim_fitted_lambda {
    const sim_field *field;
    const char *fault;
};

/* Patterns may differ in their columns, so each compiles the expression for itself. */
static const sim_field *compile(const sim_lambda_source *source, const sim_record *pattern,
                                sim_field **made, sim_error *err)
{
    const sim_lambda *self = (const sim_lambda *)source;
    const sim_scope scope = {&self->image, self->image.image != NULL, pattern, &self->names};
    if ((*made = sim_field_parse("lambda", self->text, &scope, err)))
        (*made)->missing = NAN;
    return *made;
}

/* A record's values for the keys that the fits have, and its number if that counts. Fails if it
 * lacks one. */
static bool identify(const sim_lambda *self, const sim_record *record, double *cells,
                     sim_error *err)
{
    const sim_record *first = self->records.at;
    for (size_t k = 0; k < first->keys.size; k++) {
        const double *cell = sim_record_find_key(record, first->keys.at[k].name);
        if (!cell)
            return sim_fail(err,
                            "%s holds several fits, but there is no key %s to choose one by; `by` "
                            "makes keys",
                            self->text + 1, first->keys.at[k].name);
        cells[k] = *cell;
    }
    cells[first->keys.size] = self->numbered ? (double)record->sim : 0;
    return !self->numbered || record->sim ||
           sim_fail(err, "%s holds several fits, and no keys tell which is the pattern's",
                    self->text + 1);
}

static size_t match(const sim_lambda *self, const sim_record *pattern, sim_error *err)
{
    const size_t width = self->records.at->keys.size + 1;
    double *cells = SIM_NEW(double, width, err);
    const bool known = cells && identify(self, pattern, cells, err);
    const size_t place = known ? sim_tuples_find(&self->index, cells, width) : SIM_NONE;
    free(cells);
    if (known && place == SIM_NONE) {
        sim_buffer keys = {0};
        sim_put_keys(&keys, pattern);
        sim_fail(err, "%s has no fit for %.200s", self->text + 1,
                 self->numbered ? "this replicate" : sim_buffer_string(&keys));
        sim_buffer_free(&keys);
    }
    return place;
}

static const sim_field *find_fit(const sim_lambda_source *source, const sim_record *pattern,
                                 sim_field **made, sim_error *err)
{
    (void)made;
    const sim_lambda *self = (const sim_lambda *)source;
    const size_t place = self->records.size > 1 ? match(self, pattern, err) : 0;
    if (place == SIM_NONE)
        return NULL;
    if (!self->fits[place].field)
        sim_fail(err, "%s: %s", self->text + 1, self->fits[place].fault);
    return self->fits[place].field;
}

/* Fits that their keys do not tell apart go by their numbers too, as those of replicates do. */
static bool index_fits(sim_lambda *self, sim_error *err)
{
    const size_t width = self->records.at->keys.size + 1;
    double *cells = SIM_NEW(double, width, err);
    bool ok = cells, distinct = true;
    for (size_t i = 0; ok && distinct && i < self->records.size; i++) {
        const size_t place = identify(self, &self->records.at[i], cells, err)
                                 ? sim_tuples_add(&self->index, cells, width, err)
                                 : SIM_NONE;
        ok = place != SIM_NONE;
        distinct = place == i;
    }
    free(cells);
    if (!ok || distinct)
        return ok;
    if (self->numbered)
        return sim_fail(err, "%s holds several fits with the same keys", self->text + 1);
    self->numbered = true;
    sim_tuples_free(&self->index);
    return index_fits(self, err);
}

static bool take_fits(sim_lambda *self, const sim_record *fits, size_t count, sim_call *call,
                      sim_error *err)
{
    self->source.find = find_fit;
    if (!(self->fits = SIM_NEW(struct sim_fitted_lambda, count, err)))
        return false;
    for (size_t i = 0; i < count; i++) {
        sim_error fault = {.listener = err->listener};
        struct sim_fitted_lambda *fit = &self->fits[i];
        fit->field =
            sim_fitted_intensity(&fits[i], self->text + 1, &self->names, &call->files, &fault);
        if (!fit->field && !(fit->fault = sim_arena_string(&call->arena, fault.message,
                                                           strlen(fault.message), err)))
            return false;
    }
    return count == 1 || index_fits(self, err);
}

/* Reads the first record, and if that is a fit all the others. The file may be a pipe, so it is
 * read just once, and the record is then lent under its name. */
static bool read_file(sim_lambda *self, const char *path, sim_files *files, sim_error *err)
{
    sim_reader reader = {0};
    sim_records *records = &self->records;
    bool found = true,
         ok = sim_reader_open(&reader, path, (sim_read_options){.as_image = true}, err) &&
              SIM_PUSH(*records, (sim_record){0}, err) &&
              sim_reader_whole(&reader, records->at, err);
    while (ok && found && sim_is_fit(records->at)) {
        ok = SIM_PUSH(*records, (sim_record){0}, err) &&
             sim_reader_next(&reader, &records->at[records->size - 1], &found, err);
        if (ok && !found)
            sim_record_free(&records->at[--records->size]);
    }
    sim_reader_close(&reader);
    return ok && sim_files_lend(files, path, records->at, err);
}

bool sim_lambda_init(sim_lambda *self, sim_call *call, sim_error *err)
{
    self->source.find = compile;
    self->names = sim_call_scope(call);
    if (*self->text != '@')
        return true;
    const char *path = self->text + 1;
    if (!sim_files_lent(&call->files, path) && !read_file(self, path, &call->files, err))
        return false;
    const sim_record *first = sim_files_lent(&call->files, path);
    if (sim_is_fit(first))
        return take_fits(self, first, self->records.size > 1 ? self->records.size : 1, call, err);
    self->image = (sim_binding){self->text, first->image, NAN};
    return first->image || sim_fail(err, "%s is neither an image nor a fit", path);
}

void sim_lambda_free(sim_lambda *self)
{
    sim_records_free(&self->records);
    free(self->fits);
    sim_tuples_free(&self->index);
}
