#include "cli/cli.h"
#include "io/number/number.h"
#include "process/tessellation/mosaic.h"

enum { FOUR, EIGHT };

static double p;
static int connect = EIGHT;
static const char *background;

static const cli_option options[] = {
    {"p", "P", "the chance that a clump is kept", .number = &p, .range = CLI_PROBABILITY,
     .operand = true},
    {"connect", "4|8", "how many neighbours a pixel has; default 8", .choice = &connect},
    {"background", "VALUE|NA", "an image's pixels that are in no clump", .text = &background},
    {0},
};

static bool is_logical(const sim_image *image)
{
    for (size_t i = 0; i < sim_image_pixels(image); i++)
        if (image->value[i] != 0 && image->value[i] != 1 && !isnan(image->value[i]))
            return false;
    return true;
}

static bool choose_background(const sim_image *image, double *value, sim_error *err)
{
    *value = !background && is_logical(image) ? 0 : NAN;
    return !background || strcmp(background, "NA") == 0 ||
           sim_parse_number(background, strlen(background), value) ||
           sim_misuse(err, "--background must be a number or NA, not \"%.80s\"", background);
}

static sim_model *build(cli_job *job, sim_error *err)
{
    if (background && !cli_require_type(job, SIM_IMAGE, SIM_IMAGE, err))
        return NULL;
    if (job->input->type != SIM_IMAGE)
        return sim_clump_model(p, connect == EIGHT, job->window, err);
    const sim_record *input = cli_pattern(job, err);
    double value;
    sim_window *region = NULL;
    sim_model *model = input && choose_background(input->image, &value, err) &&
                               sim_foreground(input->image, value, &region, err)
                           ? sim_clump_model(p, connect == EIGHT, region, err)
                           : NULL;
    sim_window_release(region);
    return model;
}

static const cli_tool tool = {
    .name = "rthinclumps",
    .summary = "Keep each connected part of a window or an image with probability P.",
    .example = "rnoise 'runif() < 0.3' -w unit --dim 32 | rthinclumps 0.5 -f asc",
    .omits = CLI_DEFINES,
    .options = {options},
    .build = build,
};

int main(int argc, char **argv)
{
    return cli_main(&tool, argc, argv);
}
