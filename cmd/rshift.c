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
    if (!cli_require_type(job, SIM_POINTS, SIM_POINTS, err) || !cli_require_window(job, err) ||
        !choose_group(job->input, err))
        return NULL;
    shift.edge = (sim_edge)edge;
    shift.which = cli_cells(job, &which, err);
    shift.which_count = which.size;
    return shift.which ? sim_shift_model(&shift, job->input, err) : NULL;
}

static const cli_tool tool = {
    .name = "rshift",
    .summary = "Shift each group of points by one random vector.",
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
