/* The pairwise interactions, each as its pair function e(d). A function finds its parameters in
 * pair->value, in the order of its row of sim_pairwise_cifs. */
#include "process/gibbs/interaction/interaction.h"

static double or_else(double value, double fallback)
{
    return isnan(value) ? fallback : value;
}

static bool poisson(sim_pair *pair, sim_error *err)
{
    (void)pair, (void)err;
    return true;
}

static bool hard_core(sim_pair *pair, sim_error *err)
{
    (void)err;
    pair->core = or_else(pair->value[0], 0);
    return true;
}

/* e = gamma for d < r (Strauss 1975; Kelly and Ripley 1976). */
static bool strauss(sim_pair *pair, sim_error *err)
{
    (void)err;
    pair->level = log(or_else(pair->value[0], 1));
    pair->reach = or_else(pair->value[1], 0);
    return true;
}

static bool core_within_reach(const sim_pair *pair, const char *core, const char *reach,
                              sim_error *err)
{
    return pair->core <= pair->reach ||
           sim_misuse(err, "%s is %g, but cannot exceed %s, which is %g", core, pair->core, reach,
                      pair->reach);
}

static bool strauss_hard(sim_pair *pair, sim_error *err)
{
    pair->core = pair->value[2];
    return strauss(pair, err) && core_within_reach(pair, "hc", "r", err);
}

static bool strauss_hard_by_type(sim_pair *pair, sim_error *err)
{
    pair->core = or_else(pair->value[2], 0);
    return strauss(pair, err) &&
           (pair->reach == 0 || core_within_reach(pair, "hradii", "iradii", err));
}

/* e = sin^2(pi d / 2 rho) (Diggle, Gates and Stibbard 1987). */
static double dgs_curve(const sim_pair *pair, double squared)
{
    return 2 * log(sin(SIM_PI / 2 * sqrt(squared) / pair->reach));
}

static bool dgs(sim_pair *pair, sim_error *err)
{
    (void)err;
    pair->reach = pair->value[0];
    pair->curve = dgs_curve;
    return true;
}

/* e = ((d - delta) / (rho - delta))^kappa (Diggle and Gratton 1984). */
static double diggle_gratton_curve(const sim_pair *pair, double squared)
{
    const double share = (sqrt(squared) - pair->core) / (pair->reach - pair->core);
    return pair->value[0] * log(sim_clamp(share, 0, 1));
}

static bool diggle_gratton(sim_pair *pair, sim_error *err)
{
    pair->core = pair->value[1];
    pair->reach = pair->value[2];
    pair->curve = pair->value[0] > 0 ? diggle_gratton_curve : NULL;
    return core_within_reach(pair, "delta", "rho", err);
}

/* log e = a exp(-kappa d) (Fiksel 1984). */
static double fiksel_curve(const sim_pair *pair, double squared)
{
    return pair->value[3] * exp(-pair->value[2] * sqrt(squared));
}

static bool fiksel(sim_pair *pair, sim_error *err)
{
    pair->reach = pair->value[0];
    pair->core = pair->value[1];
    pair->curve = pair->value[3] != 0 ? fiksel_curve : NULL;
    pair->attracts = pair->value[3] > 0;
    return core_within_reach(pair, "hc", "r", err);
}

/* e = gamma^A, where A is the share of a disc of radius r that is covered by another at distance d
 * (Penttinen 1984). `level` is log gamma. */
static double penttinen_curve(const sim_pair *pair, double squared)
{
    const double t = sim_min(sqrt(squared) / pair->reach, 1);
    return pair->level * (2 / SIM_PI) * sim_max(acos(t) - t * sqrt(1 - t * t), 0);
}

/* The same, where A is the share of a ball. */
static double penttinen_ball_curve(const sim_pair *pair, double squared)
{
    const double t = sim_min(sqrt(squared) / pair->reach, 1);
    return pair->level * sim_square(1 - t) * (1 + t / 2);
}

sim_pair sim_pair_in_space(sim_pair pair)
{
    pair.curve = pair.curve == penttinen_curve ? penttinen_ball_curve : pair.curve;
    return pair;
}

static bool penttinen(sim_pair *pair, sim_error *err)
{
    (void)err;
    pair->level = log(pair->value[0]);
    pair->reach = 2 * pair->value[1];
    pair->curve = pair->level != 0 ? penttinen_curve : NULL;
    return true;
}

