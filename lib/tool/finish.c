/* From a call's arguments to its values. Words come first, then the names that are defined, and
 * last the numbers, which may use those names. */
#include "tool/call.h"
#include "tool/define.h"
#include "tool/value.h"

static bool check_arguments(const sim_call *call, sim_error *err)
{
    for (size_t i = 0; i < call->slots.size; i++) {
        const sim_param *param = call->slots.at[i].param;
        if (sim_param_is_required(param) && !sim_given(call, param->name) &&
            !sim_given(call, param->unless))
            return sim_misuse(err, "%s is missing; see %s%s", param->name, call->tool->name,
                              call->from_shell ? " --help" : "(1)");
    }
    for (size_t i = 0; i < call->arguments.size; i++) {
        const sim_param *param = call->arguments.at[i].param;
        const sim_argument *other = sim_given(call, param->excludes);
        if (other || (other = sim_given(call, param->unless)))
            return sim_misuse(err, "`%s` cannot go with `%s`", param->name, other->param->name);
    }
    return true;
}

static bool add_implied(sim_call *call, sim_error *err)
{
    for (size_t i = 0; i < call->slots.size; i++) {
        const sim_param *param = call->slots.at[i].param;
        const sim_argument *given = param->imply ? sim_given(call, param->name) : NULL;
        if (given && !param->imply(call, given->text, err))
            return false;
    }
    return true;
}

/* The slot's last argument, or else its default, or else NULL. */
static const char *text_of(const sim_call *call, const sim_param *param)
{
    for (size_t i = call->arguments.size; i-- > 0;)
        if (call->arguments.at[i].param == param)
            return call->arguments.at[i].text;
    return param->preset;
}

static bool collect(sim_call *call, const sim_param *param, sim_strings *list, sim_error *err)
{
    list->at = sim_arena_take(&call->arena, call->arguments.size * sizeof *list->at, err);
    for (size_t i = 0; list->at && i < call->arguments.size; i++)
        if (call->arguments.at[i].param == param)
            list->at[list->size++] = call->arguments.at[i].text;
    return list->at;
}

static bool store_words(sim_call *call, sim_slot slot, const char *text, sim_error *err)
{
    const sim_param *param = slot.param;
    switch (param->type) {
    case SIM_PARAM_FLAG:
        *(bool *)slot.target = text;
        return true;
    case SIM_PARAM_CHOICE:
        *(int *)slot.target = (int)param->absent;
        return !text || sim_read_choice(param, text, (int *)slot.target, err);
    case SIM_PARAM_TEXT:
        *(const char **)slot.target = text;
        return true;
    case SIM_PARAM_FIELD:
        *(sim_field_text *)slot.target = (sim_field_text){param->name, text};
        return true;
    case SIM_PARAM_LIST:
        return !text ||
               (param->repeats ? collect(call, param, (sim_strings *)slot.target, err)
                               : sim_split(text, (sim_strings *)slot.target, &call->arena, err));
    default:
        return true;
    }
}

static bool store_list(sim_call *call, sim_slot slot, const char *text, sim_error *err)
{
    const sim_scope scope = sim_call_scope(call);
    sim_strings items;
    double *numbers = sim_split(text, &items, &call->arena, err)
                          ? sim_arena_take(&call->arena, items.size * sizeof *numbers, err)
                          : NULL;
    for (size_t i = 0; numbers && i < items.size; i++)
        if (!sim_read_number(slot.param, items.at[i], &scope, &numbers[i], err))
            return false;
    *(sim_number_list *)slot.target = (sim_number_list){numbers, items.size};
    return numbers;
}

static bool store_numbers(sim_call *call, sim_slot slot, const char *text, sim_error *err)
{
    const sim_scope scope = sim_call_scope(call);
    if (slot.param->type != SIM_PARAM_NUMBER)
        return slot.param->type != SIM_PARAM_NUMBERS || !text || store_list(call, slot, text, err);
    *(double *)slot.target = slot.param->absent;
    return !text || sim_read_number(slot.param, text, &scope, (double *)slot.target, err);
}

static bool store_files(sim_call *call, sim_slot slot, const char *text, sim_error *err)
{
    if (text && slot.param->type == SIM_PARAM_RECORD)
        return (*(const sim_record **)slot.target = sim_files_record(&call->files, text, 0, err));
    if (!text || slot.param->type != SIM_PARAM_WINDOW)
        return true;
    const sim_record *record = sim_files_window(&call->files, text, err);
    return record ? (*(sim_window **)slot.target = record->window) != NULL
                  : sim_fail_within(err, "`%s`", slot.param->name);
}

/* The common parameters that the tool omits get their defaults too. */
static bool store(sim_call *call, bool (*one)(sim_call *, sim_slot, const char *, sim_error *),
                  sim_error *err)
{
    bool ok = true;
    for (const sim_slot *slot = call->slots.at; ok && !slot->common; slot++)
        ok = one(call, *slot, text_of(call, slot->param), err);
    for (const sim_param *param = sim_common_params; ok && param->type; param++)
        ok = one(call, (sim_slot){param, (char *)&call->common + param->offset},
                 text_of(call, param), err);
    return ok;
}

static bool find_source(sim_call *call, sim_error *err)
{
    sim_source_needs *source = &call->source;
    for (size_t i = 0; i < call->slots.size; i++) {
        const sim_param *param = call->slots.at[i].param;
        const char *text = param->input ? text_of(call, param) : NULL;
        source->rows |= text != NULL;
        if (!text || param->input != SIM_NAMES_INPUT)
            continue;
        if (source->path)
            return sim_misuse(err, "`%s` names the input, so \"%.80s\" is one operand too many",
                              param->name, source->path);
        source->path = text;
    }
    return true;
}

/* With `by`, the file may hold a window for each pattern, so it is left to the input. */
static bool read_window(sim_call *call, sim_error *err)
{
    const char *spec = call->common.window;
    if (!spec || sim_window_follows_points(spec) || sim_call_windows_may_differ(call) ||
        (strcmp(spec, "-") == 0 && sim_call_reads_stdin(call)))
        return true;
    return (call->window = sim_files_window(&call->files, spec, err));
}

bool sim_call_finish(sim_call *call, sim_error *err)
{
    if (!check_arguments(call, err) || !add_implied(call, err) || !store(call, store_words, err))
        return false;
    const sim_common *common = &call->common;
    call->files.options = (sim_read_options){
        common->x_column, common->y_column, .repair = common->repair,
        .complete = common->missing == SIM_MISSING_ERROR, .unguarded = common->no_guard};
    return sim_call_define(call, err) && store(call, store_numbers, err) &&
           store(call, store_files, err) && find_source(call, err) &&
           (!call->tool->configure || call->tool->configure(call->values, call, err)) &&
           read_window(call, err);
}
