/* Planning a cluster process: which parents count as near. */
#include "process/cluster/engine.h"

/* Costs, with an offspring of a near parent as 1. */
#define PARENT_COST 3
#define CANDIDATE_COST 5

/* The tail that is cut off where kappa has no bound: exp(-8), which is 4 scales for Thomas. */
#define CUT_TAIL 3.3546262790251185e-4

/* Poisson processes add up, so every part is a whole process with its share of the parents. */
static bool fill(const sim_model *model, const sim_draw *draw, sim_part *part, sim_block *out,
                 sim_error *err)
{
    const sim_cluster_engine *self = (const sim_cluster_engine *)model;
    const double share = 1 / (double)draw->parts;
    return sim_cluster_near(self, share, &part->rng, out, err) &&
           sim_cluster_far(self, share, &part->rng, out, err);
}

static void destroy(sim_model *model)
{
    sim_cluster_engine *self = (sim_cluster_engine *)model;
    sim_envelope_free(&self->offspring);
    sim_envelope_free(&self->near);
}

/* Replaces `near` with kappa's envelope on the bounding box grown to leave the given tail. */
static bool bound_near(const sim_cluster_engine *self, double tail, sim_envelope *near,
                       sim_error *err)
{
    const sim_window *window = self->offspring.window;
    const double margin = self->cluster.kernel.radius(&self->cluster.kernel, tail);
    const double lo[] = {window->lo[0] - margin, window->lo[1] - margin};
    const double hi[] = {window->hi[0] + margin, window->hi[1] + margin};
    sim_window *box = sim_window_box(2, lo, hi, err);
    sim_envelope_free(near);
    const bool ok = box && sim_envelope_init(near, self->cluster.kappa, box, err);
    sim_window_release(box);
    return ok;
}

static double effort(const sim_cluster_engine *self, double near_parents, double tail)
{
    return near_parents * (PARENT_COST + self->offspring.peak) +
           CANDIDATE_COST * self->kappa_max * self->offspring.mass * tail;
}

/* Tries ever wider margins, until the near parents alone cost more than the best plan. */
static bool choose_margin(sim_cluster_engine *self, sim_error *err)
{
    sim_error quiet = {0}; /* the trials would each repeat the last one's remarks */
    self->tail = 1;
    double least = effort(self, 0, 1);
    sim_envelope trial = {0};
    for (int digits = 1; digits <= 16; digits += (digits + 1) / 2) {
        const double tail = pow(10, -digits);
        if (!bound_near(self, tail, &trial, &quiet) || effort(self, trial.mass, 0) >= least)
            break;
        if (effort(self, trial.mass, tail) < least) {
            least = effort(self, trial.mass, tail);
            self->tail = tail;
        }
    }
    sim_envelope_free(&trial);
    return self->tail == 1 || bound_near(self, self->tail, &self->near, err);
}

static bool plan(sim_cluster_engine *self, sim_error *err)
{
    const sim_intensity kappa = self->cluster.kappa;
    const double lo[] = {-INFINITY, -INFINITY}, hi[] = {INFINITY, INFINITY};
    self->kappa_max = sim_clamp(sim_field_bound(kappa.field, 2, lo, hi, NULL).hi, 0,
                                kappa.limit > 0 ? kappa.limit : INFINITY);
    if (isfinite(self->kappa_max))
        return choose_margin(self, err);
    self->kappa_max = 0;
    if (!bound_near(self, CUT_TAIL, &self->near, err))
        return false;
    sim_note(err,
             "kappa has no bound on the plane, so the naive algorithm is used: no parent is more "
             "than %.4g from the window's bounding box",
             self->offspring.window->lo[0] - self->near.window->lo[0]);
    return true;
}

/* Kappa is examined on the window itself, whatever the plan, so that a fault there is reported. */
static bool estimate_count(sim_cluster_engine *self, sim_error *err)
{
    sim_envelope parents;
    const bool ok = sim_envelope_init(&parents, self->cluster.kappa, self->offspring.window, err);
    self->model.expected =
        parents.estimate / self->offspring.window->area * self->offspring.estimate;
    sim_envelope_free(&parents);
    return ok;
}

sim_model *sim_cluster_model(const sim_cluster *cluster, sim_window *window, sim_error *err)
{
    sim_cluster_engine *self =
        sim_require_plane(window, err) ? SIM_NEW(sim_cluster_engine, 1, err) : NULL;
    if (!self)
        return NULL;
    self->model = (sim_model){.fill = fill, .destroy = destroy};
    self->cluster = *cluster;
    const bool ok = sim_record_start(&self->model.head, SIM_POINTS, 2, window, err) &&
                    sim_envelope_init(&self->offspring, cluster->mu, window, err) &&
                    estimate_count(self, err) && plan(self, err);
    self->model.effort = effort(self, self->near.mass, self->tail);
    self->model.parts = sim_parts_for(self->model.effort / 2);
    return sim_model_done(&self->model, ok);
}
