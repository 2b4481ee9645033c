#include "tool/registry.h"

#define ADDRESS(name) &sim_##name##_tool,

const sim_tool *const sim_tools[] = {SIM_EACH_TOOL(ADDRESS) NULL};
