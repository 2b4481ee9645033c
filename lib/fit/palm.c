/* The integral in Palm's likelihood. Summed over the points, the intensity's mean on a circle about
 * each is smooth in the radius, so it is found at a few radii and interpolated. */
#include "fit/cluster.h"

enum { RADII = 16, LEAST_RAYS = 16384, STRIP = 256 };

#define GOLDEN_TURN 0.6180339887498949

typedef struct {
    const sim_window *window;
    const sim_field *lambda;
    double step;           /* between radii */
    double sum[RADII + 1]; /* of the intensity at each, or of 1 if there is no field */
} circles;

/* Each row is a point and a direction. */
static void follow_rays(circles *self, double (*rays)[4], size_t count)
{
    double x[STRIP], y[STRIP], value[STRIP];
    for (int radius = 0; radius <= RADII; radius++) {
        size_t inside = 0;
        for (size_t i = 0; i < count; i++) {
            x[inside] = rays[i][0] + radius * self->step * rays[i][2];
            y[inside] = rays[i][1] + radius * self->step * rays[i][3];
            inside += sim_window_contains(self->window, x[inside], y[inside]);
        }
        if (self->lambda)
            sim_field_evaluate(self->lambda, (sim_rows){(double *const[]){x, y}, 2, 0, inside},
                               value);
        for (size_t i = 0; i < inside; i++)
            self->sum[radius] += self->lambda ? value[i] : 1;
    }
}

void sim_palm_exposure(const sim_record *pattern, const sim_field *lambda, const double *r,
                       size_t count, double *exposure)
{
    const size_t n = pattern->rows.rows, each = 2 + LEAST_RAYS / n;
    circles self = {pattern->window, lambda, r[count - 1] / RADII};
    double rays[STRIP][4];
    for (size_t ray = 0; ray < n * each; ray++) {
        const size_t i = ray / each;
        const double angle = 2 * SIM_PI * ((double)ray + (double)i * GOLDEN_TURN) / (double)each;
        memcpy(rays[ray % STRIP],
               (double[]){pattern->rows.column[0][i], pattern->rows.column[1][i], cos(angle),
                          sin(angle)},
               sizeof *rays);
        if (ray % STRIP == STRIP - 1 || ray + 1 == n * each)
            follow_rays(&self, rays, ray % STRIP + 1);
    }
    const double unit = (lambda ? 1 : (double)n / pattern->window->area) / (double)each;
    for (size_t k = 1; k < count; k++) {
        const double place = (r[k - 1] + r[k]) / 2 / self.step;
        const size_t below = sim_bin(place, RADII);
        exposure[k] = unit * (self.sum[below] +
                              (place - (double)below) * (self.sum[below + 1] - self.sum[below]));
    }
}
