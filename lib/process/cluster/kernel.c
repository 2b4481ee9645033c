#include "process/cluster/kernel.h"

bool sim_kernel_init(sim_kernel *kernel, sim_kernel_kind kind, double scale, double nu,
                     sim_arena *arena, sim_error *err)
{
    if (!(scale >= 1e-100 && scale <= 1e100)) /* squares and densities must not overflow */
        return sim_misuse(err, "a kernel's scale must be from 1e-100 to 1e100, not %g", scale);
    if (kind != SIM_VARGAMMA) {
        *kernel = kind == SIM_THOMAS     ? sim_thomas_kernel(scale)
                  : kind == SIM_MATCLUST ? sim_matclust_kernel(scale)
                                         : sim_cauchy_kernel(scale);
        return true;
    }
    if (!(nu > -1 && nu <= SIM_BESSEL_MOST_ORDER))
        return sim_misuse(err, "`nu` must be above -1, and at most %d, not %g",
                          SIM_BESSEL_MOST_ORDER, nu);
    sim_bessel *tables = sim_arena_take(arena, 2 * sizeof *tables, err);
    if (tables)
        *kernel = sim_vargamma_kernel(scale, nu, tables);
    return tables;
}

double sim_kernel_range(const sim_kernel *kernel, double thresh)
{
    if (kernel->flat)
        return kernel->scale;
    return kernel->radius(kernel, isnan(thresh) ? kernel->usual_tail : thresh);
}
