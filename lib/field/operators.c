/* The operators have their meanings in R. In particular NaN is R's NA, "not known": it spreads
 * through comparisons, yet FALSE & NaN is FALSE. */
#include "field/operators.h"

#include "core/cell.h"
#include "field/functions.h"

#define UNKNOWN ((double)NAN)

/* APPLY_n defines the `apply` of an operator with n operands, whose value is a formula in a, b and
 * c. */
#define APPLY_1(name, value)                                \
    static void apply_##name(double *operand, size_t count) \
    {                                                       \
        for (size_t i = 0; i < count; i++) {                \
            const double a = operand[i];                    \
            operand[i] = (value);                           \
        }                                                   \
    }

#define APPLY_2(name, value)                                     \
    static void apply_##name(double *operand, size_t count)      \
    {                                                            \
        for (size_t i = 0; i < count; i++) {                     \
            const double a = operand[i], b = operand[count + i]; \
            operand[i] = (value);                                \
        }                                                        \
    }

#define APPLY_3(name, value)                                                                 \
    static void apply_##name(double *operand, size_t count)                                  \
    {                                                                                        \
        for (size_t i = 0; i < count; i++) {                                                 \
            const double a = operand[i], b = operand[count + i], c = operand[2 * count + i]; \
            operand[i] = (value);                                                            \
        }                                                                                    \
    }

/* A binary operator that is NaN if either operand is, though C's formula need not be. */
#define APPLY_2_STRICT(name, value) APPLY_2(name, isnan(a) || isnan(b) ? UNKNOWN : (double)(value))

/* A non-decreasing function of the C library, defined from `start` on, with its bound. */
#define INCREASING(name, start)                             \
    APPLY_1(name, name(a))                                  \
    static sim_interval bound_##name(const sim_interval *v) \
    {                                                       \
        return sim_bound_increasing(name, start, *v);       \
    }

static double dnorm(double x, double mean, double sd)
{
    return sd > 0 ? exp(-sim_square((x - mean) / sd) / 2) / (sd * sqrt(2 * SIM_PI)) : UNKNOWN;
}

/* Text beside a number is compared by its value, so month == 7 finds 07. */
static double equal(double a, double b)
{
    if (sim_cell_missing(a) || sim_cell_missing(b))
        return UNKNOWN;
    return sim_cell_label(a) && sim_cell_label(b) ? sim_cell_same(a, b)
                                                  : sim_cell_number(a) == sim_cell_number(b);
}

/* clang-format off */
APPLY_1(number, sim_cell_number(a))
APPLY_2(add, a + b)
APPLY_2(subtract, a - b)
APPLY_2(multiply, a * b)
APPLY_2(divide, a / b)
APPLY_2(quotient, sim_quotient(a, b))
APPLY_2(modulo, sim_modulo(a, b))
APPLY_2_STRICT(power, pow(a, b))
APPLY_1(negate, -a)
APPLY_1(square, a * a)
APPLY_2_STRICT(less, a < b)
APPLY_2_STRICT(at_most, a <= b)
APPLY_2_STRICT(greater, a > b)
APPLY_2_STRICT(at_least, a >= b)
APPLY_2(equal, equal(a, b))
APPLY_2(unequal, 1 - equal(a, b))
APPLY_1(not, isnan(a) ? UNKNOWN : a == 0)
APPLY_2(and, a == 0 || b == 0 ? 0 : isnan(a) || isnan(b) ? UNKNOWN : 1)
APPLY_2(or, fabs(a) > 0 || fabs(b) > 0 ? 1 : isnan(a) || isnan(b) ? UNKNOWN : 0)
APPLY_3(ifelse, isnan(a) ? UNKNOWN : a != 0 ? b : c)
APPLY_1(is_na, sim_cell_missing(a))
APPLY_2_STRICT(min, sim_min(a, b))
APPLY_2_STRICT(max, sim_max(a, b))
APPLY_1(abs, fabs(a))
APPLY_1(sin, sin(a))
APPLY_1(cos, cos(a))
APPLY_1(tan, tan(a))
APPLY_2(atan2, atan2(a, b))
APPLY_3(dnorm, dnorm(a, b, c))
APPLY_3(pnorm, sim_pnorm(a, b, c))
APPLY_3(dgamma, sim_dgamma(a, b, c, operand[3 * count + i]))
APPLY_2(round_to, sim_round_to(a, b))
APPLY_2(log_base, sim_log_base(a, b))
APPLY_1(as_integer, sim_as_integer(a))
INCREASING(exp, -INFINITY)
INCREASING(log, 0)
INCREASING(log10, 0)
INCREASING(sqrt, 0)
INCREASING(atan, -INFINITY)
INCREASING(tanh, -INFINITY)
INCREASING(floor, -INFINITY)
INCREASING(ceil, -INFINITY)
INCREASING(nearbyint, -INFINITY)

