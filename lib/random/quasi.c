#include "random/quasi.h"

#include "random/variates.h"

enum { BITS = 53 };

static uint64_t nth_prime(size_t n)
{
    for (uint64_t number = 2;; number++) {
        uint64_t divisor = 2;
        while (number % divisor)
            divisor++;
        if (divisor == number && n-- == 0)
            return number;
    }
}

/* A place in a counter whose digits are mirrored. It shows (factor * digit + shift) mod base. */
typedef struct {
    uint64_t digit, shown, factor, weight;
} place;

void sim_halton(size_t axis, sim_rng *rng, uint64_t total, uint64_t first, size_t count,
                double *out)
{
    const uint64_t base = nth_prime(axis);
    place places[BITS + 1];
    size_t used = 0;
    uint64_t cells = 1, mirrored = 0;
    for (uint64_t number = first + 1; cells <= total + 1; cells *= base, number /= base) {
        const uint64_t factor = rng ? 1 + sim_uniform_below(rng, base - 1) : 1;
        const uint64_t shift = rng ? sim_uniform_below(rng, base) : 0, digit = number % base;
        places[used++] = (place){digit, (factor * digit + shift) % base, factor};
    }
    for (uint64_t k = used, weight = 1; k-- > 0; weight *= base) {
        places[k].weight = weight;
        mirrored += places[k].shown * weight;
    }
    const double rest = rng ? sim_uniform(rng) : 0; /* the further places, which never change */
    for (size_t i = 0; i < count; i++) {
        out[i] = ((double)mirrored + rest) / (double)cells;
        for (place *p = places; p < places + used; p++) {
            const uint64_t sum = p->shown + p->factor, shown = sum < base ? sum : sum - base;
            mirrored += (shown - p->shown) * p->weight;
            p->shown = shown;
            if (++p->digit < base)
                break;
            p->digit = 0;
        }
    }
}

/* The product over GF(2) of a matrix, given by its columns, and the bits of a number. */
static uint64_t multiply(const uint64_t *columns, uint64_t bits)
{
    uint64_t product = 0;
    for (; bits; bits &= bits - 1)
        product ^= columns[__builtin_ctzll(bits)];
    return product;
}

/* The direction numbers, as fractions of BITS bits. After the first axis, they follow the
 * recurrence of a primitive polynomial, whose coefficients are the bits of a number. */
static void set_directions(size_t axis, size_t count, uint64_t *direction)
{
    static const struct {
        size_t degree;
        uint64_t polynomial, start[4];
    } table[SIM_SOBOL_AXES] = {{0},
                               {1, 3, {1}},
                               {2, 7, {1, 3}},
                               {3, 11, {1, 3, 1}},
                               {3, 13, {1, 1, 1}},
                               {4, 19, {1, 1, 3, 3}}};
    const size_t degree = table[axis].degree;
    for (size_t k = 0; k < count; k++) {
        if (degree == 0 || k < degree) {
            direction[k] = (degree == 0 ? 1 : table[axis].start[k]) << (BITS - 1 - k);
            continue;
        }
        direction[k] = direction[k - degree] >> degree;
        for (size_t lag = 1; lag <= degree; lag++)
            direction[k] ^= (table[axis].polynomial >> (degree - lag) & 1) * direction[k - lag];
    }
}

void sim_sobol(size_t axis, sim_rng *rng, uint64_t total, uint64_t first, size_t count, double *out)
{
    const size_t used = 64 - (size_t)__builtin_clzll(total | 1);
    uint64_t direction[BITS], scramble[BITS];
    set_directions(axis, used, direction);
    for (size_t k = 0; k < BITS; k++) {
        const uint64_t bit = (uint64_t)1 << k;
        scramble[k] = bit | (rng ? sim_rng_bits(rng) & (bit - 1) : 0);
    }
    for (size_t k = 0; k < used; k++)
        direction[k] = multiply(scramble, direction[k]);
    uint64_t bits = multiply(direction, first) ^ (rng ? sim_rng_bits(rng) >> (64 - BITS) : 0);
    for (uint64_t number = first; number < first + count; number++) {
        *out++ = (double)(int64_t)bits * 0x1p-53;
        bits ^= multiply(direction, number ^ (number + 1));
    }
}
