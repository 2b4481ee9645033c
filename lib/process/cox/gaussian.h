/* Stationary Gaussian fields on a grid, by circulant embedding (Wood and Chan 1994; Dietrich and
 * Newsam 1997). The grid is laid on a larger torus, where the Fourier basis diagonalises the
 * covariance. So a field is white noise, times the roots of the eigenvalues, transformed. */
#ifndef SIM_PROCESS_COX_GAUSSIAN_H
#define SIM_PROCESS_COX_GAUSSIAN_H

#include "core/fft.h"
#include "geom/window/window.h"
#include "process/cox/covariance.h"

typedef struct {
    sim_covariance covariance;
    size_t size[2]; /* of the grid, which tiles a box */
    double lo[2], hi[2], step[2];

    size_t torus[2]; /* the embedding's cells along each axis, which are even in number */
    /* The standard deviations of a quarter of the Fourier coefficients, which gives the rest by
     * symmetry. Frequencies along y are adjacent. */
    double *amplitude;
    fftw_plan along_x, along_y;
} sim_gaussian;

/* Lays a grid of `size` pixels over a window's bounding box, and chooses the smallest torus that
 * might serve. The field must be freed even if this fails. */
bool sim_gaussian_init(sim_gaussian *field, const sim_covariance *covariance,
                       const sim_window *window, const size_t size[static 2], sim_error *err);
/* Finds the spectrum, enlarging the torus if need be. Warns if the covariance cannot be met. */
bool sim_gaussian_prepare(sim_gaussian *field, sim_error *err);
void sim_gaussian_free(sim_gaussian *field);

/* The work of drawing a field, in units of the work of drawing one uniform point. */
static inline double sim_gaussian_effort(const sim_gaussian *field)
{
    return (double)field->torus[0] * (double)field->torus[1] / 2;
}

/* A new image of the field at the pixels' centres, with mean 0. */
sim_image *sim_gaussian_draw(const sim_gaussian *field, sim_key key, size_t threads,
                             sim_error *err);

#endif
