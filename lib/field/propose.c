/* Sampling under a majorant, by thinning (Lewis and Shedler 1979). Most proposals fall below their
 * piece's lower bound, the squeeze, and survive without the intensity being evaluated. */
#include "field/majorant.h"
#include "random/variates.h"

enum {
    STRIP_CELLS = 512,          /* coordinates gathered for one call of a field */
    PREFETCH_AHEAD = 16,        /* how many proposals ahead a piece is prefetched */
    PROPOSALS_PER_POINT = 1000, /* sim_majorant_sample gives up after so many */
};

/* A block of proposals. Each has a height, uniform under the majorant, and survives if that is
 * below the intensity times the Jacobian. Each stage runs over them all, so that in a large
 * majorant many cache misses are under way at once. */
typedef struct {
    const sim_majorant *majorants;
    const uint32_t *which; /* each proposal's majorant, or NULL if all have the first */
    sim_rows rows;
    uint32_t piece[SIM_BLOCK_ROWS];
    double height[SIM_BLOCK_ROWS];
    bool keep[SIM_BLOCK_ROWS];
    uint16_t undecided[SIM_BLOCK_ROWS]; /* proposals that the squeeze does not settle */
} proposals;

static const sim_majorant *majorant_of(const proposals *batch, size_t i)
{
    return batch->which ? &batch->majorants[batch->which[i]] : batch->majorants;
}

static const sim_trapezoid *piece_of(const proposals *batch, size_t i)
{
    return &majorant_of(batch, i)->pieces.at[batch->piece[i]];
}

static const sim_piece_bounds *bounds_of(const proposals *batch, size_t i)
{
    return &majorant_of(batch, i)->bounds[batch->piece[i]];
}

static const sim_field *field_of(const proposals *batch, size_t i)
{
    return bounds_of(batch, i)->patch->intensity.field;
}

/* Draws each proposal's piece, a uniform location in it, and its height as a share of the
 * majorant. */
static void place(proposals *batch, sim_rng *rng)
{
    const sim_rows rows = batch->rows;
    double *x = sim_rows_column(rows, 0), *y = sim_rows_column(rows, 1);
    sim_uniform_fill(rng, 0, 1, x, rows.count);
    for (size_t i = 0; i < rows.count; i++)
        batch->piece[i] = (uint32_t)sim_alias_pick(&majorant_of(batch, i)->by_mass, x[i]);
    sim_uniform_fill(rng, 0, 1, x, rows.count);
    sim_uniform_fill(rng, 0, 1, y, rows.count);
    for (size_t i = 0; i < rows.count; i++) {
        __builtin_prefetch(piece_of(batch, sim_min_size(i + PREFETCH_AHEAD, rows.count - 1)));
        sim_trapezoid_place(piece_of(batch, i), &x[i], &y[i]);
    }
    const size_t further = rows.width - 2;
    for (size_t k = 0; k < further; k++) {
        double *z = sim_rows_column(rows, 2 + k);
        for (size_t i = 0; i < rows.count; i++) {
            const double *range =
                majorant_of(batch, i)->ranges.at + 2 * (batch->piece[i] * further + k);
            z[i] = sim_uniform_in(rng, range[0], range[1]);
        }
    }
    sim_uniform_fill(rng, 0, 1, batch->height, rows.count);
}

static bool refuse(const sim_majorant *majorant, const sim_patch *patch, sim_rows rows, size_t row,
                   double value, sim_error *err)
{
    double point[SIM_MAX_DIM];
    for (size_t axis = 0; axis < rows.width; axis++)
        point[axis] = sim_rows_column(rows, axis)[row];
    return sim_intensity_check(&patch->intensity, value, majorant->peak, point, rows.width, err) ||
           sim_patch_blame(patch, err);
}

/* Accepts or rejects the proposals with the given indices, by evaluating their intensity. They must
 * share one field, and have at most STRIP_CELLS coordinates in all. */
static bool accept_by_intensity(proposals *batch, const uint16_t *index, size_t count,
                                sim_error *err)
{
    double coordinates[STRIP_CELLS], *column[SIM_MAX_DIM], value[STRIP_CELLS / 2];
    const sim_rows rows = {column, batch->rows.width, 0, count};
    for (size_t axis = 0; axis < rows.width; axis++) {
        const double *source = sim_rows_column(batch->rows, axis);
        column[axis] = coordinates + axis * count;
        for (size_t k = 0; k < count; k++)
            column[axis][k] = source[index[k]];
    }
    sim_field_evaluate(field_of(batch, *index), rows, value);
    for (size_t k = 0; k < count; k++) {
        const size_t i = index[k];
        const sim_majorant *majorant = majorant_of(batch, i);
        const sim_patch *patch = bounds_of(batch, i)->patch;
        if (!sim_intensity_allows(&patch->intensity, value[k], majorant->peak))
            return refuse(majorant, patch, rows, k, value[k], err);
        const double jacobian =
            sim_space_jacobian(&majorant->space, piece_of(batch, i), column[1][k]);
        batch->keep[i] = batch->height[i] < value[k] * jacobian;
    }
    return true;
}

