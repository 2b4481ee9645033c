/* Every part is a simple random sample of the whole pattern, so the points come in random order.
 * For a Poisson process the number of proposals is drawn first, and each part makes and thins a
 * block of them. For a fixed count n, the strata's quotas are laid end to end over the positions 0
 * to n - 1. A part takes its positions from a random permutation that all the parts share, and
 * draws each point from the stratum whose quota holds its position. */
#include "process/poisson/independent.h"

#include "process/poisson/strata.h"
#include "random/permutation.h"
#include "random/variates.h"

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
    draw->count = sim_poisson(&rng, ((const independent *)model)->strata.majorants.at->mass);
    draw->parts = sim_parts_for(draw->count);
    return true;
}

static bool fill_poisson(const sim_model *model, const sim_draw *draw, sim_part *part,
                         sim_block *out, sim_error *err)
{
    const independent *self = (const independent *)model;
    const size_t first = out->rows;
    if (!sim_majorant_propose(self->strata.majorants.at, &part->rng,
                              sim_part_size(part, draw->count), out, err))
        return false;
    add_marks(self, sim_rows_from(out, first));
    return true;
}

/* Finds the quota that holds each position. The binary searches advance together, a step at a time,
 * so that their loads from memory overlap. */
static void find_quotas(const sim_strata *strata, const double *positions, size_t count,
                        uint32_t *quota)
{
    memset(quota, 0, count * sizeof *quota);
    for (size_t left = strata->ends.size; left > 1; left -= left / 2) {
        const uint32_t half = (uint32_t)(left / 2);
        for (size_t i = 0; i < count; i++)
            quota[i] += half * (strata->ends.at[quota[i] + half - 1] <= positions[i]);
    }
}

/* Gives a part its positions in the random permutation. A lone part has all the positions, so it
 * makes them by a Fisher-Yates shuffle. */
static void choose_positions(const sim_strata *strata, const sim_draw *draw, sim_part *part,
                             double *positions, size_t count)
{
    if (draw->parts == 1) {
        for (size_t i = 0; i < count; i++) {
            const size_t other = sim_uniform_below(&part->rng, i + 1);
            positions[i] = other < i ? positions[other] : 0;
            positions[other] = (double)(int64_t)i;
        }
        return;
    }
    sim_rng shared = sim_draw_stream(draw);
    const sim_permutation order = sim_permutation_of(&shared, (uint64_t)strata->expected);
    for (size_t i = 0; i < count; i++)
        positions[i] = (double)(int64_t)sim_permute(&order, part->index * SIM_BLOCK_ROWS + i);
}

static void choose_strata(const sim_strata *strata, const sim_draw *draw, sim_part *part,
                          uint32_t *chosen, size_t count)
{
    double positions[SIM_BLOCK_ROWS];
    if (strata->ends.size > 1)
        choose_positions(strata, draw, part, positions, count);
    find_quotas(strata, positions, count, chosen);
    for (size_t i = 0; strata->by_type.size > 0 && i < count; i++)
        chosen[i] = (uint32_t)(chosen[i] * strata->by_type.size +
                               sim_alias_pick(&strata->by_type, sim_uniform(&part->rng)));
}

static bool give_up(const independent *self, const sim_majorant *majorant, sim_error *err)
{
    sim_fail(err,
             "gave up after %.0f proposal%s for each point, as %s is zero or far below its bound "
             "nearly everywhere; `giveup` allows more",
             self->giveup, self->giveup > 1 ? "s" : "", majorant->intensity.field->name);
    return self->strata.majorants.size > 1 && sim_patch_blame(majorant->patches, err);
}

/* A short last part is allowed as many proposals as a full one, or its few points could fail by bad
 * luck. */
static bool fill_fixed(const sim_model *model, const sim_draw *draw, sim_part *part, sim_block *out,
                       sim_error *err)
{
    const independent *self = (const independent *)model;
    const sim_strata *strata = &self->strata;
    const sim_majorant *majorants = strata->majorants.at;
    const size_t first = out->rows, count = sim_part_size(part, strata->expected);
    const double allowance = self->giveup * sim_min(strata->expected, SIM_BLOCK_ROWS);
    uint32_t chosen[SIM_BLOCK_ROWS];
    choose_strata(strata, draw, part, chosen, count);
    if (!(strata->majorants.size > 1
              ? sim_majorants_attempt(majorants, chosen, &part->rng, count, allowance, out, err)
              : sim_majorant_attempt(majorants, &part->rng, count, allowance, out, err)))
        return false;
    if (out->rows < first + count)
        return give_up(self, &majorants[*chosen], err);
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

/* Points on lines do not carry the lines' marks, though the fields may use them. */
static bool start_head(sim_record *head, const sim_independent *spec, sim_error *err)
{
    sim_independent output = *spec;
    sim_record bare_lines = {.type = SIM_SEGMENTS};
    if (sim_independent_on_lines(spec))
        output.support = &bare_lines;
    return sim_independent_columns(&output, head, err);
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
