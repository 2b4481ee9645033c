/* Drawing parents, thinning offspring, and keeping track of which belongs to which. When parents
 * are saved, a replicate's parts are run in order into one pair of blocks, from the same random
 * streams as when they stream. */
#include "process/cluster/family.h"

#include "process/cluster/surround.h"
#include "random/variates.h"

static double *parent_column(sim_cluster_rows clusters)
{
    return clusters.points->column[clusters.points->width - 1];
}

bool sim_cluster_rows_retain(sim_cluster_rows clusters, const bool *keep, sim_error *err)
{
    double *parent = parent_column(clusters);
    size_t *new_row = SIM_NEW(size_t, clusters.parents->rows, err);
    bool *stays = new_row ? SIM_NEW(bool, clusters.points->rows, err) : NULL;
    const bool ok = stays;
    if (ok) {
        for (size_t p = 1; p < clusters.parents->rows; p++)
            new_row[p] = new_row[p - 1] + keep[p - 1];
        for (size_t i = 0; i < clusters.points->rows; i++) {
            stays[i] = keep[(size_t)parent[i]];
            parent[i] = (double)new_row[(size_t)parent[i]];
        }
        sim_block_retain(clusters.points, 0, stays);
        sim_block_retain(clusters.parents, 0, keep);
    }
    free(new_row);
    free(stays);
    return ok;
}

bool sim_offspring_thin(const sim_majorant *mu, sim_rng *rng, sim_block *points, size_t first,
                        sim_error *err)
{
    sim_window_clip(mu->window, points, first);
    if (mu->uniform)
        return true;
    const sim_rows rows = sim_rows_from(points, first);
    double value[SIM_BLOCK_ROWS];
    bool keep[SIM_BLOCK_ROWS];
    sim_field_evaluate(mu->intensity.field, rows, value);
    for (size_t i = 0; i < rows.count; i++) {
        if (!sim_intensity_allows(&mu->intensity, value[i], mu->peak)) {
            double point[SIM_MAX_DIM];
            for (size_t axis = 0; axis < mu->window->dim; axis++)
                point[axis] = sim_rows_column(rows, axis)[i];
            return sim_intensity_check(&mu->intensity, value[i], mu->peak, point, mu->window->dim,
                                       err);
        }
        keep[i] = sim_uniform(rng) * mu->peak < value[i];
    }
    sim_block_retain(points, first, keep);
    return true;
}

bool sim_parents_within(sim_majorant *parents, sim_intensity kappa, sim_window *region,
                        sim_error *err)
{
    *parents = (sim_majorant){0};
    const bool ok = region && sim_majorant_init(parents, kappa, region, err);
    sim_window_release(region);
    return ok;
}

/* The majorant's own warnings are silenced: they would speak of the window, which this box is
 * not. */
bool sim_parents_around(sim_majorant *parents, sim_intensity kappa, const sim_window *window,
                        double margin, sim_error *err)
{
    sim_error quiet = {0};
    const bool ok =
        sim_parents_within(parents, kappa, sim_box_around(window, margin, &quiet), &quiet);
    bool missing = false;
    if (!ok)
        sim_error_set(
            err, quiet.status, "%s%s", quiet.message,
            sim_field_constant(kappa.field, NULL) ? "" : "; parents lie outside the window too");
    else if (err->listener)
        sim_field_bound(kappa.field, window->dim, parents->window->lo, parents->window->hi,
                        &missing);
    if (missing)
        sim_warn(err,
                 "%s has missing pixels within %.3g of the window's bounding box, and counts as "
                 "zero there, so the points thin out nearby",
                 kappa.field->name, margin);
    return ok;
}

void sim_family_estimate(sim_family *family, const sim_majorant *parents, double made, double kept)
{
    sim_model *model = &family->model;
    family->parent_window = parents->window;
    model->expected = parents->estimate / parents->window->area * model->head.window->area * kept;
    model->effort = parents->mass * (SIM_PARENT_COST + made);
    model->parts = sim_parts_for(model->effort / 2);
}

bool sim_family_draw_parents(const sim_family *family, const sim_majorant *parents, sim_rng *rng,
                             sim_block *out, sim_error *err)
{
    const size_t count = (size_t)sim_poisson(rng, parents->mass / (double)family->model.parts);
    return count == 0 || (sim_block_reset(out, parents->window->dim, err) &&
                          sim_majorant_propose(parents, rng, count, out, err));
}

