#include "process/cox/fft.h"

#include <stdint.h>

#include <pthread.h>

#define FLAGS (FFTW_ESTIMATE | FFTW_UNALIGNED | FFTW_NO_SIMD)

/* FFTW's planner has global state, and one model may be freed while the next is prepared. */
static pthread_mutex_t planner = PTHREAD_MUTEX_INITIALIZER;

size_t sim_fft_size(size_t least)
{
    size_t best = SIZE_MAX;
    for (size_t fives = 2; fives < 5 * least + 3; fives *= 5)
        for (size_t threes = fives; threes < 15 * least + 3; threes *= 3) {
            size_t size = threes;
            while (size < least)
                size *= 2;
            best = size < best ? size : best;
        }
    return best;
}

static fftw_plan unlock_and_check(fftw_plan plan, sim_error *err)
{
    pthread_mutex_unlock(&planner);
    if (!plan)
        sim_fail(err, "FFTW could not plan a transform");
    return plan;
}

/* An estimating planner only compares the arrays' addresses. */
fftw_plan sim_fft_plan_complex(size_t size, sim_error *err)
{
    fftw_complex place[1];
    pthread_mutex_lock(&planner);
    return unlock_and_check(fftw_plan_dft_1d((int)size, place, place, FFTW_BACKWARD, FLAGS), err);
}

fftw_plan sim_fft_plan_to_real(size_t size, sim_error *err)
{
    fftw_complex in[1];
    double out[1];
    pthread_mutex_lock(&planner);
    return unlock_and_check(fftw_plan_dft_c2r_1d((int)size, in, out, FLAGS), err);
}

void sim_fft_free(fftw_plan plan)
{
    pthread_mutex_lock(&planner);
    if (plan)
        fftw_destroy_plan(plan);
    pthread_mutex_unlock(&planner);
}

bool sim_fft_even(double *quarter, size_t rows, size_t columns, sim_error *err)
{
    pthread_mutex_lock(&planner);
    fftw_plan plan = unlock_and_check(fftw_plan_r2r_2d((int)rows, (int)columns, quarter, quarter,
                                                       FFTW_REDFT00, FFTW_REDFT00, FLAGS),
                                      err);
    if (!plan)
        return false;
    fftw_execute(plan);
    sim_fft_free(plan);
    return true;
}
