#include "tool/fit/fitted_intensity.h"

#include "io/mark.h"
#include "tool/keyed_windows.h"

#include <inttypes.h>
#include <stdio.h>
#include <sys/stat.h>

sim_json sim_fitted_member(const sim_record *fit, const char *name)
{
    return sim_json_member(sim_record_fact(fit, "model"), name);
}

bool sim_is_fit(const sim_record *record)
{
    return record->type == SIM_TABLE && sim_json_is_string(sim_fitted_member(record, "name"));
}

sim_json sim_fitted_require(const sim_record *fit, const char *name, sim_error *err)
{
    const sim_json member = sim_fitted_member(fit, name), problem = sim_record_fact(fit, "problem");
    sim_buffer why = {0};
    if (sim_json_is_string(problem))
        sim_json_unquote(problem, &why);
    if (!member && why.size > 0)
        sim_fail(err, "the fit cannot be used: %.500s", sim_buffer_string(&why));
    else if (!member)
        sim_fail(err, "the fit's model has no \"%s\"", name);
    else if (why.size > 0)
        sim_warn(err, "the fit is unsound: %.500s", sim_buffer_string(&why));
    sim_buffer_free(&why);
    return member;
}

void sim_put_pattern_name(sim_buffer *out, const sim_record *record)
{
    if (record->keys.size > 0)
        sim_put_keys(out, record);
    if (record->sim)
        sim_buffer_printf(out, "%ssim %" PRIu64, record->keys.size ? ", " : "", record->sim);
    sim_buffer_put(out, record->sim || record->keys.size ? ": " : "");
}

const char *sim_image_checksum(const sim_image *image, char text[static 17])
{
    uint64_t hash = image->size[0];
    for (int axis = 0; axis < 2; axis++)
        hash = sim_mix(sim_mix(hash ^ sim_bits_of(image->lo[axis])) ^ sim_bits_of(image->hi[axis]));
    for (size_t i = 0; i < sim_image_pixels(image); i++)
        hash = sim_mix(hash + 1) ^ sim_bits_of(sim_cell_plain(image->value[i]));
    snprintf(text, 17, "%016" PRIx64, hash);
    return text;
}

/* The path of a file in the folder of another. */
static const char *beside(const char *other, const char *name, sim_arena *arena, sim_error *err)
{
    const char *slash = other ? strrchr(other, '/') : NULL;
    const size_t folder = slash && *name != '/' ? (size_t)(slash + 1 - other) : 0;
    const size_t size = folder + strlen(name) + 1;
    char *path = sim_arena_take(arena, size, err);
    if (path)
        snprintf(path, size, "%.*s%s", (int)folder, folder ? other : "", name);
    return path;
}

/* A pipe that ppfit read an image from is gone, and its name may now be that of another. */
static bool is_at_hand(const sim_files *files, const char *path)
{
    struct stat status;
    return sim_files_lent(files, path) ||
           (strcmp(path, "-") != 0 && stat(path, &status) == 0 && S_ISREG(status.st_mode));
}

/* The image is sought at its path as that was typed, from here and from the fit's folder; beside
 * the fit; and where it was. The first that has the checksum is taken, or else the first. */
static const sim_image *find_image(const char *name, sim_json entry, const char *fit_path,
                                   sim_files *files, sim_error *err)
{
    sim_arena *arena = &files->arena;
    const sim_json absolute = sim_json_member(entry, "absolute");
    const char *typed =
        sim_json_text(sim_json_member(entry, "path"), "an image's path", arena, err);
    if (!typed)
        return NULL;
    const char *slash = strrchr(typed, '/'), *changed = NULL;
    const char *places[] = {typed, beside(fit_path, typed, arena, err),
                            beside(fit_path, slash ? slash + 1 : typed, arena, err),
                            absolute ? sim_json_text(absolute, "an image's path", arena, err) : ""};
    for (size_t i = 0; i < SIM_COUNT(places); i++) {
        if (!places[i])
            return NULL;
        if (!is_at_hand(files, places[i]))
            continue;
        const sim_image *image = sim_files_image(files, places[i], &(sim_error){0});
        char checksum[17];
        if (image && sim_json_equals(sim_json_member(entry, "checksum"),
                                     sim_image_checksum(image, checksum)))
            return image;
        changed = changed || !image ? changed : places[i];
    }
    if (!changed) {
        sim_fail(err,
                 "the fit's image %.200s is gone or unreadable; name it with `define` %.80s=@FILE",
                 typed, name);
        return NULL;
    }
    sim_warn(err, "%.200s is not the image that the model was fitted with", changed);
    return sim_files_image(files, changed, err);
}

