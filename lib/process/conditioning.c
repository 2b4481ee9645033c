#include "process/conditioning.h"

#include "random/variates.h"

bool sim_condition_suits(const sim_condition *condition, const sim_window *window, sim_error *err)
{
    return !condition->region || condition->region->dim == window->dim ||
           sim_fail(err, "`w-cond` has %zu dimensions, and the window %zu", condition->region->dim,
                    window->dim);
}

double sim_condition_extent(const sim_condition *condition, const sim_window *window)
{
    const sim_window *region = condition->region ? condition->region : window;
    double common = 1;
    for (size_t axis = 0; axis < window->dim; axis++)
        common *= sim_max(sim_min(region->hi[axis], window->hi[axis]) -
                              sim_max(region->lo[axis], window->lo[axis]),
                          0);
    return sim_min(common, sim_min(region->area, window->area));
}

size_t sim_condition_test(const sim_condition *condition, sim_rows rows, bool *inside)
{
    if (condition->region)
        return rows.count - sim_window_test(condition->region, rows, inside);
    memset(inside, true, rows.count);
    return rows.count;
}

/* The log of the binomial probability, less what does not depend on `found`. It is written with
 * Poisson probabilities, which do not cancel when the counts are large. */
static double log_weight(double count, double found, double p)
{
    return sim_poisson_log_mass(found - count, count / p * (1 - p)) -
           sim_poisson_log_mass(found, count / p);
}

double sim_condition_acceptance(const sim_condition *condition, double found, double p)
{
    const double count = condition->count;
    if (found < count)
        return 0;
    if (count == 0)
        return pow(1 - p, found);
    return exp(log_weight(count, found, p) - log_weight(count, floor(count / p), p));
}

size_t sim_condition_max_trials(const sim_condition *condition, double effort)
{
    return (size_t)(condition->giveup > 0 ? condition->giveup : sim_max(2e8 / (effort + 50), 1000));
}

void sim_condition_report(size_t trials, size_t max_trials, sim_error *err)
{
    if (trials % (max_trials / 100 + 1) == 0)
        sim_progress(err, "%zu of at most %zu trials for the fixed count", trials, max_trials);
}

bool sim_condition_give_up(const sim_condition *condition, size_t trials, double mean,
                           sim_error *err)
{
    return sim_fail(err,
                    "`n-cond` %.0f was not reached in %zu trial%s: the model puts about %.4g "
                    "points in %s; change the model, or raise `giveup`",
                    condition->count, trials, trials == 1 ? "" : "s", mean,
                    condition->region ? "`w-cond`" : "the window");
}

bool sim_condition_refuse(const sim_condition *condition, const char *roughly, double mean,
                          sim_error *err)
{
    return sim_fail(err,
                    "`n-cond` %.0f is out of reach: the model puts %s %.4g points in %s on "
                    "average; change the model",
                    condition->count, roughly, mean, condition->region ? "`w-cond`" : "the window");
}

void sim_condition_expect(const sim_condition *condition, sim_model *model)
{
    model->fixed_count = condition->count > model->expected;
    model->expected = sim_max(condition->count, model->expected);
}
