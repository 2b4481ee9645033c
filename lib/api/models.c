/* The processes of sim.h, with the defaults of their tools. */
#include "api/api.h"
#include "process/cluster/cluster.h"
#include "process/gibbs/perfect/perfect.h"
#include "process/inhibit/matern.h"
#include "process/poisson/independent.h"

#include <stdio.h>

/* `n` is NULL for a Poisson count. */
static sim_process *independent(const sim_setting *setting, const char *tool, const size_t *n,
                                const char *text, sim_problem *problem)
{
    sim_error err = {0};
    sim_process *process = sim_process_start(setting, tool, &err);
    char number[24];
    snprintf(number, sizeof number, "%zu", n ? *n : 0);
    sim_intensity count,
        *intensity = process ? sim_arena_take(&process->arena, sizeof *intensity, &err) : NULL;
    const bool ok = intensity && sim_process_intensity(process, "n", number, &count, &err) &&
                    sim_process_intensity(process, n ? "f" : "lambda", text, intensity, &err);
    const sim_independent spec = {
        .window = setting->frame.window,
        .intensities = intensity,
        .intensity_count = 1,
        .counts = ok && n ? process->fields.at : NULL,
        .count_count = n != NULL,
        .giveup = SIM_USUAL_GIVEUP,
    };
    return sim_process_finish(process, ok ? sim_independent_model(&spec, &err) : NULL, &err,
                              problem);
}

sim_process *sim_rpoispp(const sim_setting *setting, const char *lambda, sim_problem *problem)
{
    return independent(setting, "rpoispp", NULL, lambda, problem);
}

sim_process *sim_runifpoint(const sim_setting *setting, size_t n, sim_problem *problem)
{
    return independent(setting, "runifpoint", &n, "1", problem);
}

sim_process *sim_rpoint(const sim_setting *setting, size_t n, const char *f, sim_problem *problem)
{
    return independent(setting, "rpoint", &n, f, problem);
}

static bool check_size(const char *name, double value, sim_error *err)
{
    return (value >= 0 && value < INFINITY) ||
           sim_misuse(err, "%s must be a number, 0 or more, not %g", name, value);
}

static sim_process *cluster(const sim_setting *setting, const char *tool, sim_kernel_kind kind,
                            const char *kappa, double scale, const char *mu, double nu,
                            sim_problem *problem)
{
    sim_error err = {0};
    sim_process *process = sim_process_start(setting, tool, &err);
    sim_cluster spec = {.condition.count = NAN};
    const bool ok = sim_process_intensity(process, "kappa", kappa, &spec.kappa, &err) &&
                    sim_process_intensity(process, "mu", mu, &spec.mu, &err) &&
                    sim_kernel_init(&spec.kernel, kind, scale, nu, &process->arena, &err);
    spec.margin = ok ? sim_kernel_range(&spec.kernel, NAN) : 0;
    return sim_process_finish(
        process, ok ? sim_cluster_model(&spec, setting->frame.window, &err) : NULL, &err, problem);
}

sim_process *sim_rthomas(const sim_setting *setting, const char *kappa, double scale,
                         const char *mu, sim_problem *problem)
{
    return cluster(setting, "rthomas", SIM_THOMAS, kappa, scale, mu, NAN, problem);
}

sim_process *sim_rmatclust(const sim_setting *setting, const char *kappa, double scale,
                           const char *mu, sim_problem *problem)
{
    return cluster(setting, "rmatclust", SIM_MATCLUST, kappa, scale, mu, NAN, problem);
}

sim_process *sim_rcauchy(const sim_setting *setting, const char *kappa, double scale,
                         const char *mu, sim_problem *problem)
{
    return cluster(setting, "rcauchy", SIM_CAUCHY, kappa, scale, mu, NAN, problem);
}

sim_process *sim_rvargamma(const sim_setting *setting, const char *kappa, double scale,
                           const char *mu, double nu, sim_problem *problem)
{
    return cluster(setting, "rvargamma", SIM_VARGAMMA, kappa, scale, mu, nu, problem);
}

static sim_process *matern(const sim_setting *setting, const char *tool, sim_matern spec,
                           sim_problem *problem)
{
    sim_error err = {0};
    sim_process *process = sim_process_start(setting, tool, &err);
    const bool ok =
        process && check_size("kappa", spec.kappa, &err) && check_size("r", spec.r, &err);
    return sim_process_finish(
        process, ok ? sim_matern_model(spec, setting->frame.window, &err) : NULL, &err, problem);
}

sim_process *sim_rmaterni(const sim_setting *setting, double kappa, double r, sim_problem *problem)
{
    return matern(setting, "rmaterni", (sim_matern){kappa, r, .by_arrival = false}, problem);
}

sim_process *sim_rmaternii(const sim_setting *setting, double kappa, double r, sim_problem *problem)
{
    return matern(setting, "rmaternii", (sim_matern){kappa, r, .by_arrival = true}, problem);
}

static sim_process *perfect(const sim_setting *setting, const char *tool, const char *beta,
                            const double *values, sim_problem *problem)
{
    sim_error err = {0};
    sim_process *process = sim_process_start(setting, tool, &err);
    sim_perfect spec = {.memory = SIM_USUAL_MEMORY, .advice = "the tool rmh can approximate it"};
    sim_term term = {0};
    const bool ok = sim_process_intensity(process, "beta", beta, &spec.beta, &err) &&
                    sim_term_of(&term, tool + 1, values, &process->arena, &err);
    if (ok)
        spec.pair = *term.pairs;
    return sim_process_finish(
        process, ok ? sim_perfect_model(&spec, setting->frame.window, &err) : NULL, &err, problem);
}

sim_process *sim_rhardcore(const sim_setting *setting, const char *beta, double r,
                           sim_problem *problem)
{
    return perfect(setting, "rhardcore", beta, (const double[]){r}, problem);
}

sim_process *sim_rstrauss(const sim_setting *setting, const char *beta, double gamma, double r,
                          sim_problem *problem)
{
    return perfect(setting, "rstrauss", beta, (const double[]){gamma, r}, problem);
}
