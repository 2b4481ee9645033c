#include "process/cluster/family.h"

#include "process/cluster/rect.h"

static double *parent_column(sim_brood brood)
{
    return brood.points->column[brood.points->width - 1];
}

bool sim_brood_prune(sim_brood brood, const bool *keep, sim_error *err)
{
    double *parent = parent_column(brood);
    size_t *new_row = SIM_NEW(size_t, brood.parents->rows, err);
    bool *stays = new_row ? SIM_NEW(bool, brood.points->rows, err) : NULL;
    const bool ok = stays;
    if (ok) {
        for (size_t p = 1; p < brood.parents->rows; p++)
            new_row[p] = new_row[p - 1] + keep[p - 1];
        for (size_t i = 0; i < brood.points->rows; i++) {
            stays[i] = keep[(size_t)parent[i]];
            parent[i] = (double)new_row[(size_t)parent[i]];
        }
        sim_block_retain(brood.points, 0, stays);
        sim_block_retain(brood.parents, 0, keep);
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
        const double point[] = {points->column[0][first + i], points->column[1][first + i]};
        if (!sim_intensity_check(&mu->intensity, value[i], mu->peak, point, 2, err))
            return false;
        keep[i] = sim_uniform(rng) * mu->peak < value[i];
    }
    sim_block_retain(points, first, keep);
    return true;
}

/* The envelope's own remarks would speak of the window, which this box is not. */
bool sim_parents_around(sim_majorant *parents, sim_intensity kappa, const sim_window *window,
                        double margin, sim_error *err)
{
    const sim_bounds home = sim_rect_around(window, margin);
    sim_error quiet = {0};
    sim_window *box = sim_window_box(2, home.lo, home.hi, &quiet);
    *parents = (sim_majorant){0};
    const bool ok = box && sim_majorant_init(parents, kappa, box, &quiet);
    sim_window_release(box);
    bool gaps = false;
    if (!ok)
        sim_error_set(
            err, quiet.status, "%s%s", quiet.message,
            sim_field_constant(kappa.field, NULL) ? "" : "; parents lie outside the window too");
    else if (err->listener)
        sim_field_bound(kappa.field, 2, home.lo, home.hi, &gaps);
    if (gaps)
        sim_warn(err,
                 "%s has missing pixels within %.3g of the window's bounding box, and counts as "
                 "zero there, so the points thin out nearby",
                 kappa.field->name, margin);
    return ok;
}

void sim_family_size(sim_family *family, const sim_majorant *parents, double made, double kept)
{
    sim_model *model = &family->model;
    family->home = parents->window;
    model->expected = parents->estimate / parents->window->area * model->head.window->area * kept;
    model->effort = parents->mass * (SIM_PARENT_COST + made);
    model->parts = sim_parts_for(model->effort / 2);
}

bool sim_family_draw_parents(const sim_family *family, const sim_majorant *parents, sim_rng *rng,
                             sim_block *out, sim_error *err)
{
    const size_t count = (size_t)sim_poisson(rng, parents->mass / (double)family->model.parts);
    return count == 0 ||
           (sim_block_reset(out, 2, err) && sim_majorant_propose(parents, rng, count, out, err));
}

bool sim_family_gather(const sim_family *family, sim_key key, size_t width, sim_brood brood,
                       sim_error *err)
{
    bool ok = sim_block_reset(brood.points, width, err) &&
              sim_block_reset(brood.parents, family->given ? family->given->columns.size : 2, err);
    for (size_t index = 0; ok && index < family->model.parts; index++) {
        sim_part part = {.index = index, .rng = sim_stream(sim_key_with(key, index))};
        ok = family->breed(family, &part, brood, err);
    }
    return ok;
}

static bool drop_barren(sim_brood brood, sim_error *err)
{
    bool *fertile = SIM_NEW(bool, brood.parents->rows, err);
    for (size_t i = 0; fertile && i < brood.points->rows; i++)
        fertile[(size_t)parent_column(brood)[i]] = true;
    const bool ok = fertile && sim_brood_prune(brood, fertile, err);
    free(fertile);
    return ok;
}

/* The parents' window is a box that holds them, and all that is known to be their home. */
static sim_window *frame(const sim_family *family, const sim_block *parents, sim_error *err)
{
    const sim_window *home = family->home ? family->home : family->model.head.window;
    double lo[] = {home->lo[0], home->lo[1]}, hi[] = {home->hi[0], home->hi[1]};
    for (size_t axis = 0; axis < 2; axis++)
        for (size_t p = 0; p < parents->rows; p++) {
            lo[axis] = sim_min(parents->column[axis][p], lo[axis]);
            hi[axis] = sim_max(parents->column[axis][p], hi[axis]);
        }
    return sim_window_box(2, lo, hi, err);
}

bool sim_family_save(const sim_family *family, sim_sink *sink, sim_brood brood, sim_error *err)
{
    if (family->saving == SIM_SAVE_PARENTS_WITH_OFFSPRING && !drop_barren(brood, err))
        return false;
    for (size_t i = 0; i < brood.points->rows; i++)
        parent_column(brood)[i]++;
    sim_record record = {.rows = *brood.parents};
    *brood.parents = (sim_block){0};
    bool ok = family->given ? sim_record_start_like(&record, family->given, err)
                            : sim_record_start(&record, SIM_POINTS, 2, NULL, err);
    sim_record_set_window(&record, NULL);
    ok = ok && (record.window = frame(family, &record.rows, err)) &&
         (!sink || sink->emit(sink, SIM_PARENTS_CHANNEL, &record, err));
    sim_record_free(&record);
    return ok;
}

static bool begin(const sim_model *model, sim_draw *draw, sim_error *err)
{
    const sim_family *family = (const sim_family *)model;
    sim_block parents = {0};
    const sim_brood brood = {&draw->result.rows, &parents};
    const bool ok = sim_family_gather(family, draw->key, model->head.columns.size, brood, err) &&
                    sim_family_save(family, draw->sink, brood, err);
    sim_block_free(&parents);
    return ok;
}

static bool fill(const sim_model *model, const sim_draw *draw, sim_part *part, sim_block *out,
                 sim_error *err)
{
    (void)draw;
    const sim_family *family = (const sim_family *)model;
    return family->breed(family, part, (sim_brood){out, NULL}, err);
}

bool sim_family_start(sim_family *family, sim_error *err)
{
    const bool saves = family->saving != SIM_SAVE_NO_PARENTS;
    family->model.begin = saves ? begin : NULL;
    family->model.fill = saves ? NULL : fill;
    return !saves || sim_record_add_column(&family->model.head, "parent", err);
}
