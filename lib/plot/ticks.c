#include "plot/ticks.h"

enum { MOST_STEPS = 8 };

sim_caption sim_tick_caption(const sim_ticks *ticks, size_t index)
{
    const double value = sim_tick_value(ticks, index), size = fabs(value);
    const double largest =
        sim_max(-sim_tick_value(ticks, 0), sim_tick_value(ticks, ticks->count - 1));
    const int last_digit = (int)floor(log10(ticks->step) + 0.01);
    const char *sign = value < 0 ? "−" : "";
    if (size == 0)
        return sim_caption_of("0");
    if (largest >= 1e-4 && (largest < 1e7 || (largest < 1e15 && largest > 20 * ticks->step)))
        return sim_caption_of("%s%.*f", sign, last_digit < 0 ? -last_digit : 0, size);
    const double digits = floor(log10(largest) + 1e-9) - last_digit;
    return sim_caption_of("%s%.*e", sign, (int)sim_max(digits, 0), size);
}

static sim_ticks every(sim_canvas *canvas, const sim_scale *scale, double step)
{
    sim_ticks ticks = {ceil(scale->lo / step - 1e-9), step};
    ticks.count =
        (size_t)sim_clamp(floor(scale->hi / step + 1e-9) - ticks.first + 1, 0, 2 * MOST_STEPS);
    for (size_t i = 0; i < ticks.count; i++) {
        const sim_caption caption = sim_tick_caption(&ticks, i);
        ticks.width = sim_max(ticks.width, sim_canvas_measure(canvas, &caption));
    }
    return ticks;
}

/* The step is the shortest that leaves room for the captions, among 1, 2 and 5 times a power of
 * ten. */
sim_ticks sim_ticks_for(sim_canvas *canvas, const sim_scale *scale, double length, bool horizontal)
{
    static const double leads[] = {1, 2, 5, 10, 20, 50, 100, 200};
    const double least = scale->hi / MOST_STEPS - scale->lo / MOST_STEPS;
    const double power = pow(10, floor(log10(least)));
    sim_ticks ticks = {0};
    for (size_t i = 0; i < SIM_COUNT(leads) && isfinite(leads[i] * power); i++) {
        if (leads[i] * power < least)
            continue;
        const sim_ticks next = every(canvas, scale, leads[i] * power);
        if (next.count == 0)
            break;
        ticks = next;
        const double needed = horizontal ? ticks.width + 1.2 * canvas->em : 2 * canvas->em;
        if (length * (ticks.step / least / MOST_STEPS) >= needed)
            break;
    }
    return ticks;
}
