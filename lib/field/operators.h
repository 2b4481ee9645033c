/* The operators and functions of expressions, each with its values and its bounds. */
#ifndef SIM_FIELD_OPERATORS_H
#define SIM_FIELD_OPERATORS_H

#include "field/interval.h"
#include "random/rng.h"

#include <stddef.h>

enum { SIM_MAX_OPERANDS = 3 };

typedef struct {
    const char *name;
    double preset; /* NaN if it must be given */
} sim_parameter;

typedef struct {
    const char *name;
    size_t arity;
    /* Works on `count` rows. Operands lie `count` apart, and the result replaces the first. */
    void (*apply)(double *operands, size_t count);
    sim_bounder *bound;
    sim_parameter parameters[SIM_MAX_OPERANDS]; /* R's names for a function's operands */
    bool lenient; /* a NaN operand need not make a NaN, so `bound` sees to those itself */
    bool chains;  /* a function of two that takes any number */
    size_t cells; /* how many of the last operands may be text */
    bool passes;  /* the result is one of those operands */
    /* A random draw has this in place of `apply` and `bound`. It gives NaN outside its domain. */
    double (*draw)(sim_rng *rng, const double *parameters);
    const char *domain;
} sim_operator;

/* Turns cells into their numbers. */
extern const sim_operator sim_to_number;

/* A whole number from one operand to the other, which is what sample() does with a range. */
extern const sim_operator sim_draw_whole;
/* The other random draws. The last has no name. */
extern const sim_operator sim_draws[];

/* For each of `count` rows, one of the first `choices` operands, weighted by as many more. */
void sim_draw_choice(sim_rng *rng, double *operands, size_t choices, size_t count);

/* By its spelling and arity. Arity 0 finds a function by name alone. NULL if there is none. */
const sim_operator *sim_operator_find(const char *name, size_t size, size_t arity);

#endif
