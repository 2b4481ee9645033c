#include "cli/pixels.h"

#include "cli/session.h"
#include "io/spec.h"

enum { USUAL_PIXELS = 128 };

static const char *dim;

const cli_option cli_pixel_options[] = {
    {"dim", "NX[,NY]", "the image's columns and rows; by default, near-square pixels",
     .text = &dim},
    {0},
};

bool cli_grid_size(const char *option, const char *text, double count[static 2], sim_error *err)
{
    const size_t given = sim_parse_numbers(text, count, 2);
    count[1] = given == 1 ? count[0] : count[1];
    return (given > 0 && count[0] >= 1 && count[1] >= 1 && count[0] == floor(count[0]) &&
            count[1] == floor(count[1])) ||
           sim_misuse(err, "--%s must be NX or NX,NY, whole numbers from 1 up, not \"%.80s\"",
                      option, text);
}

static bool fits(const sim_image *image, const sim_window *window, double longest)
{
    bool same = image;
    for (int axis = 0; same && axis < 2; axis++)
        same = image->lo[axis] == window->lo[axis] && image->hi[axis] == window->hi[axis] &&
               sim_image_step(image, axis) <= longest;
    return same;
}

static void choose(const cli_session *session, const sim_window *window, double longest,
                   double *count)
{
    const sim_image *like = window->mask;
    for (size_t i = 0; i < session->images.size && !fits(like, window, longest); i++)
        like = session->images.at[i];
    const double span[] = {window->hi[0] - window->lo[0], window->hi[1] - window->lo[1]};
    const double side = sim_max(span[0], span[1]) / USUAL_PIXELS;
    for (int axis = 0; axis < 2; axis++)
        count[axis] =
            fits(like, window, longest)
                ? (double)like->size[axis]
                : sim_max(sim_max(round(span[axis] / side), ceil(span[axis] / longest)), 1);
}

bool cli_pixels(const cli_job *job, const sim_window *window, double longest, size_t size[static 2],
                sim_error *err)
{
    double count[2] = {0, 0};
    if (!sim_require_plane(window, err) || (dim && !cli_grid_size("dim", dim, count, err)))
        return false;
    if (!dim)
        choose(job->session, window, longest, count);
    if (!(count[0] * count[1] <= SIM_MAX_PIXELS))
        return sim_fail(
            err, "an image of %.15g x %.15g is over the limit of %d pixels; give a smaller --dim",
            count[0], count[1], SIM_MAX_PIXELS);
    size[0] = (size_t)count[0];
    size[1] = (size_t)count[1];
    return true;
}
