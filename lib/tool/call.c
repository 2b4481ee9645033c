/* A call's parameters and arguments. finish.c turns the arguments into values. */
#include "tool/call.h"

#include "io/spec.h"
#include "tool/value.h"

#include <unistd.h>

static unsigned omitted_groups(const sim_tool *tool)
{
    const bool sweeps = tool->build && (tool->kind == SIM_GENERATOR || sim_tool_is_random(tool));
    return tool->omits | (sweeps ? 0U : SIM_SWEEPS);
}

/* A tool's own parameter takes the place of a common one of that name. */
static bool add_slots(sim_call *call, const sim_param *table, char *values, sim_error *err)
{
    const bool common = table == sim_common_params;
    const unsigned omitted = omitted_groups(call->tool);
    bool ok = true;
    for (const sim_param *param = table; ok && param && param->type; param++)
        if (param->table)
            ok = add_slots(call, param->table, values + param->offset, err);
        else if (!(param->group & omitted) && !(common && sim_call_slot(call, param->name)))
            ok = SIM_PUSH(call->slots, ((sim_slot){param, values + param->offset, common}), err);
    return ok;
}

sim_call *sim_call_new(const sim_tool *tool, sim_error *err)
{
    sim_call *call = SIM_NEW(sim_call, 1, err);
    if (!call)
        return NULL;
    call->tool = tool;
    call->source.rows = tool->kind != SIM_GENERATOR;
    atomic_init(&call->users, 1);
    if ((call->values = SIM_NEW(char, tool->size, err)) &&
        add_slots(call, tool->params, call->values, err) &&
        add_slots(call, sim_common_params, (char *)&call->common, err))
        return call;
    sim_call_release(call);
    return NULL;
}

sim_call *sim_call_copy(const sim_call *call, sim_error *err)
{
    sim_call *copy = sim_call_new(call->tool, err);
    bool ok = copy;
    for (size_t i = 0; ok && i < call->arguments.size; i++)
        ok = SIM_PUSH(copy->arguments, call->arguments.at[i], err);
    for (size_t i = 0; ok && i < call->bindings.size; i++)
        ok = SIM_PUSH(copy->bindings, call->bindings.at[i], err);
    if (!ok) {
        sim_call_release(copy);
        return NULL;
    }
    copy->from_shell = call->from_shell;
    copy->source = call->source;
    copy->files = (sim_files){.outer = &call->files, .took_stdin = call->files.took_stdin};
    return copy;
}

sim_call *sim_call_retain(sim_call *call)
{
    atomic_fetch_add(&call->users, 1);
    return call;
}

void sim_call_release(sim_call *call)
{
    if (!call || atomic_fetch_sub(&call->users, 1) > 1)
        return;
    if (call->values && call->tool->release)
        call->tool->release(call->values);
    free(call->slots.at);
    free(call->arguments.at);
    free(call->values);
    free(call->bindings.at);
    sim_files_free(&call->files);
    sim_arena_free(&call->arena);
    free(call);
}

const sim_slot *sim_call_slot(const sim_call *call, const char *name)
{
    for (size_t i = 0; i < call->slots.size; i++)
        if (strcmp(call->slots.at[i].param->name, name) == 0)
            return &call->slots.at[i];
    return NULL;
}

bool sim_call_give(sim_call *call, const sim_param *param, const char *text, sim_error *err)
{
    const sim_argument argument = {param, sim_arena_string(&call->arena, text, strlen(text), err)};
    return argument.text && sim_check_value(param, text, err) &&
           SIM_PUSH(call->arguments, argument, err);
}

bool sim_call_set(sim_call *call, const sim_param *param, const char *text, sim_error *err)
{
    bool wanted = true;
    if (param->type == SIM_PARAM_FLAG && !sim_read_truth(param, text, &wanted, err))
        return false;
    return !wanted || sim_call_give(call, param,
                                    param->channel ? param->name
                                    : param->value ? text
                                                   : "",
                                    err);
}

/* Implied arguments go first, in their own order, as a later argument overrides an earlier one. */
bool sim_call_imply(sim_call *call, const char *name, const char *text, sim_error *err)
{
    if (!SIM_RESERVE(call->arguments, call->arguments.size + 1, err))
        return false;
    sim_argument *place = call->arguments.at + call->arguments.size++;
    for (; place > call->arguments.at && !place[-1].implied; place--)
        *place = place[-1];
    *place = (sim_argument){sim_call_slot(call, name)->param, text, true};
    return true;
}

const sim_argument *sim_given(const sim_call *call, const char *names)
{
    for (const char *name = names; name && *name;) {
        const size_t size = strcspn(name, ",");
        for (size_t i = call->arguments.size; i-- > 0;) {
            const char *given = call->arguments.at[i].param->name;
            if (strncmp(given, name, size) == 0 && given[size] == '\0')
                return &call->arguments.at[i];
        }
        name += size + (name[size] == ',');
    }
    return NULL;
}

bool sim_call_number(const sim_call *call, const char *name, const char *text, sim_range range,
                     double *number, sim_error *err)
{
    const sim_scope scope = sim_call_scope(call);
    return sim_read_number(&(sim_param){name, .range = range}, text, &scope, number, err);
}

/* A file named hull is a window like any other. */
bool sim_window_follows_points(const char *spec)
{
    return strcmp(spec, "bbox") == 0 || (strcmp(spec, "hull") == 0 && access(spec, F_OK) != 0);
}

bool sim_call_windows_may_differ(const sim_call *call)
{
    const char *spec = call->common.window;
    return spec && call->common.by.size > 0 && !sim_window_follows_points(spec) &&
           !sim_spec_is_literal(spec) && !sim_files_lent(&call->files, spec);
}

const sim_image *sim_call_first_image(const sim_call *call)
{
    for (size_t i = 0; i < call->bindings.size; i++)
        if (call->bindings.at[i].image)
            return call->bindings.at[i].image;
    return NULL;
}

sim_window *sim_call_bare_window(sim_call *call, sim_error *err)
{
    if (call->window || call->source.usual)
        return call->window ? call->window->window : call->source.usual;
    const sim_image *image = sim_call_first_image(call);
    if (image)
        return sim_files_domain(&call->files, image, err);
    const sim_record *unit = sim_files_window(&call->files, "unit", err);
    return unit ? unit->window : NULL;
}
