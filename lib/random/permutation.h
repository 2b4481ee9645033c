/* A random permutation of 0 .. count - 1 that is computed, not stored, so that any thread can look
 * anywhere in it. It is a Feistel network on a square that holds the numbers, applied again while
 * the result falls outside them (Black and Rogaway 2002, "Ciphers with arbitrary finite domains").
 * The images of two numbers are dependent by an amount that shrinks by the square's side with every
 * two rounds. With 5,000 numbers, four rounds inflate the variance of a sample's counts many times
 * over. */
#ifndef SIM_RANDOM_PERMUTATION_H
#define SIM_RANDOM_PERMUTATION_H

#include "random/rng.h"

enum { SIM_FEISTEL_ROUNDS = 10 };

typedef struct {
    uint64_t count, side, keys[SIM_FEISTEL_ROUNDS];
} sim_permutation;

/* Draws a permutation of `count` numbers, which is at most 2^53. */
static inline sim_permutation sim_permutation_of(sim_rng *rng, uint64_t count)
{
    sim_permutation permutation = {count, (uint64_t)sqrt((double)count) + 1};
    for (int round = 0; round < SIM_FEISTEL_ROUNDS; round++)
        permutation.keys[round] = sim_rng_bits(rng);
    return permutation;
}

/* The image of a number below the count. */
static inline uint64_t sim_permute(const sim_permutation *permutation, uint64_t number)
{
    const uint64_t side = permutation->side;
    uint64_t left = number / side, right = number % side;
    do {
        for (int round = 0; round < SIM_FEISTEL_ROUNDS; round++) {
            const sim_u128 hash = sim_mix(permutation->keys[round] + right);
            const uint64_t sum = left + (uint64_t)(hash * side >> 64);
            left = right;
            right = sum < side ? sum : sum - side;
        }
        number = left * side + right;
    } while (number >= permutation->count);
    return number;
}

#endif
