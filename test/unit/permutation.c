/* A computed permutation against a table of the numbers that it has given. */
#include "random/permutation.h"

#include "support/check.h"

int main(void)
{
    enum { MOST = 5000 };
    sim_rng rng = sim_stream(sim_key_root(1, "permutation"));
    for (unsigned count = 1; count <= MOST; count += count < 40 ? 1 : 117) {
        const sim_permutation order = sim_permutation_of(&rng, count);
        bool seen[MOST] = {false};
        for (unsigned i = 0; i < count; i++) {
            const uint64_t image = sim_permute(&order, i);
            CHECK(image < count && !seen[image], "%u of %u goes astray", i, count);
            seen[image] = true;
        }
    }
    return 0;
}
