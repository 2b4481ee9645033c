/* What a panel says of itself: which record it shows, and the verdict of a test. */
#include "plot/figure.h"

#include <inttypes.h>

double sim_test_result(const sim_record *record, const char *name)
{
    const char *json = sim_record_fact(record, name);
    char *end;
    const double value = json ? strtod(json, &end) : NAN;
    if (json)
        return *end ? NAN : value;
    const size_t column = sim_is_envelope(record) ? sim_record_column(record, name) : SIZE_MAX;
    return column != SIZE_MAX && record->rows.rows ? sim_cell_number(record->rows.column[column][0])
                                                   : NAN;
}

sim_caption sim_cell_caption(double cell)
{
    const sim_label *label = sim_cell_label(cell);
    return label         ? sim_caption_of("%s", label->text)
           : isnan(cell) ? sim_caption_of("NA")
                         : sim_caption_of("%.15g", cell);
}

sim_caption sim_fact_caption(const sim_record *record, const char *name)
{
    const char *json = sim_record_fact(record, name);
    char text[4 * SIM_CAPTION_SIZE];
    size_t size = 0;
    for (const char *c = json && *json == '"' ? json + 1 : "\"";
         *c != '"' && size + 1 < sizeof text; c++) {
        c += *c == '\\';
        text[size++] = *c;
    }
    return sim_caption_of("%.*s", (int)size, text);
}

sim_caption sim_pair_caption(sim_caption from, sim_caption to)
{
    sim_caption pair = from.size ? from : sim_caption_of("any");
    sim_caption_join(&pair, " → ", to.size ? to : sim_caption_of("any"));
    return pair;
}

/* Whether all the records of the panels from `first` to before `end` have this key and value. */
static bool all_have(const sim_panel *first, const sim_panel *end, sim_record_key key)
{
    for (const sim_panel *panel = first; panel < end; panel++)
        for (size_t i = 0; i < panel->count; i++) {
            const double *cell = sim_record_find_key(&panel->records[i], key.name);
            if (!cell || !sim_cell_same(*cell, key.cell))
                return false;
        }
    return true;
}

static void add_part(sim_title *title, const char *name, sim_caption value)
{
    sim_caption named = sim_caption_of("%s", name);
    sim_caption_join(&named, " = ", value);
    sim_caption_join(&title->full, ", ", named);
    sim_caption_join(&title->brief, ", ", value);
}

/* Names the keys that tell a panel from the others, and else its replicate. */
static sim_title identity(const sim_figure *figure, const sim_panel *panel)
{
    const sim_record *record = panel->records;
    const sim_panel *all = figure->panels.at, *end = all + figure->panels.size;
    const double *from = sim_record_find_key(record, "from"),
                 *to = sim_record_find_key(record, "to");
    const bool pair = from && to && all_have(panel, panel + 1, (sim_record_key){"from", *from}) &&
                      all_have(panel, panel + 1, (sim_record_key){"to", *to});
    sim_title title = {0};
    size_t twins = 0;
    for (size_t k = 0; k < record->keys.size; k++) {
        const sim_record_key *key = &record->keys.at[k];
        if (pair && &key->cell == from)
            add_part(&title, "", sim_pair_caption(sim_cell_caption(*from), sim_cell_caption(*to)));
        else if (!(pair && &key->cell == to) && all_have(panel, panel + 1, *key) &&
                 (all + 1 == end || !all_have(all, end, *key)))
            add_part(&title, key->name, sim_cell_caption(key->cell));
    }
    for (const sim_panel *other = all; other < end; other++) {
        bool same = true;
        for (size_t k = 0; same && k < record->keys.size; k++)
            same = all_have(other, other + 1, record->keys.at[k]);
        twins += same;
    }
    if (twins > 1 && panel->count == 1 && record->sim)
        add_part(&title, "", sim_caption_of("sim %" PRIu64, record->sim));
    return title;
}

static sim_title verdict(const sim_panel *panel)
{
    const double p = sim_test_result(panel->records, "p"),
                 count = sim_test_result(panel->records, "nsim");
    const char *joint = panel->exhibit->joint ? "joint " : "";
    sim_title title = {0};
    if (p > 0)
        title.full = title.brief = sim_caption_of("%sp = %.3g", joint, p);
    if (p > 0 && count > 0)
        sim_caption_join(&title.full, ", ", sim_caption_of("from %.0f simulations", count));
    return title;
}

void sim_title_panel(const sim_figure *figure, sim_panel *panel)
{
    const sim_strings *given = &figure->options->titles;
    const size_t index = (size_t)(panel - figure->panels.at);
    if (index < given->size) {
        panel->titles[0].full = panel->titles[0].brief = sim_caption_of("%s", given->at[index]);
        return;
    }
    panel->titles[0] = identity(figure, panel);
    panel->titles[panel->titles[0].full.size > 0] = verdict(panel);
}
