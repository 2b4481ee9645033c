#include "cli/expansion.h"

#include "cli/input.h"
#include "io/number/number.h"
#include "io/spec.h"

bool cli_expansion(const char *text, sim_expansion *how, sim_error *err)
{
    *how = (sim_expansion){.kind = text ? SIM_EXPAND_DISTANCE : SIM_EXPAND_DEFAULT};
    if (!text || strcmp(text, "none") == 0)
        return true;
    if (strcmp(text, "inf") == 0) {
        how->kind = SIM_EXPAND_PLANE;
        return true;
    }
    if (*text == '@') {
        sim_record record = {0};
        const bool ok = sim_read_window(text + 1, cli_read_options(), &record, err);
        *how = (sim_expansion){SIM_EXPAND_WINDOW, .window = sim_window_retain(record.window)};
        sim_record_free(&record);
        return ok;
    }
    const bool area = strncmp(text, "area=", 5) == 0,
               factor = area || strncmp(text, "length=", 7) == 0;
    const char *number = factor ? strchr(text, '=') + 1 : text;
    if (!sim_parse_number(number, strlen(number), &how->amount) || how->amount < factor)
        return sim_misuse(err,
                          "--expand takes none, inf, a distance, @window, or area=F or length=F "
                          "with F at least 1; not \"%.80s\"",
                          text);
    how->kind = factor ? SIM_EXPAND_LENGTH : SIM_EXPAND_DISTANCE;
    how->amount = area ? sqrt(how->amount) : how->amount;
    return true;
}
