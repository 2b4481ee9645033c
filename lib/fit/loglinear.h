/* The likelihood that Poisson and Gibbs models share. With statistics z, of which the first is 1,
 * it is the sum of beta.z over the data, less the sum of weight * exp(beta.z) over the nodes of a
 * quadrature. It is concave, and is maximised by Newton's method. */
#ifndef SIM_FIT_LOGLINEAR_H
#define SIM_FIT_LOGLINEAR_H

#include "core/block.h"
#include "core/buffer.h"

enum { SIM_MAX_COEFFICIENTS = 64 };

/* The columns of a block of nodes, or of data, whose weights are unused. */
enum { SIM_NODE_X, SIM_NODE_Y, SIM_NODE_WEIGHT, SIM_NODE_STATISTICS };

typedef struct {
    double at[SIM_MAX_COEFFICIENTS][SIM_MAX_COEFFICIENTS];
} sim_square_matrix;

/* A quadrature with its statistics. Once standardised, the nodes hold orthonormal statistics q,
 * where z = q R. So a square of UTM coordinates fits as well as any other term. */
typedef struct {
    sim_block nodes;
    size_t width;                            /* the number of statistics */
    const char *names[SIM_MAX_COEFFICIENTS]; /* borrowed, for messages */
    sim_square_matrix r;                     /* upper triangular */
} sim_design;

/* The sum of the weights. */
double sim_design_area(const sim_design *design);
/* Fails, and names the statistic, if one is a linear combination of those before it. */
bool sim_design_standardise(sim_design *design, sim_error *err);
/* Turns statistics z into q, in place. */
void sim_to_standard(const sim_design *design, double *z);

typedef struct {
    double coefficient[SIM_MAX_COEFFICIENTS]; /* of z */
    double standard[SIM_MAX_COEFFICIENTS];    /* of q */
    double log_likelihood;
    sim_square_matrix inverse_information; /* for q */
    bool converged;
    size_t runaway; /* if not: the statistic whose coefficient was moving most */
} sim_loglinear;

/* There must be some data. Their statistics are z. */
void sim_loglinear_fit(const sim_design *design, const sim_block *data, sim_loglinear *fit);
/* exp(beta.z) at a node. */
double sim_loglinear_at(const sim_design *design, const sim_loglinear *fit, size_t node);
/* The standard error of coefficient j of z, or of its sum with the intercept, from I^-1 (I + E)
 * I^-1. I is the information, and E is the variance of the score in excess of it, for q; or NULL if
 * there is none. */
double sim_loglinear_error(const sim_design *design, const sim_loglinear *fit,
                           const sim_square_matrix *excess, size_t j, bool with_intercept);

/* Starts a clause in a list of the reasons why a fit is unsound, and returns the list. */
static inline sim_buffer *sim_next_doubt(sim_buffer *doubts)
{
    sim_buffer_put(doubts, doubts->size > 0 ? "; " : "");
    return doubts;
}

/* Adds to that list if the fit did not converge. */
void sim_loglinear_doubt(const sim_design *design, const sim_loglinear *fit, sim_buffer *doubts);

#endif
