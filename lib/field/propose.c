/* Sampling under an envelope, by thinning (Lewis and Shedler 1979). */
#include "field/envelope.h"
#include "random/variates.h"

static void place(const sim_envelope *envelope, sim_rng *rng, sim_rows rows, uint32_t *piece)
{
    sim_trapezoids_sample(envelope->pieces.at, &envelope->by_mass, rng, rows.count,
                          sim_rows_column(rows, 0), sim_rows_column(rows, 1), piece);
    const size_t further = envelope->window->dim - 2;
    for (size_t k = 0; k < further; k++) {
        double *z = sim_rows_column(rows, 2 + k);
        for (size_t i = 0; i < rows.count; i++) {
            const double *range = envelope->ranges.at + 2 * (piece[i] * further + k);
            z[i] = sim_uniform_in(rng, range[0], range[1]);
        }
    }
}

static bool refuse(const sim_envelope *envelope, sim_rows rows, size_t row, double value,
                   sim_error *err)
{
    double point[SIM_MAX_DIM];
    for (size_t axis = 0; axis < envelope->window->dim; axis++)
        point[axis] = sim_rows_column(rows, axis)[row];
    return sim_intensity_check(&envelope->intensity, value, envelope->peak, point,
                               envelope->window->dim, err);
}

static bool thin(const sim_envelope *envelope, sim_rng *rng, sim_rows rows, bool *keep,
                 sim_error *err)
{
    uint32_t piece[SIM_BLOCK_ROWS];
    double value[SIM_BLOCK_ROWS], u[SIM_BLOCK_ROWS];
    place(envelope, rng, rows, piece);
    sim_field_evaluate(envelope->intensity.field, rows, value);
    if (envelope->window->kind == SIM_DISC && sim_window_test(envelope->window, rows, keep) > 0)
        for (size_t i = 0; i < rows.count; i++)
            value[i] = keep[i] ? value[i] : 0;
    for (size_t i = 0; i < rows.count; i++)
        if (!sim_intensity_allows(&envelope->intensity, value[i], envelope->peak))
            return refuse(envelope, rows, i, value[i], err);
    sim_uniform_fill(rng, 0, 1, u, rows.count);
    for (size_t i = 0; i < rows.count; i++)
        keep[i] = u[i] * envelope->height[piece[i]] < value[i];
    return true;
}

bool sim_envelope_propose(const sim_envelope *envelope, sim_rng *rng, size_t count, sim_block *out,
                          sim_error *err)
{
    if (envelope->uniform)
        return sim_window_sample(envelope->window, rng, count, out, err);
    for (size_t done = 0; done < count; done += SIM_BLOCK_ROWS) {
        const size_t batch = sim_min_size(count - done, SIM_BLOCK_ROWS);
        if (!sim_block_reserve(out, batch, err))
            return false;
        const sim_rows rows = {out->column, envelope->window->dim, out->rows, batch};
        bool keep[SIM_BLOCK_ROWS];
        if (!thin(envelope, rng, rows, keep, err))
            return false;
        sim_block_pack(out, rows, keep);
    }
    return true;
}

bool sim_envelope_sample(const sim_envelope *envelope, sim_rng *rng, size_t count, sim_block *out,
                         sim_error *err)
{
    double allowance = 1e3 * sim_max((double)count, SIM_BLOCK_ROWS);
    for (const size_t end = out->rows + count; out->rows < end;) {
        const size_t batch = end - out->rows;
        if (envelope->mass == 0 || (allowance -= (double)batch) < 0)
            return sim_fail(err, "%s is zero all over the window, or nearly",
                            envelope->intensity.field->name);
        if (!sim_envelope_propose(envelope, rng, batch, out, err))
            return false;
    }
    return true;
}