sim_rows sim_family_given_parents(const sim_family *family, const sim_part *part)
{
    const sim_rows all = sim_rows_from(&family->given->rows, 0);
    const size_t each = (all.count - 1) / family->model.parts + 1;
    return sim_rows_slice(all, part->index * each, each);
}

void sim_family_plan_given(sim_family *family, double made)
{
    const size_t count = family->given->rows.rows;
    family->model.effort = (double)count * (SIM_PARENT_COST + made);
    family->model.parts = sim_min_size(sim_parts_for(family->model.effort / 2), count);
}

bool sim_family_gather(const sim_family *family, sim_key key, size_t width,
                       sim_cluster_rows clusters, sim_error *err)
{
    bool ok = sim_block_reset(clusters.points, width, err) &&
              sim_block_reset(clusters.parents,
                              family->given ? family->given->columns.size
                                            : family->model.head.window->dim,
                              err);
    for (size_t index = 0; ok && index < family->model.parts; index++) {
        sim_part part = {.index = index, .rng = sim_stream(sim_key_with(key, index))};
        ok = family->draw_part(family, &part, clusters, err);
    }
    return ok;
}

static bool drop_childless(sim_cluster_rows clusters, sim_error *err)
{
    bool *has_offspring = SIM_NEW(bool, clusters.parents->rows, err);
    for (size_t i = 0; has_offspring && i < clusters.points->rows; i++)
        has_offspring[(size_t)parent_column(clusters)[i]] = true;
    const bool ok = has_offspring && sim_cluster_rows_retain(clusters, has_offspring, err);
    free(has_offspring);
    return ok;
}

/* The window of the saved parents: a box that holds both them and the region they were drawn in. */
static sim_window *enclosing_box(const sim_family *family, const sim_block *parents, sim_error *err)
{
    const sim_window *region =
        family->parent_window ? family->parent_window : family->model.head.window;
    double lo[SIM_MAX_DIM], hi[SIM_MAX_DIM];
    for (size_t axis = 0; axis < region->dim; axis++) {
        lo[axis] = region->lo[axis];
        hi[axis] = region->hi[axis];
        for (size_t p = 0; p < parents->rows; p++) {
            lo[axis] = sim_min(parents->column[axis][p], lo[axis]);
            hi[axis] = sim_max(parents->column[axis][p], hi[axis]);
        }
    }
    return sim_window_box(region->dim, lo, hi, err);
}

bool sim_family_save(const sim_family *family, sim_sink *sink, sim_cluster_rows clusters,
                     sim_error *err)
{
    if (family->saving == SIM_SAVE_PARENTS_WITH_OFFSPRING && !drop_childless(clusters, err))
        return false;
    for (size_t i = 0; i < clusters.points->rows; i++)
        parent_column(clusters)[i]++;
    sim_record record = {.rows = *clusters.parents};
    *clusters.parents = (sim_block){0};
    bool ok = family->given ? sim_record_start_like(&record, family->given, err)
                            : sim_record_start(&record, SIM_POINTS, family->model.head.window->dim,
                                               NULL, err);
    sim_record_set_window(&record, NULL);
    ok = ok && (record.window = enclosing_box(family, &record.rows, err)) &&
         (!sink || sink->emit(sink, SIM_PARENTS_CHANNEL, &record, err));
    sim_record_free(&record);
    return ok;
}

static bool begin(const sim_model *model, sim_draw *draw, sim_error *err)
{
    const sim_family *family = (const sim_family *)model;
    sim_block parents = {0};
    const sim_cluster_rows clusters = {&draw->result.rows, &parents};
    const bool ok = sim_family_gather(family, draw->key, model->head.columns.size, clusters, err) &&
                    sim_family_save(family, draw->sink, clusters, err);
    sim_block_free(&parents);
    return ok;
}

static bool fill(const sim_model *model, const sim_draw *draw, sim_part *part, sim_block *out,
                 sim_error *err)
{
    (void)draw;
    const sim_family *family = (const sim_family *)model;
    return family->draw_part(family, part, (sim_cluster_rows){out, NULL}, err);
}

bool sim_family_start(sim_family *family, sim_error *err)
{
    const bool saves = family->saving != SIM_SAVE_NO_PARENTS;
    family->model.begin = saves ? begin : NULL;
    family->model.fill = saves ? NULL : fill;
    return !saves || sim_record_add_column(&family->model.head, "parent", err);
}