#define OPERATOR(spelling, count, id) \
    .name = (spelling), .arity = (count), .apply = apply_##id, .bound = sim_bound_##id
#define OF_X(spelling, id, bounder) \
    .name = (spelling), .arity = 1, .apply = apply_##id, .bound = (bounder), \
    .parameters = {{"x", NAN}}

static const sim_operator operators[] = {
    {OPERATOR("+", 2, add), .role = SIM_SUM},
    {OPERATOR("-", 2, subtract), .role = SIM_DIFFERENCE},
    {OPERATOR("*", 2, multiply), .role = SIM_PRODUCT},
    {OPERATOR("/", 2, divide), .role = SIM_RATIO},
    {OPERATOR("%/%", 2, quotient)},
    {OPERATOR("%%", 2, modulo)},
    {OPERATOR("^", 2, power), .role = SIM_POWER},
    {OPERATOR("-", 1, negate), .role = SIM_NEGATION},
    {OPERATOR("^2", 1, square), .role = SIM_SQUARE},
    {OPERATOR("<", 2, less)},
    {OPERATOR("<=", 2, at_most)},
    {OPERATOR(">", 2, greater)},
    {OPERATOR(">=", 2, at_least)},
    {OPERATOR("==", 2, equal), .text_operands = 2},
    {OPERATOR("!=", 2, unequal), .text_operands = 2},
    {OPERATOR("!", 1, not)},
    {OPERATOR("&", 2, and), .handles_nan = true},
    {OPERATOR("|", 2, or), .handles_nan = true},
    {OPERATOR("ifelse", 3, ifelse), .parameters = {{"test", NAN}, {"yes", NAN}, {"no", NAN}},
     .handles_nan = true, .text_operands = 2, .selects = true},
    {OF_X("is.na", is_na, sim_bound_is_na), .handles_nan = true, .text_operands = 1},
    {OPERATOR("pmin", 2, min), .variadic = true},
    {OPERATOR("pmax", 2, max), .variadic = true},
    {OPERATOR("atan2", 2, atan2), .parameters = {{"y", NAN}, {"x", NAN}}},
    {OPERATOR("dnorm", 3, dnorm), .parameters = {{"x", NAN}, {"mean", 0}, {"sd", 1}}},
    {OPERATOR("pnorm", 3, pnorm), .parameters = {{"q", NAN}, {"mean", 0}, {"sd", 1}}},
    {OPERATOR("dgamma", 4, dgamma),
     .parameters = {{"x", NAN}, {"shape", NAN}, {"rate", 1}, {"scale", 1}}},
    /* Given one argument, these two give way to their simpler namesakes below. */
    {OPERATOR("round", 2, round_to), .parameters = {{"x", NAN}, {"digits", 0}}},
    {OPERATOR("log", 2, log_base), .parameters = {{"x", NAN}, {"base", M_E}}},
    {OF_X("as.integer", as_integer, sim_bound_as_integer)},
    {OF_X("abs", abs, sim_bound_abs)},
    {OF_X("sin", sin, sim_bound_sin)},
    {OF_X("cos", cos, sim_bound_cos)},
    {OF_X("tan", tan, sim_bound_tan)},
    {OF_X("atan", atan, bound_atan)},
    {OF_X("tanh", tanh, bound_tanh)},
    {OF_X("exp", exp, bound_exp)},
    {OF_X("log", log, bound_log)},
    {OF_X("log10", log10, bound_log10)},
    {OF_X("sqrt", sqrt, bound_sqrt)},
    {OF_X("floor", floor, bound_floor)},
    {OF_X("ceiling", ceil, bound_ceil)},
    {OF_X("round", nearbyint, bound_nearbyint)},
};
/* clang-format on */

static sim_interval bound_number(const sim_interval *v)
{
    return *v;
}

const sim_operator sim_to_number = {.arity = 1, .apply = apply_number, .bound = bound_number};

static bool matches(const sim_operator *op, const char *name, size_t size, size_t arity)
{
    return strlen(op->name) == size && memcmp(op->name, name, size) == 0 &&
           (arity == 0 || arity == op->arity);
}

const sim_operator *sim_operator_find(const char *name, size_t size, size_t arity)
{
    for (const sim_operator *op = operators; op < operators + SIM_COUNT(operators); op++)
        if (matches(op, name, size, arity))
            return op;
    for (const sim_operator *op = sim_draws; op->name; op++)
        if (matches(op, name, size, arity))
            return op;
    return matches(&sim_draw_whole, name, size, arity) ? &sim_draw_whole : NULL;
}
