#include "process/alter/shift.h"
#include "tool/job.h"
#include "tool/registry.h"

typedef struct {
    sim_shift shift;
    const char *group;
    sim_strings which;
} shift_values;

#define AT(member) SIM_AT(shift_values, member)

static const sim_param params[] = {
    {"radius", "R", "shift uniformly in a disc or ball", AT(shift.radius), .absent = NAN,
     .range = SIM_NOT_NEGATIVE, .excludes = "width,height,depth"},
    {"width", "W", "shift x by up to W/2 either way; by default, W is the window's width",
     AT(shift.size[0]), .absent = NAN, .range = SIM_NOT_NEGATIVE},
    {"height", "H", "shift y by up to H/2 either way; by default, H is the window's height",
     AT(shift.size[1]), .absent = NAN, .range = SIM_NOT_NEGATIVE},
    {"depth", "D", "shift z by up to D/2 either way; by default, D is the box's depth",
     AT(shift.size[2]), .absent = NAN, .range = SIM_NOT_NEGATIVE},
    {"edge", "torus|erode|none", "wrap round, shrink the window, or lose points", AT(shift.edge),
     .preset = "torus"},
    {"clip", "SPEC", "keep only what is in this window", AT(shift.clip)},
    {"group", "COLUMN|none", "shift each group by its own vector; by default, each type",
     AT(group)},
    {"which", "A,B", "shift only these groups", AT(which)},
    {0},
};

/* It takes the rows to tell whether a column `marks` holds types. */
static bool choose_group(const char *name, sim_job *job, size_t *column, sim_error *err)
{
    const sim_record *input = job->input;
    *column = SIZE_MAX;
    if (name)
        return strcmp(name, "none") == 0 || sim_record_require_column(input, name, column, err);
    if (strcmp(sim_record_type_column(input), "type") != 0 && !sim_job_pattern(job, err))
        return false;
    *column = sim_record_column(input, sim_record_type_column(input));
    return true;
}

static sim_model *build(const void *values, sim_job *job, sim_error *err)
{
    const shift_values *given = values;
    sim_shift shift = given->shift;
    if (!sim_job_require_type(job, SIM_POINTS, SIM_SEGMENTS, err) ||
        !sim_job_require_window(job, err) || !choose_group(given->group, job, &shift.group, err))
        return NULL;
    /* Segments erode the window by default, but not for shifts so large that nothing would be left.
     */
    if (job->input->type == SIM_SEGMENTS && !sim_given(job->call, "edge") &&
        sim_given(job->call, "radius,width,height"))
        shift.edge = SIM_EDGE_ERODE;
    shift.names = given->which.at;
    shift.which = sim_job_cells(job, &given->which, err);
    shift.which_count = given->which.size;
    return shift.which ? sim_shift_model(&shift, job->input, err) : NULL;
}

const sim_tool sim_rshift_tool = {
    .name = "rshift",
    .summary = "Shift each group of points or segments by one random vector.",
    .example = "rthomas 10 0.05 8 -w unit | rshift --radius 0.1 --edge erode -f csv",
    .kind = SIM_FILTER,
    .size = sizeof(shift_values),
    .params = params,
    .build = build,
};
