/* rmosaicset, rmosaicfield and rnoise: an independent draw for each tile or pixel. */
#include "process/tessellation/mosaic.h"
#include "tool/pixels.h"
#include "tool/registry.h"

typedef struct {
    sim_field_text field;
    sim_number_list dim;
} mosaic_values;

#define AT(member) SIM_AT(mosaic_values, member)

static bool require_tiles(const sim_job *job, sim_error *err)
{
    return sim_job_require_type(job, SIM_TESSELLATION, SIM_TESSELLATION, err);
}

static sim_model *build_set(const void *values, sim_job *job, sim_error *err)
{
    const mosaic_values *given = values;
    const sim_field *p =
        require_tiles(job, err) ? sim_job_field(job, given->field, &job->scope, err) : NULL;
    return p ? sim_mosaic_set_model(p, err) : NULL;
}

const sim_tool sim_rmosaicset_tool = {
    .name = "rmosaicset",
    .summary = "Choose tiles of a tessellation at random, and write their union as a window.",
    .example = "rpoislinetess 5 -w unit | rmosaicset --p 0.3 -f geojson",
    .kind = SIM_FILTER,
    .size = sizeof(mosaic_values),
    .params =
        (const sim_param[]){
            {"p", "P", "the chance that a tile is chosen, which may use its properties", AT(field),
             .preset = "0.5", .operand = true},
            {0},
        },
    .build = build_set,
};

/* The random value of an image, and that image's columns and rows. */
static sim_field *plan_image(const mosaic_values *given, sim_job *job, size_t size[static 2],
                             sim_error *err)
{
    return sim_choose_pixels(job, given->dim, job->window, INFINITY, size, err)
               ? sim_job_random_field(job, given->field, err)
               : NULL;
}

static sim_model *build_field(const void *values, sim_job *job, sim_error *err)
{
    if (!require_tiles(job, err) || !sim_job_require_window(job, err))
        return NULL;
    size_t size[2];
    const sim_field *value = plan_image(values, job, size, err);
    return value ? sim_mosaic_field_model(value, size, job->window, err) : NULL;
}

const sim_tool sim_rmosaicfield_tool = {
    .name = "rmosaicfield",
    .summary = "Give each tile of a tessellation a random value, and write them as an image.",
    .example = "rpoislinetess 5 -w unit | rmosaicfield --value 'rnorm(10,2)' --dim 64 -f asc",
    .kind = SIM_FILTER,
    .size = sizeof(mosaic_values),
    .params =
        (const sim_param[]){
            {"value", "EXPR", "drawn once for each tile", AT(field), .preset = "sample(0:1)",
             .operand = true},
            {SIM_NEST(mosaic_values, dim, sim_dim_params)},
            {0},
        },
    .build = build_field,
};

static sim_model *build_noise(const void *values, sim_job *job, sim_error *err)
{
    size_t size[2];
    sim_field *value = plan_image(values, job, size, err);
    if (!value)
        return NULL;
    value->missing = NAN;
    return sim_noise_model(value, size, job->window, err);
}

const sim_tool sim_rnoise_tool = {
    .name = "rnoise",
    .summary = "Make an image of independent random values.",
    .example = "rnoise --value 'rnorm(2,1)' --dim 32 -w unit -f asc",
    .size = sizeof(mosaic_values),
    .params =
        (const sim_param[]){
            {"value", "EXPR", "drawn once for each pixel", AT(field), .preset = "runif()",
             .operand = true},
            {SIM_NEST(mosaic_values, dim, sim_dim_params)},
            {0},
        },
    .build = build_noise,
};
