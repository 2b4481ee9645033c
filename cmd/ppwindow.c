#include "cli/expansion.h"
#include "cli/pixels.h"
#include "cli/session.h"
#include "field/raster.h"
#include "process/tessellation/tessellation.h"

#include <sys/stat.h>

static const char *spec, *expand, *quadrats;
static double erode;
static bool mask, dirichlet;

static const cli_option options[] = {
    {"spec", "SPEC", "the window, as for -w; by default, that of each input record", .text = &spec,
     .operand = true, .optional = true, .excludes = "window"},
    {"expand", "HOW", "a distance, area=F, length=F or @window", .text = &expand},
    {"erode", "R", "keep what is at least R from the boundary", .number = &erode,
     .range = CLI_NOT_NEGATIVE},
    {"mask", NULL, "turn it into pixels", .flag = &mask},
    {"quadrats", "NX[,NY]", "cut it with a grid", .text = &quadrats, .excludes = "dirichlet"},
    {"dirichlet", NULL, "give each input point the part that is nearest to it", .flag = &dirichlet,
     .reads_input = true},
    {0},
};

/* Whether the path is of a file, which can be read twice, with something other than points. */
static bool holds_a_region(const char *path)
{
    struct stat status;
    if (stat(path, &status) != 0 || !S_ISREG(status.st_mode))
        return false;
    sim_error ignored = {0};
    sim_reader reader = {0};
    sim_record record = {0};
    bool found;
    const bool region = sim_reader_open(&reader, path, cli_read_options(), &ignored) &&
                        sim_reader_next(&reader, &record, &found, &ignored) && found &&
                        record.type != SIM_POINTS && record.type != SIM_SEGMENTS;
    sim_record_free(&record);
    sim_reader_close(&reader);
    return region;
}

/* With --dirichlet, a lone file may hold either the points or their window. */
static bool configure(cli_session *session, sim_error *err)
{
    const char **file = &session->arguments.file;
    if (dirichlet && *file && !spec && !cli_common.window && holds_a_region(*file)) {
        spec = *file;
        *file = NULL;
    }
    cli_common.window = spec ? spec : cli_common.window;
    return mask || !cli_given(session, "dim") || sim_misuse(err, "--dim needs --mask");
}

static bool replace(sim_window **window, sim_window *next)
{
    sim_window_release(*window);
    *window = next;
    return next;
}

static sim_window *expanded(sim_window *window, sim_error *err)
{
    sim_expansion how;
    sim_window *result = NULL;
    if (cli_expansion(expand, &how, err) && sim_expand(how, 0, window, &result, err) && !result)
        sim_misuse(err, "a window cannot be the whole plane; give --expand a distance");
    sim_window_release(how.window);
    return result;
}

static sim_window *masked(const cli_job *job, const sim_window *window, sim_error *err)
{
    size_t size[2];
    sim_image *image =
        cli_pixels(job, window, INFINITY, size, err) ? sim_raster_new(window, size, err) : NULL;
    sim_window *result = image ? sim_window_mask(image, err) : NULL;
    free(image);
    return result;
}

static sim_model *model_for(const cli_job *job, sim_window *window, sim_error *err)
{
    double count[2];
    if (quadrats)
        return cli_grid_size("quadrats", quadrats, count, err)
                   ? sim_quadrat_model(count, window, err)
                   : NULL;
    if (dirichlet)
        return sim_dirichlet_model(job->input, window, err);
    sim_model *model = SIM_NEW(sim_model, 1, err);
    return sim_model_done(model,
                          model && sim_record_start(&model->head, SIM_WINDOW, 0, window, err));
}

static sim_model *build(cli_job *job, sim_error *err)
{
    if ((dirichlet && !cli_require_type(job, SIM_POINTS, SIM_POINTS, err)) ||
        !cli_require_window(job, err))
        return NULL;
    sim_window *window = expanded(job->window, err);
    const bool ok = window && replace(&window, sim_window_dilate(window, -erode, err)) &&
                    (!mask || replace(&window, masked(job, window, err)));
    sim_model *model = ok ? model_for(job, window, err) : NULL;
    sim_window_release(window);
    return model;
}

static const cli_tool tool = {
    .name = "ppwindow",
    .summary = "Make or extract a window; grow it, shrink it, or cut it into tiles.",
    .example = "ppwindow disc:1 --quadrats 4,4 -f geojson",
    .omits = CLI_RANDOM | CLI_DEFINES,
    .options = {options, cli_pixel_options},
    .configure = configure,
    .build = build,
};

int main(int argc, char **argv)
{
    return cli_main(&tool, argc, argv);
}
