/* The names that a command gives to expressions. */
#include "cli/lists.h"
#include "cli/session.h"
#include "field/token.h"
#include "io/spec.h"

const sim_image *cli_image(cli_session *session, const char *path, sim_error *err)
{
    for (size_t i = 0; i < session->bindings.size; i++) {
        const sim_binding *binding = &session->bindings.at[i];
        if (*binding->name == '@' && strcmp(binding->name + 1, path) == 0)
            return binding->image;
    }
    char *name = sim_arena_take(&session->arguments.text, strlen(path) + 2, err);
    if (!name || !SIM_RESERVE(session->images, session->images.size + 1, err))
        return NULL;
    *name = '@';
    memcpy(name + 1, path, strlen(path) + 1);
    sim_image *image = session->images.at[session->images.size++] = sim_read_image(path, err);
    return image && SIM_PUSH(session->bindings, ((sim_binding){name, image, NAN}), err) ? image
                                                                                        : NULL;
}

/* A number may be worked out from earlier ones. */
static bool evaluate(const cli_session *session, sim_binding *binding, const char *text,
                     sim_arena *arena, sim_error *err)
{
    const sim_scope scope = {.bindings = session->bindings.at, .count = session->bindings.size};
    sim_field *field = sim_field_parse(binding->name, text, &scope, err);
    bool ok =
        field && (sim_field_constant(field, NULL) || sim_misuse(err, "%s varies", binding->name));
    if (ok) {
        binding->cell = field->steps.at->cell;
        ok = sim_cell_keep(&binding->cell, arena, err);
    }
    sim_field_free(field);
    return ok ||
           sim_misuse(err, "-D %s must be a number or @image, not \"%.80s\"", binding->name, text);
}

static bool define(cli_session *session, const char *text, sim_error *err)
{
    sim_arena *arena = &session->arguments.text;
    const sim_token name = sim_token_at(text);
    if (name.kind != SIM_TOKEN_NAME || *name.end != '=')
        return sim_misuse(err, "-D takes NAME=VALUE, not \"%.80s\"", text);
    if (name.size == 1 && (*name.text == 'x' || *name.text == 'y'))
        return sim_misuse(err, "-D cannot redefine the coordinate %c", *name.text);
    sim_binding binding = {.name = sim_arena_string(arena, name.text, name.size, err)};
    const char *value = name.end + 1;
    return binding.name &&
           (*value == '@' ? (binding.image = cli_image(session, value + 1, err)) != NULL
                          : evaluate(session, &binding, value, arena, err)) &&
           SIM_PUSH(session->bindings, binding, err);
}

/* A field may be a list, with an item for each type. */
static bool read_images(cli_session *session, const char *text, sim_error *err)
{
    sim_strings items = {0};
    bool ok = cli_split_fields(text, &items, &session->arguments.text, err);
    for (size_t i = 0; ok && i < items.size; i++)
        ok = *items.at[i] != '@' || cli_image(session, items.at[i] + 1, err);
    free(items.at);
    return ok;
}

bool cli_define(cli_session *session, sim_error *err)
{
    for (size_t i = 0; i < session->arguments.own; i++) {
        const cli_field *field = session->arguments.options.at[i]->field;
        if (field && field->text && !read_images(session, field->text, err))
            return false;
    }
    for (size_t i = 0; i < cli_common.definitions.size; i++)
        if (!define(session, cli_common.definitions.at[i], err))
            return false;
    return true;
}
