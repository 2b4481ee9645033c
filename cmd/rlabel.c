#include "cli/session.h"
#include "process/alter/label.h"

static sim_labelling labelling;
static sim_strings labels;
static const char *group;
static sim_record regions;
static sim_tile_index tiles;

static const cli_option options[] = {
    {"column", "A,B", "the marks to deal out; default all, or type for --labels",
     .list = &labelling.columns},
    {"labels", "A,B", "deal out these instead of the marks", .list = &labels},
    {"replace", NULL, "draw with replacement, instead of permuting", .flag = &labelling.replace},
    {"group", "COLUMN|@FILE", "keep within the groups of a column, tessellation or image",
     .text = &group},
    {0},
};

static bool configure(cli_session *session, sim_error *err)
{
    (void)session;
    if (!group || *group != '@') {
        labelling.group_column = group;
        return true;
    }
    if (!sim_read_first(group + 1, cli_read_options(), &regions, err))
        return sim_fail_within(err, "--group");
    if (regions.type == SIM_IMAGE) {
        labelling.group_image = regions.image;
        return true;
    }
    if (regions.type != SIM_TESSELLATION)
        return sim_fail(err, "--group: the type of %s is %s, not tessellation or image", group + 1,
                        sim_record_type_name(regions.type));
    labelling.group_tiles = &tiles;
    return sim_tile_index_init(&tiles, regions.tiles.at, regions.tiles.size, err);
}

static sim_model *build(cli_job *job, sim_error *err)
{
    if (!cli_require_type(job, SIM_POINTS, SIM_SEGMENTS, err) ||
        (cli_given(job->session, "labels") && !(labelling.labels = cli_cells(job, &labels, err))))
        return NULL;
    labelling.label_count = labels.size;
    const sim_record *pattern = cli_pattern(job, err);
    return pattern ? sim_label_model(&labelling, pattern, err) : NULL;
}

static const cli_tool tool = {
    .name = "rlabel",
    .summary = "Deal out the marks of points or segments again, at random.",
    .example = "rpoispp 50 -w unit | rlabel --labels case,control --replace -f csv",
    .kind = CLI_FILTER,
    .omits = CLI_DEFINES,
    .configure = configure,
    .options = {options},
    .build = build,
};

int main(int argc, char **argv)
{
    const int status = cli_main(&tool, argc, argv);
    sim_tile_index_free(&tiles);
    sim_record_free(&regions);
    return status;
}
