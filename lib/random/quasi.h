/* Scrambled quasi-random sequences, an axis at a time. GSL's are not scrambled, and cannot start in
 * the middle.
 *
 * Each function puts in `out` one coordinate of `count` points, from number `first` on, among
 * `total` points of the unit cube, which are at most 2^52. The scrambling keeps the points'
 * evenness and makes each of them uniform. It is drawn from `rng`, which must be in the same state
 * for all of an axis's points; if that is NULL there is none. */
#ifndef SIM_RANDOM_QUASI_H
#define SIM_RANDOM_QUASI_H

#include "random/rng.h"

enum { SIM_SOBOL_AXES = 6 };

/* Halton's sequence: the digits of 1, 2, 3 and so on, in the axis's prime base, mirrored about the
 * point. Each place's digit goes through a random affine map. */
void sim_halton(size_t axis, sim_rng *rng, uint64_t total, uint64_t first, size_t count,
                double *out);

/* Sobol's sequence, from the origin. Its bits are multiplied by a random triangular matrix, and
 * flipped at random. */
void sim_sobol(size_t axis, sim_rng *rng, uint64_t total, uint64_t first, size_t count,
               double *out);

#endif
