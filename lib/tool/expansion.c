#include "tool/expansion.h"

#include "tool/value.h"

#include <strings.h>

bool sim_read_expansion(sim_call *call, const char *text, sim_expansion *how, sim_error *err)
{
    *how = (sim_expansion){.kind = text ? SIM_EXPAND_DISTANCE : SIM_EXPAND_DEFAULT};
    if (!text || strcasecmp(text, "none") == 0)
        return true;
    if (strcasecmp(text, "inf") == 0) {
        how->kind = SIM_EXPAND_PLANE;
        return true;
    }
    if (*text == '@') {
        const sim_record *record = sim_files_window(&call->files, text + 1, err);
        *how = (sim_expansion){SIM_EXPAND_WINDOW, .window = record ? record->window : NULL};
        return record;
    }
    const sim_scope scope = sim_call_scope(call);
    const bool area = strncasecmp(text, "area=", 5) == 0,
               factor = area || strncasecmp(text, "length=", 7) == 0;
    const bool named = factor || strncasecmp(text, "distance=", 9) == 0;
    if (!sim_constant_of(named ? strchr(text, '=') + 1 : text, &scope, &how->amount) ||
        how->amount < factor)
        return sim_misuse(
            err,
            "`expand` takes none, inf, D or distance=D, @window, or area=F or length=F "
            "with F at least 1; not \"%.80s\"",
            text);
    how->kind = area ? SIM_EXPAND_AREA : factor ? SIM_EXPAND_LENGTH : SIM_EXPAND_DISTANCE;
    return true;
}
