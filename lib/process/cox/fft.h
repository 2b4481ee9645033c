/* The transforms that a Gaussian field needs, by FFTW. Plans are estimated and use no vector code,
 * so the results depend on neither timing nor the processor. */
#ifndef SIM_PROCESS_COX_FFT_H
#define SIM_PROCESS_COX_FFT_H

#include "core/error.h"

#include <fftw3.h>

/* The least even size from `least` on whose factors are 2, 3 and 5. */
size_t sim_fft_size(size_t least);

/* Plans for inverse transforms, to run on any arrays, from any thread. The complex one is in place,
 * and the one from complex to real is not. NULL means failure. */
fftw_plan sim_fft_plan_complex(size_t size, sim_error *err);
fftw_plan sim_fft_plan_to_real(size_t size, sim_error *err);
/* Destroys a plan, which may be NULL. */
void sim_fft_free(fftw_plan plan);

/* Transforms, in place, an array that is even along both axes, of which this is one quarter. */
bool sim_fft_even(double *quarter, size_t rows, size_t columns, sim_error *err);

#endif
