/* Fourier transforms, by FFTW. It aborts if it runs out of memory, and its planner serves one
 * thread at a time, so every plan is made, run and freed through this file. */
#ifndef SIM_CORE_FFT_H
#define SIM_CORE_FFT_H

#include "core/error.h"

#include <fftw3.h>

/* Plans are estimated and use no vector code, so the results depend on neither timing nor the
 * processor. They run on any arrays, from any thread. */
#define SIM_FFT_FLAGS (FFTW_ESTIMATE | FFTW_UNALIGNED | FFTW_NO_SIMD)

/* The least even size from `least` on whose factors are 2, 3 and 5. */
size_t sim_fft_size(size_t least);

/* Fails unless there is memory for FFTW's own tables and buffers, in a transform whose longest axis
 * has `size` cells. Call it after allocating the arrays, and before running a plan. */
bool sim_fft_has_room(size_t size, sim_error *err);

/* Makes a plan by `planning`, a call of one of FFTW's planners with SIM_FFT_FLAGS. `size` is as for
 * sim_fft_has_room. NULL means failure. */
#define SIM_FFT_PLAN(size, planning, err) \
    (sim_fft_begin_plan(size, err) ? sim_fft_end_plan(planning, err) : NULL)
bool sim_fft_begin_plan(size_t size, sim_error *err);
fftw_plan sim_fft_end_plan(fftw_plan plan, sim_error *err);
/* Destroys a plan, which may be NULL. */
void sim_fft_free(fftw_plan plan);
/* Runs a plan on the arrays that it was made for, and destroys it. False if the plan is NULL. */
bool sim_fft_run_once(fftw_plan plan, size_t size, sim_error *err);

/* Plans for inverse transforms. The complex one is in place, and the one from complex to real is
 * not. */
fftw_plan sim_fft_plan_complex(size_t size, sim_error *err);
fftw_plan sim_fft_plan_to_real(size_t size, sim_error *err);

/* Transforms, in place, an array that is even along both axes, of which this is one quarter. */
bool sim_fft_even(double *quarter, size_t rows, size_t columns, sim_error *err);

#endif
