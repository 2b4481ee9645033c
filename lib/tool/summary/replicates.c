#include "tool/summary/replicates.h"

#include "core/runs.h"

#include <inttypes.h>

/* More empty replicates than this for each one seen means that the numbers mean something else. */
#define MOST_GAPS 1e4

static uint64_t offset(const sim_input *input, uint64_t sim)
{
    return sim - (uint64_t)input->call->common.first;
}

typedef struct {
    double shown, span;
    bool shared; /* two patterns have simulations of one number */
} census;

static bool take_census(const sim_replicate_numbers *numbers, size_t patterns,
                        const sim_input *input, census *found, sim_error *err)
{
    sim_runs all = {0}, own = {0};
    bool ok = true;
    for (size_t p = 0; p < patterns; p++, own.size = 0)
        for (size_t i = 0; ok && i < numbers[p].size; i++) {
            const uint64_t sim = numbers[p].at[i];
            if (sim_runs_contain(&own, sim))
                ok = sim_fail(err, "%s: sim %" PRIu64 " comes twice; sort the rows by sim",
                              input->name, sim);
            else if ((double)sim < input->call->common.first)
                ok = sim_fail(err, "%s: sim %" PRIu64 " comes before `first`", input->name, sim);
            found->shared |= sim_runs_contain(&all, sim);
            ok = ok && sim_runs_add(&own, sim, err) &&
                 (found->shared || sim_runs_add(&all, sim, err));
            found->shown++;
            found->span = sim_max(found->span, (double)offset(input, sim) + 1);
        }
    free(all.at);
    free(own.at);
    return ok;
}

/* The least length from `each` on such that, in blocks of it, no pattern's numbers run on into a
 * later block. */
static uint64_t fit_blocks(const sim_replicate_numbers *numbers, size_t patterns,
                           const sim_input *input, uint64_t each)
{
    for (uint64_t tried = 0; tried != each;) {
        tried = each;
        for (size_t p = 0; p < patterns; p++) {
            uint64_t least = UINT64_MAX, greatest = 0;
            for (size_t i = 0; i < numbers[p].size; i++) {
                const uint64_t place = offset(input, numbers[p].at[i]);
                least = place < least ? place : least;
                greatest = place > greatest ? place : greatest;
            }
            if (least / each < greatest / each)
                each = greatest / (greatest / each) + 1;
        }
    }
    return each;
}

bool sim_count_replicates(const sim_replicate_numbers *numbers, size_t patterns,
                          const sim_input *input, double made, size_t *each, sim_error *err)
{
    census found = {0};
    if (!take_census(numbers, patterns, input, &found, err))
        return false;
    const double blocks = found.shared ? 1 : (double)patterns, least = ceil(found.span / blocks);
    if (made > 0 && made < least)
        return sim_fail(err, "%s holds %.0f simulations%s, but `nsim` is %.0f", input->name, least,
                        patterns > 1 ? " of each pattern" : "", made);
    const double count =
        (double)fit_blocks(numbers, patterns, input, (uint64_t)sim_max(made, least));
    if ((made > 0 && count != made) || (blocks - 1) * count >= found.span)
        return sim_fail(err,
                        "%s: sim must run from `first` for each pattern, or in equal blocks, for "
                        "empty replicates to be counted; JSON has no such need",
                        input->name);
    const double empty = count * (double)patterns - found.shown;
    if (empty > MOST_GAPS * found.shown)
        return sim_fail(err,
                        "%s: the gaps in sim would mean %.0f empty replicates; `first` says where "
                        "the numbers start",
                        input->name, empty);
    if (empty > 0 && made == 0)
        sim_note(err,
                 "the gaps in sim count as %.0f empty replicate%s; `nsim` adds any at the end, and "
                 "`first` says where the numbers start",
                 empty, empty > 1 ? "s" : "");
    *each = (size_t)count;
    return true;
}

bool sim_fill_gaps(sim_curves *curves, const sim_replicate_numbers *numbers, size_t each,
                   const sim_input *input, const double *empty, sim_error *err)
{
    sim_curve *ordered = SIM_NEW(sim_curve, each, err);
    bool ok = ordered;
    for (size_t i = 0; ok && i < numbers->size; i++)
        ordered[offset(input, numbers->at[i]) % each] = curves->curves.at[1 + i];
    curves->curves.size = 1;
    for (size_t i = 0; ok && i < each; i++)
        ok = ordered[i].value ? SIM_PUSH(curves->curves, ordered[i], err)
                              : sim_curves_add(curves, empty, 0, err) != NULL;
    free(ordered);
    return ok;
}
