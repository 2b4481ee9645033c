#include "fit/trend.h"

#include <gsl/gsl_sort_double.h>

bool sim_trend_has_coordinates(const sim_trend *trend)
{
    for (size_t j = 0; j < trend->count; j++)
        for (size_t i = 0; i < trend->terms[j]->steps.size; i++)
            if (trend->terms[j]->steps.at[i].kind == SIM_COLUMN)
                return true;
    return false;
}

static bool apply(sim_field *field, const char *name, size_t arity, sim_error *err)
{
    const sim_step step = {SIM_APPLY, .op = sim_operator_find(name, strlen(name), arity)};
    return SIM_PUSH(field->steps, step, err);
}

/* Appends the postfix for adding coefficient * term. */
static bool add_term(sim_field *sum, const sim_field *term, double coefficient, sim_error *err)
{
    bool ok = SIM_PUSH(sum->steps, ((sim_step){SIM_CONSTANT, .cell = coefficient}), err);
    for (size_t i = 0; ok && i < term->steps.size; i++)
        ok = SIM_PUSH(sum->steps, term->steps.at[i], err);
    sum->depth = term->depth + 2 > sum->depth ? term->depth + 2 : sum->depth;
    return ok && apply(sum, "*", 2, err) && apply(sum, "+", 2, err);
}

sim_field *sim_trend_intensity(const sim_trend *trend, const double *coefficient, sim_error *err)
{
    sim_field *field = sim_field_of("the fitted intensity", coefficient[0], err);
    bool ok = field;
    for (size_t j = 0; ok && j < trend->count; j++)
        ok = add_term(field, trend->terms[j], coefficient[j + 1], err);
    if (ok && apply(field, "exp", 1, err))
        return field;
    sim_field_free(field);
    return NULL;
}

static bool add_pixel_edges(const sim_field *term, const sim_window *window, int axis,
                            sim_breaks *breaks, sim_error *err)
{
    for (const sim_step *step = term->steps.at; step < term->steps.at + term->steps.size; step++)
        for (size_t i = 0; step->kind == SIM_PIXEL && i <= step->image->size[axis]; i++) {
            const double edge = sim_image_coordinate(step->image, axis, (double)i);
            if (edge > window->lo[axis] && edge < window->hi[axis] && !SIM_PUSH(*breaks, edge, err))
                return false;
        }
    return true;
}

bool sim_trend_breaks(const sim_trend *trend, const sim_window *window, int axis, size_t cells,
                      sim_breaks *breaks, sim_error *err)
{
    const double lo = window->lo[axis], hi = window->hi[axis];
    bool ok = true;
    for (size_t i = 0; ok && i <= cells; i++)
        ok = SIM_PUSH(*breaks, lo + (hi - lo) * (double)i / (double)cells, err);
    for (size_t j = 0; ok && j < trend->count; j++)
        ok = add_pixel_edges(trend->terms[j], window, axis, breaks, err);
    if (!ok)
        return false;
    gsl_sort(breaks->at, 1, breaks->size);
    const double round_off = sim_min(window->slack + 1e-10 * (hi - lo), 1e-4 * (hi - lo));
    size_t kept = 1;
    for (size_t i = 1; i < breaks->size; i++)
        if (breaks->at[i] - breaks->at[kept - 1] > round_off)
            breaks->at[kept++] = breaks->at[i];
    breaks->at[kept - 1] = hi;
    breaks->size = kept;
    return true;
}

/* Sets present[i] to whether row i is off the missing pixels of every term. */
static bool evaluate(const sim_trend *trend, sim_block *block, bool *present, sim_error *err)
{
    for (size_t i = 0; i < block->rows; i++) {
        block->column[SIM_NODE_STATISTICS][i] = 1;
        present[i] = true;
    }
    for (size_t j = 0; j < trend->count; j++) {
        double *value = block->column[SIM_NODE_STATISTICS + 1 + j];
        sim_field_evaluate(trend->terms[j], sim_rows_from(block, 0), value);
        for (size_t i = 0; i < block->rows; i++) {
            if (isfinite(value[i]) || !present[i])
                continue;
            const double at[] = {block->column[SIM_NODE_X][i], block->column[SIM_NODE_Y][i]};
            bool missing;
            sim_field_at(trend->terms[j], at, 2, &missing);
            if (!missing)
                return sim_field_refuse(trend->terms[j], value[i], at, 2,
                                        "but a term must be finite", err);
            present[i] = false;
        }
    }
    return true;
}

static bool require_present(const sim_trend *trend, const sim_block *data, const bool *present,
                            sim_error *err)
{
    size_t count = 0, first = 0, term = 0;
    for (size_t i = data->rows; i-- > 0;) {
        count += !present[i];
        first = present[i] ? first : i;
    }
    if (count == 0)
        return true;
    while (isfinite(data->column[SIM_NODE_STATISTICS + 1 + term][first]))
        term++;
    return sim_fail(err,
                    "%zu point%s on missing pixels or off an image, the first at (%.10g, %.10g), "
                    "where \"%.80s\" has no value",
                    count, count > 1 ? "s are" : " is", data->column[SIM_NODE_X][first],
                    data->column[SIM_NODE_Y][first], trend->terms[term]->name);
}

bool sim_trend_at_points(const sim_trend *trend, sim_block *data, sim_error *err)
{
    bool *present = SIM_NEW(bool, data->rows, err);
    const bool ok = present && evaluate(trend, data, present, err) &&
                    require_present(trend, data, present, err);
    free(present);
    return ok;
}

bool sim_trend_at_nodes(const sim_trend *trend, sim_design *design, sim_error *err)
{
    sim_block *nodes = &design->nodes;
    design->names[0] = "intercept";
    for (size_t j = 0; j < trend->count; j++)
        design->names[j + 1] = trend->terms[j]->name;
    bool *present = SIM_NEW(bool, nodes->rows, err);
    const bool ok = present && evaluate(trend, nodes, present, err);
    double missing = 0, total = 0;
    for (size_t i = 0; ok && i < nodes->rows; i++) {
        total += nodes->column[SIM_NODE_WEIGHT][i];
        missing += present[i] ? 0 : nodes->column[SIM_NODE_WEIGHT][i];
    }
    if (missing > 0)
        sim_block_retain(nodes, 0, present);
    free(present);
    if (nodes->rows > 0 && missing > 1e-6 * total)
        sim_warn(err, "the trend's images are missing on part of the window, which is left out");
    return ok &&
           (nodes->rows > 0 || sim_fail(err, "the trend has no value anywhere in the window"));
}
