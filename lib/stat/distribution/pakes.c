/* The Pakes distribution: that of X = U^(1/zeta) (1 + X), with U uniform. Its density satisfies
 *
 *     x f(x) = zeta (F(x) - F(x - 1)),  with F(x) proportional to x^zeta up to 1.
 *
 * It is tabulated one unit at a time. On [k, k + 1], let R(x) be the mass from x - 1 to k, which is
 * known, and G(x) the mass from k to x. Then x G' = zeta (R + G), so from any a in the unit
 *
 *     G(x) = (x / a)^zeta (G(a) + zeta Integral from a to x of R(t) (a / t)^zeta dt / t).
 *
 * Nothing is subtracted, so the far tails keep their digits. Every unit is cut into the same
 * panels, which crowd towards its start, where f has a singularity like (x - k)^(zeta + k - 1). The
 * table is scaled to a total of 1 at the end; until then it needs the range of a long double. */
#include "core/chebyshev.h"
#include "random/variates.h"
#include "stat/distribution/distribution.h"

enum { EVEN_PANELS = 16, HALVINGS = 48, MOST_PANELS = EVEN_PANELS + HALVINGS };

#define MOST_ZETA 1e7
#define EULER 0.57721566490153286
/* The logarithm of a probability far below any double. */
#define NEGLIGIBLE (-800)

typedef struct {
    sim_node_values density;
    long double mass, below, above; /* in the panel, and on either side of it */
} panel;

typedef struct {
    sim_distribution distribution;
    double zeta;

    sim_chebyshev rule;
    size_t cuts;                 /* panels in a unit */
    double cut[MOST_PANELS + 1]; /* their ends, from 0 to 1 */
    double start;                /* of the table, below which the mass is 1 before scaling */
    SIM_VECTOR(panel) panels;
    long double total;
} pakes;

static void choose_cuts(pakes *self)
{
    const int even = self->zeta < 1000 ? EVEN_PANELS : 1;
    for (int power = self->zeta < 20 ? HALVINGS : 0; power > 0; power--)
        self->cut[++self->cuts] = ldexp(1.0 / even, -power);
    for (int i = 1; i <= even; i++)
        self->cut[++self->cuts] = (double)i / even;
}

/* F(x) is at most C x^zeta, and at most exp(-(zeta - x)^2 / zeta). The table may start wherever
 * that is negligible, with any positive values, since the recurrence soon forgets them. */
static double choose_start(double zeta)
{
    int sign;
    const double power = exp((NEGLIGIBLE + lgamma_r(1 + zeta, &sign)) / zeta + EULER);
    return floor(sim_max(1, sim_max(power, zeta - sqrt(-NEGLIGIBLE * zeta))));
}

static double width(const pakes *self, size_t p)
{
    return self->cut[p + 1] - self->cut[p];
}

/* Fills in panel p of the unit from k, and advances G across it. */
static void solve_panel(const pakes *self, double k, size_t p, const sim_node_values *r,
                        long double *g, panel *out)
{
    const double a = k + self->cut[p];
    sim_node_values x, growth, integrand;
    for (int i = 0; i < SIM_CHEBYSHEV_NODES; i++) {
        const double offset = width(self, p) * self->rule.node[i];
        x.at[i] = (long double)a + offset;
        growth.at[i] = exp(self->zeta * log1p(offset / a));
        integrand.at[i] = self->zeta * r->at[i] / (growth.at[i] * x.at[i]);
    }
    const sim_node_values integral = sim_chebyshev_integrate(&self->rule, &integrand, false);
    const long double at_start = *g;
    for (int i = 0; i < SIM_CHEBYSHEV_NODES; i++) {
        *g = growth.at[i] * (at_start + width(self, p) * integral.at[i]);
        out->density.at[i] = self->zeta * (r->at[i] + *g) / x.at[i];
    }
}

/* Adds the unit from k, and replaces its R with the next unit's. Returns its mass. */
static long double solve_unit(pakes *self, double k, sim_node_values *r)
{
    panel *unit = self->panels.at + self->panels.size;
    self->panels.size += self->cuts;
    long double g = 0, beyond = 0;
    for (size_t p = 0; p < self->cuts; p++)
        solve_panel(self, k, p, &r[p], &g, &unit[p]);
    for (size_t p = self->cuts; p-- > 0;) {
        const sim_node_values rest = sim_chebyshev_integrate(&self->rule, &unit[p].density, true);
        for (int i = 0; i < SIM_CHEBYSHEV_NODES; i++)
            r[p].at[i] = beyond + width(self, p) * rest.at[i];
        unit[p].mass = width(self, p) * rest.at[0];
        beyond += unit[p].mass;
    }
    return beyond;
}

