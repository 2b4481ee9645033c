#include "process/model.h"

/* A replicate is refused as hopeless if its effort is over this many times the allowed points. */
#define MOST_EFFORT_PER_POINT 1000

sim_model *sim_model_done(sim_model *model, bool ok)
{
    if (ok)
        return model;
    sim_model_free(model);
    return NULL;
}

void sim_model_free(sim_model *model)
{
    if (!model)
        return;
    if (model->destroy)
        model->destroy(model);
    sim_record_free(&model->head);
    free(model);
}

static bool refuse_count(const sim_model *model, double max_points, sim_error *err)
{
    const sim_window *window = model->head.window;
    if (model->fixed_count || (!window && !model->extent_name))
        return sim_fail(err, "%.4g points are more than `max-points` %g", model->expected,
                        max_points);
    const double extent = model->extent_name ? model->extent : window->area;
    const char *usual = window && window->dim > 2 ? "a volume" : "an area";
    return sim_fail(err,
                    "an intensity of %.4g over %s of %.6g means %.4g points, more than "
                    "`max-points` %g; check the units",
                    model->expected / extent, model->extent_name ? model->extent_name : usual,
                    extent, model->expected, max_points);
}

bool sim_model_approve(sim_model *model, double max_points, sim_error *err)
{
    if (!(model->expected <= max_points))
        return refuse_count(model, max_points, err);
    model->effort = sim_max(model->effort, model->expected);
    if (!(model->effort <= MOST_EFFORT_PER_POINT * sim_max(max_points, SIM_USUAL_MAX_POINTS)))
        return sim_fail(err, "it would take about %.3g steps to draw %.4g points; check the units",
                        model->effort, model->expected);
    return !model->prepare || model->prepare(model, err);
}

bool sim_require_torus(const sim_window *window, sim_error *err)
{
    return window->kind == SIM_BOX ||
           sim_fail(err, "`periodic` needs a rectangular window or a box");
}

bool sim_require_plane(const sim_window *window, sim_error *err)
{
    return window->dim == 2 ||
           sim_fail(err, "this works in the plane, not in %zu dimensions", window->dim);
}

size_t sim_parts_for(double count)
{
    return (size_t)ceil(sim_clamp(count / SIM_BLOCK_ROWS, 0, SIM_MAX_WHOLE));
}

bool sim_draw_begin(const sim_model *model, sim_draw *draw, sim_error *err)
{
    sim_record *result = &draw->result;
    draw->parts = draw->input && model->uses != SIM_USES_NOTHING
                      ? sim_parts_for((double)sim_record_rows(draw->input).count)
                      : model->parts;
    if (!model->fill && !(sim_record_start_like(result, &model->head, err) &&
                          sim_block_reset(&result->rows, result->columns.size, err)))
        return false;
    if (model->begin && !model->begin(model, draw, err))
        return false;
    if (!model->fill)
        draw->parts = sim_parts_for((double)sim_record_rows(result).count);
    return true;
}

void sim_draw_end(const sim_model *model, sim_draw *draw)
{
    if (model->end && draw->state)
        model->end(draw);
    draw->state = NULL;
    sim_record_free(&draw->result);
}

const sim_record *sim_draw_head(const sim_model *model, const sim_draw *draw)
{
    return model->fill ? &model->head : &draw->result;
}

static sim_rows nth_block(const sim_record *record, size_t index)
{
    return sim_rows_slice(sim_record_rows(record), index * SIM_BLOCK_ROWS, SIM_BLOCK_ROWS);
}

bool sim_draw_part(const sim_model *model, const sim_draw *draw, size_t index,
                   const sim_block *block, sim_block *scratch, sim_rows *rows, sim_error *err)
{
    if (!model->fill) {
        *rows = nth_block(&draw->result, index);
        return true;
    }
    sim_part part = {.index = index, .rng = sim_stream(sim_key_with(draw->key, index))};
    if (block || draw->input)
        part.input = block ? sim_rows_from(block, 0) : nth_block(draw->input, index);
    if (!sim_block_reset(scratch, model->head.columns.size, err) ||
        !model->fill(model, draw, &part, scratch, err))
        return false;
    *rows = sim_rows_from(scratch, 0);
    return true;
}

bool sim_draw_collect(const sim_model *model, const sim_draw *draw, sim_block *out, sim_error *err)
{
    sim_block scratch = {0};
    bool ok = true;
    for (size_t index = 0; ok && index < draw->parts; index++) {
        sim_rows rows;
        ok = sim_draw_part(model, draw, index, NULL, &scratch, &rows, err) &&
             sim_block_adopt(out, rows, model->head.dim, err);
    }
    sim_block_free(&scratch);
    return ok;
}
