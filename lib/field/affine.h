/* Affine arithmetic, a centred form for bounding polynomials. Over a box, a value is held as
 *
 *     centre + sum of slope[i] e_i + error e,   with every e between -1 and 1,
 *
 * where e_i stands for one variable across its range. Terms in the same variable then cancel, as
 * they do not in intervals: in map coordinates, those of a quadratic trend are huge and their sum
 * is small. The error also covers the round-off of evaluating the expression in doubles. */
#ifndef SIM_FIELD_AFFINE_H
#define SIM_FIELD_AFFINE_H

#include "field/interval.h"

#include <stddef.h>

enum { SIM_AFFINE_VARIABLES = 6 };

typedef struct {
    double centre, slope[SIM_AFFINE_VARIABLES];
    double error; /* not finite if nothing is known */
} sim_affine;

/* What an operator is to affine arithmetic. */
typedef enum {
    SIM_NOT_POLYNOMIAL,
    SIM_SUM,
    SIM_DIFFERENCE,
    SIM_NEGATION,
    SIM_PRODUCT,
    SIM_SQUARE,
    SIM_RATIO, /* by a constant */
    SIM_POWER, /* with a small, whole, constant exponent */
} sim_polynomial_role;

/* A variable with this range. A number from SIM_AFFINE_VARIABLES up means one that is not followed.
 */
sim_affine sim_affine_of(sim_interval range, size_t variable);
/* Replaces the first operand with the result. False if the operation has no affine form here. */
bool sim_affine_apply(sim_polynomial_role role, sim_affine *operands);
sim_interval sim_affine_range(const sim_affine *a);

#endif