/* log e = -(sigma / d)^(2 / kappa) (Ogata and Tanemura 1984). */
static double soft_core_curve(const sim_pair *pair, double squared)
{
    const double base = sim_square(pair->scale) / squared;
    return pair->value[1] == 0.5 ? -base * base : -pow(base, 1 / pair->value[1]);
}

static double soft_core_range(const sim_pair *pair, double tolerance)
{
    return pair->scale * pow(tolerance, -pair->value[1] / 2);
}

static bool soft_core(sim_pair *pair, sim_error *err)
{
    const double sigma = pair->value[0], kappa = pair->value[1];
    if (sigma > 0) {
        pair->scale = sigma;
        pair->reach = INFINITY;
        pair->range = soft_core_range;
        pair->curve = soft_core_curve;
    }
    return kappa < 1 || sim_misuse(err, "kappa is %g, but must be below 1", kappa);
}

/* log e = -4 epsilon ((sigma / d)^12 - (sigma / d)^6). Its reach is the customary one, but it is
 * not cut off there. */
static double lennard_jones_curve(const sim_pair *pair, double squared)
{
    const double base = sim_square(pair->scale) / squared, sixth = base * base * base;
    return -4 * pair->value[1] * sixth * (sixth - 1);
}

static bool lennard_jones(sim_pair *pair, sim_error *err)
{
    (void)err;
    if (pair->value[0] > 0 && pair->value[1] > 0) {
        pair->scale = pair->value[0];
        pair->reach = 2.5 * pair->scale;
        pair->curve = lennard_jones_curve;
        pair->attracts = true;
    }
    return true;
}

/* e = h[i] for r[i - 1] <= d < r[i]. */
static double lookup_curve(const sim_pair *pair, double squared)
{
    const sim_numbers r = pair->lists[0], h = pair->lists[1];
    size_t first = 0;
    for (size_t count = r.size; count > 1; count -= count / 2)
        first += sim_square(r.at[first + count / 2 - 1]) <= squared ? count / 2 : 0;
    return log(h.at[first]);
}

static bool lookup(sim_pair *pair, sim_error *err)
{
    (void)err;
    const sim_numbers r = pair->lists[0], h = pair->lists[1];
    for (size_t i = 0; i < r.size && h.at[i] == 0; i++)
        pair->core = r.at[i];
    for (size_t i = 0; i < r.size; i++) {
        pair->reach = h.at[i] != 1 ? r.at[i] : pair->reach;
        pair->attracts |= h.at[i] > 1;
    }
    pair->curve = lookup_curve;
    return true;
}

const sim_cif sim_pairwise_cifs[] = {
    {"dgs", {{"rho", SIM_FROM_0}}, dgs},
    {"diggra", {{"kappa", SIM_FROM_0}, {"delta", SIM_FROM_0}, {"rho", SIM_FROM_0}}, diggle_gratton},
    {"fiksel",
     {{"r", SIM_FROM_0}, {"hc", SIM_FROM_0}, {"kappa", SIM_FINITE}, {"a", SIM_FINITE}},
     fiksel},
    {"hardcore", {{"hc", SIM_FROM_0}}, hard_core},
    {"lennard", {{"sigma", SIM_FROM_0}, {"epsilon", SIM_FROM_0}}, lennard_jones},
    {"lookup", {{"r", SIM_RISING, SIM_LIST}, {"h", SIM_FROM_0, SIM_LIST}}, lookup},
    {"multihard", {{"hradii", SIM_FROM_0, SIM_MATRIX}}, hard_core},
    {"penttinen", {{"gamma", SIM_FROM_0}, {"r", SIM_FROM_0}}, penttinen, .planar = true},
    {"poisson", {{0}}, poisson},
    {"sftcr", {{"sigma", SIM_FROM_0}, {"kappa", SIM_ABOVE_0}}, soft_core},
    {"straush", {{"gamma", SIM_FROM_0}, {"r", SIM_FROM_0}, {"hc", SIM_FROM_0}}, strauss_hard},
    {"straushm",
     {{"gamma", SIM_FROM_0, SIM_MATRIX},
      {"iradii", SIM_FROM_0, SIM_MATRIX},
      {"hradii", SIM_FROM_0, SIM_MATRIX}},
     strauss_hard_by_type},
    {"strauss", {{"gamma", SIM_FROM_0}, {"r", SIM_FROM_0}}, strauss},
    {"straussm", {{"gamma", SIM_FROM_0, SIM_MATRIX}, {"radii", SIM_FROM_0, SIM_MATRIX}}, strauss},
    {0},
};
