#include "random/alias.h"

#include "core/memory.h"

/* Gives each light bucket a heavy one as its alias. `stacks` holds the light buckets from its
 * start, and the heavy ones from its end. On entry a threshold is the bucket's weight over the mean
 * weight. */
static void assign_aliases(sim_bucket *buckets, uint32_t *stacks, size_t count, uint32_t heaviest)
{
    size_t light = 0, heavy = count;
    for (uint32_t i = 0; i < count; i++)
        stacks[buckets[i].threshold < 1 ? light++ : --heavy] = i;
    while (light > 0) {
        const uint32_t small = stacks[--light];
        /* Round-off can leave a light bucket over, and one of no weight must never be chosen. */
        const uint32_t large = heavy < count ? stacks[heavy] : heaviest;
        buckets[small].choice[1] = large;
        if (heavy < count && (buckets[large].threshold -= 1 - buckets[small].threshold) < 1)
            stacks[light++] = stacks[heavy++];
    }
    for (uint32_t i = 0; i < count; i++)
        buckets[i].threshold += i;
}

bool sim_alias_init(sim_alias *alias, const double *weights, size_t count, sim_error *err)
{
    *alias = (sim_alias){.size = count};
    if (count > UINT32_MAX)
        return sim_fail(err, "cannot choose among more than 2^32 items");
    uint32_t heaviest = 0;
    for (uint32_t i = 0; i < count; i++) {
        alias->total += weights[i];
        heaviest = weights[i] > weights[heaviest] ? i : heaviest;
    }
    uint32_t *stacks = SIM_NEW(uint32_t, count, err);
    alias->buckets = stacks ? SIM_NEW(sim_bucket, count, err) : NULL;
    if (alias->buckets && alias->total > 0) {
        for (uint32_t i = 0; i < count; i++)
            alias->buckets[i] = (sim_bucket){weights[i] / alias->total * (double)count, {i, i}};
        assign_aliases(alias->buckets, stacks, count, heaviest);
    }
    free(stacks);
    return alias->buckets;
}

void sim_alias_free(sim_alias *alias)
{
    free(alias->buckets);
    *alias = (sim_alias){0};
}
