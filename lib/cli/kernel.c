#include "cli/kernel.h"

#include "cli/pixels.h"
#include "cli/session.h"

/* An image gets two pixels to a scale, as far as this many along the longer side. */
#define MOST_PIXELS 1024

static double nu = -0.25;

const cli_option cli_nu_option[] = {
    {"nu", "NU", "the variance-gamma kernel's shape, above -1; default -0.25", .number = &nu},
    {0},
};

bool cli_kernel(cli_session *session, sim_kernel_kind kind, double scale, sim_kernel *kernel,
                sim_error *err)
{
    if (kind != SIM_VARGAMMA && cli_given(session, "nu"))
        return sim_misuse(err, "only the vargamma kernel takes --nu");
    return sim_kernel_init(kernel, kind, scale, nu, &session->arguments.text, err);
}

bool cli_require_parents(const cli_job *job, sim_error *err)
{
    return cli_require_type(job, SIM_POINTS, SIM_POINTS, err) && cli_require_window(job, err) &&
           (job->input->dim == 2 ||
            sim_fail(err, "the parents have %zu coordinates, not 2", job->input->dim));
}

bool cli_kernel_pixels(const cli_job *job, double scale, size_t size[static 2], sim_error *err)
{
    const sim_window *window = job->window;
    const double side = sim_max(window->hi[0] - window->lo[0], window->hi[1] - window->lo[1]);
    return cli_pixels(job, window, sim_max(scale / 2, side / MOST_PIXELS), size, err);
}

bool cli_kernel_range(const sim_kernel *kernel, double thresh, double *range, sim_error *err)
{
    if (thresh < 1e-100 || thresh >= 1)
        return sim_misuse(err, "--thresh must be a probability from 1e-100 to below 1, not %g",
                          thresh);
    *range = sim_kernel_range(kernel, thresh);
    return true;
}
