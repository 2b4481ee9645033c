#include "cli/cluster.h"

#include "process/cluster/cluster.h"

static cli_field mu;
static const char *parents;
static int algorithm;
static double expand = NAN, thresh = NAN;
static bool lambda_only;
static sim_cluster cluster = {.mu.limit_name = "mumax", .poisthresh = 1e-6};

const cli_option cli_cluster_options[] = {
    {"mu", "MU", "mean offspring of a parent: a field", .field = &mu, .operand = true},
    {"mumax", "MAX", "a bound on MU, where none can be proved", .number = &cluster.mu.limit,
     .range = CLI_POSITIVE},
    {"parents", "FILE|-", "take the parents from each pattern there, in place of KAPPA",
     .text = &parents, .names_input = true,
     .excludes = "kappamax,algorithm,expand,thresh,poisthresh"},
    {"algorithm", "bkbc|bk|naive", "the first two are exact, and the first is the faster",
     .choice = &algorithm},
    {"expand", "D", "naive: draw parents this far beyond the window's bounding box",
     .number = &expand, .range = CLI_NOT_NEGATIVE},
    {"thresh", "P", "naive: or as far as leaves this share of the kernel out", .number = &thresh},
    {"poisthresh", "P", "naive: use bkbc if the pair correlation is this near 1; default 1e-6",
     .number = &cluster.poisthresh, .range = CLI_NOT_NEGATIVE},
    {"save-lambda", "FILE", "write the random intensity, as an image",
     .channel = SIM_LAMBDA_CHANNEL},
    {"lambda-only", NULL, "write it in place of the points", .flag = &lambda_only,
     .excludes = "save-lambda"},
    {0},
};

static bool choose_parents(cli_job *job, sim_error *err)
{
    if (!parents)
        return cli_kappa(job, &cluster.kappa, err);
    return cli_require_parents(job, err) && (cluster.parents = cli_pattern(job, err));
}

/* Only the naive algorithm has a finite set of parents to list. */
static bool choose_algorithm(const cli_job *job, sim_error *err)
{
    const bool lists = cluster.saving == SIM_SAVE_ALL_PARENTS;
    if (lists && algorithm != SIM_NAIVE && cli_given(job->session, "algorithm"))
        return sim_misuse(err, "--all-parents needs --algorithm naive");
    cluster.algorithm = lists ? SIM_NAIVE : (sim_cluster_algorithm)algorithm;
    if (!cli_kernel_range(&cluster.kernel, thresh, &cluster.margin, err))
        return false;
    cluster.margin = isnan(expand) ? cluster.margin : expand;
    if (cluster.algorithm != SIM_NAIVE && cli_given(job->session, "expand,thresh") &&
        sim_field_constant(cluster.kappa.field, NULL))
        sim_note(err, "--%s has no effect without --algorithm naive, as nothing is cut off",
                 isnan(expand) ? "thresh" : "expand");
    return true;
}

static bool choose_lambda(const cli_job *job, sim_error *err)
{
    cluster.lambda = lambda_only                              ? SIM_ONLY_LAMBDA
                     : cli_given(job->session, "save-lambda") ? SIM_SAVE_LAMBDA
                                                              : SIM_NO_LAMBDA;
    if (cluster.lambda == SIM_NO_LAMBDA)
        return !cli_given(job->session, "dim") ||
               sim_misuse(err, "--dim needs --save-lambda or --lambda-only");
    return cli_kernel_pixels(job, cluster.kernel.scale, cluster.pixels, err);
}

sim_model *cli_cluster_model(cli_job *job, sim_kernel_kind kind, double scale, sim_error *err)
{
    const bool ok =
        (cluster.kernel.scale > 0 || cli_kernel(job->session, kind, scale, &cluster.kernel, err)) &&
        choose_parents(job, err) && cli_intensity(job, &mu, &cluster.mu, err) &&
        cli_saving(job, &cluster.saving, err) && choose_algorithm(job, err) &&
        cli_condition(job, &cluster.condition, err) && choose_lambda(job, err);
    return ok ? sim_cluster_model(&cluster, job->window, err) : NULL;
}
