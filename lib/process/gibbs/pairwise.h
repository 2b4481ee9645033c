/* A pair interaction: each pair of points at distance d multiplies the density by e(d). */
#ifndef SIM_PROCESS_GIBBS_PAIRWISE_H
#define SIM_PROCESS_GIBBS_PAIRWISE_H

typedef struct sim_pairwise sim_pairwise;
struct sim_pairwise {
    double reach;                                               /* e(d) = 1 from here on */
    double (*factor)(const sim_pairwise *pair, double squared); /* e, for d < reach */
    double gamma;
};

/* e(d) = gamma for d < r. */
sim_pairwise sim_strauss(double gamma, double r);

#endif
