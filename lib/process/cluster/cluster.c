/* Planning a cluster process: the algorithm, and the margin within which parents are drawn
 * directly. The margin is chosen to minimise an estimate of the work. */
#include "process/cluster/engine.h"

/* The work of one Brix-Kendall candidate, in units of the work of drawing one offspring
 * directly. */
#define CANDIDATE_COST 5

/* A trial for a fixed count costs in proportion to the boost, and succeeds in proportion to
 * sqrt(1 - 1/boost). This is the best ratio. */
#define BOOST 1.5

/* Poisson processes add up, so every part is a whole process with its share of the parents. */
static bool draw_part(const sim_family *family, sim_part *part, sim_cluster_rows clusters,
                      sim_error *err)
{
    const sim_cluster_engine *self = (const sim_cluster_engine *)family;
    return family->given ? sim_cluster_given(self, part, clusters, err)
                         : sim_cluster_direct(self, part, clusters, err) &&
                               sim_cluster_brix_kendall(self, part, clusters, err);
}

static void destroy(sim_model *model)
{
    sim_cluster_engine *self = (sim_cluster_engine *)model;
    sim_majorant_free(&self->offspring);
    sim_majorant_free(&self->direct);
    free(self->mu);
}

/* Replaces `direct` with kappa's majorant within a margin of the window's bounding box. */
static bool bound_kappa(const sim_cluster_engine *self, double margin, sim_majorant *direct,
                        sim_error *err)
{
    sim_majorant_free(direct);
    return sim_parents_around(direct, self->cluster.kappa, self->offspring.window, margin, err);
}

/* The work of a replicate with so many directly drawn parents, when the kernel has probability
 * `tail` beyond the margin. */
static double effort(const sim_cluster_engine *self, double direct_parents, double tail)
{
    return direct_parents * (SIM_PARENT_COST + self->boost * self->offspring.peak) +
           CANDIDATE_COST * self->kappa_max * self->boost * self->offspring.mass * tail;
}

/* Tries ever wider margins, until the directly drawn parents alone cost more than the best plan. */
static void choose_margin(sim_cluster_engine *self)
{
    const sim_kernel *kernel = &self->cluster.kernel;
    sim_error quiet = {0}; /* a fault this far out is reported if a parent falls there */
    double least = effort(self, 0, 1);
    sim_majorant trial = {0};
    for (int digits = 1; digits <= 16; digits += (digits + 1) / 2) {
        const double tail = pow(10, -digits);
        if (!bound_kappa(self, kernel->radius(kernel, tail), &trial, &quiet) ||
            effort(self, trial.mass, 0) >= least)
            break;
        if (effort(self, trial.mass, tail) < least) {
            least = effort(self, trial.mass, tail);
            self->tail = tail;
            const sim_majorant worse = self->direct;
            self->direct = trial;
            trial = worse;
        }
    }
    sim_majorant_free(&trial);
}

static double bound_on_plane(sim_intensity kappa)
{
    const double lo[] = {-INFINITY, -INFINITY}, hi[] = {INFINITY, INFINITY};
    return sim_clamp(sim_field_bound(kappa.field, 2, lo, hi, NULL).hi, 0,
                     kappa.limit > 0 ? kappa.limit : INFINITY);
}

static sim_cluster_algorithm choose_algorithm(const sim_cluster *cluster, sim_error *err)
{
    double kappa;
    if (cluster->algorithm != SIM_NAIVE && isinf(bound_on_plane(cluster->kappa))) {
        sim_note(err,
                 "kappa has no bound on the plane, so the naive algorithm is used: no parent is "
                 "more than %.4g from the window's bounding box",
                 cluster->margin);
        return SIM_NAIVE;
    }
    if (cluster->algorithm == SIM_NAIVE && cluster->saving != SIM_SAVE_ALL_PARENTS &&
        sim_field_constant(cluster->kappa.field, &kappa) &&
        cluster->kernel.overlap < cluster->poisthresh * kappa) {
        sim_note(err, "the process is within `poisthresh` of a Poisson one, so bkbc is used");
        return SIM_BKBC;
    }
    return cluster->algorithm;
}

/* Plans for Poisson parents. Kappa is checked around the window whatever the algorithm, so that a
 * fault there is always reported. */
static bool plan_drawn(sim_cluster_engine *self, sim_error *err)
{
    const sim_cluster *cluster = &self->cluster;
    sim_window *window = self->offspring.window;
    const sim_cluster_algorithm algorithm = choose_algorithm(cluster, err);
    const double margin = algorithm == SIM_NAIVE ? cluster->margin : cluster->kernel.scale;
    sim_error quiet = {0};
    if (!bound_kappa(self, margin, &self->direct, err))
        return false;
    sim_majorant within;
    sim_majorant_init(&within, cluster->kappa, window, &quiet);
    self->family.model.expected = within.estimate / window->area * self->offspring.estimate;
    sim_majorant_free(&within);
    if (algorithm == SIM_NAIVE) {
        self->family.parent_window = self->direct.window;
    } else {
        sim_majorant_free(&self->direct);
        self->kappa_max = bound_on_plane(cluster->kappa);
        self->tail = 1;
    }
    if (algorithm == SIM_BKBC)
        choose_margin(self);
    self->trial_effort = effort(self, self->direct.mass, self->tail);
    self->family.model.parts = sim_parts_for(self->trial_effort / 2);
    return true;
}

static void plan_given(sim_cluster_engine *self)
{
    const sim_majorant *offspring = &self->offspring;
    const double count = (double)self->family.given->rows.rows;
    self->boost = 1;
    self->trial_effort = effort(self, count, 0);
    self->family.model.expected = count * offspring->estimate / offspring->window->area;
    self->family.model.parts =
        (size_t)sim_min((double)sim_parts_for(self->trial_effort / 2), count);
}

static bool plan(sim_cluster_engine *self, sim_window *window, sim_error *err)
{
    const sim_cluster *cluster = &self->cluster;
    const bool buffered =
        sim_condition_applies(&cluster->condition) || cluster->lambda != SIM_NO_LAMBDA;
    const bool image = cluster->lambda == SIM_ONLY_LAMBDA;
    self->boost = sim_condition_applies(&cluster->condition) ? BOOST : 1;
    if (!sim_record_start(&self->family.model.head, image ? SIM_IMAGE : SIM_POINTS, image ? 0 : 2,
                          window, err) ||
        !(image || sim_family_start(&self->family, err)) ||
        !sim_majorant_init(&self->offspring, cluster->mu, window, err))
        return false;
    if (cluster->parents)
        plan_given(self);
    else if (!plan_drawn(self, err))
        return false;
    self->family.model.effort = self->trial_effort;
    if (buffered)
        sim_cluster_make_buffered(self);
    return true;
}

sim_model *sim_cluster_model(const sim_cluster *cluster, sim_window *window, sim_error *err)
{
    sim_cluster_engine *self =
        sim_require_plane(window, err) ? SIM_NEW(sim_cluster_engine, 1, err) : NULL;
    if (!self)
        return NULL;
    self->family = (sim_family){{.destroy = destroy}, draw_part, cluster->saving, cluster->parents};
    self->cluster = *cluster;
    return sim_model_done(&self->family.model, plan(self, window, err));
}
