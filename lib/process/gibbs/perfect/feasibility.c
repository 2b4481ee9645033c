/* The coupling ends when its upper and lower processes meet. Take a connected region where the
 * dominating process has N points, each with b ancestors that matter. In the mean field the two
 * intensities solve U = beta exp(-b L / beta) and L = beta exp(-b U / beta), and they stay apart if
 * b > e. They then meet only by a large deviation, after a time that is exponential in N.
 *
 * We put the exponent at N (1 - CRITICAL / b)^2. That is not a theorem but a low estimate, from
 * runs of hard and soft cores in squares, strips and cubes of 0.5 to 16 reaches. Each ran out of
 * memory before the exponent reached two thirds of the log of the points that the memory held. */
#include "process/gibbs/perfect/feasibility.h"

#include "geom/ball.h"
#include "random/variates.h"

#define CRITICAL 3.3
#define MARGIN 3 /* on the exponent */

enum {
    SITES = 4,    /* where regions are tried */
    NODES = 1024, /* of the quadrature in a region */
    MOST_TRIES = 8 * NODES,
    LEAST_NODES = 100, /* fewer effective nodes than this are too few to judge by */
};

typedef struct {
    double at[SIM_PERFECT_AXES], weight; /* the weights add up to N */
} node;

double sim_branching_number(const sim_pair *pair, double beta, size_t dim)
{
    enum { SHELLS = 64 }; /* of equal volume */
    double sum = 0;
    for (int shell = 0; pair->reach > 0 && shell < SHELLS; shell++) {
        const double share = (shell + 0.5) / SHELLS;
        sum += 1 - exp(sim_pair_log(pair, sim_square(pair->reach) *
                                              (dim == 2 ? share : cbrt(share * share))));
    }
    return beta * sim_ball_volume(dim, pair->reach) * sum / SHELLS;
}

/* Scatters nodes over a cube about the site, moved and cut to fit the domain's bounding box.
 * Returns the number that fall where points can be born. */
static size_t scatter(const sim_dominating_plan *plan, const double *site, double side,
                      sim_rng *rng, node *nodes)
{
    const sim_window *domain = plan->domain;
    double lo[SIM_PERFECT_AXES], hi[SIM_PERFECT_AXES], volume = 1;
    for (size_t axis = 0; axis < plan->dim; axis++) {
        lo[axis] = site[axis] - side / 2;
        if (domain)
            lo[axis] = sim_max(sim_min(lo[axis], domain->hi[axis] - side), domain->lo[axis]);
        hi[axis] = sim_min(lo[axis] + side, domain ? domain->hi[axis] : (double)INFINITY);
        volume *= hi[axis] - lo[axis];
    }
    size_t count = 0, tries = 0;
    for (; count < NODES && tries < MOST_TRIES; tries++) {
        node *next = &nodes[count];
        *next = (node){0};
        for (size_t axis = 0; axis < plan->dim; axis++)
            next->at[axis] = sim_uniform_in(rng, lo[axis], hi[axis]);
        if (!domain || sim_window_contains(domain, next->at[0], next->at[1]))
            next->weight = sim_field_at(plan->beta->intensity.field, next->at, plan->dim, NULL);
        count += next->weight > 0 && next->weight <= plan->beta->peak;
    }
    for (size_t i = 0; i < count; i++)
        nodes[i].weight *= volume / (double)tries;
    return count;
}

/* The exponent for the nodes that are linked to the first by steps within reach. They are found
 * breadth first, and gather at the front. */
static double exponent_of(const sim_pair *pair, node *nodes, size_t count)
{
    double mass = 0, squares = 0, pairs = 0;
    for (size_t i = 0, linked = count > 0; i < linked; i++) {
        mass += nodes[i].weight;
        squares += sim_square(nodes[i].weight);
        for (size_t j = i + 1; j < count; j++) {
            const node other = nodes[j];
            double squared = 0;
            for (size_t axis = 0; axis < SIM_PERFECT_AXES; axis++)
                squared += sim_square(other.at[axis] - nodes[i].at[axis]);
            if (!sim_pair_acts(pair, squared))
                continue;
            pairs += nodes[i].weight * other.weight * (1 - exp(sim_pair_log(pair, squared)));
            if (j >= linked) {
                nodes[j] = nodes[linked];
                nodes[linked++] = other;
            }
        }
    }
    const double branching = 2 * pairs / mass;
    return sim_square(mass) > LEAST_NODES * squares && branching > CRITICAL
               ? mass * sim_square(1 - CRITICAL / branching)
               : 0;
}

/* The greatest exponent among regions about a site. In wider ones the nodes would not link up. */
static double exponent_near(const sim_dominating_plan *plan, const sim_pair *pair,
                            const double *site, sim_rng *rng)
{
    node nodes[NODES];
    double most = 0;
    for (int reaches = plan->dim == 2 ? 16 : 8; reaches > 0; reaches /= 4)
        most = sim_max(
            exponent_of(pair, nodes, scatter(plan, site, reaches * pair->reach, rng, nodes)), most);
    return most;
}

bool sim_check_feasible(const sim_dominating_plan *plan, const sim_pair *pair,
                        const sim_window *window, sim_error *err)
{
    const double limit = log(plan->memory / (double)sim_dominating_point_size(plan->dim)) + MARGIN;
    if (sim_branching_number(pair, plan->beta->peak, plan->dim) <= CRITICAL ||
        (plan->domain && plan->beta->mass <= limit))
        return true;
    sim_rng rng = sim_stream(sim_key_root(0, "feasibility"));
    sim_block sites = {0};
    bool ok = sim_block_reset(&sites, plan->dim, err) &&
              (plan->beta->uniform
                   ? sim_window_sample(window, &rng, SITES, &sites, err)
                   : sim_majorant_attempt(plan->beta, &rng, SITES, MOST_TRIES, &sites, err));
    if (ok)
        sim_window_clip(window, &sites, 0);
    for (size_t i = 0; ok && i < sites.rows; i++) {
        const double site[] = {sites.column[0][i], sites.column[1][i],
                               sites.column[plan->dim - 1][i]};
        ok = exponent_near(plan, pair, site, &rng) <= limit ||
             sim_fail(err, "the model is too dense for perfect simulation, which would not end");
    }
    sim_block_free(&sites);
    return ok;
}
