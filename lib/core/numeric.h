/* Small arithmetic that every layer uses. */
#ifndef SIM_CORE_NUMERIC_H
#define SIM_CORE_NUMERIC_H

#include <math.h>
#include <stddef.h>
#include <stdint.h>
#include <string.h>

__extension__ typedef unsigned __int128 sim_u128;

#define SIM_PI 3.14159265358979323846
/* Every whole number up to this one is a double. */
#define SIM_MAX_WHOLE 0x1p53

/* Unlike fmin and fmax, sim_min and sim_max are one instruction, and give b if either is NaN. */
static inline double sim_min(double a, double b)
{
    return a < b ? a : b;
}

static inline double sim_max(double a, double b)
{
    return a > b ? a : b;
}

/* The nearest number to `value` in [lo, hi]. NaN gives lo. */
static inline double sim_clamp(double value, double lo, double hi)
{
    return sim_min(sim_max(value, lo), hi);
}

static inline size_t sim_min_size(size_t a, size_t b)
{
    return a < b ? a : b;
}

static inline double sim_square(double value)
{
    return value * value;
}

/* The floor of a value that fits, without the library call that portable x86 code makes. */
static inline int64_t sim_floor(double value)
{
    const int64_t whole = (int64_t)value;
    return whole - ((double)whole > value);
}

/* The bin of `value` among `count` of unit width from zero; the outer ones take the rest. */
static inline size_t sim_bin(double value, size_t count)
{
    return (size_t)(int64_t)sim_clamp(value, 0, (double)((int64_t)count - 1));
}

static inline uint64_t sim_bits_of(double value)
{
    uint64_t bits;
    memcpy(&bits, &value, sizeof bits);
    return bits;
}

static inline double sim_double_of(uint64_t bits)
{
    double value;
    memcpy(&value, &bits, sizeof value);
    return value;
}

/* A bijection in which every input bit flips about half the output: SplitMix64's finaliser. */
static inline uint64_t sim_mix(uint64_t z)
{
    z = (z ^ (z >> 30)) * 0xbf58476d1ce4e5b9U;
    z = (z ^ (z >> 27)) * 0x94d049bb133111ebU;
    return z ^ (z >> 31);
}

/* A hash of some bytes. Random streams are keyed by it, so changing it changes seeded results. */
static inline uint64_t sim_hash(const char *bytes, size_t size)
{
    uint64_t hash = size;
    for (size_t i = 0; i < size; i += 8) {
        uint64_t word = 0;
        memcpy(&word, bytes + i, sim_min_size(8, size - i));
        hash = sim_mix(hash + 0x9e3779b97f4a7c15U) ^ word;
    }
    return sim_mix(hash);
}

#endif
