#include "field/raster.h"
#include "process/tessellation/tessellation.h"
#include "tool/expansion.h"
#include "tool/pixels.h"
#include "tool/registry.h"

#include <sys/stat.h>

typedef struct {
    const char *spec, *expand;
    double erode;
    bool mask, dirichlet;
    sim_number_list quadrats, dim;
    sim_expansion expansion;
} window_values;

#define AT(member) SIM_AT(window_values, member)

static const sim_param params[] = {
    {"spec", "SPEC", "the window, as for -w; by default, that of each input record", AT(spec),
     .operand = true, .optional = true, .excludes = "window"},
    {"expand", "HOW", "grow it: by a distance, by area=F or length=F, or to @window", AT(expand)},
    {"erode", "R", "keep what is at least R from the boundary", AT(erode),
     .range = SIM_NOT_NEGATIVE},
    {"mask", NULL, "turn the window into pixels", AT(mask)},
    {"quadrats", "NX[,NY]", "cut the window into tiles with a grid", AT(quadrats),
     .range = SIM_COUNT_FROM_1, .excludes = "dirichlet"},
    {"dirichlet", NULL, "give each input point the part that is nearest to it", AT(dirichlet),
     .input = SIM_READS_INPUT},
    {SIM_NEST(window_values, dim, sim_dim_params)},
    {0},
};

/* Whether the path is of a file, which can be read twice, with something other than points. */
static bool holds_a_region(const char *path, sim_read_options options)
{
    struct stat status;
    if (stat(path, &status) != 0 || !S_ISREG(status.st_mode))
        return false;
    sim_error ignored = {0};
    sim_reader reader = {0};
    sim_record record = {0};
    bool found;
    const bool region = sim_reader_open(&reader, path, options, &ignored) &&
                        sim_reader_next(&reader, &record, &found, &ignored) && found &&
                        record.type != SIM_POINTS && record.type != SIM_SEGMENTS;
    sim_record_free(&record);
    sim_reader_close(&reader);
    return region;
}

/* With `dirichlet`, a lone file may hold either the points or their window. */
static bool configure(void *values, sim_call *call, sim_error *err)
{
    window_values *given = values;
    const char *file = call->source.path;
    if (given->dirichlet && file && !given->spec && !call->common.window &&
        holds_a_region(file, call->files.options)) {
        given->spec = file;
        call->source.path = NULL;
    }
    call->common.window = given->spec ? given->spec : call->common.window;
    return (given->mask || !given->dim.at || sim_misuse(err, "`dim` needs `mask`")) &&
           sim_read_expansion(call, given->expand, &given->expansion, err) &&
           (given->expansion.kind != SIM_EXPAND_PLANE ||
            sim_misuse(err, "a window cannot be the whole plane; give `expand` a distance"));
}

static bool replace(sim_window **window, sim_window *next)
{
    sim_window_release(*window);
    *window = next;
    return next;
}

static sim_window *masked(const window_values *given, const sim_job *job, const sim_window *window,
                          sim_error *err)
{
    size_t size[2];
    sim_image *image = sim_choose_pixels(job, given->dim, window, INFINITY, size, err)
                           ? sim_raster_new(window, size, err)
                           : NULL;
    sim_window *result = image ? sim_window_mask(image, err) : NULL;
    free(image);
    return result;
}

static sim_model *model_for(const window_values *given, const sim_job *job, sim_window *window,
                            sim_error *err)
{
    double count[2];
    if (given->quadrats.at)
        return sim_grid_size("quadrats", given->quadrats, count, err)
                   ? sim_quadrat_model(count, window, err)
                   : NULL;
    if (given->dirichlet)
        return sim_dirichlet_model(job->input, window, err);
    sim_model *model = SIM_NEW(sim_model, 1, err);
    return sim_model_done(model,
                          model && sim_record_start(&model->head, SIM_WINDOW, 0, window, err));
}

static sim_model *build(const void *values, sim_job *job, sim_error *err)
{
    const window_values *given = values;
    if ((given->dirichlet && !sim_job_require_points(job, err)) ||
        !sim_job_require_window(job, err))
        return NULL;
    sim_window *window = NULL;
    const bool ok = sim_expand(given->expansion, 0, job->window, &window, err) &&
                    replace(&window, sim_window_dilate(window, -given->erode, err)) &&
                    (!given->mask || replace(&window, masked(given, job, window, err)));
    sim_model *model = ok ? model_for(given, job, window, err) : NULL;
    sim_window_release(window);
    return model;
}

const sim_tool sim_ppwindow_tool = {
    .name = "ppwindow",
    .summary = "Make or extract a window; grow it, shrink it, or cut it into tiles.",
    .example = "ppwindow disc:1 --quadrats 4,4 -f geojson",
    .omits = SIM_RANDOMNESS,
    .size = sizeof(window_values),
    .params = params,
    .configure = configure,
    .build = build,
};
