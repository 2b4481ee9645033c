#include "cli/summary.h"

#include "cli/session.h"
#include "io/mark.h"
#include "io/number/number.h"

static sim_summary_options settings = {.locations = 16384, .column = "type"};
static int function, correction = SIM_USUAL_CORRECTION;
static sim_strings distances;
static const char *from, *to;

const cli_option cli_function_option[] = {
    {"function", SIM_SUMMARY_FUNCTIONS, "the summary function", .choice = &function,
     .operand = true},
    {0},
};

const cli_option cli_summary_options[] = {
    {"r", "R,...", "the distances; by default 513, evenly from 0", .list = &distances,
     .excludes = "rmax"},
    {"rmax", "R", "the last of those; by default, to suit the pattern", .number = &settings.rmax,
     .range = CLI_POSITIVE},
    {"correction", SIM_CORRECTIONS, "for edge effects; default isotropic, or km for G and F",
     .choice = &correction},
    {"from", "TYPE", "measure from the points of this type", .text = &from},
    {"to", "TYPE", "to those of this one; by default, to all", .text = &to},
    {"column", "NAME", "the column of types; default type", .text = &settings.column},
    {"bandwidth", "SD", "of pcf's kernel; by default, Stoyan's rule", .number = &settings.bandwidth,
     .range = CLI_POSITIVE},
    {"locations", "N", "about how many F is measured from; default 16384",
     .number = &settings.locations, .range = CLI_COUNT_FROM_1},
    {0},
};

static bool read_distances(sim_summary_options *options, sim_arena *arena, sim_error *err)
{
    double *r = sim_arena_take(arena, distances.size * sizeof *r, err);
    for (size_t k = 0; r && k < distances.size; k++)
        if (!sim_parse_number(distances.at[k], strlen(distances.at[k]), &r[k]))
            return sim_misuse(err, "--r must be a list of numbers, but holds \"%.80s\"",
                              distances.at[k]);
    options->r = r;
    options->r_count = distances.size;
    return r;
}

static bool read_type(const char *text, const double **type, sim_arena *arena, sim_error *err)
{
    if (!text)
        return true;
    double *cell = sim_arena_take(arena, sizeof *cell, err);
    *type = cell;
    return cell && sim_mark_from_text(cell, text, strlen(text), false, arena, err);
}

static bool only_for(const cli_session *session, const char *option, sim_summary_function owner,
                     sim_error *err)
{
    return function == (int)owner || !cli_given(session, option) ||
           sim_misuse(err, "--%s is only for %s", option, sim_summary_name(owner));
}

sim_summary *cli_summary(const cli_session *session, sim_window *window, sim_arena *arena,
                         sim_error *err)
{
    sim_summary_options options = settings;
    options.function = (sim_summary_function)function;
    options.correction = (sim_correction)correction;
    const bool ok =
        only_for(session, "bandwidth", SIM_PCF, err) &&
        only_for(session, "locations", SIM_F, err) && read_distances(&options, arena, err) &&
        read_type(from, &options.from, arena, err) && read_type(to, &options.to, arena, err);
    return ok ? sim_summary_new(&options, window, session->threads, err) : NULL;
}

static bool add_text(sim_record *table, const char *name, const char *text, sim_error *err)
{
    if (!text)
        return true;
    sim_buffer json = {0};
    sim_put_json_string(&json, text, strlen(text));
    const bool ok = sim_record_add_fact(table, name, sim_buffer_string(&json), err) &&
                    sim_buffer_check(&json, err);
    sim_buffer_free(&json);
    return ok;
}

bool cli_summary_table(const sim_summary *summary, sim_record *table, sim_error *err)
{
    const char *name = sim_summary_name((sim_summary_function)function);
    return sim_record_start(table, SIM_TABLE, 0, NULL, err) &&
           sim_record_add_column(table, "r", err) && sim_record_add_column(table, name, err) &&
           sim_record_add_column(table, "theory", err) && add_text(table, "function", name, err) &&
           add_text(table, "correction", sim_summary_correction(summary), err) &&
           add_text(table, "from", from, err) && add_text(table, "to", to, err);
}
