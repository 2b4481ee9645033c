/* --describe: a tool and its parameters as JSON, for programs that wrap it. The text is written
 * directly, as every tool has this, and loading cJSON adds an eighth to the time of a small job. */
#include "cli/arguments/arguments.h"
#include "core/version.h"
#include "io/mark.h"
#include "tool/value.h"

/* Each of these puts some JSON, such as a key, and then a value. */
static void put_text(sim_buffer *out, const char *before, const char *text)
{
    sim_buffer_put(out, before);
    if (text)
        sim_put_json_string(out, text, strlen(text));
    else
        sim_buffer_put(out, "null");
}

static void put_number(sim_buffer *out, const char *before, double number)
{
    sim_buffer_put(out, before);
    sim_put_json_cell(out, number, 0);
}

static void put_truth(sim_buffer *out, const char *before, bool truth)
{
    sim_buffer_printf(out, "%s%s", before, truth ? "true" : "false");
}

static void put_default(sim_buffer *out, const char *before, const sim_param *param)
{
    double number;
    if (param->type == SIM_PARAM_FLAG && !param->channel)
        put_truth(out, before, false);
    else if (param->preset && param->type != SIM_PARAM_CHOICE &&
             sim_constant_of(param->preset, NULL, &number))
        put_number(out, before, number);
    else
        put_text(out, before, param->preset);
}

static void put_range(sim_buffer *out, const char *before, const sim_param *param)
{
    if (param->type != SIM_PARAM_NUMBER && param->type != SIM_PARAM_NUMBERS) {
        put_text(out, before, NULL);
        return;
    }
    const sim_limits limits = sim_range_limits(param->range);
    sim_buffer_put(out, before);
    put_number(out, "{\"min\":", limits.least);
    put_number(out, ",\"max\":", limits.most);
    put_truth(out, ",\"whole\":", limits.whole);
    sim_buffer_char(out, '}');
}

static void put_choices(sim_buffer *out, const char *before, const char *words)
{
    sim_buffer_put(out, before);
    for (char separator = '['; *words; separator = ',') {
        const size_t size = strcspn(words, "|");
        sim_buffer_char(out, separator);
        sim_put_json_string(out, words, size);
        words += size + (words[size] == '|');
    }
    sim_buffer_char(out, ']');
}

static void put_parameter(sim_buffer *out, sim_slot slot)
{
    const sim_param *param = slot.param;
    put_text(out, "{\"name\":", param->name);
    put_text(out, ",\"type\":", sim_param_type_name(param));
    put_default(out, ",\"default\":", param);
    put_range(out, ",\"range\":", param);
    if (param->type == SIM_PARAM_CHOICE)
        put_choices(out, ",\"choices\":", sim_param_choices(param));
    put_text(out, ",\"help\":", param->help);
    put_text(out, ",\"letter\":", param->letter ? (const char[]){param->letter, '\0'} : NULL);
    put_truth(out, ",\"operand\":", param->operand);
    put_truth(out, ",\"required\":", sim_param_is_required(param));
    put_truth(out, ",\"common\":", slot.common);
    sim_buffer_char(out, '}');
}

void cli_put_description(const sim_call *call, sim_buffer *out)
{
    const sim_tool *tool = call->tool;
    put_text(out, "{\"name\":", tool->name);
    put_text(out, ",\"summary\":", tool->summary);
    put_text(out, ",\"kind\":", sim_tool_kind_name(tool->kind));
    put_text(out, ",\"example\":", tool->example);
    put_text(out, ",\"version\":", SIM_RELEASE);
    for (size_t i = 0; i < call->slots.size; i++) {
        sim_buffer_put(out, i == 0 ? ",\"parameters\":[" : ",");
        put_parameter(out, call->slots.at[i]);
    }
    sim_buffer_put(out, "]}\n");
}
