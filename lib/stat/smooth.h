/* The kernel estimate of intensity: the sum of w k(u - x) / m over the points x, where k is a
 * Gaussian density, w is the point's weight and m is the mass of its kernel inside the window. */
#ifndef SIM_STAT_SMOOTH_H
#define SIM_STAT_SMOOTH_H

#include "geom/window/window.h"

typedef struct {
    const sim_window *window; /* planar */
    const sim_shape *outline; /* its boundary */
    sim_rows points;
    const double *weight; /* finite, and not negative */
    double sigma;         /* the kernel's standard deviation on each axis */
} sim_smoothing;

/* The log of the estimate at each point, from the other points. It is right to about 1e-4, however
 * far away those are. */
bool sim_smooth_at_points(const sim_smoothing *smoothing, double *log_intensity, sim_error *err);

/* An image of the window's bounding box, with the share of each pixel that is inside the outline.
 * Pixels with no share are missing. */
sim_image *sim_coverage_new(const sim_window *window, const sim_shape *outline,
                            const size_t size[static 2], sim_error *err);
/* The estimate's mean over each pixel that has some coverage, or the log of that. The masses are
 * those of the pixels as far as they are covered, so the integral over the window is exactly the
 * sum of the weights. Far from all the points the estimate is 0, but its log is still finite. */
sim_image *sim_smooth_image(const sim_smoothing *smoothing, const sim_image *coverage,
                            bool logarithm, sim_error *err);

/* Scott's rule: n^(-1/6) times the geometric mean of the coordinates' standard deviations. If the
 * points have no spread, the window's stands in. */
double sim_sigma_by_scott(const sim_smoothing *smoothing);
/* Sets the sigma that maximises the weighted sum of sim_smooth_at_points. The likelihood's other
 * term, the estimate's integral, is the same for every sigma. */
bool sim_sigma_by_likelihood(sim_smoothing *smoothing, size_t threads, sim_error *err);

#endif
