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

bool sim_kernel_lift(sim_kernel *kernel, sim_arena *arena, sim_error *err)
{
    if (!(kernel->scale >= 1e-60 && kernel->scale <= 1e60)) /* fourth powers must not overflow */
        return sim_misuse(err, "in a box, a kernel's scale must be from 1e-60 to 1e60, not %g",
                          kernel->scale);
    kernel->dim = 3;
    if (kernel->kind != SIM_VARGAMMA) {
        (kernel->kind == SIM_THOMAS     ? sim_thomas_lift
         : kernel->kind == SIM_MATCLUST ? sim_matclust_lift
                                        : sim_cauchy_lift)(kernel);
        return true;
    }
    sim_bessel *table = sim_arena_take(arena, sizeof *table, err);
    if (table)
        sim_vargamma_lift(kernel, table);
    return table;
}

double sim_kernel_range(const sim_kernel *kernel, double thresh)
{
    if (kernel->flat)
        return kernel->scale;
    return kernel->radius(kernel, isnan(thresh) ? kernel->usual_tail : thresh);
}
