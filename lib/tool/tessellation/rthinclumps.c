#include "process/tessellation/mosaic.h"
#include "tool/job.h"
#include "tool/registry.h"

typedef struct {
    double p;
    enum { FOUR, EIGHT } connect;
    const char *background;
} clump_values;

#define AT(member) SIM_AT(clump_values, member)

static const sim_param params[] = {
    {"p", "P", "the chance that a clump is kept", AT(p), .range = SIM_PROBABILITY, .operand = true},
    {"connect", "4|8", "how many neighbours a pixel has", AT(connect), .preset = "8"},
    {"background", "VALUE|NA", "the value of an image's pixels that are in no clump",
     AT(background)},
    {0},
};

static bool is_logical(const sim_image *image)
{
    for (size_t i = 0; i < sim_image_pixels(image); i++)
        if (image->value[i] != 0 && image->value[i] != 1 && !isnan(image->value[i]))
            return false;
    return true;
}

static bool choose_background(const char *text, const sim_job *job, double *value, sim_error *err)
{
    *value = !text && is_logical(job->input->image) ? 0 : NAN;
    return !text || strcmp(text, "NA") == 0 || sim_constant_of(text, &job->scope, value) ||
           sim_misuse(err, "`background` must be a number or NA, not \"%.80s\"", text);
}

static sim_model *build(const void *values, sim_job *job, sim_error *err)
{
    const clump_values *given = values;
    const bool diagonal = given->connect == EIGHT;
    if (given->background && !sim_job_require_type(job, SIM_IMAGE, SIM_IMAGE, err))
        return NULL;
    if (job->input->type != SIM_IMAGE)
        return sim_clump_model(given->p, diagonal, job->window, err);

    const sim_record *input = sim_job_pattern(job, err);
    double background;
    sim_window *region = NULL;
    const bool ok = input && choose_background(given->background, job, &background, err) &&
                    sim_foreground(input->image, background, &region, err);
    sim_model *model = ok ? sim_clump_model(given->p, diagonal, region, err) : NULL;
    sim_window_release(region);
    return model;
}

const sim_tool sim_rthinclumps_tool = {
    .name = "rthinclumps",
    .summary = "Keep each connected part of a window or an image with probability P.",
    .example = "rnoise 'runif() < 0.3' -w unit --dim 32 | rthinclumps 0.5 -f asc",
    .size = sizeof(clump_values),
    .params = params,
    .build = build,
};
