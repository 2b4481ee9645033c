#include "tool/files.h"

#include "io/spec.h"

typedef enum { LENT, RECORD, IMAGE, WINDOW, DOMAIN, TEXT } file_kind;

typedef struct sim_file {
    struct sim_file *older;
    file_kind kind;
    const char *name;
    const sim_record *lent;
    const sim_image *source; /* of a domain, which has no name */
    sim_record record;
    sim_buffer text;
} file;

static const file *find(const sim_files *files, file_kind kind, const char *name,
                        const sim_image *source)
{
    for (; files; files = files->outer)
        for (const file *each = files->newest; each; each = each->older)
            if (each->kind == kind && each->source == source && strcmp(each->name, name) == 0)
                return each;
    return NULL;
}

static file *add(sim_files *files, file_kind kind, const char *name, sim_error *err)
{
    const char *copy = sim_arena_string(&files->arena, name, strlen(name), err);
    file *fresh = copy ? sim_arena_take(&files->arena, sizeof *fresh, err) : NULL;
    if (!fresh)
        return NULL;
    *fresh = (file){files->newest, kind, copy};
    files->took_stdin |= strcmp(name + (*name == '@'), "-") == 0;
    return files->newest = fresh;
}

bool sim_files_lend(sim_files *files, const char *name, const sim_record *record, sim_error *err)
{
    file *fresh = add(files, LENT, name, err);
    return fresh && (fresh->lent = record);
}

const sim_record *sim_files_lent(const sim_files *files, const char *name)
{
    const file *known = find(files, LENT, name + (*name == '@'), NULL);
    return known ? known->lent : NULL;
}

static const sim_record *first_record(sim_files *files, file_kind kind, const char *path,
                                      sim_read_options options, sim_error *err)
{
    const sim_record *lent = sim_files_lent(files, path);
    const file *known = find(files, kind, path, NULL);
    if (lent || known)
        return lent ? lent : &known->record;
    file *fresh = add(files, kind, path, err);
    return fresh && sim_read_first(path, options, &fresh->record, err) ? &fresh->record : NULL;
}

const sim_record *sim_files_record(sim_files *files, const char *path, size_t dim, sim_error *err)
{
    sim_read_options options = files->options;
    options.dim = dim;
    return first_record(files, RECORD, path, options, err);
}

const sim_image *sim_files_image(sim_files *files, const char *path, sim_error *err)
{
    const sim_record *record =
        first_record(files, IMAGE, path, (sim_read_options){.as_image = true}, err);
    if (record && !record->image)
        sim_fail(err, "%s is not an image", path);
    return record ? record->image : NULL;
}

static bool borrow_window(sim_record *record, const sim_record *lent, const char *name,
                          sim_error *err)
{
    record->crs = lent->crs;
    record->window = lent->window || !lent->image ? sim_window_retain(lent->window)
                                                  : sim_window_mask(lent->image, err);
    return record->window || (!lent->image && sim_fail(err, "%s holds no window", name));
}

const sim_record *sim_files_window(sim_files *files, const char *spec, sim_error *err)
{
    const file *known = find(files, WINDOW, spec, NULL);
    if (known)
        return &known->record;
    const sim_record *lent = sim_files_lent(files, spec);
    file *fresh = add(files, WINDOW, spec, err);
    const bool ok = fresh && (lent ? borrow_window(&fresh->record, lent, spec, err)
                                   : sim_read_window(spec, files->options, &fresh->record, err));
    return ok ? &fresh->record : NULL;
}

sim_window *sim_files_domain(sim_files *files, const sim_image *image, sim_error *err)
{
    const file *known = find(files, DOMAIN, "", image);
    if (known)
        return known->record.window;
    file *fresh = add(files, DOMAIN, "", err);
    if (!fresh)
        return NULL;
    fresh->source = image;
    return fresh->record.window = sim_window_mask(image, err);
}

const sim_buffer *sim_files_text(sim_files *files, const char *path, sim_error *err)
{
    const file *known = find(files, TEXT, path, NULL);
    if (known)
        return &known->text;
    file *fresh = add(files, TEXT, path, err);
    sim_reader reader = {0};
    const bool ok = fresh && sim_reader_open(&reader, path, files->options, err) &&
                    sim_source_all(&reader.source, err);
    if (ok) {
        sim_buffer_add(&fresh->text, reader.source.at, sim_source_size(&reader.source));
        sim_buffer_string(&fresh->text);
    }
    sim_reader_close(&reader);
    return ok && sim_buffer_check(&fresh->text, err) ? &fresh->text : NULL;
}

void sim_files_free(sim_files *files)
{
    for (file *each = files->newest; each; each = each->older) {
        sim_record_free(&each->record);
        sim_buffer_free(&each->text);
    }
    sim_arena_free(&files->arena);
    *files = (sim_files){0};
}
