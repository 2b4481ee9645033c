#include "tool/define.h"

#include "field/token.h"
#include "io/number/number.h"
#include "tool/value.h"

bool sim_is_definable(const char *name, size_t dim)
{
    char room[8];
    for (size_t axis = 0; axis < dim; axis++)
        if (strcmp(name, sim_axis_name(axis, room)) == 0)
            return false;
    return *name;
}

const sim_image *sim_call_bind_image(sim_call *call, const char *name, sim_error *err)
{
    const sim_binding binding = {name, sim_files_image(&call->files, name + 1, err), NAN};
    return binding.image && SIM_PUSH(call->bindings, binding, err) ? binding.image : NULL;
}

/* A number may be worked out from earlier ones. */
static bool evaluate(sim_call *call, sim_binding *binding, const char *text, sim_error *err)
{
    if (sim_parse_number(text, strlen(text), &binding->cell))
        return true;
    const sim_scope scope = sim_call_scope(call);
    sim_field *field = sim_field_parse(binding->name, text, &scope, err);
    bool ok = field && sim_field_constant(field, NULL);
    if (ok) {
        binding->cell = field->steps.at->cell;
        ok = sim_cell_keep(&binding->cell, &call->arena, err);
    }
    sim_field_free(field);
    return ok || sim_misuse(err, "`define` %s must be a number or @image, not \"%.80s\"",
                            binding->name, text);
}

static bool define(sim_call *call, const char *text, sim_error *err)
{
    const sim_token name = sim_token_at(text);
    if (name.kind != SIM_TOKEN_NAME || *name.end != '=' || name.size == 0)
        return sim_misuse(err, "`define` takes NAME=VALUE, not \"%.80s\"", text);
    sim_binding binding = {.name = sim_arena_string(&call->arena, name.text, name.size, err)};
    if (binding.name && !sim_is_definable(binding.name, 2))
        return sim_misuse(err, "`define` cannot redefine the coordinate %s", binding.name);
    const char *value = name.end + 1;
    return binding.name &&
           (*value == '@' ? (binding.image = sim_call_bind_image(call, value, err)) != NULL
                          : evaluate(call, &binding, value, err)) &&
           SIM_PUSH(call->bindings, binding, err);
}

static bool is_bound(const sim_call *call, const char *name)
{
    for (size_t i = 0; i < call->bindings.size; i++)
        if (strcmp(call->bindings.at[i].name, name) == 0)
            return true;
    return false;
}

/* A field may be a list, with an item for each type. */
static bool read_images(sim_call *call, const char *text, sim_error *err)
{
    sim_strings items = {0};
    bool ok = !text || !strchr(text, '@') || sim_split_fields(text, &items, &call->arena, err);
    for (size_t i = 0; ok && i < items.size; i++)
        ok = *items.at[i] != '@' || is_bound(call, items.at[i]) ||
             sim_call_bind_image(call, items.at[i], err);
    return ok;
}

bool sim_call_define(sim_call *call, sim_error *err)
{
    bool ok = true;
    for (const sim_slot *slot = call->slots.at; ok && !slot->common; slot++)
        ok = slot->param->type != SIM_PARAM_FIELD ||
             read_images(call, ((const sim_field_text *)slot->target)->text, err);
    for (size_t i = 0; ok && i < call->common.definitions.size; i++)
        ok = define(call, call->common.definitions.at[i], err);
    return ok;
}
