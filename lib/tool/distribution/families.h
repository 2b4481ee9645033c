/* The parameters of ppdist's distributions, and what is made from them. */
#ifndef SIM_TOOL_DISTRIBUTION_FAMILIES_H
#define SIM_TOOL_DISTRIBUTION_FAMILIES_H

#include "stat/distribution/distribution.h"
#include "tool/call.h"

typedef struct {
    double k, dim, zeta, nmax, mu, sd, order, ghorder;
    sim_number_list lambda, minimum;
    enum { SIM_HARDING, SIM_TRANSFORM } method; /* the second draws quantiles of uniform values */
    const char *invlink;
    bool adaptive;
} sim_family_values;

extern const sim_param sim_family_params[];

typedef struct {
    SIM_VECTOR(sim_distribution *) cycle; /* successive values take these by turns */
    sim_field *invlink;
} sim_named_distribution;

static inline sim_distribution *sim_distribution_for(const sim_named_distribution *self,
                                                     uint64_t index)
{
    return self->cycle.at[self->cycle.size > 1 ? index % self->cycle.size : 0];
}

/* `out` starts as {0}, and is freed even if this fails. */
bool sim_distribution_named(const sim_family_values *given, const sim_call *call, const char *name,
                            sim_named_distribution *out, sim_error *err);
void sim_named_distribution_free(sim_named_distribution *distribution);

/* Fails if a parameter was given that the distribution or function of this name does not have. */
bool sim_check_family_params(const sim_call *call, const char *name, sim_error *err);

/* The mean of an expression in a normal x, as the parameters of gauss-hermite have it. NaN if it
 * fails. */
double sim_gauss_hermite(const sim_family_values *given, const sim_call *call, const char *text,
                         sim_error *err);

#endif
