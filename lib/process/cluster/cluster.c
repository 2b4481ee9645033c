/* Planning a cluster process: the algorithm, and the margin within which parents are drawn
 * directly. The margin is chosen to minimise an estimate of the work. */
#include "process/cluster/engine.h"
#include "process/cluster/surround.h"

/* The work of one Brix-Kendall candidate, in units of the work of drawing one offspring
 * directly. */
#define CANDIDATE_COST 5

/* A trial for a fixed count costs in proportion to the boost, and succeeds in proportion to
 * sqrt(1 - 1/boost). This is the best ratio. */
#define BOOST 1.5

/* A margin that follows the window's outline is used only if it cuts the work to this share, and
 * tried only for a replicate of so much work. It has a pixel for each so many units of work, up to
 * a limit. */
#define MASK_GAIN 0.4
#define MASK_LEAST_EFFORT 2000
#define MASK_EFFORT_A_PIXEL 8
#define MASK_MOST_PIXELS 0x1p16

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

/* The work of a replicate with parents drawn directly under a majorant, when the kernel has
 * probability `tail` beyond its margin. Inside the bounding box, a candidate's parent that is
 * outside a mask has no bound on its distance, and so proposes all its offspring. */
static double effort(const sim_cluster_engine *self, const sim_majorant *direct, double tail)
{
    const bool masked = direct->window && direct->window->kind == SIM_MASK;
    const double candidate = CANDIDATE_COST + (tail < 1 ? self->cluster.kernel.radius_cost : 0) +
                             (masked ? self->offspring.peak / 8 : 0);
    return direct->mass * (SIM_PARENT_COST + self->boost * self->offspring.peak) +
           candidate * self->kappa_max * self->boost * self->offspring.mass * tail;
}

/* Tries ever wider margins, until the directly drawn parents alone cost more than the best plan,
 * which at first costs `least`. The regions are masks of so many pixels, or boxes if that is 0. */
static void choose_margin(sim_cluster_engine *self, double least, double pixels)
{
    const sim_kernel *kernel = &self->cluster.kernel;
    const sim_window *window = self->offspring.window;
    sim_error quiet = {0}; /* a fault this far out is reported if a parent falls there */
    sim_majorant trial = {0};
    for (int digits = 1; digits <= 16; digits += (digits + 1) / 2) {
        const double tail = pow(10, -digits), margin = kernel->radius(kernel, tail);
        sim_window *region = pixels > 0 ? sim_mask_around(window, margin, pixels, &quiet)
                                        : sim_box_around(window, margin, &quiet);
        sim_majorant_free(&trial);
        if (!sim_parents_within(&trial, self->cluster.kappa, region, &quiet) ||
            effort(self, &trial, 0) >= least)
            break;
        if (effort(self, &trial, tail) < least) {
            least = effort(self, &trial, tail);
            self->tail = tail;
            const sim_majorant worse = self->direct;
            self->direct = trial;
            trial = worse;
        }
    }
    sim_majorant_free(&trial);
}

/* A mask must beat the best box, whose candidates also propose siblings until one outranks them. */
static void choose_region(sim_cluster_engine *self)
{
    const sim_window *window = self->offspring.window;
    choose_margin(self, effort(self, &self->direct, 1), 0);
    const double candidates = self->kappa_max * self->offspring.mass * self->tail;
    const double work =
        effort(self, &self->direct, self->tail) + 2 * candidates * log1p(self->offspring.peak);
    const double box = (window->hi[0] - window->lo[0]) * (window->hi[1] - window->lo[1]);
    if (window->kind != SIM_BOX && window->area < MASK_GAIN * box && work > MASK_LEAST_EFFORT)
        choose_margin(self, MASK_GAIN * work,
                      sim_min(work / MASK_EFFORT_A_PIXEL, MASK_MOST_PIXELS));
}

