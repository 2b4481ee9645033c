#include "core/fft.h"

#include "core/memory.h"

#include <pthread.h>
#include <stdint.h>

/* More than FFTW takes for itself: so many bytes, and so many for each cell of an axis. */
enum { FIXED_ROOM = 4 << 20, ROOM_A_CELL = 48 };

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

bool sim_fft_has_room(size_t size, sim_error *err)
{
    return sim_has_room(FIXED_ROOM + ROOM_A_CELL * size, err);
}

bool sim_fft_begin_plan(size_t size, sim_error *err)
{
    pthread_mutex_lock(&planner);
    if (sim_fft_has_room(size, err))
        return true;
    pthread_mutex_unlock(&planner);
    return false;
}

fftw_plan sim_fft_end_plan(fftw_plan plan, sim_error *err)
{
    pthread_mutex_unlock(&planner);
    if (!plan)
        sim_fail(err, "FFTW could not plan a transform");
    return plan;
}

void sim_fft_free(fftw_plan plan)
{
    pthread_mutex_lock(&planner);
    if (plan)
        fftw_destroy_plan(plan);
    pthread_mutex_unlock(&planner);
}

bool sim_fft_run_once(fftw_plan plan, size_t size, sim_error *err)
{
    const bool ok = plan && sim_fft_has_room(size, err);
    if (ok)
        fftw_execute(plan);
    sim_fft_free(plan);
    return ok;
}

/* An estimating planner only compares the arrays' addresses. */
fftw_plan sim_fft_plan_complex(size_t size, sim_error *err)
{
    fftw_complex place[1];
    return SIM_FFT_PLAN(
        size, fftw_plan_dft_1d((int)size, place, place, FFTW_BACKWARD, SIM_FFT_FLAGS), err);
}

fftw_plan sim_fft_plan_to_real(size_t size, sim_error *err)
{
    fftw_complex in[1];
    double out[1];
    return SIM_FFT_PLAN(size, fftw_plan_dft_c2r_1d((int)size, in, out, SIM_FFT_FLAGS), err);
}

bool sim_fft_even(double *quarter, size_t rows, size_t columns, sim_error *err)
{
    const size_t size = 2 * (rows > columns ? rows : columns);
    fftw_plan plan = SIM_FFT_PLAN(size,
                                  fftw_plan_r2r_2d((int)rows, (int)columns, quarter, quarter,
                                                   FFTW_REDFT00, FFTW_REDFT00, SIM_FFT_FLAGS),
                                  err);
    return sim_fft_run_once(plan, size, err);
}
