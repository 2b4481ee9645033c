/* The points of each pattern, counted in each tile of a tessellation. */
#include "geom/index/tile_index.h"
#include "tool/job.h"
#include "tool/registry.h"

/* A point is looked for a little below and to the left of where it is, by so many times the
 * round-off. An edge then counts as upright only if it is very nearly so. */
enum { NUDGE_LEFT = 4, NUDGE_DOWN = 4096 };

typedef struct {
    const sim_record *tiles;
    sim_tile_index index;
} count_values;

static const sim_param params[] = {
    {"tiles", "TILES", "the file of a tessellation, or of any polygons",
     SIM_AT(count_values, tiles), .operand = true},
    {0},
};

static bool configure(void *values, sim_call *call, sim_error *err)
{
    count_values *given = values;
    const sim_record *tiles = given->tiles;
    if (tiles->type != SIM_TESSELLATION)
        return sim_fail(err, "the type of %s is %s, not tessellation",
                        sim_file_name(sim_given(call, "tiles")->text),
                        sim_record_type_name(tiles->type));
    return sim_tile_index_init(&given->index, tiles->tiles.at, tiles->tiles.size, err);
}

static void release(void *values)
{
    sim_tile_index_free(&((count_values *)values)->index);
}

typedef struct {
    sim_model model;
    const count_values *given;
} counter;

/* On the outer boundary there may be no tile below, or none to the left. */
static size_t tile_of(const sim_tile_index *index, double x, double y)
{
    const double left = x - NUDGE_LEFT * index->slack, below = y - NUDGE_DOWN * index->slack;
    const sim_point tries[] = {{left, below}, {x, below}, {left, y}, {x, y}};
    size_t tile = SIZE_MAX;
    for (size_t i = 0; tile == SIZE_MAX && i < SIM_COUNT(tries); i++)
        tile = sim_tile_at(index, tries[i].x, tries[i].y);
    return tile;
}

static bool list_tiles(const sim_record *tiles, sim_record *result, sim_error *err)
{
    bool ok = sim_block_append(&result->rows, sim_record_rows(tiles), err);
    for (size_t t = 0; ok && t < tiles->tiles.size; t++) {
        result->rows.column[tiles->columns.size][t] = 0;
        result->rows.column[tiles->columns.size + 1][t] = sim_shape_area(&tiles->tiles.at[t]);
        ok = result->type != SIM_TESSELLATION ||
             (SIM_PUSH(result->tiles, (sim_shape){0}, err) &&
              sim_shape_append(&result->tiles.at[t], &tiles->tiles.at[t], err));
    }
    return ok;
}

static bool count(const sim_model *model, sim_draw *draw, sim_error *err)
{
    const count_values *given = ((const counter *)model)->given;
    const sim_block *points = &draw->input->rows;
    if (!list_tiles(given->tiles, &draw->result, err))
        return false;
    double *counts = draw->result.rows.column[given->tiles->columns.size];
    size_t outside = 0;
    for (size_t i = 0; i < points->rows; i++) {
        const size_t tile = tile_of(&given->index, points->column[0][i], points->column[1][i]);
        if (tile == SIZE_MAX)
            outside++;
        else
            counts[tile]++;
    }
    if (outside > 0 && draw->input->sim)
        sim_warn(err, "some patterns have points that are in no tile");
    else if (outside > 0)
        sim_warn(err, "%zu point%s in no tile", outside, outside > 1 ? "s are" : " is");
    return true;
}

/* CSV and TSV get a plain table. The other formats keep the polygons, so the counts can be mapped.
 */
static bool keeps_polygons(const sim_common *common)
{
    const sim_format *format = common->format   ? sim_format_named(common->format)
                               : common->output ? sim_format_of_path(common->output)
                                                : NULL;
    return format && !format->delimiter;
}

static bool start_head(sim_record *head, const sim_record *tiles, bool polygons, sim_error *err)
{
    bool ok = sim_record_start(head, polygons ? SIM_TESSELLATION : SIM_TABLE, 0,
                               polygons ? tiles->window : NULL, err);
    sim_buffer name = {0};
    for (size_t c = 0; ok && c < tiles->columns.size; c++) {
        name.size = 0;
        sim_buffer_put(&name, tiles->columns.at[c]);
        if (strcmp(tiles->columns.at[c], "n") == 0 || strcmp(tiles->columns.at[c], "area") == 0)
            while (sim_record_column(tiles, sim_buffer_string(&name)) != SIZE_MAX)
                sim_buffer_char(&name, '_');
        ok = sim_record_add_column(head, sim_buffer_string(&name), err) &&
             sim_buffer_check(&name, err);
    }
    sim_buffer_free(&name);
    return ok && sim_record_add_column(head, "n", err) && sim_record_add_column(head, "area", err);
}

static sim_model *build(const void *values, sim_job *job, sim_error *err)
{
    const count_values *given = values;
    counter *self = sim_job_require_points(job, err) ? SIM_NEW(counter, 1, err) : NULL;
    if (!self)
        return NULL;
    *self = (counter){
        {.uses = SIM_USES_RECORD, .effort = (double)given->tiles->tiles.size, .begin = count},
        given};
    return sim_model_done(&self->model, start_head(&self->model.head, given->tiles,
                                                   keeps_polygons(&job->call->common), err));
}

const sim_tool sim_ppcount_tool = {
    .name = "ppcount",
    .summary = "Count the points of each pattern in each tile of a tessellation.",
    .example = "ppwindow unit --quadrats 3 -o grid.json; rpoispp 100 -w unit | ppcount grid.json",
    .kind = SIM_FILTER,
    .omits = SIM_RANDOMNESS,
    .format = "csv",
    .size = sizeof(count_values),
    .params = params,
    .configure = configure,
    .release = release,
    .build = build,
};