static double bound_everywhere(const sim_cluster *cluster)
{
    const double lo[] = {-INFINITY, -INFINITY, -INFINITY}, hi[] = {INFINITY, INFINITY, INFINITY};
    const sim_intensity kappa = cluster->kappa;
    return sim_clamp(sim_field_bound(kappa.field, cluster->kernel.dim, lo, hi, NULL).hi, 0,
                     kappa.limit > 0 ? kappa.limit : INFINITY);
}

static sim_cluster_algorithm choose_algorithm(const sim_cluster *cluster, sim_error *err)
{
    double kappa;
    if (cluster->algorithm != SIM_NAIVE && isinf(bound_everywhere(cluster))) {
        sim_note(err,
                 "kappa has no bound %s, so the naive algorithm is used: no parent is "
                 "more than %.4g from the window's bounding box",
                 cluster->kernel.dim > 2 ? "in space" : "on the plane", cluster->margin);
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
    if (!sim_parents_around(&self->direct, cluster->kappa, window, margin, err))
        return false;
    sim_majorant within;
    sim_majorant_init(&within, cluster->kappa, window, &quiet);
    self->family.model.expected = within.estimate / window->area * self->offspring.estimate;
    sim_majorant_free(&within);
    if (algorithm == SIM_NAIVE) {
        self->family.parent_window = self->direct.window;
    } else {
        sim_majorant_free(&self->direct);
        self->kappa_max = bound_everywhere(cluster);
        self->tail = 1;
    }
    if (algorithm == SIM_BKBC)
        choose_region(self);
    return true;
}

static bool plan_periodic(sim_cluster_engine *self, sim_error *err)
{
    sim_window *window = self->offspring.window;
    const bool ok = sim_majorant_init(&self->direct, self->cluster.kappa, window, err);
    self->family.model.expected = self->direct.estimate / window->area * self->offspring.estimate;
    return ok;
}

static bool plan_parents(sim_cluster_engine *self, sim_error *err)
{
    sim_model *model = &self->family.model;
    const sim_majorant *offspring = &self->offspring;
    if (self->family.given) {
        self->boost = 1;
        sim_family_plan_given(&self->family, offspring->peak);
        model->expected =
            (double)self->family.given->rows.rows * offspring->estimate / offspring->window->area;
        return true;
    }
    if (!(self->cluster.periodic ? plan_periodic(self, err) : plan_drawn(self, err)))
        return false;
    model->effort = effort(self, &self->direct, self->tail);
    model->parts = sim_parts_for(model->effort / 2);
    return true;
}

static bool plan(sim_cluster_engine *self, sim_window *window, sim_error *err)
{
    const sim_cluster *cluster = &self->cluster;
    const bool buffered =
        sim_condition_applies(&cluster->condition) || cluster->lambda != SIM_NO_LAMBDA;
    const bool image = cluster->lambda == SIM_ONLY_LAMBDA;
    self->boost = sim_condition_applies(&cluster->condition) ? BOOST : 1;
    if (!sim_record_start(&self->family.model.head, image ? SIM_IMAGE : SIM_POINTS,
                          image ? 0 : window->dim, window, err) ||
        !(image || sim_family_start(&self->family, err)) ||
        !sim_majorant_init(&self->offspring, cluster->mu, window, err) || !plan_parents(self, err))
        return false;
    sim_poisson_sampler_init(&self->size, self->boost * self->offspring.peak);
    self->trial_effort = self->family.model.effort;
    if (buffered)
        sim_cluster_make_buffered(self);
    return true;
}

sim_model *sim_cluster_model(const sim_cluster *cluster, sim_window *window, sim_error *err)
{
    sim_cluster_engine *self = sim_condition_suits(&cluster->condition, window, err)
                                   ? SIM_NEW(sim_cluster_engine, 1, err)
                                   : NULL;
    if (!self)
        return NULL;
    self->family = (sim_family){{.destroy = destroy}, draw_part, cluster->saving, cluster->parents};
    self->cluster = *cluster;
    return sim_model_done(&self->family.model, plan(self, window, err));
}
