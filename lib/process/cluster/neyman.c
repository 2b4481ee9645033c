/* Offspring are first put at their parents' places, and are then marked and displaced a block at a
 * time, so that the user's expressions run over whole columns. */
#include "process/cluster/neyman.h"

#include "random/variates.h"

enum { PILOT_PARENTS = 256 };

typedef struct {
    sim_family family;
    sim_neyman neyman;
    sim_majorant parents, mu;
} neyman_scott;

/* The offspring that have been put at their parents' places, but not yet displaced. */
typedef struct {
    const neyman_scott *model;
    sim_rng *rng;
    sim_cluster_rows clusters;
    size_t first;                  /* the batch's first row among the points */
    double radius[SIM_BLOCK_ROWS]; /* the cluster's radius, for each point of the batch */
    sim_block lets;
    sim_error *err;
} offspring_batch;

typedef enum { ANY, LENGTH, COUNT } range;

/* Draws a field's value at each parent, and fails if one is outside the allowed range. */
static bool draw(const sim_field *field, range allowed, sim_rows parents, sim_rng *rng, double *out,
                 sim_error *err)
{
    sim_field_draw_numbers(field, parents, rng, out);
    for (size_t i = 0; i < parents.count; i++) {
        const double value = out[i];
        if (isfinite(value) && (allowed == ANY || value >= 0) &&
            (allowed != COUNT || (value == floor(value) && value <= SIM_MAX_WHOLE)))
            continue;
        const double point[] = {sim_rows_column(parents, 0)[i], sim_rows_column(parents, 1)[i]};
        return sim_field_refuse(field, value, point, 2,
                                isinf(value) ? "but must be finite"
                                : value < 0  ? "but cannot be negative"
                                             : "but must be a whole number",
                                err);
    }
    return true;
}

static bool draw_sizes(const neyman_scott *self, sim_rows parents, sim_rng *rng, double *size,
                       sim_error *err)
{
    if (self->neyman.size)
        return draw(self->neyman.size, COUNT, parents, rng, size, err);
    for (size_t p = 0; p < parents.count; p++)
        size[p] = sim_poisson(rng, self->mu.peak);
    return true;
}

/* Draws a displacement for each row. If the model has a radius, `dx` holds the radii on entry. */
static bool draw_steps(const sim_neyman *neyman, sim_rows parents, sim_rng *rng, double *dx,
                       double *dy, sim_error *err)
{
    if (!neyman->radius)
        return draw(neyman->step[0], ANY, parents, rng, dx, err) &&
               draw(neyman->step[1], ANY, parents, rng, dy, err);
    for (size_t i = 0; i < parents.count; i++) {
        const double radius = dx[i];
        sim_uniform_disc(rng, &dx[i], &dy[i]);
        dx[i] *= radius;
        dy[i] *= radius;
    }
    return true;
}

/* If the model has `lets`, replaces `places` by a copy in `table`, with a column drawn for each. */
static bool draw_lets(const sim_neyman *neyman, sim_rows *places, sim_rng *rng, sim_block *table,
                      sim_error *err)
{
    if (neyman->let_count == 0 || places->count == 0)
        return true;
    places->width = 2;
    if (!sim_block_reset(table, 2 + neyman->let_count, err) ||
        !sim_block_append(table, *places, err))
        return false;
    *places = sim_rows_from(table, 0);
    for (size_t k = 0; k < neyman->let_count; k++)
        sim_field_draw(neyman->lets[k].field, *places, rng, table->column[2 + k]);
    return true;
}

/* Marks the batch, displaces it, and keeps what lands in the window. */
static bool flush(offspring_batch *self)
{
    const sim_neyman *neyman = &self->model->neyman;
    sim_block *points = self->clusters.points;
    const sim_rows batch = sim_rows_from(points, self->first);
    double *dx = self->radius, dy[SIM_BLOCK_ROWS];
    sim_rows seen = batch;
    if (!draw_lets(neyman, &seen, self->rng, &self->lets, self->err))
        return false;
    for (size_t m = 0; m < neyman->mark_count; m++)
        sim_field_draw(neyman->marks[m].field, seen, self->rng, sim_rows_column(batch, 2 + m));
    if (!draw_steps(neyman, seen, self->rng, dx, dy, self->err))
        return false;
    for (size_t i = 0; i < seen.count; i++) {
        sim_rows_column(batch, 0)[i] += dx[i];
        sim_rows_column(batch, 1)[i] += dy[i];
    }
    if (neyman->size)
        sim_window_clip(self->model->family.model.head.window, points, self->first);
    else if (!sim_offspring_thin(&self->model->mu, self->rng, points, self->first, self->err))
        return false;
    self->first = points->rows;
    return true;
}

/* Adds the clusters of at most a block of parents. */
static bool add_clusters(offspring_batch *self, sim_rows parents)
{
    const sim_field *radii = self->model->neyman.radius;
    const sim_cluster_rows clusters = self->clusters;
    const size_t row = clusters.parents ? clusters.parents->rows : 0;
    double size[SIM_BLOCK_ROWS], radius[SIM_BLOCK_ROWS];
    if (!draw_sizes(self->model, parents, self->rng, size, self->err) ||
        (radii && !draw(radii, LENGTH, parents, self->rng, radius, self->err)))
        return false;
    for (size_t p = 0; p < parents.count; p++) {
        const sim_point at = {sim_rows_column(parents, 0)[p], sim_rows_column(parents, 1)[p]};
        for (size_t n = (size_t)size[p]; n > 0; n--) {
            self->radius[clusters.points->rows - self->first] = radii ? radius[p] : 0;
            if (!sim_cluster_rows_add(clusters, at, row + p, self->err) ||
                (clusters.points->rows - self->first == SIM_BLOCK_ROWS && !flush(self)))
                return false;
        }
    }
    return flush(self) && sim_cluster_rows_add_parents(clusters, parents, self->err);
}

