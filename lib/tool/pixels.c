#include "tool/pixels.h"

enum { USUAL_PIXELS = 128 };

const sim_param sim_dim_params[] = {
    {"dim", "NX[,NY]", "the image's columns and rows; by default, near-square pixels",
     .type = SIM_PARAM_NUMBERS, .range = SIM_COUNT_FROM_1},
    {0},
};

bool sim_grid_size(const char *name, sim_number_list list, double count[static 2], sim_error *err)
{
    count[0] = sim_number_item(list, 0);
    count[1] = sim_number_item(list, 1);
    return list.size <= 2 ||
           sim_misuse(err, "`%s` must be NX or NX,NY, not %zu numbers", name, list.size);
}

/* Whether the window's bounding box lies along the edges of an image's pixels. If so, the columns
 * and rows in `count` become the image's own, or are raised to a multiple of them. */
static bool align(const sim_image *image, const sim_window *window, double longest, double *count)
{
    for (int axis = 0; image && axis < 2; axis++) {
        const double step = sim_image_step(image, axis);
        const double from = (window->lo[axis] - image->lo[axis]) / step,
                     to = (window->hi[axis] - image->lo[axis]) / step;
        if (fabs(from - round(from)) > 1e-6 || fabs(to - round(to)) > 1e-6 || to - from < 0.5)
            return false;
        const double pixels = round(to) - round(from);
        if (pixels == (double)image->size[axis] && step <= longest)
            count[axis] = pixels;
        else if (longest < INFINITY && pixels <= 2 * count[axis])
            count[axis] = pixels * ceil(count[axis] / pixels);
        else
            return false;
    }
    return image;
}

/* A grid that is out of step with a mask's or an image's would blur its edges. */
static void choose(const sim_call *call, const sim_window *window, double longest, double *count)
{
    const double span[] = {window->hi[0] - window->lo[0], window->hi[1] - window->lo[1]};
    const double side = sim_max(span[0], span[1]) / USUAL_PIXELS;
    for (int axis = 0; axis < 2; axis++)
        count[axis] = sim_max(sim_max(round(span[axis] / side), ceil(span[axis] / longest)), 1);
    for (size_t i = 0; i <= call->bindings.size; i++) {
        double aligned[] = {count[0], count[1]};
        if (align(i ? call->bindings.at[i - 1].image : window->mask, window, longest, aligned)) {
            memcpy(count, aligned, sizeof aligned);
            return;
        }
    }
}

bool sim_choose_pixels(const sim_job *job, sim_number_list dim, const sim_window *window,
                       double longest, size_t size[static 2], sim_error *err)
{
    double count[2] = {0, 0};
    if (!sim_require_plane(window, err) || (dim.at && !sim_grid_size("dim", dim, count, err)))
        return false;
    if (!dim.at)
        choose(job->call, window, longest, count);
    if (!(count[0] * count[1] <= SIM_MAX_PIXELS))
        return sim_fail(
            err, "an image of %.15g x %.15g is over the limit of %d pixels; give a smaller `dim`",
            count[0], count[1], SIM_MAX_PIXELS);
    size[0] = (size_t)count[0];
    size[1] = (size_t)count[1];
    return true;
}
