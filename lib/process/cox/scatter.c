/* Inversion with a guide table (Chen and Asau 1974). */
#include "process/cox/scatter.h"

#include "random/variates.h"

enum { PIXELS_A_STEP = 8 };

static double total(const sim_scatter *scatter)
{
    return scatter->sums->value[sim_image_pixels(scatter->sums) - 1];
}

bool sim_scatter_init(sim_scatter *scatter, sim_image *image, sim_error *err)
{
    const size_t pixels = sim_image_pixels(image), steps = pixels / PIXELS_A_STEP + 1;
    *scatter = (sim_scatter){.sums = image, .guide = SIM_NEW(uint32_t, steps + 1, err), steps};
    if (!scatter->guide)
        return false;
    double sum = 0;
    for (size_t i = 0; i < pixels; i++)
        image->value[i] = sum += image->value[i];
    scatter->mass = sum * sim_image_step(image, 0) * sim_image_step(image, 1);
    const double stretch = (double)steps / sum;
    for (size_t i = 0; i < pixels; i++) /* each step's last pixel, then the next one's first */
        scatter->guide[sim_bin(image->value[i] * stretch, steps) + 1] = (uint32_t)i + 1;
    for (size_t step = 1; step < steps; step++)
        scatter->guide[step] =
            scatter->guide[step] ? scatter->guide[step] : scatter->guide[step - 1];
    return true;
}

void sim_scatter_free(sim_scatter *scatter)
{
    free(scatter->sums);
    free(scatter->guide);
    *scatter = (sim_scatter){0};
}

bool sim_scatter_points(const sim_scatter *scatter, sim_rng *rng, size_t count, sim_block *out,
                        sim_error *err)
{
    if (!sim_block_reserve(out, count, err))
        return false;
    const sim_image *sums = scatter->sums;
    const uint32_t columns = (uint32_t)sums->size[0];
    const double sum = total(scatter), stretch = (double)scatter->steps / sum;
    for (const size_t end = out->rows + count; out->rows < end; out->rows++) {
        const double target = sim_uniform_open(rng) * sum;
        uint32_t pixel = scatter->guide[sim_bin(target * stretch, scatter->steps)];
        while (sums->value[pixel] < target)
            pixel++;
        const uint32_t place[] = {pixel % columns, pixel / columns};
        for (int axis = 0; axis < 2; axis++)
            out->column[axis][out->rows] =
                sim_image_coordinate(sums, axis, place[axis] + sim_uniform(rng));
    }
    return true;
}
