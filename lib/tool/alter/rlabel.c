#include "io/pixel_table.h"
#include "process/alter/label.h"
#include "tool/job.h"
#include "tool/registry.h"

typedef struct {
    sim_labelling labelling;
    sim_strings labels;
    const char *group;
    sim_tile_index tiles;
    sim_image *image; /* made from a table of pixels, or NULL */
} label_values;

#define AT(member) SIM_AT(label_values, member)

static const sim_param params[] = {
    {"column", "A,B", "the marks to reassign; by default all, or with --labels, type",
     AT(labelling.columns)},
    {"labels", "A,B", "assign these labels, in place of the marks", AT(labels)},
    {"replace", NULL, "draw with replacement, instead of permuting", AT(labelling.replace)},
    {"group", "COLUMN|@FILE", "keep within the groups of a column, tessellation or image",
     AT(group)},
    {0},
};

static bool configure(void *values, sim_call *call, sim_error *err)
{
    label_values *given = values;
    if (!given->group || *given->group != '@') {
        given->labelling.group_column = given->group;
        return true;
    }
    const sim_record *regions = sim_files_record(&call->files, given->group + 1, 0, err);
    if (!regions)
        return sim_fail_within(err, "`group`");
    if (regions->type == SIM_IMAGE)
        return (given->labelling.group_image = regions->image);
    if (regions->type == SIM_POINTS && sim_record_column(regions, "value") != SIZE_MAX)
        return (given->labelling.group_image = given->image = sim_image_of_table(regions, err)) ||
               sim_fail_within(err, "`group`: %s is not an image", given->group + 1);
    if (regions->type != SIM_TESSELLATION)
        return sim_fail(err, "`group`: the type of %s is %s, not tessellation or image",
                        given->group + 1, sim_record_type_name(regions->type));
    given->labelling.group_tiles = &given->tiles;
    return sim_tile_index_init(&given->tiles, regions->tiles.at, regions->tiles.size, err);
}

static void release(void *values)
{
    free(((label_values *)values)->image);
    sim_tile_index_free(&((label_values *)values)->tiles);
}

static sim_model *build(const void *values, sim_job *job, sim_error *err)
{
    const label_values *given = values;
    sim_labelling labelling = given->labelling;
    if (!sim_job_require_type(job, SIM_POINTS, SIM_SEGMENTS, err) ||
        (given->labels.at && !(labelling.labels = sim_job_cells(job, &given->labels, err))))
        return NULL;
    labelling.label_count = given->labels.size;
    const sim_record *pattern = sim_job_pattern(job, err);
    return pattern ? sim_label_model(&labelling, pattern, err) : NULL;
}

const sim_tool sim_rlabel_tool = {
    .name = "rlabel",
    .summary = "Reassign the marks of points or segments at random.",
    .example = "rpoispp 50 -w unit | rlabel --labels case,control --replace -f csv",
    .kind = SIM_FILTER,
    .size = sizeof(label_values),
    .params = params,
    .configure = configure,
    .release = release,
    .build = build,
};
