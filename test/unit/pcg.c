/* The generator's bits, against numpy's PCG64DXSM, and the independence of keyed streams. */
#include "random/variates.h"
#include "support/check.h"

static void check_vectors(void)
{
    sim_rng rng = {(sim_u128)0x1aa1b5345996452dU << 64 | 0x09585eb7a69561e3U,
                   (sim_u128)0x418ddadb3af71a82U << 64 | 0x588133bc447873a9U};
    CHECK(sim_rng_bits(&rng) == 0xd97e4a147f788a70U, "the first word is wrong");
    CHECK(sim_rng_bits(&rng) == 0x8dfa7bce56e3a253U, "the second word is wrong");
    for (int i = 2; i < 1000; i++)
        sim_rng_bits(&rng);
    CHECK(sim_uniform(&rng) == 0.14754117473180506, "the double after 1000 words is wrong");
}

/* Flipping any bit of a key's path flips each word of the stream's start half the time. */
static void check_avalanche(void)
{
    enum { TRIALS = 2000 };
    for (int bit = 0; bit < 192; bit++) {
        int flips[4] = {0};
        for (uint64_t trial = 0; trial < TRIALS; trial++) {
            uint64_t path[] = {trial, 1, 0};
            sim_rng rng[2];
            for (int i = 0; i < 2; i++, path[bit / 64] ^= (uint64_t)1 << bit % 64)
                rng[i] = sim_stream(
                    sim_key_with(sim_key_with(sim_key_root(path[0], "t"), path[1]), path[2]));
            const sim_u128 change[] = {rng[0].state ^ rng[1].state,
                                       rng[0].increment ^ rng[1].increment};
            for (int word = 0; word < 4; word++)
                flips[word] += __builtin_popcountll((uint64_t)(change[word / 2] >> word % 2 * 64));
        }
        for (int word = 0; word < 4; word++) /* the increment's last bit is always set */
            CHECK(fabs(flips[word] / (double)TRIALS - (word == 2 ? 31.5 : 32)) < 0.7,
                  "bit %d flips %d bits of word %d", bit, flips[word], word);
    }
}

int main(void)
{
    check_vectors();
    check_avalanche();
    return 0;
}
