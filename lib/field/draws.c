/* Random draws in expressions. Each takes the parameters of its namesake in R, without the count,
 * in the order of the table below. */
#include "field/operators.h"
#include "random/variates.h"

#define UNKNOWN ((double)NAN)

static bool finite_nonnegative(double value)
{
    return value >= 0 && value < INFINITY;
}

static double uniform(sim_rng *rng, const double *p)
{
    return finite_nonnegative(p[1] - p[0])
               ? sim_min(p[0] + sim_uniform_open(rng) * (p[1] - p[0]), p[1])
               : UNKNOWN;
}

static double normal(sim_rng *rng, const double *p)
{
    return isfinite(p[0]) && finite_nonnegative(p[1]) ? p[0] + p[1] * sim_normal(rng) : UNKNOWN;
}

static double exponential(sim_rng *rng, const double *p)
{
    return p[0] > 0 ? sim_exponential(rng) / p[0] : UNKNOWN;
}

/* The parameters are the shape, the rate and the scale. The parser leaves one of the last two at
 * 1. */
static double gamma_variate(sim_rng *rng, const double *p)
{
    return finite_nonnegative(p[0]) && p[1] > 0 && finite_nonnegative(p[2])
               ? sim_gamma(rng, p[0]) * p[2] / p[1]
               : UNKNOWN;
}

static double log_normal(sim_rng *rng, const double *p)
{
    return exp(normal(rng, p));
}

/* The logarithm of a gamma variate, which with a small shape would itself underflow. */
static double log_gamma_variate(sim_rng *rng, double shape)
{
    const double larger = log(sim_gamma(rng, shape + 1));
    return larger - sim_exponential(rng) / shape;
}

/* A / (A + B), for gamma variates with the two shapes. */
static double beta(sim_rng *rng, const double *p)
{
    if (!(p[0] > 0 && p[1] > 0 && isfinite(p[0] + p[1])))
        return UNKNOWN;
    const double log_a = log_gamma_variate(rng, p[0]);
    return 1 / (1 + exp(log_gamma_variate(rng, p[1]) - log_a));
}

/* A normal variate over the root mean square of df others. */
static double student(sim_rng *rng, const double *p)
{
    if (!(p[0] > 0))
        return UNKNOWN;
    const double z = sim_normal(rng);
    return isinf(p[0]) ? z : z * exp((log(p[0] / 2) - log_gamma_variate(rng, p[0] / 2)) / 2);
}

static double poisson(sim_rng *rng, const double *p)
{
    return finite_nonnegative(p[0]) ? sim_poisson(rng, p[0]) : UNKNOWN;
}

static double binomial(sim_rng *rng, const double *p)
{
    const bool valid = p[0] >= 0 && p[0] <= SIM_MAX_WHOLE && p[0] == floor(p[0]);
    return valid && p[1] >= 0 && p[1] <= 1 ? sim_binomial(rng, p[0], p[1]) : UNKNOWN;
}

static double discrete_uniform(sim_rng *rng, const double *p)
{
    const double count = floor(p[1] - p[0]) + 1;
    return count >= 1 && count <= SIM_MAX_WHOLE
               ? p[0] + (double)sim_uniform_below(rng, (uint64_t)count)
               : UNKNOWN;
}

/* clang-format off */
const sim_operator sim_draws[] = {
    {"runif", 2, .draw = uniform, .parameters = {{"min", 0}, {"max", 1}},
     .domain = "a finite min and max, in that order, and no count"},
    {"rnorm", 2, .draw = normal, .parameters = {{"mean", 0}, {"sd", 1}},
     .domain = "a finite mean, and an sd of 0 or more"},
    {"rexp", 1, .draw = exponential, .parameters = {{"rate", 1}}, .domain = "a positive rate"},
    {"rgamma", 3, .draw = gamma_variate, .parameters = {{"shape", NAN}, {"rate", 1}, {"scale", 1}},
     .domain = "a shape of 0 or more, and a positive rate or scale"},
    {"rlnorm", 2, .draw = log_normal, .parameters = {{"meanlog", 0}, {"sdlog", 1}},
     .domain = "a finite meanlog, and an sdlog of 0 or more"},
    {"rbeta", 2, .draw = beta, .parameters = {{"shape1", NAN}, {"shape2", NAN}},
     .domain = "two positive shapes"},
    {"rt", 1, .draw = student, .parameters = {{"df", NAN}}, .domain = "a positive df"},
    {"rpois", 1, .draw = poisson, .parameters = {{"lambda", NAN}},
     .domain = "a finite lambda of 0 or more"},
    {"rbinom", 2, .draw = binomial, .parameters = {{"size", NAN}, {"prob", NAN}},
     .domain = "a whole size, and a prob from 0 to 1"},
    {.name = NULL},
};

const sim_operator sim_draw_whole =
    {"sample", 2, .draw = discrete_uniform, .parameters = {{"x", NAN}, {"prob", 1}},
     .domain = "c(...), a number from 1 up, or a rising range such as 0:5"};
/* clang-format on */

/* One of the values, with probability in proportion to its weight, by inversion. */
static double choose(sim_rng *rng, const double *value, const double *weight, size_t choices,
                     size_t stride)
{
    double total = 0;
    for (size_t k = 0; k < choices; k++)
        total += weight[k * stride] >= 0 ? weight[k * stride] : UNKNOWN;
    if (!(total > 0 && total < INFINITY))
        return UNKNOWN;
    const double target = sim_uniform_open(rng) * total;
    size_t k = 0;
    for (double sum = *weight; sum < target && k + 1 < choices;)
        sum += weight[++k * stride];
    return value[k * stride];
}

void sim_draw_choice(sim_rng *rng, double *operands, size_t choices, size_t count)
{
    for (size_t i = 0; i < count; i++)
        operands[i] = choose(rng, operands + i, operands + choices * count + i, choices, count);
}
