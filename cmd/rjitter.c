#include "cli/rows.h"
#include "process/alter/jitter.h"

static cli_field radius;
static sim_jitter jitter = {.giveup = 10000};
static bool no_retry, no_clip;

static const cli_option options[] = {
    {"radius", "RADIUS", "the largest displacement: a field, or a column's name", .field = &radius,
     .operand = true},
    {"no-retry", NULL, "lose the points that leave the window", .flag = &no_retry,
     .excludes = "no-clip,giveup"},
    {"no-clip", NULL, "keep the ends of segments in the window, instead of clipping",
     .flag = &no_clip},
    {"giveup", "N", "leave a point in place after so many tries; default 10000",
     .number = &jitter.giveup, .range = CLI_COUNT_FROM_1},
    {"trim", NULL, "limit the radius to the distance from the boundary", .flag = &jitter.trim},
    {0},
};

static sim_model *build(cli_job *job, sim_error *err)
{
    jitter.radius = cli_row_field(job, &radius, err);
    if (!jitter.radius || !cli_require_window(job, err))
        return NULL;
    jitter.retry = job->input->type == SIM_SEGMENTS ? no_clip : !no_retry;
    return sim_jitter_model(&jitter, job->input, err);
}

static const cli_tool tool = {
    .name = "rjitter",
    .summary = "Move each point, or each end of a segment, uniformly within a disc.",
    .example = "rssi 0.1 -w unit | rjitter 0.02 -f csv",
    .kind = CLI_FILTER,
    .options = {options},
    .build = build,
};

int main(int argc, char **argv)
{
    return cli_main(&tool, argc, argv);
}
