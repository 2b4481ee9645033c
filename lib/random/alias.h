/* Choosing among weighted items in constant time (Walker 1977; built as in Vose 1991). */
#ifndef SIM_RANDOM_ALIAS_H
#define SIM_RANDOM_ALIAS_H

#include "core/error.h"
#include "core/numeric.h"

typedef struct {
    double threshold;   /* the bucket's number plus the share that its own item has */
    uint32_t choice[2]; /* below the threshold, and above */
} sim_bucket;

typedef struct {
    sim_bucket *buckets;
    size_t size;
    double total; /* of the weights */
} sim_alias;

/* Builds the table for weights that are finite and >= 0. If their total is 0, it must not be picked
 * from. */
bool sim_alias_init(sim_alias *alias, const double *weights, size_t count, sim_error *err);
void sim_alias_free(sim_alias *alias);

/* The item for a uniform u in [0, 1). */
static inline size_t sim_alias_pick(const sim_alias *alias, double u)
{
    const double place = u * (double)(int64_t)alias->size;
    const sim_bucket *bucket = &alias->buckets[(int64_t)place];
    return bucket->choice[place >= bucket->threshold];
}

#endif
