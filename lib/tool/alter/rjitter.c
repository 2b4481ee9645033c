#include "process/alter/jitter.h"
#include "tool/alter/row_field.h"
#include "tool/registry.h"

typedef struct {
    sim_jitter jitter;
    sim_field_text radius;
    bool no_retry, no_clip;
} jitter_values;

#define AT(member) SIM_AT(jitter_values, member)

static const sim_param params[] = {
    {"radius", "RADIUS", "the largest displacement: a field, or a column's name", AT(radius),
     .operand = true},
    {"no-retry", NULL, "lose the points that leave the window", AT(no_retry),
     .excludes = "no-clip,giveup"},
    {"no-clip", NULL, "keep the ends of segments in the window, instead of clipping", AT(no_clip)},
    {"giveup", "N", "leave a point in place after so many tries", AT(jitter.giveup),
     .preset = "10000", .range = SIM_COUNT_FROM_1},
    {"trim", NULL, "limit the radius to the distance from the boundary", AT(jitter.trim)},
    {0},
};

static sim_model *build(const void *values, sim_job *job, sim_error *err)
{
    const jitter_values *given = values;
    sim_jitter jitter = given->jitter;
    jitter.radius = sim_job_row_field(job, given->radius, err);
    if (!jitter.radius || !sim_job_require_window(job, err))
        return NULL;
    jitter.retry = job->input->type == SIM_SEGMENTS ? given->no_clip : !given->no_retry;
    return sim_jitter_model(&jitter, job->input, err);
}

const sim_tool sim_rjitter_tool = {
    .name = "rjitter",
    .summary = "Move each point, or each end of a segment, uniformly in a disc or ball.",
    .example = "rssi 0.1 -w unit | rjitter 0.02 -f csv",
    .kind = SIM_FILTER,
    .size = sizeof(jitter_values),
    .params = params,
    .build = build,
};
