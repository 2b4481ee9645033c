#include "core/chebyshev.h"

#include "core/numeric.h"

enum { TERMS = SIM_CHEBYSHEV_TERMS, DEGREE = SIM_CHEBYSHEV_NODES - 1 };

/* T_k(cos a) = cos(k a). */
void sim_chebyshev_basis_init(sim_chebyshev_basis *basis)
{
    for (int j = 0; j < TERMS; j++) {
        for (int k = 0; k < TERMS; k++)
            basis->polynomial[j][k] = cos(SIM_PI * k * (j + 0.5) / TERMS);
        basis->root[j] = basis->polynomial[j][1];
    }
}

/* The polynomials are orthogonal over the roots, so each coefficient is an inner product. */
sim_chebyshev_series sim_chebyshev_fit(const sim_chebyshev_basis *basis,
                                       const double values[static SIM_CHEBYSHEV_TERMS])
{
    sim_chebyshev_series series = {0};
    for (int j = 0; j < TERMS; j++)
        for (int k = 0; k < TERMS; k++)
            series.coefficient[k] += values[j] * basis->polynomial[j][k] * (k ? 2 : 1) / TERMS;
    return series;
}

static long double halved_at_ends(int index)
{
    return index == 0 || index == DEGREE ? 0.5L : 1;
}

/* With x = (1 - cos a) / 2 the polynomial is a cosine series in a, and the integral of cos(n a)
 * over x is that of cos(n a) sin(a) / 2. `cosine` holds cos(pi i / DEGREE) for a full turn. */
static long double integral_of_term(const long double *cosine, int n, int node)
{
    long double sum = (1 - cosine[(n + 1) * node % (2 * DEGREE)]) / (n + 1);
    if (n != 1)
        sum -= (1 - cosine[(n - 1 + 2 * DEGREE) * node % (2 * DEGREE)]) / (n - 1);
    return sum / 4;
}

void sim_chebyshev_init(sim_chebyshev *rule)
{
    long double cosine[2 * DEGREE];
    for (int i = 0; i < 2 * DEGREE; i++)
        cosine[i] = cosl(M_PIl * i / DEGREE);
    *rule = (sim_chebyshev){0};
    for (int i = 0; i < SIM_CHEBYSHEV_NODES; i++) {
        rule->node[i] = (double)((1 - cosine[i]) / 2);
        for (int n = 0; n < SIM_CHEBYSHEV_NODES; n++) {
            const long double term =
                halved_at_ends(n) * integral_of_term(cosine, n, i) * 2 / DEGREE;
            for (int j = 0; j < SIM_CHEBYSHEV_NODES; j++)
                rule->weight[i][j] += term * halved_at_ends(j) * cosine[n * j % (2 * DEGREE)];
        }
    }
}

sim_node_values sim_chebyshev_integrate(const sim_chebyshev *rule, const sim_node_values *values,
                                        bool backwards)
{
    sim_node_values result;
    for (int i = 0; i < SIM_CHEBYSHEV_NODES; i++) {
        long double sum = 0;
        for (int j = 0; j < SIM_CHEBYSHEV_NODES; j++)
            sum += rule->weight[i][j] * values->at[backwards ? DEGREE - j : j];
        result.at[backwards ? DEGREE - i : i] = sum;
    }
    return result;
}

/* The barycentric formula. */
long double sim_chebyshev_interpolate(const sim_chebyshev *rule, const sim_node_values *values,
                                      double x)
{
    long double sum = 0, total = 0;
    for (int j = 0; j < SIM_CHEBYSHEV_NODES; j++) {
        if (x == rule->node[j])
            return values->at[j];
        const long double weight = (j % 2 ? -1 : 1) * halved_at_ends(j) / (x - rule->node[j]);
        sum += weight * values->at[j];
        total += weight;
    }
    return sum / total;
}
