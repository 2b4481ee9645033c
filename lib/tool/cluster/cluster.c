/* rthomas, rmatclust, rcauchy and rvargamma, which differ only in the kernel that is their variant.
 */
#include "process/cluster/cluster.h"
#include "tool/cluster/kernel.h"
#include "tool/cluster/parents.h"
#include "tool/condition.h"
#include "tool/pixels.h"
#include "tool/registry.h"

typedef struct {
    sim_cluster cluster; /* but for what depends on the window */
    sim_parent_values parents;
    const char *parents_file;
    sim_field_text mu;
    double scale, nu, mumax, expand, thresh;
    bool save_lambda, lambda_only;
    sim_number_list dim;
} cluster_values;

#define AT(member) SIM_AT(cluster_values, member)

static const sim_param kappa[] = {
    {SIM_NEST(cluster_values, parents, sim_kappa_params)},
    {0},
};

static const sim_param offspring[] = {
    {"mu", "MU", "mean offspring of a parent: a field", AT(mu), .operand = true},
    {"mumax", "MAX", "a bound on MU, where none can be proved", AT(mumax), .range = SIM_POSITIVE},
    {"parents", "FILE|-", "take the parents from each pattern there, in place of KAPPA",
     AT(parents_file), .input = SIM_NAMES_INPUT,
     .excludes = "kappamax,algorithm,expand,thresh,poisthresh"},
    {"periodic", NULL, "join the opposite edges of a rectangle or box", AT(cluster.periodic),
     .excludes = "algorithm,expand,thresh,poisthresh,save-lambda,lambda-only"},
    {"algorithm", "bkbc|bk|naive", "bkbc and bk are exact; naive leaves out distant parents",
     AT(cluster.algorithm), .preset = "bkbc"},
    {"expand", "D", "naive: draw parents this far beyond the window's bounding box", AT(expand),
     .absent = NAN, .range = SIM_NOT_NEGATIVE},
    {"thresh", "P",
     "naive: draw parents out to the distance that an offspring passes with chance P", AT(thresh),
     .absent = NAN},
    {"poisthresh", "P", "naive: use bkbc if the pair correlation is within P of 1",
     AT(cluster.poisthresh), .preset = "1e-6", .range = SIM_NOT_NEGATIVE},
    {"save-lambda", "FILE", "write the random intensity here, as an image", AT(save_lambda),
     .channel = SIM_LAMBDA_CHANNEL},
    {"lambda-only", NULL, "write the random intensity in place of the points", AT(lambda_only),
     .excludes = "save-lambda"},
    {SIM_NEST(cluster_values, parents, sim_parent_params)},
    {SIM_NEST(cluster_values, cluster.condition, sim_condition_params)},
    {SIM_NEST(cluster_values, dim, sim_dim_params)},
    {0},
};

/* Off a torus, only the naive algorithm has a finite set of parents to list. */
static bool choose_algorithm(cluster_values *given, const sim_call *call, sim_error *err)
{
    sim_cluster *cluster = &given->cluster;
    if (cluster->saving == SIM_SAVE_ALL_PARENTS) {
        if (cluster->algorithm != SIM_NAIVE && sim_given(call, "algorithm"))
            return sim_misuse(err, "`all-parents` needs `algorithm` naive");
        cluster->algorithm = SIM_NAIVE;
    }
    return true;
}

static bool configure(void *values, sim_call *call, sim_error *err)
{
    cluster_values *given = values;
    sim_cluster *cluster = &given->cluster;
    call->source.unscreened = given->parents_file;
    cluster->lambda = given->lambda_only   ? SIM_ONLY_LAMBDA
                      : given->save_lambda ? SIM_SAVE_LAMBDA
                                           : SIM_NO_LAMBDA;
    if (given->dim.at && cluster->lambda == SIM_NO_LAMBDA)
        return sim_misuse(err, "`dim` needs `save-lambda` or `lambda-only`");
    return sim_call_kernel(call, (sim_kernel_kind)call->tool->variant, given->scale, given->nu,
                           &cluster->kernel, err) &&
           sim_parent_saving(&given->parents, &cluster->saving, err) &&
           choose_algorithm(given, call, err) &&
           sim_condition_check(&cluster->condition, call, err);
}

