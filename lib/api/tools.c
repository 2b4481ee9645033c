/* Finding tools, and listing their parameters. This is apart from the rest, as it links them all.
 */
#include "api/api.h"
#include "tool/registry.h"

#include <strings.h>

const sim_tool *sim_tool_at(size_t index)
{
    const sim_tool *const *tool = sim_tools;
    for (; *tool && index > 0; index--)
        tool++;
    return *tool;
}

const sim_tool *sim_tool_find(const char *name, sim_problem *problem)
{
    sim_error err = {0};
    for (const sim_tool *const *tool = sim_tools; name && *tool; tool++)
        if (strcasecmp((*tool)->name, name) == 0)
            return *tool;
    sim_api_report(SIM_REQUIRE(name, &err) && sim_misuse(&err, "there is no tool \"%.80s\"", name),
                   &err, problem);
    return NULL;
}

const char *sim_tool_name(const sim_tool *tool)
{
    return tool ? tool->name : NULL;
}

const char *sim_tool_summary(const sim_tool *tool)
{
    return tool ? tool->summary : NULL;
}

const char *sim_tool_role(const sim_tool *tool)
{
    return tool ? sim_tool_kind_name(tool->kind) : NULL;
}

static sim_parameter_info info_of(const sim_param *param)
{
    const sim_limits limits = sim_range_limits(param->range);
    return (sim_parameter_info){
        .name = param->name,
        .type = sim_param_type_name(param),
        .help = param->help,
        .preset = param->preset,
        .choices = param->type == SIM_PARAM_CHOICE ? sim_param_choices(param) : NULL,
        .least = limits.least,
        .most = limits.most,
        .whole = limits.whole,
        .required = sim_param_is_required(param),
    };
}

bool sim_tool_parameter(const sim_tool *tool, size_t index, sim_parameter_info *info)
{
    sim_call *call = tool && info ? sim_call_new(tool, &(sim_error){0}) : NULL;
    bool found = false;
    for (size_t i = 0; call && !found && i < call->slots.size; i++)
        if ((found = !call->slots.at[i].param->shell_only && index-- == 0))
            *info = info_of(call->slots.at[i].param);
    sim_call_release(call);
    return found;
}