static const sim_binding *find_binding(const sim_scope *scope, const char *name)
{
    for (size_t i = scope ? scope->count : 0; i-- > 0;)
        if (strcmp(scope->bindings[i].name, name) == 0)
            return &scope->bindings[i];
    return NULL;
}

bool sim_fitted_names(const sim_record *fit, const char *path, const sim_scope *given,
                      sim_files *files, sim_scope *names, sim_error *err)
{
    const sim_json defined = sim_fitted_member(fit, "define");
    if (!sim_json_is_object_or_nothing(defined))
        return sim_fail(err, "the fit's \"define\" must be an object");
    size_t count = 0;
    for (sim_json item = sim_json_first(defined); item; item = sim_json_next(item))
        count++;
    sim_binding *next = sim_arena_take(&files->arena, (count / 2 + 1) * sizeof *next, err);
    *names = (sim_scope){next, count / 2};
    for (sim_json key = sim_json_first(defined), value; next && key; key = sim_json_next(value)) {
        value = sim_json_next(key);
        *next = (sim_binding){sim_json_text(key, "a name", &files->arena, err), .cell = NAN};
        if (!next->name)
            return false;
        const sim_binding *replacement = find_binding(given, next->name);
        if (replacement)
            *next = *replacement;
        else if (sim_json_is_object(value)
                     ? !(next->image = find_image(next->name, value, path, files, err))
                     : !sim_mark_from_json(&next->cell, value, &files->arena, err))
            return false;
        next++;
    }
    return next;
}

static const sim_field *copy_to_arena(const sim_field *field, sim_arena *arena, sim_error *err)
{
    sim_field *copy = sim_arena_take(arena, sizeof *copy, err);
    sim_step *steps = copy ? sim_arena_take(arena, field->steps.size * sizeof *steps, err) : NULL;
    if (!steps)
        return NULL;
    *copy = (sim_field){"the fitted intensity", {steps, field->steps.size}, field->depth};
    for (size_t i = 0; i < field->steps.size; i++) {
        steps[i] = field->steps.at[i];
        if (steps[i].kind == SIM_CONSTANT && !sim_cell_keep(&steps[i].cell, arena, err))
            return NULL;
    }
    return copy;
}

const char *sim_fitted_formula(const sim_record *fit, sim_arena *arena, sim_error *err)
{
    if (sim_fitted_member(fit, "reach")) {
        sim_fail(err, "a Gibbs model's intensity has no closed form; fit poisson with the same "
                      "trend, or smooth the fit's simulations with ppdensity");
        return NULL;
    }
    const sim_json intensity = sim_fitted_require(fit, "intensity", err);
    return intensity ? sim_json_text(intensity, "the fit's intensity", arena, err) : NULL;
}

const sim_field *sim_fitted_intensity(const sim_record *fit, const char *path,
                                      const sim_scope *given, sim_files *files, sim_error *err)
{
    const char *text = sim_fitted_formula(fit, &files->arena, err);
    sim_record plane = {0};
    sim_scope names;
    sim_field *field = NULL;
    if (text && sim_fitted_names(fit, path, given, files, &names, err) &&
        sim_record_start(&plane, SIM_POINTS, 2, NULL, err)) {
        names.table = &plane;
        field = sim_field_parse("the fitted intensity", text, &names, err);
    }
    const sim_field *copy = field ? copy_to_arena(field, &files->arena, err) : NULL;
    sim_field_free(field);
    sim_record_free(&plane);
    return copy;
}
