#include "cli/session.h"
#include "core/runs.h"
#include "io/number/number.h"
#include "process/convert/convert.h"

static sim_strings ranges;
static sim_runs selected; /* in any order, and they may overlap */
static size_t admitted;

static const cli_option options[] = {
    {"sim", "LIST", "keep only these replicates, as in 3,5-9,20-", .list = &ranges,
     .incidental = true},
    {0},
};

static bool parse_end(const char *text, size_t size, uint64_t *sim)
{
    double number;
    return sim_parse_number(text, size, &number) && sim_replicate_number(number, sim);
}

static bool parse_range(const char *text, sim_error *err)
{
    const size_t size = strcspn(text, "-");
    const char *last = text[size] ? text + size + 1 : text;
    sim_run run = {.last = UINT64_MAX};
    if (!parse_end(text, size, &run.first) ||
        (*last && !parse_end(last, strlen(last), &run.last)) || run.last < run.first)
        return sim_misuse(
            err, "--sim takes numbers from 1 and rising ranges, as in 3,5-9, not \"%.80s\"", text);
    return SIM_PUSH(selected, run, err);
}

static bool is_selected(uint64_t sim)
{
    for (size_t i = 0; i < selected.size; i++)
        if (sim >= selected.at[i].first && sim <= selected.at[i].last)
            return true;
    return selected.size == 0;
}

/* The window at which the record's segments are to be cut, or NULL. */
static sim_window *cutter(const cli_session *session, const sim_record *record)
{
    const bool cuts = record->type == SIM_SEGMENTS && cli_common.outside == CLI_OUTSIDE_DROP;
    return cuts ? session->input.given.window : NULL;
}

static bool admit(cli_session *session, sim_record *record, bool *wanted, sim_error *err)
{
    sim_window *given = session->input.given.window;
    if (selected.size > 0 && !record->sim)
        record->sim = session->input.records;
    *wanted = is_selected(record->sim);
    admitted += *wanted;
    if (!*wanted || !given)
        return true;
    if (record->dim == 0 && record->type != SIM_TABLE)
        return sim_record_clip(record, given, err);
    sim_record_set_window(record, cutter(session, record) ? NULL : given);
    return true;
}

static sim_model *build(cli_job *job, sim_error *err)
{
    return sim_copy_model(job->input, cutter(job->session, job->input), err);
}

static bool run(cli_session *session, sim_error *err)
{
    session->input.keeps_windows = true;
    bool ok = true;
    for (size_t i = 0; ok && i < ranges.size; i++)
        ok = parse_range(ranges.at[i], err);
    ok = ok && cli_run(session, err) &&
         (admitted > 0 || sim_fail(err, "%s has none of the replicates that --sim names",
                                   session->input.reader.source.name));
    free(selected.at);
    return ok;
}

static const cli_tool tool = {
    .name = "ppconvert",
    .summary = "Write records in another format, select replicates, or give them a window.",
    .example = "rpoispp 100 -w unit --nsim 9 | ppconvert --sim 3,5-9 -f geojson",
    .kind = CLI_FILTER,
    .omits = CLI_RANDOM | CLI_DEFINES,
    .options = {options},
    .admit = admit,
    .build = build,
    .run = run,
};

int main(int argc, char **argv)
{
    return cli_main(&tool, argc, argv);
}
