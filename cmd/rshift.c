#include "cli/cli.h"
#include "process/alter/shift.h"

static sim_shift shift = {.radius = NAN, .size = {NAN, NAN}};
static int edge = SIM_EDGE_TORUS;
static const char *group;
static sim_strings which;

static const cli_option options[] = {
    {"radius", "R", "shift uniformly in a disc", .number = &shift.radius, .range = CLI_NOT_NEGATIVE,
     .excludes = "width,height"},
    {"width", "W", "shift x by up to W/2 either way; default the window's width",
     .number = &shift.size[0], .range = CLI_NOT_NEGATIVE},
    {"height", "H", "shift y by up to H/2 either way; default the window's height",
     .number = &shift.size[1], .range = CLI_NOT_NEGATIVE},
    {"edge", "torus|erode|none", "wrap round, shrink the window, or lose points", .choice = &edge},
    {"clip", "SPEC", "keep only what is in this window", .window = &shift.clip},
    {"group", "COLUMN|none", "shift each group apart; default type, if there is one",
     .text = &group},
    {"which", "A,B", "shift only these groups", .list = &which},
    {0},
};

static bool choose_group(const sim_record *input, sim_error *err)
{
    shift.group = group ? SIZE_MAX : sim_record_column(input, "type");
    return !group || strcmp(group, "none") == 0 ||
           sim_record_require_column(input, group, &shift.group, err);
}

static sim_model *build(cli_job *job, sim_error *err)
{
    if (!cli_require_type(job, SIM_POINTS, SIM_SEGMENTS, err) || !cli_require_window(job, err) ||
        !choose_group(job->input, err))
        return NULL;
    /* Erosion leaves nothing of a window if the shifts are as large as it is. */
    const bool erodes = job->input->type == SIM_SEGMENTS && !cli_given(job->session, "edge") &&
                        cli_given(job->session, "radius,width,height");
    shift.edge = erodes ? SIM_EDGE_ERODE : (sim_edge)edge;
    shift.names = which.at;
    shift.which = cli_cells(job, &which, err);
    shift.which_count = which.size;
    return shift.which ? sim_shift_model(&shift, job->input, err) : NULL;
}

static const cli_tool tool = {
    .name = "rshift",
    .summary = "Shift each group of points or segments by one random vector.",
    .example = "rthomas 10 0.05 8 -w unit | rshift --radius 0.1 --edge erode -f csv",
    .kind = CLI_FILTER,
    .omits = CLI_DEFINES,
    .options = {options},
    .build = build,
};

int main(int argc, char **argv)
{
    return cli_main(&tool, argc, argv);
}
