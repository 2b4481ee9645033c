/* Powers of ten, for converting between binary and decimal. */
#ifndef SIM_IO_NUMBER_POWERS_H
#define SIM_IO_NUMBER_POWERS_H

#include "core/numeric.h"

enum { SIM_LEAST_POWER = -342, SIM_GREATEST_POWER = 324, SIM_GREATEST_EXACT_POWER = 55 };

/* The leading 128 bits of a power of ten, rounded down. */
typedef struct {
    uint64_t high, low;
} sim_power;

extern const sim_power sim_powers_of_ten[SIM_GREATEST_POWER - SIM_LEAST_POWER + 1];

static inline sim_power sim_power_of_ten(int exponent)
{
    return sim_powers_of_ten[exponent - SIM_LEAST_POWER];
}

/* The leading 128 of the product's 192 bits. */
static inline sim_u128 sim_power_times(sim_power power, uint64_t factor)
{
    return (sim_u128)power.high * factor + ((sim_u128)power.low * factor >> 64);
}

/* floor(log2(10^exponent)), over the table's range. */
static inline int sim_power_bits(int exponent)
{
    return exponent * 1741647 >> 19;
}

#endif