/* Checks that the window will do, and settles what depends on its dimension. */
static bool suit_window(const cluster_values *given, sim_job *job, sim_cluster *cluster,
                        sim_error *err)
{
    const sim_window *window = job->window;
    if (window->dim > 3)
        return sim_fail(err, "this works in two or three dimensions, not in %zu", window->dim);
    if (window->dim > 2 && cluster->lambda != SIM_NO_LAMBDA)
        return sim_misuse(err, "`%s` writes an image, and so needs a planar window",
                          given->lambda_only ? "lambda-only" : "save-lambda");
    if ((cluster->periodic && !sim_require_torus(window, err)) ||
        (window->dim > 2 && !sim_kernel_lift(&cluster->kernel, &job->arena, err)) ||
        !sim_range_for_thresh(&cluster->kernel, given->thresh, &cluster->margin, err))
        return false;
    cluster->margin = isnan(given->expand) ? cluster->margin : given->expand;
    return true;
}

static bool find_parents(const cluster_values *given, sim_job *job, sim_cluster *cluster,
                         sim_error *err)
{
    if (given->parents_file)
        return (cluster->parents = sim_job_parents(job, err)) != NULL;
    if (!sim_parent_intensity(&given->parents, job, &cluster->kappa, err))
        return false;
    const sim_argument *cut = sim_given(job->call, "expand,thresh");
    if (cut && cluster->algorithm != SIM_NAIVE && sim_field_constant(cluster->kappa.field, NULL))
        sim_note(err, "`%s` has no effect without `algorithm` naive, as nothing is cut off",
                 cut->param->name);
    return true;
}

static sim_model *build(const void *values, sim_job *job, sim_error *err)
{
    const cluster_values *given = values;
    sim_cluster cluster = given->cluster;
    const bool ok = sim_job_require_window(job, err) && suit_window(given, job, &cluster, err) &&
                    find_parents(given, job, &cluster, err) &&
                    sim_job_intensity(job, given->mu, given->mumax, "mumax", &cluster.mu, err) &&
                    (cluster.lambda == SIM_NO_LAMBDA ||
                     sim_kernel_pixels(job, given->dim, given->scale, cluster.pixels, err));
    return ok ? sim_cluster_model(&cluster, job->window, err) : NULL;
}

#define SCALE(help) "scale", "SCALE", help, AT(scale), .range = SIM_POSITIVE, .operand = true
#define CLUSTER(kernel) \
    .size = sizeof(cluster_values), .variant = (kernel), .configure = configure, .build = build

const sim_tool sim_rthomas_tool = {
    .name = "rthomas",
    .summary = "Simulate a Thomas process: clusters with a normal spread about their parents.",
    .example = "rthomas 10 0.05 8 -w unit -f csv",
    .params =
        (const sim_param[]){
            {SIM_INCLUDE(kappa)},
            {SCALE("the standard deviation of an offspring's displacement on each axis")},
            {SIM_INCLUDE(offspring)},
            {0},
        },
    CLUSTER(SIM_THOMAS),
};

const sim_tool sim_rmatclust_tool = {
    .name = "rmatclust",
    .summary = "Simulate a Matern cluster process: clusters that are uniform in discs or balls.",
    .example = "rmatclust 10 0.1 8 -w unit -f csv",
    .params =
        (const sim_param[]){
            {SIM_INCLUDE(kappa)},
            {SCALE("the radius of the disc or ball that a parent's offspring fill")},
            {SIM_INCLUDE(offspring)},
            {0},
        },
    CLUSTER(SIM_MATCLUST),
};

const sim_tool sim_rcauchy_tool = {
    .name = "rcauchy",
    .summary = "Simulate a cluster process with a Cauchy kernel.",
    .example = "rcauchy 30 0.01 5 -w unit -f csv",
    .params =
        (const sim_param[]){
            {SIM_INCLUDE(kappa)},
            {SCALE("the kernel's scale; half the offspring are within 1.73 times it")},
            {SIM_INCLUDE(offspring)},
            {0},
        },
    CLUSTER(SIM_CAUCHY),
};

const sim_tool sim_rvargamma_tool = {
    .name = "rvargamma",
    .summary = "Simulate a cluster process with a variance-gamma kernel.",
    .example = "rvargamma 30 0.02 5 --nu 0.5 -w unit -f csv",
    .params =
        (const sim_param[]){
            {SIM_INCLUDE(kappa)},
            {SCALE("the kernel's scale, over which its tail falls by about e")},
            {SIM_NEST(cluster_values, nu, sim_nu_params)},
            {SIM_INCLUDE(offspring)},
            {0},
        },
    CLUSTER(SIM_VARGAMMA),
};
