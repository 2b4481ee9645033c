/* Longitude and latitude, in degrees, on a sphere with the Earth's area. As in GeoJSON, an edge is
 * straight in those coordinates, and so is not a great circle. */
#ifndef SIM_GEOM_WINDOW_SPHERE_H
#define SIM_GEOM_WINDOW_SPHERE_H

#include "geom/window/window.h"

#define SIM_DEGREE (SIM_PI / 180)
/* The authalic radius of the WGS 84 ellipsoid is 6371.0072 km. */
#define SIM_KM_PER_DEGREE (6371.0072 * SIM_DEGREE)

/* The length of the parallel at a latitude, as a share of the equator's. */
static inline double sim_parallel(double latitude)
{
    return sim_max(cos(latitude * SIM_DEGREE), 0);
}

/* The absolute latitude of the shortest parallel in a range. */
static inline double sim_most_polar(double south, double north)
{
    return sim_min(sim_max(-south, north), 90);
}

/* The latitude of the longest parallel in a range. */
static inline double sim_least_polar(double south, double north)
{
    return sim_clamp(0, south, north);
}

/* Square kilometres to the square degree. */
static inline double sim_sphere_area_scale(double latitude)
{
    return SIM_KM_PER_DEGREE * SIM_KM_PER_DEGREE * sim_parallel(latitude);
}

/* Kilometres to the degree, along a line that runs in the direction (dx, dy). */
static inline double sim_sphere_length_scale(double latitude, double dx, double dy)
{
    return SIM_KM_PER_DEGREE * hypot(dx * sim_parallel(latitude), dy) / hypot(dx, dy);
}

/* Fails unless the bounds could be those of a region that covers no place twice. */
bool sim_sphere_check(const double *lo, const double *hi, sim_error *err);

/* Warns of an edge that was probably meant to cross the 180th meridian. */
void sim_sphere_check_edge(sim_point a, sim_point b, const sim_error *err);

/* The area on the sphere, in square kilometres, of a planar window of longitudes and latitudes. */
double sim_sphere_area(const sim_window *window);

#endif
