/* The parameters of ppdist's distributions, and what is made from them. */
#ifndef SIM_CLI_DISTRIBUTION_H
#define SIM_CLI_DISTRIBUTION_H

#include "cli/session.h"
#include "stat/distribution/distribution.h"

extern const cli_option cli_distribution_options[];

typedef struct {
    sim_distribution *distribution;
    sim_field *invlink;
    bool by_quantile; /* its draws are to be quantiles of uniform values */
} cli_distribution;

/* It starts as {0}, and is freed even if this fails. */
bool cli_distribution_named(const cli_session *session, const char *name, cli_distribution *out,
                            sim_error *err);
void cli_distribution_free(cli_distribution *distribution);

/* Fails if a parameter was given that the thing of this name does not have. */
bool cli_check_parameters(const cli_session *session, const char *name, sim_error *err);

/* The mean of an expression in a normal x, as the parameters of gauss-hermite have it. NaN if it
 * fails. */
double cli_normal_mean(const cli_session *session, const char *text, sim_error *err);

#endif
