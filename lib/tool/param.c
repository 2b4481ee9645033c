#include "tool/param.h"

const char *sim_param_type_name(const sim_param *param)
{
    static const char *const names[] = {
        [SIM_PARAM_FLAG] = "flag",       [SIM_PARAM_NUMBER] = "number",
        [SIM_PARAM_CHOICE] = "choice",   [SIM_PARAM_TEXT] = "text",
        [SIM_PARAM_FIELD] = "field",     [SIM_PARAM_LIST] = "list",
        [SIM_PARAM_NUMBERS] = "numbers", [SIM_PARAM_WINDOW] = "window",
        [SIM_PARAM_RECORD] = "file",
    };
    return param->channel ? "output" : param->repeats ? "repeated" : names[param->type];
}

sim_limits sim_range_limits(sim_range range)
{
    static const sim_limits limits[] = {
        [SIM_ANY_NUMBER] = {-INFINITY, INFINITY, false, "a number"},
        [SIM_NOT_NEGATIVE] = {0, INFINITY, false, "a number, 0 or more"},
        [SIM_POSITIVE] = {1e-300, INFINITY, false, "a positive number"},
        [SIM_PROBABILITY] = {0, 1, false, "a number from 0 to 1"},
        [SIM_COUNT_FROM_0] = {0, SIM_MAX_WHOLE, true, "a whole number from 0 to 2^53"},
        [SIM_COUNT_FROM_1] = {1, SIM_MAX_WHOLE, true, "a whole number from 1 to 2^53"},
        [SIM_COUNT_FROM_2] = {2, SIM_MAX_WHOLE, true, "a whole number from 2 to 2^53"},
    };
    return limits[range];
}
