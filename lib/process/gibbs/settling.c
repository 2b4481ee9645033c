#include "process/gibbs/settling.h"

enum { READINGS = 512, LEAST_CENSUSES = 24, POINTS_PER_CELL = 4 };

/* In standard deviations: a drift that is plain in the second half of a run, or one that is clear
 * in the last three quarters and lasts into that half. A settled chain scores far below 1. */
#define PLAIN_DRIFT 4.5
#define CLEAR_DRIFT 3
#define LASTING_DRIFT 0.5

/* The share of its sill that the variogram must reach at a lag of an eighth of the run. */
#define NEAR_SILL 0.9

sim_drift sim_drift_over(uint64_t steps, uint64_t end)
{
    const uint64_t stride = steps / READINGS + 1, span = steps - steps / 4;
    return (sim_drift){end - span / stride * stride, stride, end - steps / 2};
}

void sim_drift_read(sim_drift *drift, double count)
{
    for (size_t k = 0; k < (drift->next < drift->middle ? 1 : 2); k++) {
        if (drift->since[k].begun)
            drift->since[k].squares += sim_square(count - drift->last);
        else
            drift->since[k].first = count;
        drift->since[k].begun = true;
    }
    drift->last = count;
    drift->next += drift->stride;
}

/* The net change in the count, in standard deviations. A reversible chain in equilibrium has no
 * more variance in that than the sum of the squares of its changes between readings. */
static double drift_score(const sim_drift *drift, size_t k, bool attracts)
{
    const double first = drift->since[k].first, change = drift->last - first;
    const double cap = attracts ? INFINITY : 2 * sim_max(first, drift->last);
    return change == 0 ? 0 : change / sqrt(sim_min(drift->since[k].squares, cap));
}

const char *sim_drift_verdict(const sim_drift *drift, bool attracts)
{
    const double whole = drift_score(drift, 0, attracts), late = drift_score(drift, 1, attracts);
    const bool lasting =
        fabs(whole) > CLEAR_DRIFT && fabs(late) > LASTING_DRIFT && whole * late > 0;
    return !lasting && fabs(late) <= PLAIN_DRIFT ? NULL : late > 0 ? "rising" : "falling";
}

/* Large cells show the slowest changes best, and many cells measure them best. */
sim_settling *sim_settling_new(const sim_window *domain, double radius, double count,
                               uint64_t stride, sim_error *err)
{
    sim_settling *settling = SIM_NEW(sim_settling, 1, err);
    if (!settling)
        return NULL;
    const double cells = sim_clamp(count / POINTS_PER_CELL, 1, SIM_CENSUS_BINS);
    settling->density = 1 / sim_max(2 * radius, pow(domain->area / cells, 1 / (double)domain->dim));
    settling->domain = domain;
    settling->next = settling->stride = stride;
    return settling;
}

void sim_settling_count(sim_settling *settling, const double *at, size_t type)
{
    uint64_t cell = type;
    for (size_t axis = 0; axis < settling->domain->dim; axis++)
        cell = cell * 1000003 +
               (uint64_t)sim_floor((at[axis] - settling->domain->lo[axis]) * settling->density);
    settling->counts[settling->size][sim_mix(cell) % SIM_CENSUS_BINS]++;
}

/* When the table is full, every other census is dropped, so that it always spans the whole run. */
void sim_settling_advance(sim_settling *settling)
{
    if (++settling->size == SIM_CENSUSES) {
        settling->size /= 2;
        settling->stride *= 2;
        for (size_t i = 0; i < settling->size; i++)
            memcpy(settling->counts[i], settling->counts[2 * i + 1], sizeof *settling->counts);
        memset(settling->counts[settling->size], 0, sizeof settling->counts / 2);
    }
    settling->next += settling->stride;
}

/* The mean squared change in the bins' counts over a lag, from census `first` on. */
static double variogram(const sim_settling *settling, size_t first, size_t lag)
{
    double sum = 0;
    for (size_t i = first; i + lag < settling->size; i++)
        for (size_t bin = 0; bin < SIM_CENSUS_BINS; bin++)
            sum += sim_square((double)settling->counts[i + lag][bin] - settling->counts[i][bin]);
    return sum / (double)(settling->size - first - lag);
}

/* The standard deviation is estimated from the changes over an eighth of the run. */
double sim_settling_rise(const sim_settling *settling)
{
    if (settling->size < LEAST_CENSUSES)
        return 0;
    const size_t first = settling->size / 3, lag = settling->size / 8;
    const size_t size = settling->size - first, half = size / 2;
    double totals[SIM_CENSUSES] = {0}, rise = 0, variance = 0;
    for (size_t i = 0; i < size; i++)
        for (size_t bin = 0; bin < SIM_CENSUS_BINS; bin++)
            totals[i] += settling->counts[first + i][bin];
    for (size_t i = 0; i < half; i++)
        rise += (totals[size - 1 - i] - totals[i]) / (double)half;
    for (size_t i = lag; i < size; i++)
        variance += sim_square(totals[i] - totals[i - lag]) / (double)(2 * (size - lag));
    return rise == 0 ? 0 : rise / sqrt(variance);
}

/* With a relaxation time tau, the variogram at lag t is 1 - exp(-t / tau) of its sill. So 0.9 at an
 * eighth of the run means a run of 18 tau. The first third is left out, as the burn-in. */
bool sim_has_settled(const sim_settling *settling)
{
    const size_t first = settling->size / 3, lag = settling->size / 8;
    return settling->size >= LEAST_CENSUSES && fabs(sim_settling_rise(settling)) <= 1 &&
           variogram(settling, first, lag) >= NEAR_SILL * variogram(settling, first, 3 * lag);
}
