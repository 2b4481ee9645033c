/* Every part is a fair sample of the whole, so the points come in random order. For a Poisson
 * process the number of proposals is drawn first, and a part makes a block of them. For a fixed
 * count the quotas are laid end to end, and a part takes its places among them from a random
 * permutation that all the parts share. */
#include "process/poisson/independent.h"

#include "process/poisson/strata.h"
#include "random/permutation.h"
#include "random/variates.h"

enum { BUCKETS = 1024 };

typedef struct {
    sim_model model;
    sim_marks marks;
    sim_strata strata;
    double giveup;
} independent;

static void add_marks(const independent *self, sim_rows rows)
{
    if (rows.width > self->marks.dim)
        sim_marks_expand(&self->marks, rows);
}

static bool begin_poisson(const sim_model *model, sim_draw *draw, sim_error *err)
{
    (void)err;
    sim_rng rng = sim_draw_stream(draw);
    draw->count = sim_poisson(&rng, ((const independent *)model)->strata.envelopes.at->mass);
    draw->parts = sim_parts_for(draw->count);
    return true;
}

static bool fill_poisson(const sim_model *model, const sim_draw *draw, sim_part *part,
                         sim_block *out, sim_error *err)
{
    const independent *self = (const independent *)model;
    const size_t first = out->rows;
    if (!sim_envelope_propose(self->strata.envelopes.at, &part->rng,
                              sim_part_size(part, draw->count), out, err))
        return false;
    add_marks(self, sim_rows_from(out, first));
    return true;
}

static uint32_t quota_at(const sim_strata *strata, double place)
{
    size_t first = 0;
    for (size_t count = strata->ends.size; count > 1; count -= count / 2)
        first += count / 2 * (strata->ends.at[first + count / 2 - 1] <= place);
    return (uint32_t)first;
}

/* A lone part has all the places, and a lone quota too, so neither needs the permutation. */
static void choose_strata(const sim_strata *strata, const sim_draw *draw, sim_part *part,
                          uint32_t *chosen, size_t count)
{
    sim_rng shared = sim_draw_stream(draw);
    const sim_permutation order = sim_permutation_of(&shared, (uint64_t)strata->expected);
    const bool permute = draw->parts > 1 && strata->ends.size > 1;
    const uint64_t start = part->index * SIM_BLOCK_ROWS;
    for (size_t i = 0; i < count; i++)
        chosen[i] =
            quota_at(strata, (double)(int64_t)(permute ? sim_permute(&order, start + i) : i));
    for (size_t i = 0; strata->by_type.size > 0 && i < count; i++)
        chosen[i] = (uint32_t)(chosen[i] * strata->by_type.size +
                               sim_alias_pick(&strata->by_type, sim_uniform(&part->rng)));
}

/* Brings each stratum's points together, unless there are so many strata that few would meet. */
static void gather(const uint32_t *chosen, size_t count, size_t strata, uint32_t *gathered)
{
    uint16_t next[BUCKETS + 1];
    const size_t buckets = sim_min_size(strata, BUCKETS);
    memset(next, 0, (buckets + 1) * sizeof *next);
    for (size_t i = 0; i < count; i++)
        next[chosen[i] % BUCKETS + 1]++;
    for (size_t b = 1; b < buckets; b++)
        next[b] += next[b - 1];
    for (size_t i = 0; i < count; i++)
        gathered[next[chosen[i] % BUCKETS]++] = chosen[i];
}

static void shuffle(sim_rng *rng, sim_rows rows)
{
    for (size_t i = rows.count; i > 1; i--) {
        const size_t other = sim_uniform_below(rng, i);
        for (size_t c = 0; c < rows.width; c++) {
            double *cells = sim_rows_column(rows, c);
            const double last = cells[i - 1];
            cells[i - 1] = cells[other];
            cells[other] = last;
        }
    }
}

static bool place(const independent *self, size_t stratum, sim_rng *rng, size_t count,
                  double *allowance, sim_block *out, sim_error *err)
{
    const sim_envelope *envelope = &self->strata.envelopes.at[stratum];
    const size_t end = out->rows + count;
    return sim_envelope_attempt(envelope, rng, count, allowance, out, err) &&
           (out->rows == end ||
            sim_fail(err,
                     "gave up after %.0f proposal%s for each point, as %s is zero or far below its "
                     "bound nearly everywhere; --giveup allows more",
                     self->giveup, self->giveup > 1 ? "s" : "", envelope->intensity.field->name));
}

static bool place_in_strata(const independent *self, const sim_draw *draw, sim_part *part,
                            double *allowance, sim_block *out, sim_error *err)
{
    const size_t start = out->rows, count = sim_part_size(part, self->strata.expected);
    uint32_t chosen[SIM_BLOCK_ROWS], gathered[SIM_BLOCK_ROWS];
    choose_strata(&self->strata, draw, part, chosen, count);
    gather(chosen, count, self->strata.envelopes.size, gathered);
    for (size_t first = 0, end = 0; first < count; first = end) {
        while (end < count && gathered[end] == gathered[first])
            end++;
        if (!place(self, gathered[first], &part->rng, end - first, allowance, out, err))
            return false;
    }
    shuffle(&part->rng, (sim_rows){out->column, self->marks.dim + 1, start, count});
    return true;
}

/* The last part is allowed as much as the others, or a few points could fail by bad luck. */
static bool fill_fixed(const sim_model *model, const sim_draw *draw, sim_part *part, sim_block *out,
                       sim_error *err)
{
    const independent *self = (const independent *)model;
    const size_t first = out->rows, count = sim_part_size(part, self->strata.expected);
    double allowance = self->giveup * sim_min(self->strata.expected, SIM_BLOCK_ROWS);
    if (!(self->strata.envelopes.size > 1
              ? place_in_strata(self, draw, part, &allowance, out, err)
              : place(self, 0, &part->rng, count, &allowance, out, err)))
        return false;
    add_marks(self, sim_rows_from(out, first));
    return true;
}

static void destroy(sim_model *model)
{
    sim_strata_free(&((independent *)model)->strata);
}

static const char *extent_name(const sim_independent *spec)
{
    if (sim_independent_on_lines(spec))
        return spec->geographic ? "a length in km" : "a length";
    return spec->geographic ? "an area in km2" : spec->support ? "an area" : NULL;
}

static bool start_head(sim_record *head, const sim_independent *spec, sim_error *err)
{
    sim_independent shown = *spec;
    sim_record bare_lines = {.type = SIM_SEGMENTS};
    if (sim_independent_on_lines(spec))
        shown.support = &bare_lines;
    return sim_independent_columns(&shown, head, err);
}

sim_model *sim_independent_model(const sim_independent *spec, sim_error *err)
{
    independent *self = SIM_NEW(independent, 1, err);
    if (!self)
        return NULL;
    self->marks = sim_marks_of(spec);
    self->giveup = spec->giveup;
    const bool fixed = spec->count_count > 0;
    const bool ok = sim_strata_init(&self->strata, spec, &self->marks, err);
    self->model = (sim_model){
        .expected = self->strata.expected,
        .effort = self->strata.effort,
        .parts = sim_parts_for(self->strata.expected),
        .fixed_count = fixed,
        .extent_name = extent_name(spec),
        .extent = self->strata.extent,
        .begin = fixed ? NULL : begin_poisson,
        .fill = fixed ? fill_fixed : fill_poisson,
        .destroy = destroy,
    };
    return sim_model_done(&self->model, ok && start_head(&self->model.head, spec, err));
}
