#include "io/writer.h"
#include "process/convert/convert.h"
#include "tool/job.h"
#include "tool/registry.h"

typedef struct {
    sim_strings ranges;
    sim_run *selected; /* one for each range; in any order, and they may overlap */
} convert_values;

static const sim_param params[] = {
    {"sim", "LIST", "keep only these replicates, as in 3,5-9,20-", SIM_AT(convert_values, ranges),
     .incidental = true},
    {0},
};

static bool configure(void *values, sim_call *call, sim_error *err)
{
    convert_values *given = values;
    const sim_common *common = &call->common;
    const sim_format *format = common->format   ? sim_format_named(common->format)
                               : common->output ? sim_format_of_path(common->output)
                                                : NULL;
    call->files.options.as_image = format == sim_format_named("asc");
    call->source.clips = true;
    given->selected = sim_arena_take(&call->arena, given->ranges.size * sizeof(sim_run), err);
    for (size_t i = 0; given->selected && i < given->ranges.size; i++)
        if (!sim_read_run(given->ranges.at[i], &given->selected[i]))
            return sim_misuse(
                err, "`sim` takes numbers from 1 and rising ranges, as in 3,5-9, not \"%.80s\"",
                given->ranges.at[i]);
    return given->selected;
}

static bool is_selected(const convert_values *given, uint64_t sim)
{
    for (size_t i = 0; i < given->ranges.size; i++)
        if (sim >= given->selected[i].first && sim <= given->selected[i].last)
            return true;
    return given->ranges.size == 0;
}

/* The window at whose boundary the record's segments are to be cut, or NULL. */
static sim_window *clipping_window(const sim_context *context, const sim_record *record)
{
    const bool cuts =
        record->type == SIM_SEGMENTS && context->call->common.outside == SIM_OUTSIDE_DROP;
    return cuts ? sim_context_window(context, record) : NULL;
}

static bool admit(const void *values, const sim_context *context, sim_record *record, bool *wanted,
                  sim_error *err)
{
    const convert_values *given = values;
    sim_window *window = sim_context_window(context, record);
    if (given->ranges.size > 0 && !record->sim)
        record->sim = context->input->records;
    *wanted = is_selected(given, record->sim);
    if (!*wanted || !window)
        return true;
    if (record->dim == 0 && record->type != SIM_TABLE)
        return sim_record_clip(record, window, err);
    return sim_input_set_window(context->input, record,
                                clipping_window(context, record) ? NULL : window, err);
}

static sim_model *build(const void *values, sim_job *job, sim_error *err)
{
    (void)values;
    return sim_copy_model(job->input, clipping_window(&job->context, job->input), err);
}

const sim_tool sim_ppconvert_tool = {
    .name = "ppconvert",
    .summary = "Write records in another format, select replicates, or give them a window.",
    .example = "rpoispp 100 -w unit --nsim 9 | ppconvert --sim 3,5-9 -f geojson",
    .kind = SIM_FILTER,
    .omits = SIM_RANDOMNESS,
    .size = sizeof(convert_values),
    .params = params,
    .configure = configure,
    .admit = admit,
    .build = build,
};