/* Accepts the proposals that are below their piece's lower bound, and rejects those outside a disc,
 * which the pieces overlap. Lists the others as undecided, and returns how many they are. */
static size_t squeeze(proposals *batch)
{
    const size_t count = batch->rows.count;
    if (batch->majorants->window->kind == SIM_DISC)
        sim_window_test(batch->majorants->window, batch->rows, batch->keep);
    else
        memset(batch->keep, true, count);
    size_t listed = 0;
    for (size_t i = 0; i < count; i++) {
        const sim_piece_bounds *bounds = bounds_of(batch, i);
        batch->height[i] *= bounds->upper;
        batch->undecided[listed] = (uint16_t)i;
        listed += batch->keep[i] & (batch->height[i] >= bounds->lower);
    }
    return listed;
}

static bool thin(proposals *batch, sim_error *err)
{
    const size_t count = squeeze(batch);
    const uint16_t *undecided = batch->undecided;
    for (size_t first = 0, end = 0; first < count; first = end) {
        const sim_field *field = field_of(batch, undecided[first]);
        const size_t limit = sim_min_size(count, first + STRIP_CELLS / batch->rows.width);
        while (end < limit && field_of(batch, undecided[end]) == field)
            end++;
        if (!accept_by_intensity(batch, undecided + first, end - first, err))
            return false;
    }
    return true;
}

/* Makes and thins `count` proposals, in the spare rows that start `skip` past the end of `out`.
 * Afterwards batch->rows has them all, with any tag, and batch->keep says which survive. */
static bool propose(proposals *batch, sim_rng *rng, size_t count, sim_block *out, size_t skip,
                    sim_error *err)
{
    if (!sim_block_reserve(out, skip + count, err))
        return false;
    batch->rows = (sim_rows){out->column, batch->majorants->window->dim, out->rows + skip, count};
    place(batch, rng);
    if (!thin(batch, err))
        return false;
    if (batch->majorants->space.tagged) {
        double *tag = sim_rows_column(batch->rows, batch->rows.width++);
        for (size_t i = 0; i < count; i++)
            tag[i] = bounds_of(batch, i)->patch->tag;
    }
    return true;
}

bool sim_majorant_propose(const sim_majorant *majorant, sim_rng *rng, size_t count, sim_block *out,
                          sim_error *err)
{
    if (majorant->uniform)
        return sim_window_sample(majorant->window, rng, count, out, err);
    proposals batch;
    batch.majorants = majorant;
    batch.which = NULL;
    for (size_t done = 0; done < count; done += SIM_BLOCK_ROWS) {
        if (!propose(&batch, rng, sim_min_size(count - done, SIM_BLOCK_ROWS), out, 0, err))
            return false;
        sim_block_pack(out, batch.rows, batch.keep);
    }
    return true;
}

/* Each round proposes only as many as are lacking, so that there is never one too many. */
bool sim_majorant_attempt(const sim_majorant *majorant, sim_rng *rng, size_t count,
                          double allowance, sim_block *out, sim_error *err)
{
    for (const size_t end = out->rows + count; out->rows < end && allowance >= 1;) {
        const size_t batch = (size_t)sim_min((double)(end - out->rows), allowance);
        allowance -= (double)batch;
        if (!sim_majorant_propose(majorant, rng, batch, out, err))
            return false;
    }
    return true;
}

bool sim_majorant_sample(const sim_majorant *majorant, sim_rng *rng, size_t count, sim_block *out,
                         sim_error *err)
{
    const size_t end = out->rows + count;
    const double allowance =
        majorant->mass > 0 ? PROPOSALS_PER_POINT * sim_max((double)count, SIM_BLOCK_ROWS) : 0;
    return sim_majorant_attempt(majorant, rng, count, allowance, out, err) &&
           (out->rows == end || sim_fail(err, "%s is zero all over the window, or nearly",
                                         majorant->intensity.field->name));
}

/* Each round makes a proposal for every row that still lacks a point, and writes it to that row.
 * The rows of those that were rejected go on to the next round. */
bool sim_majorants_attempt(const sim_majorant *majorants, uint32_t *which, sim_rng *rng,
                           size_t count, double allowance, sim_block *out, sim_error *err)
{
    proposals batch;
    batch.majorants = majorants;
    batch.which = which;
    uint16_t row[SIM_BLOCK_ROWS];
    for (size_t i = 0; i < count; i++)
        row[i] = (uint16_t)i;
    size_t lacking = count;
    while (lacking > 0 && (allowance -= (double)lacking) >= 0) {
        if (!propose(&batch, rng, lacking, out, count, err))
            return false;
        for (size_t c = 0; c < batch.rows.width; c++)
            for (size_t i = 0; i < lacking; i++)
                out->column[c][out->rows + row[i]] = sim_rows_column(batch.rows, c)[i];
        lacking = 0;
        for (size_t i = 0; i < batch.rows.count; i++) {
            row[lacking] = row[i];
            which[lacking] = which[i];
            lacking += !batch.keep[i];
        }
    }
    out->rows += lacking == 0 ? count : 0;
    return true;
}
