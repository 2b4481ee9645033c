/* Drawing a field. A real field's noise is Hermitian, so only half the frequencies along x are
 * made. Each is transformed along y at once, and only the grid's rows are kept, so the torus is
 * never held. Strips of frequencies have their own streams, and run on any thread. */
#include "process/cox/gaussian.h"

#include "core/pool.h"
#include "random/variates.h"

enum { STRIP = 8 };

/* A smaller torus than this does not repay a thread. */
#define THREADED_EFFORT 2e5

typedef struct {
    sim_loop loop;
    const sim_gaussian *field;
    sim_key key;
    size_t width; /* the number of frequencies along x */
    fftw_complex *rows;
    fftw_complex *scratch; /* scratch_size for each thread */
    size_t scratch_size;
    sim_image *image;
} synthesis;

/* Draws the Fourier coefficients for one frequency along x. Returns whether any is not zero. */
static bool make_noise(const sim_gaussian *field, size_t frequency, sim_rng *rng, fftw_complex *out)
{
    const size_t size = field->torus[1];
    const double *amplitude = field->amplitude + frequency * (size / 2 + 1);
    /* The first and last frequencies have no conjugate to share their variance with. */
    const double share = frequency % (field->torus[0] / 2) ? sqrt(0.5) : 1;
    bool any = false;
    for (size_t k = 0; k < size; k++) {
        const double sd = share * amplitude[sim_min_size(k, size - k)];
        out[k][0] = sd > 0 ? sd * sim_normal(rng) : 0;
        out[k][1] = sd > 0 ? sd * sim_normal(rng) : 0;
        any |= sd > 0;
    }
    return any;
}

static bool transform_strip(sim_loop *loop, size_t index, size_t thread, sim_error *err)
{
    const synthesis *self = (const synthesis *)loop;
    const sim_gaussian *field = self->field;
    const size_t first = index * STRIP, count = sim_min_size(STRIP, self->width - first);
    fftw_complex *strip = self->scratch + thread * self->scratch_size;
    if (!sim_fft_has_room(field->torus[1], err))
        return false;
    sim_rng rng = sim_stream(sim_key_with(self->key, index));
    for (size_t i = 0; i < count; i++) {
        fftw_complex *column = strip + i * field->torus[1];
        if (make_noise(field, first + i, &rng, column))
            fftw_execute_dft(field->along_y, column, column);
    }
    for (size_t row = 0; row < field->size[1]; row++)
        for (size_t i = 0; i < count; i++)
            memcpy(self->rows[row * self->width + first + i], strip[i * field->torus[1] + row],
                   sizeof(fftw_complex));
    return true;
}

static bool transform_rows(sim_loop *loop, size_t index, size_t thread, sim_error *err)
{
    const synthesis *self = (const synthesis *)loop;
    const size_t *size = self->field->size;
    double *line = self->scratch[thread * self->scratch_size];
    if (!sim_fft_has_room(self->field->torus[0], err))
        return false;
    for (size_t row = index * STRIP; row < sim_min_size((index + 1) * STRIP, size[1]); row++) {
        fftw_complex *half = self->rows + row * self->width;
        half[0][1] = half[self->width - 1][1] = 0;
        fftw_execute_dft_c2r(self->field->along_x, half, line);
        memcpy(self->image->value + row * size[0], line, size[0] * sizeof *line);
    }
    return true;
}

static bool in_strips(synthesis *self, sim_loop loop, size_t count, size_t threads, sim_error *err)
{
    self->loop = loop;
    return sim_loop_run(&self->loop, (count + STRIP - 1) / STRIP, threads, err);
}

sim_image *sim_gaussian_draw(const sim_gaussian *field, sim_key key, size_t threads, sim_error *err)
{
    const size_t *size = field->size, width = field->torus[0] / 2 + 1;
    threads =
        sim_gaussian_effort(field) < THREADED_EFFORT ? 1 : sim_min_size(threads, width / STRIP + 1);
    synthesis self = {.field = field,
                      .key = key,
                      .width = width,
                      .scratch_size = STRIP * field->torus[1] + width};
    const bool ok =
        (self.rows = SIM_NEW(fftw_complex, size[1] * width, err)) &&
        (self.scratch = SIM_NEW(fftw_complex, threads * self.scratch_size, err)) &&
        (self.image = sim_image_new((double)size[0], (double)size[1], field->lo, field->hi, err)) &&
        in_strips(&self, (sim_loop){transform_strip}, width, threads, err) &&
        in_strips(&self, (sim_loop){transform_rows}, size[1], threads, err);
    free(self.rows);
    free(self.scratch);
    if (ok)
        return self.image;
    free(self.image);
    return NULL;
}
