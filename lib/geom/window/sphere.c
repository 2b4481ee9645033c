#include "geom/window/sphere.h"

/* Published boundaries, and grids with a rounded cell size, overshoot the poles and the 180th
 * meridian by up to this many degrees. */
#define OVERSHOOT 0.01

bool sim_sphere_check(const double *lo, const double *hi, sim_error *err)
{
    if (sim_max(-lo[1], hi[1]) > 90 + OVERSHOOT)
        return sim_fail(err,
                        "y runs from %.10g to %.10g, but a latitude lies between -90 and 90; "
                        "are the coordinates projected, or swapped?",
                        lo[1], hi[1]);
    return sim_max(hi[0] - lo[0], sim_max(-lo[0], hi[0])) <= 360 + OVERSHOOT ||
           sim_fail(err,
                    "x runs from %.10g to %.10g, but longitudes lie between -360 and 360, and "
                    "go round at most once",
                    lo[0], hi[0]);
}

/* An edge that goes right round, or runs along a pole, is how a cap or a belt is closed, and gets
 * no warning. */
void sim_sphere_check_edge(sim_point a, sim_point b, const sim_error *err)
{
    const double span = fabs(a.x - b.x);
    if (span > 180 && span < 360 - OVERSHOOT && sim_min(fabs(a.y), fabs(b.y)) < 90 - OVERSHOOT)
        sim_warn(err, "an edge spans more than 180 degrees of longitude, and is taken the long way "
                      "round; to cross the 180th meridian, split it there");
}

/* The integral of width * cos(latitude), where the width is linear in the latitude. */
static double trapezoid_area(const sim_trapezoid *t)
{
    const double half = t->height / 2 * SIM_DEGREE, middle = t->y * SIM_DEGREE + half;
    const double level = (t->bottom + t->top) * cos(middle) * sin(half);
    const double taper = (t->bottom - t->top) * sin(middle) * (sin(half) / half - cos(half));
    return (level + taper) / SIM_DEGREE * sim_sphere_area_scale(0);
}

double sim_sphere_area(const sim_window *window)
{
    if (window->kind == SIM_DISC) { /* over a disc, the mean of a cosine is a Bessel function */
        const double radius = window->radius * SIM_DEGREE;
        return window->area * sim_sphere_area_scale(window->centre.y) * 2 * j1(radius) / radius;
    }
    double area = 0;
    for (size_t i = 0; i < window->pieces.size; i++)
        area += trapezoid_area(&window->pieces.at[i]);
    return area;
}
