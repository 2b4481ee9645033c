#include "process/gibbs/expansion.h"

/* A default expansion to more than this many times the window's area is worth a warning. */
#define HUGE_EXPANSION 40

static sim_window *scaled(sim_window *window, double factor, sim_error *err)
{
    return factor == 1 ? sim_window_retain(window) : sim_window_scale(window, factor, err);
}

static sim_window *expanded_window(sim_expansion how, double usual, sim_window *window,
                                   sim_error *err)
{
    switch (how.kind) {
    case SIM_EXPAND_LENGTH:
        return scaled(window, how.amount, err);
    case SIM_EXPAND_AREA:
        return scaled(
            window, window->dim == 2 ? sqrt(how.amount) : pow(how.amount, 1 / (double)window->dim),
            err);
    case SIM_EXPAND_WINDOW:
        return sim_window_retain(how.window);
    default:
        return sim_window_dilate(window, how.kind == SIM_EXPAND_DEFAULT ? usual : how.amount, err);
    }
}

bool sim_expand(sim_expansion how, double usual, sim_window *window, sim_window **domain,
                sim_error *err)
{
    *domain = how.kind == SIM_EXPAND_PLANE ? NULL : expanded_window(how, usual, window, err);
    if (*domain && how.kind == SIM_EXPAND_DEFAULT &&
        (*domain)->area > HUGE_EXPANSION * window->area)
        sim_warn(err,
                 "the interaction reaches so far that the window is expanded by %.3g, to %.3g "
                 "times its size; a smaller `expand` saves time",
                 usual, (*domain)->area / window->area);
    if (!*domain || how.kind != SIM_EXPAND_WINDOW)
        return *domain || how.kind == SIM_EXPAND_PLANE;
    bool covers;
    if (sim_window_covers(*domain, window, &covers, err) &&
        (covers || sim_fail(err, "the window of `expand` does not cover the window")))
        return true;
    sim_window_release(*domain);
    *domain = NULL;
    return false;
}