static bool draw_part(const sim_family *family, sim_part *part, sim_cluster_rows clusters,
                      sim_error *err)
{
    offspring_batch self; /* too large to clear for each of many small replicates */
    self.model = (const neyman_scott *)family;
    self.rng = &part->rng;
    self.clusters = clusters;
    self.first = clusters.points->rows;
    self.err = err;
    self.lets = (sim_block){0};
    sim_block drawn = {0};
    bool ok = family->given ||
              sim_family_draw_parents(family, &self.model->parents, self.rng, &drawn, err);
    const sim_rows parents =
        family->given ? sim_family_given_parents(family, part) : sim_rows_from(&drawn, 0);
    for (size_t done = 0; ok && done < parents.count; done += SIM_BLOCK_ROWS)
        ok = add_clusters(&self, sim_rows_slice(parents, done, SIM_BLOCK_ROWS));
    sim_block_free(&drawn);
    sim_block_free(&self.lets);
    return ok;
}

static void estimate(neyman_scott *self, double mean_size)
{
    sim_family *family = &self->family;
    const double made = self->neyman.size ? mean_size : self->mu.peak;
    const double kept = self->neyman.size ? mean_size : self->mu.estimate / self->mu.window->area;
    if (family->given) {
        sim_family_plan_given(family, made);
        family->model.expected = (double)family->given->rows.rows * kept;
    } else {
        sim_family_estimate(family, &self->parents, made, kept);
    }
}

/* Draws a size and a displacement for each pilot parent, to estimate the job's size and to check
 * that the margin is wide enough. */
static bool check_pilot(neyman_scott *self, sim_rows parents, sim_rng *rng, sim_error *err)
{
    const sim_neyman *neyman = &self->neyman;
    double size[PILOT_PARENTS], dx[PILOT_PARENTS], dy[PILOT_PARENTS], mean = 0;
    sim_block lets = {0};
    const bool ok = draw_sizes(self, parents, rng, size, err) &&
                    (!neyman->radius || draw(neyman->radius, LENGTH, parents, rng, dx, err)) &&
                    draw_lets(neyman, &parents, rng, &lets, err) &&
                    draw_steps(neyman, parents, rng, dx, dy, err);
    sim_block_free(&lets);
    if (!ok)
        return false;
    size_t beyond_margin = 0;
    for (size_t p = 0; p < parents.count; p++) {
        mean += size[p] / (double)parents.count;
        beyond_margin += sim_max(fabs(dx[p]), fabs(dy[p])) > neyman->margin;
    }
    if (!neyman->parents && beyond_margin * 50 > parents.count)
        sim_warn(err,
                 "about %zu%% of the offspring go farther than `expand` %g, so the points thin out "
                 "near the edge",
                 100 * beyond_margin / parents.count, neyman->margin);
    estimate(self, mean);
    return true;
}

/* The pilot has a key of its own, so it leaves the replicates' streams alone. */
static bool run_pilot(neyman_scott *self, sim_error *err)
{
    sim_rng rng = sim_stream(sim_key_root(0, "pilot"));
    if (self->family.given)
        return check_pilot(
            self, sim_rows_slice(sim_rows_from(&self->family.given->rows, 0), 0, PILOT_PARENTS),
            &rng, err);
    sim_block parents = {0};
    const size_t count = self->parents.mass > 0 ? PILOT_PARENTS : 0;
    const bool ok = sim_block_reset(&parents, 2, err) &&
                    sim_majorant_propose(&self->parents, &rng, count, &parents, err) &&
                    check_pilot(self, sim_rows_from(&parents, 0), &rng, err);
    sim_block_free(&parents);
    return ok;
}

static void destroy(sim_model *model)
{
    sim_majorant_free(&((neyman_scott *)model)->parents);
    sim_majorant_free(&((neyman_scott *)model)->mu);
}

sim_model *sim_neyman_model(const sim_neyman *neyman, sim_window *window, sim_error *err)
{
    neyman_scott *self = sim_require_plane(window, err) ? SIM_NEW(neyman_scott, 1, err) : NULL;
    if (!self)
        return NULL;
    *self =
        (neyman_scott){{{.destroy = destroy}, draw_part, neyman->saving, neyman->parents}, *neyman};
    sim_record *head = &self->family.model.head;
    bool ok = sim_record_start(head, SIM_POINTS, 2, window, err);
    for (size_t m = 0; ok && m < neyman->mark_count; m++)
        ok = sim_record_add_column(head, neyman->marks[m].name, err);
    ok = ok && sim_family_start(&self->family, err) &&
         (neyman->size || sim_majorant_init(&self->mu, neyman->mu, window, err)) &&
         (neyman->parents ||
          sim_parents_around(&self->parents, neyman->kappa, window, neyman->margin, err)) &&
         run_pilot(self, err);
    return sim_model_done(&self->family.model, ok);
}
