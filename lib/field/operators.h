/* The operators and functions of expressions, each with its values and its bounds. */
#ifndef SIM_FIELD_OPERATORS_H
#define SIM_FIELD_OPERATORS_H

#include "field/affine.h"
#include "random/rng.h"

#include <stddef.h>

enum { SIM_MAX_OPERANDS = 4 };

typedef struct {
    const char *name;
    double default_value; /* NaN if the argument must be given */
} sim_parameter;

typedef struct {
    const char *name;
    size_t arity;
    /* Evaluates the operator on `count` rows. Operand k of row i is operands[k * count + i], and
     * the results replace the first operand. */
    void (*apply)(double *operands, size_t count);
    sim_bounder *bound;
    sim_polynomial_role role;
    sim_parameter parameters[SIM_MAX_OPERANDS]; /* R's names for a function's operands */
    bool handles_nan;     /* a NaN operand need not give NaN, so `bound` deals with NaNs itself */
    bool variadic;        /* it takes any number of arguments, folded in pairs, as pmin does */
    size_t text_operands; /* how many of the last operands may be text */
    bool selects;         /* the result is one of those last operands, so it may be text too */
    /* A random draw has this in place of `apply` and `bound`. It gives NaN outside its domain. */
    double (*draw)(sim_rng *rng, const double *parameters);
    const char *domain; /* what a draw's parameters must be, for messages */
} sim_operator;

/* Turns each cell into its number: text becomes the number that it spells, or NaN. */
extern const sim_operator sim_to_number;

/* Draws uniformly from a, a + 1, ... up to b, which is what sample(a:b) does. */
extern const sim_operator sim_draw_whole;
/* runif, rnorm and the other random draws. An entry with no name ends the list. */
extern const sim_operator sim_draws[];

/* sample(c(...), prob = c(...)) for each of `count` rows. The operands, laid out as for `apply`,
 * are `choices` values and then their weights. Bad weights give NaN. */
void sim_draw_choice(sim_rng *rng, double *operands, size_t choices, size_t count);

/* Finds an operator or function by its name, of `size` bytes, and its arity. Arity 0 matches any.
 * Returns NULL if there is none. */
const sim_operator *sim_operator_find(const char *name, size_t size, size_t arity);

#endif
