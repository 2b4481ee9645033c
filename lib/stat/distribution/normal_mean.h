/* The mean of a function of a normal variable. */
#ifndef SIM_STAT_DISTRIBUTION_NORMAL_MEAN_H
#define SIM_STAT_DISTRIBUTION_NORMAL_MEAN_H

#include "core/chebyshev.h"
#include "field/field.h"

enum { SIM_MAX_HERMITE_ORDER = 200 };

/* A quadrature rule for the normal distribution. Any number of threads may use it. */
typedef struct {
    double mu, sd;
    size_t order; /* of a Gauss-Hermite rule; 0 means adaptive integration to full accuracy */
    double node[SIM_MAX_HERMITE_ORDER], weight[SIM_MAX_HERMITE_ORDER];
    sim_chebyshev panel;
} sim_normal_rule;

bool sim_normal_rule_init(sim_normal_rule *rule, double mu, double sd, size_t order,
                          sim_error *err);

/* A field, both of whose columns are the variable, and optionally a function of that. It may be
 * embedded first in a struct with that function's parameters. */
typedef struct sim_integrand sim_integrand;
struct sim_integrand {
    const sim_field *field;
    /* Replaces the field's values at some rising nodes. Returns whether they may have stepped over
     * a narrow peak. */
    bool (*transform)(const sim_integrand *self, double *values, size_t count);
};

/* The mean of the integrand under the rule's normal distribution, or NaN if it fails. */
double sim_normal_mean(const sim_normal_rule *rule, const sim_integrand *integrand, sim_error *err);

#endif
