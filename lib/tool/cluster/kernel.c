#include "tool/cluster/kernel.h"

#include "tool/pixels.h"

/* An image gets two pixels to a scale, as far as this many along the longer side. */
#define MOST_PIXELS 1024

const sim_param sim_nu_params[] = {
    {"nu", "NU", "the variance-gamma kernel's shape, above -1", .type = SIM_PARAM_NUMBER,
     .preset = "-0.25"},
    {0},
};

bool sim_call_kernel(sim_call *call, sim_kernel_kind kind, double scale, double nu,
                     sim_kernel *kernel, sim_error *err)
{
    if (kind != SIM_VARGAMMA && sim_given(call, "nu"))
        return sim_misuse(err, "only the vargamma kernel takes `nu`");
    return sim_kernel_init(kernel, kind, scale, nu, &call->arena, err);
}

bool sim_range_for_thresh(const sim_kernel *kernel, double thresh, double *range, sim_error *err)
{
    if (thresh < 1e-100 || thresh >= 1)
        return sim_misuse(err, "`thresh` must be a probability from 1e-100 to below 1, not %g",
                          thresh);
    *range = sim_kernel_range(kernel, thresh);
    return true;
}

bool sim_job_require_parents(const sim_job *job, sim_error *err)
{
    return sim_job_require_points(job, err) && sim_job_require_window(job, err) &&
           (job->input->dim == job->window->dim ||
            sim_fail(err, "the parents have %zu coordinates, not %zu", job->input->dim,
                     job->window->dim));
}

const sim_record *sim_job_parents(sim_job *job, sim_error *err)
{
    return sim_job_require_parents(job, err) ? sim_job_pattern(job, err) : NULL;
}

bool sim_kernel_pixels(const sim_job *job, sim_number_list dim, double scale, size_t size[static 2],
                       sim_error *err)
{
    const sim_window *window = job->window;
    const double side = sim_max(window->hi[0] - window->lo[0], window->hi[1] - window->lo[1]);
    return sim_choose_pixels(job, dim, window, sim_max(scale / 2, side / MOST_PIXELS), size, err);
}
