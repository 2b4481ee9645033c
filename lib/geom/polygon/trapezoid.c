#include "geom/polygon/trapezoid.h"

#include "random/variates.h"

void sim_trapezoid_bounds(const sim_trapezoid *t, double *lo, double *hi)
{
    lo[0] = t->x + sim_min(0, t->slide);
    hi[0] = t->x + sim_max(t->bottom, t->slide + t->top);
    lo[1] = t->y;
    hi[1] = t->y + t->height;
}

sim_trapezoid sim_trapezoid_band(const sim_trapezoid *t, double from, double to)
{
    return (sim_trapezoid){
        .y = t->y + from * t->height,
        .height = (to - from) * t->height,
        .x = t->x + from * t->slide,
        .slide = (to - from) * t->slide,
        .bottom = (1 - from) * t->bottom + from * t->top,
        .top = (1 - to) * t->bottom + to * t->top,
    };
}

void sim_trapezoid_split(const sim_trapezoid *t, int axis, sim_trapezoid *halves)
{
    if (axis == 1 || fabs(t->slide + (t->top - t->bottom) / 2) > (t->bottom + t->top) / 2) {
        halves[0] = sim_trapezoid_band(t, 0, 0.5);
        halves[1] = sim_trapezoid_band(t, 0.5, 1);
        return;
    }
    halves[0] = (sim_trapezoid){t->y, t->height, t->x, t->slide, t->bottom / 2, t->top / 2};
    halves[1] = halves[0];
    halves[1].x += t->bottom / 2;
    halves[1].slide += (t->top - t->bottom) / 2;
}

void sim_trapezoids_sample(const sim_trapezoid *trapezoids, const sim_alias *alias, sim_rng *rng,
                           size_t count, double *x, double *y, uint32_t *chosen)
{
    sim_uniform_fill(rng, 0, 1, x, count);
    for (size_t i = 0; i < count; i++)
        chosen[i] = (uint32_t)sim_alias_pick(alias, x[i]);
    sim_uniform_fill(rng, 0, 1, x, count);
    sim_uniform_fill(rng, 0, 1, y, count);
    for (size_t i = 0; i < count; i++)
        sim_trapezoid_place(&trapezoids[chosen[i]], &x[i], &y[i]);
}
