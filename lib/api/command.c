#include "api/api.h"
#include "io/number/number.h"
#include "tool/value.h"

#include <stdio.h>

static sim_command *start(const sim_tool *tool, sim_error *err)
{
    sim_command *command = SIM_NEW(sim_command, 1, err);
    if (!command || (command->blank = sim_call_new(tool, err)))
        return command;
    free(command);
    return NULL;
}

sim_command *sim_command_new(const sim_tool *tool, sim_problem *problem)
{
    sim_error err = {0};
    sim_command *command = SIM_REQUIRE(tool, &err) ? start(tool, &err) : NULL;
    sim_api_report(command, &err, problem);
    return command;
}

/* NULL stands for every parameter. */
static void forget(sim_command *command, const sim_param *param)
{
    size_t kept = 0;
    for (size_t i = 0; i < command->entries.size; i++) {
        const sim_command_entry entry = command->entries.at[i];
        if (param && entry.param != param) {
            command->entries.at[kept++] = entry;
        } else {
            free(entry.text);
            sim_data_free(entry.data);
        }
    }
    command->entries.size = kept;
}

void sim_command_free(sim_command *command)
{
    if (!command)
        return;
    forget(command, NULL);
    free(command->entries.at);
    sim_call_release(command->blank);
    free(command);
}

static bool add(sim_command *command, const sim_param *param, const char *text, sim_data *data,
                sim_error *err)
{
    char *copy =
        SIM_RESERVE(command->entries, command->entries.size + 1, err) ? strdup(text) : NULL;
    if (!copy)
        return sim_out_of_memory(err);
    const sim_command_entry entry = {param, copy, data ? sim_data_retain(data) : NULL};
    if (!param->repeats)
        forget(command, param);
    command->entries.at[command->entries.size++] = entry;
    return true;
}

static const sim_param *find(const sim_command *command, const char *name, sim_error *err)
{
    if (!SIM_REQUIRE(command, err) || !SIM_REQUIRE(name, err))
        return NULL;
    const sim_slot *slot = sim_call_slot(command->blank, name);
    if (slot && !slot->param->shell_only)
        return slot->param;
    if (slot)
        sim_misuse(err, "`%s` is only for the command line", name);
    else
        sim_misuse(err, "%s has no parameter \"%.80s\"", command->blank->tool->name, name);
    return NULL;
}

bool sim_command_set(sim_command *command, const char *name, const char *value,
                     sim_problem *problem)
{
    sim_error err = {0};
    const sim_param *param = find(command, name, &err);
    const bool ok = param && SIM_REQUIRE(value, &err) &&
                    (param->type == SIM_PARAM_FLAG ? sim_read_truth(param, value, &(bool){0}, &err)
                                                   : sim_check_value(param, value, &err)) &&
                    add(command, param, value, NULL, &err);
    return sim_api_report(ok, &err, problem);
}

bool sim_command_set_number(sim_command *command, const char *name, double value,
                            sim_problem *problem)
{
    char text[SIM_NUMBER_ROOM];
    if (isfinite(value))
        *sim_print_shortest(text, value) = '\0';
    else
        snprintf(text, sizeof text, "%s", isnan(value) ? "NA" : value > 0 ? "Inf" : "-Inf");
    return sim_command_set(command, name, text, problem);
}

/* The value that stands for some data is "@<NAME>", with `before` in front. */
static bool add_data(sim_command *command, const sim_param *param, const char *before,
                     const char *name, sim_data *data, sim_error *err)
{
    sim_buffer text = {0};
    sim_buffer_printf(&text, "%s%s@<%s", before, *before ? "=" : "", name);
    if (param->repeats)
        sim_buffer_printf(&text, " %zu", ++command->repeats);
    sim_buffer_char(&text, '>');
    const char *value = sim_buffer_string(&text);
    const bool ok = SIM_REQUIRE(data, err) && sim_buffer_check(&text, err) &&
                    add(command, param, value, data, err);
    sim_buffer_free(&text);
    return ok;
}

bool sim_command_set_data(sim_command *command, const char *name, sim_data *data,
                          sim_problem *problem)
{
    sim_error err = {0};
    const sim_param *param = find(command, name, &err);
    const sim_param_type type = param ? param->type : SIM_PARAM_END;
    const bool takes_file = type == SIM_PARAM_TEXT || type == SIM_PARAM_FIELD ||
                            type == SIM_PARAM_WINDOW || type == SIM_PARAM_RECORD ||
                            (param && param->repeats && param->operand);
    const bool ok =
        param &&
        (takes_file || sim_misuse(&err, "`%s` does not name a file, so it takes no data", name)) &&
        add_data(command, param, "", name, data, &err);
    return sim_api_report(ok, &err, problem);
}

bool sim_command_define_image(sim_command *command, const char *name, sim_data *image,
                              sim_problem *problem)
{
    sim_error err = {0};
    const sim_param *param = find(command, "define", &err);
    const bool ok =
        param && SIM_REQUIRE(name, &err) && add_data(command, param, name, "image", image, &err);
    return sim_api_report(ok, &err, problem);
}

bool sim_command_unset(sim_command *command, const char *name, sim_problem *problem)
{
    sim_error err = {0};
    const sim_param *param = find(command, name, &err);
    if (param)
        forget(command, param);
    return sim_api_report(param, &err, problem);
}

sim_command *sim_command_copy(const sim_command *command, sim_error *err)
{
    sim_command *copy = start(command->blank->tool, err);
    bool ok = copy;
    for (size_t i = 0; ok && i < command->entries.size; i++) {
        const sim_command_entry entry = command->entries.at[i];
        ok = add(copy, entry.param, entry.text, entry.data, err);
    }
    if (ok) {
        copy->setting = command->setting;
        return copy;
    }
    sim_command_free(copy);
    return NULL;
}

sim_call *sim_command_call(const sim_command *command, sim_error *err)
{
    sim_call *call = sim_call_new(command->blank->tool, err);
    bool ok = call;
    for (size_t i = 0; ok && command->setting && i < command->setting->bindings.size; i++)
        ok = SIM_PUSH(call->bindings, command->setting->bindings.at[i], err);
    for (size_t i = 0; ok && i < command->entries.size; i++) {
        const sim_command_entry entry = command->entries.at[i];
        ok = sim_call_set(call, entry.param, entry.text, err) &&
             (!entry.data ||
              sim_files_lend(&call->files, strstr(entry.text, "@<") + 1, &entry.data->record, err));
    }
    if (ok && sim_call_finish(call, err))
        return call;
    sim_call_release(call);
    return NULL;
}