static void accumulate(pakes *self)
{
    long double below = 1, above = 0;
    for (size_t i = 0, j = self->panels.size; j-- > 0; i++) {
        self->panels.at[i].below = below;
        below += self->panels.at[i].mass;
        self->panels.at[j].above = above;
        above += self->panels.at[j].mass;
    }
    self->total = below;
}

static bool prepare(sim_distribution *distribution, sim_error *err)
{
    pakes *self = (pakes *)distribution;
    if (self->zeta == 0)
        return true;
    sim_chebyshev_init(&self->rule);
    choose_cuts(self);
    self->start = choose_start(self->zeta);
    sim_node_values r[MOST_PANELS] = {0};
    for (size_t p = 0; p < self->cuts; p++)
        for (int i = 0; i < SIM_CHEBYSHEV_NODES; i++)
            r[p].at[i] =
                -expm1(self->zeta * log(self->cut[p] + width(self, p) * self->rule.node[i]));
    long double mass = 1, total = 1;
    for (size_t unit = 0; mass > total * expl(NEGLIGIBLE); unit++) {
        if (!SIM_RESERVE(self->panels, self->panels.size + self->cuts, err))
            return false;
        mass = solve_unit(self, self->start + (double)unit, r);
        total += mass;
    }
    accumulate(self);
    return true;
}

/* A place in the table. */
typedef struct {
    const panel *panel; /* NULL beyond its end */
    double share, width;
} place;

static place find(const pakes *self, double x)
{
    const double first = (floor(x) - self->start) * (double)self->cuts, offset = x - floor(x);
    if (first >= (double)self->panels.size)
        return (place){0};
    size_t p = self->cuts - 1;
    while (self->cut[p] > offset)
        p--;
    return (place){&self->panels.at[(size_t)first + p], (offset - self->cut[p]) / width(self, p),
                   width(self, p)};
}

static double scaled(const pakes *self, long double value)
{
    return sim_max((double)(value / self->total), 0);
}

static double density(const sim_distribution *distribution, double x, sim_error *err)
{
    (void)err;
    const pakes *self = (const pakes *)distribution;
    if (self->zeta == 0)
        return INFINITY;
    if (x < self->start)
        return self->start > 1 ? 0 : scaled(self, self->zeta * powl(x, self->zeta - 1.0L));
    const place at = find(self, x);
    return at.panel
               ? scaled(self, sim_chebyshev_interpolate(&self->rule, &at.panel->density, at.share))
               : 0;
}

static double tail(const sim_distribution *distribution, double x, bool upper, sim_error *err)
{
    (void)err;
    const pakes *self = (const pakes *)distribution;
    if (x < self->start && self->start > 1)
        return upper;
    if (x < 1) {
        const long double power = self->zeta * logl(x);
        const panel *first = self->panels.at;
        return scaled(self, upper ? first->mass + first->above - expm1l(power) : expl(power));
    }
    const place at = find(self, x);
    if (!at.panel)
        return !upper;
    const sim_node_values part = sim_chebyshev_integrate(&self->rule, &at.panel->density, upper);
    return scaled(self, (upper ? at.panel->above : at.panel->below) +
                            at.width * sim_chebyshev_interpolate(&self->rule, &part, at.share));
}

/* X is the sum of exp(-T / zeta) over the arrival times T of a unit-rate process. What follows a
 * term is that term times a copy of X, and is replaced by its mean once its spread is round-off. */
static double draw(const sim_distribution *distribution, sim_rng *rng, sim_error *err)
{
    (void)err;
    const double zeta = ((const pakes *)distribution)->zeta, spread = 1 + sqrt(zeta);
    double sum = 0, term = 1;
    do {
        term *= exp(-sim_exponential(rng) / zeta);
        sum += term;
    } while (term * spread > 0x1p-53 * sum);
    return sum + term * zeta;
}

static void destroy(sim_distribution *distribution)
{
    free(((pakes *)distribution)->panels.at);
}

sim_distribution *sim_pakes_distribution(double zeta, sim_error *err)
{
    if (zeta > MOST_ZETA) {
        sim_misuse(err, "zeta is %g, but can be at most %g", zeta, MOST_ZETA);
        return NULL;
    }
    pakes *self = SIM_NEW(pakes, 1, err);
    if (!self)
        return NULL;
    self->zeta = fabs(zeta);
    self->distribution = (sim_distribution){
        .most = zeta > 0 ? INFINITY : 0,
        .typical = zeta,
        .density = density,
        .tail = tail,
        .draw = draw,
        .prepare = prepare,
        .destroy = destroy,
    };
    return &self->distribution;
}
