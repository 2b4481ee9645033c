/* Sampling under an envelope, by thinning (Lewis and Shedler 1979). Most proposals fall below
 * their piece's floor, and survive without the intensity being worked out. */
#include "field/envelope.h"
#include "random/variates.h"

enum {
    STRIP_CELLS = 512, /* coordinates gathered for one call of a field */
    PATIENCE = 1000,   /* proposals for each point */
};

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

/* A block of proposals. One survives if its height is below the stretched intensity. */
typedef struct {
    sim_rows rows;
    uint32_t piece[SIM_BLOCK_ROWS];
    double height[SIM_BLOCK_ROWS];
    bool keep[SIM_BLOCK_ROWS];
} proposals;

static bool refuse(const sim_envelope *envelope, const sim_patch *patch, sim_rows rows, size_t row,
                   double value, sim_error *err)
{
    double point[SIM_MAX_DIM];
    for (size_t axis = 0; axis < rows.width; axis++)
        point[axis] = sim_rows_column(rows, axis)[row];
    return sim_intensity_check(&patch->intensity, value, envelope->peak, point, rows.width, err) ||
           sim_patch_blame(patch, err);
}

/* Settles the proposals with the given indices: no more than a strip, and all of one patch. */
static bool judge(const sim_envelope *envelope, const sim_patch *patch, proposals *batch,
                  const uint16_t *index, size_t count, sim_error *err)
{
    double coordinates[STRIP_CELLS], *column[SIM_MAX_DIM], value[STRIP_CELLS / 2];
    const sim_rows rows = {column, batch->rows.width, 0, count};
    for (size_t axis = 0; axis < rows.width; axis++) {
        const double *source = sim_rows_column(batch->rows, axis);
        column[axis] = coordinates + axis * count;
        for (size_t k = 0; k < count; k++)
            column[axis][k] = source[index[k]];
    }
    sim_field_evaluate(patch->intensity.field, rows, value);
    for (size_t k = 0; k < count; k++) {
        if (!sim_intensity_allows(&patch->intensity, value[k], envelope->peak))
            return refuse(envelope, patch, rows, k, value[k], err);
        const size_t i = index[k];
        const double stretch = sim_ground_stretch(
            &envelope->ground, &envelope->pieces.at[batch->piece[i]], coordinates[count + k]);
        batch->keep[i] = batch->height[i] < value[k] * stretch;
    }
    return true;
}

/* Settles the easy ones, and lists the others. Returns how many those are. */
static size_t squeeze(const sim_envelope *envelope, proposals *batch, uint16_t *open)
{
    const size_t count = batch->rows.count;
    if (envelope->window->kind == SIM_DISC)
        sim_window_test(envelope->window, batch->rows, batch->keep);
    else
        memset(batch->keep, true, count);
    size_t listed = 0;
    for (size_t i = 0; i < count; i++) {
        const sim_tread *tread = &envelope->treads[batch->piece[i]];
        batch->height[i] *= tread->ceiling;
        open[listed] = (uint16_t)i;
        listed += batch->keep[i] & (batch->height[i] >= tread->floor);
    }
    return listed;
}

static uint32_t patch_of(const sim_envelope *envelope, const proposals *batch, size_t i)
{
    return envelope->treads[batch->piece[i]].patch;
}

static bool thin(const sim_envelope *envelope, proposals *batch, sim_error *err)
{
    uint16_t open[SIM_BLOCK_ROWS];
    const size_t count = squeeze(envelope, batch, open);
    for (size_t first = 0, end = 0; first < count; first = end) {
        const uint32_t patch = patch_of(envelope, batch, open[first]);
        const size_t limit = sim_min_size(count, first + STRIP_CELLS / batch->rows.width);
        while (end < limit && patch_of(envelope, batch, open[end]) == patch)
            end++;
        if (!judge(envelope, &envelope->patches[patch], batch, open + first, end - first, err))
            return false;
    }
    return true;
}

static bool propose_block(const sim_envelope *envelope, sim_rng *rng, size_t count, sim_block *out,
                          sim_error *err)
{
    if (!sim_block_reserve(out, count, err))
        return false;
    proposals batch;
    sim_rows rows = batch.rows = (sim_rows){out->column, envelope->window->dim, out->rows, count};
    place(envelope, rng, rows, batch.piece);
    sim_uniform_fill(rng, 0, 1, batch.height, count);
    if (!thin(envelope, &batch, err))
        return false;
    if (envelope->ground.tagged) {
        double *tag = sim_rows_column(rows, rows.width++);
        for (size_t i = 0; i < count; i++)
            tag[i] = envelope->patches[patch_of(envelope, &batch, i)].tag;
    }
    sim_block_pack(out, rows, batch.keep);
    return true;
}

bool sim_envelope_propose(const sim_envelope *envelope, sim_rng *rng, size_t count, sim_block *out,
                          sim_error *err)
{
    if (envelope->uniform)
        return sim_window_sample(envelope->window, rng, count, out, err);
    for (size_t done = 0; done < count; done += SIM_BLOCK_ROWS)
        if (!propose_block(envelope, rng, sim_min_size(count - done, SIM_BLOCK_ROWS), out, err))
            return false;
    return true;
}

/* Each round proposes only as many as are lacking, so that there is never one too many. */
bool sim_envelope_attempt(const sim_envelope *envelope, sim_rng *rng, size_t count,
                          double *allowance, sim_block *out, sim_error *err)
{
    for (const size_t end = out->rows + count; out->rows < end && *allowance >= 1;) {
        const size_t batch = (size_t)sim_min((double)(end - out->rows), *allowance);
        *allowance -= (double)batch;
        if (!sim_envelope_propose(envelope, rng, batch, out, err))
            return false;
    }
    return true;
}

bool sim_envelope_sample(const sim_envelope *envelope, sim_rng *rng, size_t count, sim_block *out,
                         sim_error *err)
{
    const size_t end = out->rows + count;
    double allowance = envelope->mass > 0 ? PATIENCE * sim_max((double)count, SIM_BLOCK_ROWS) : 0;
    return sim_envelope_attempt(envelope, rng, count, &allowance, out, err) &&
           (out->rows == end || sim_fail(err, "%s is zero all over the window, or nearly",
                                         envelope->intensity.field->name));
}
