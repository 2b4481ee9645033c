/* A trend: the terms in which the log intensity is linear, and quadratures that suit them. */
#ifndef SIM_FIT_TREND_H
#define SIM_FIT_TREND_H

#include "field/field.h"
#include "fit/loglinear.h"

/* Each term is a field of x and y that is NaN on missing pixels, and is named as it was typed. */
typedef struct {
    const sim_field *const *terms;
    size_t count;
} sim_trend;

/* Whether a term names x or y itself, so that the trend is not constant on pixels. */
bool sim_trend_has_coordinates(const sim_trend *trend);

/* The intensity with these coefficients, the intercept first; or NULL. It borrows from the terms,
 * and sim_field_free ends it. */
sim_field *sim_trend_intensity(const sim_trend *trend, const double *coefficient, sim_error *err);

typedef SIM_VECTOR(double) sim_breaks;

/* Sets rising breaks along an axis of the window's bounding box, with both ends. They cut it into
 * `cells` equal parts, and also at every edge of the trend's pixels. */
bool sim_trend_breaks(const sim_trend *trend, const sim_window *window, int axis, size_t cells,
                      sim_breaks *breaks, sim_error *err);

/* These two fill in the first statistics of a block, which are 1 and the terms, at its x and y.
 * Points on missing pixels are an error. Nodes there are dropped, as the intensity is 0. */
bool sim_trend_at_points(const sim_trend *trend, sim_block *data, sim_error *err);
bool sim_trend_at_nodes(const sim_trend *trend, sim_design *design, sim_error *err);

/* Replaces the nodes' places and weights with a quadrature of the window, on the cells of
 * sim_trend_breaks. It is exact for a trend of images alone. Otherwise it is Gauss's rule, and
 * cells are halved where a term jumps or is steep. */
bool sim_trend_quadrature(const sim_trend *trend, sim_window *window, size_t cells,
                          sim_block *nodes, sim_error *err);

#endif
