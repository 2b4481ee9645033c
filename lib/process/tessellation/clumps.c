/* Thinning the clumps, or connected components, of a window. A polygon's clumps are its outer
 * rings, each with its holes. A mask's are found once, by union-find: each run of pixels in a row
 * is united with the runs that it touches in the row below. */
#include "process/tessellation/mosaic.h"
#include "random/variates.h"

typedef struct {
    uint32_t row, first, end; /* the run's pixels: in this row, from column `first` up to `end` */
    uint32_t parent;          /* an earlier run of its clump, or itself for the first */
} run;

typedef struct {
    sim_model model;
    double p;
    bool diagonal;
    SIM_VECTOR(run) runs;
} clumps;

static uint32_t root_of(run *runs, uint32_t i)
{
    while (runs[i].parent != i)
        i = runs[i].parent = runs[runs[i].parent].parent;
    return i;
}

static void unite(run *runs, uint32_t a, uint32_t b)
{
    a = root_of(runs, a);
    b = root_of(runs, b);
    runs[a > b ? a : b].parent = a > b ? b : a;
}

static bool list_runs(clumps *self, const sim_image *mask, sim_error *err)
{
    for (uint32_t row = 0; row < mask->size[1]; row++) {
        const double *value = mask->value + row * mask->size[0];
        for (uint32_t column = 0; column < mask->size[0]; column++) {
            if (isnan(value[column]))
                continue;
            const run new_run = {row, column, column, (uint32_t)self->runs.size};
            if ((column == 0 || isnan(value[column - 1])) && !SIM_PUSH(self->runs, new_run, err))
                return false;
            self->runs.at[self->runs.size - 1].end++;
        }
    }
    return true;
}

static bool prepare(sim_model *model, sim_error *err)
{
    clumps *self = (clumps *)model;
    if (!list_runs(self, model->head.window->mask, err))
        return false;
    run *runs = self->runs.at;
    for (uint32_t i = 0, below = 0; i < self->runs.size; i++) {
        const run here = runs[i];
        while (runs[below].row + 1 < here.row ||
               (runs[below].row + 1 == here.row && runs[below].end + self->diagonal <= here.first))
            below++;
        for (uint32_t j = below;
             runs[j].row < here.row && runs[j].first < here.end + self->diagonal; j++)
            unite(runs, i, j);
    }
    return true;
}

static bool thin_mask(const clumps *self, sim_rng *rng, sim_window **result, sim_error *err)
{
    sim_image *mask = sim_image_copy(self->model.head.window->mask, err);
    bool *kept = SIM_NEW(bool, self->runs.size, err), any = false, ok = mask && kept;
    for (size_t i = 0; ok && i < self->runs.size; i++) {
        const run here = self->runs.at[i];
        kept[i] = here.parent == i ? sim_uniform(rng) < self->p : kept[here.parent];
        any |= kept[i];
        for (size_t column = here.first; !kept[i] && column < here.end; column++)
            mask->value[here.row * mask->size[0] + column] = NAN;
    }
    ok = ok && (!any || (*result = sim_window_mask(mask, err)));
    free(kept);
    free(mask);
    return ok;
}

static bool thin_polygon(const clumps *self, sim_rng *rng, sim_window **result, sim_error *err)
{
    const sim_shape *whole = &self->model.head.window->shape;
    sim_shape kept = {0};
    bool ok = true, keep = false;
    for (size_t r = 0; ok && r < whole->rings.size; r++) {
        const sim_ring ring = whole->rings.at[r];
        keep = ring.hole ? keep : sim_uniform(rng) < self->p;
        ok = !keep ||
             sim_shape_add_ring(&kept, whole->vertices.at + ring.first, ring.size, ring.hole, err);
    }
    ok = ok && (kept.rings.size == 0 || (*result = sim_window_polygon(&kept, false, err)));
    sim_shape_free(&kept);
    return ok;
}

static bool begin(const sim_model *model, sim_draw *draw, sim_error *err)
{
    const clumps *self = (const clumps *)model;
    const sim_window *window = model->head.window;
    sim_rng rng = sim_draw_stream(draw);
    const bool single = !window || window->kind == SIM_BOX || window->kind == SIM_DISC;
    if (single && sim_uniform(&rng) < self->p)
        return true;
    sim_record_set_window(&draw->result, NULL);
    return single ||
           (window->mask ? thin_mask : thin_polygon)(self, &rng, &draw->result.window, err);
}

static void destroy(sim_model *model)
{
    free(((clumps *)model)->runs.at);
}

sim_model *sim_clump_model(double p, bool diagonal, sim_window *window, sim_error *err)
{
    clumps *self = SIM_NEW(clumps, 1, err);
    if (!self)
        return NULL;
    *self = (clumps){{.begin = begin, .destroy = destroy}, p, diagonal};
    if (window && window->mask) {
        self->model.prepare = prepare;
        self->model.effort = (double)sim_image_pixels(window->mask);
    } else if (window) {
        self->model.effort = 20 * (double)window->shape.vertices.size;
    }
    return sim_model_done(&self->model,
                          sim_record_start(&self->model.head, SIM_WINDOW, 0, window, err));
}

bool sim_foreground(const sim_image *image, double background, sim_window **region, sim_error *err)
{
    sim_image *mask = sim_image_copy(image, err);
    bool any = false;
    for (size_t i = 0; mask && i < sim_image_pixels(mask); i++) {
        mask->value[i] = mask->value[i] == background ? (double)NAN : mask->value[i];
        any |= !isnan(mask->value[i]);
    }
    *region = any ? sim_window_mask(mask, err) : NULL;
    const bool ok = mask && (*region || !any);
    free(mask);
    return ok;
}
