#include "process/pack/pack.h"

#include "geom/ball.h"
#include "process/pack/particles.h"

enum { RADII_AT_ONCE = 256, PARTICLE_EFFORT = 500, MOST_PARTICLES = 1 << 30 };

typedef struct {
    sim_model model;
    sim_pack how;
    sim_container container;
} pack_model;

typedef SIM_VECTOR(double) radius_list;

/* The share of the window that one particle fills. */
static double share(const sim_window *window, double radius)
{
    return sim_ball_volume(window->dim, radius) / window->area;
}

static double total_share(const sim_window *window, const radius_list *radii)
{
    double sum = 0;
    for (size_t i = 0; i < radii->size; i++)
        sum += share(window, radii->at[i]);
    return sum;
}

/* Draws `n` radii or, if that is NaN, as many as it takes to reach the fraction. The one that
 * reaches it is kept, or large ones would be too rare. */
static bool draw_radii(const sim_pack *how, const sim_window *window, sim_rng *rng,
                       radius_list *radii, sim_error *err)
{
    double drawn[RADII_AT_ONCE], filled = 0;
    while (isnan(how->n) ? filled < how->fraction * (1 - 1e-10) : (double)radii->size < how->n) {
        if (radii->size % RADII_AT_ONCE == 0)
            sim_field_draw_numbers(how->radius, (sim_rows){.count = RADII_AT_ONCE}, rng, drawn);
        const double radius = drawn[radii->size % RADII_AT_ONCE];
        if (!(radius > 0 && radius < INFINITY))
            return sim_field_refuse(how->radius, radius, NULL, 0, "but must be positive and finite",
                                    err);
        if (radii->size == MOST_PARTICLES)
            return sim_fail(err, "there are more than %d particles", MOST_PARTICLES);
        if (!SIM_PUSH(*radii, radius, err))
            return false;
        filled += share(window, radius);
    }
    return true;
}

static void scale_radii(const sim_window *window, double fraction, radius_list *radii)
{
    double largest = 0;
    for (size_t i = 0; i < radii->size; i++)
        largest = sim_max(largest, radii->at[i]);
    for (size_t i = 0; i < radii->size; i++)
        radii->at[i] /= largest; /* so that no volume overflows */
    const double factor = pow(fraction / total_share(window, radii), 1 / (double)window->dim);
    for (size_t i = 0; i < radii->size; i++)
        radii->at[i] *= factor;
}

/* No packing of equal discs is denser than the hexagonal one, nor of spheres than the face-centred
 * cubic. Unequal ones would be such a packing if all shrank to the least. */
static bool check_density(const sim_window *window, const radius_list *radii, sim_error *err)
{
    double least = INFINITY;
    for (size_t i = 0; i < radii->size; i++)
        least = sim_min(least, radii->at[i]);
    const double fraction = total_share(window, radii);
    const double evenness = (double)radii->size * share(window, least) / fraction;
    const double equal = SIM_PI / sqrt(window->dim == 2 ? 12 : 18);
    const double most = radii->size > 1 ? sim_min(equal / evenness, 1) : 1;
    return fraction <= most ||
           sim_fail(err,
                    "a fraction of %.4g is impossible: no packing of these %s is denser than %.4g",
                    fraction, window->dim == 2 ? "discs" : "spheres", most);
}

static bool arrange(const pack_model *self, size_t threads, const radius_list *radii,
                    sim_particles *particles, sim_error *err)
{
    const sim_window *window = self->model.head.window;
    bool jammed;
    double scale = 1;
    if (!sim_particles_init(particles, radii->at, radii->size, err) ||
        !sim_particles_add(particles, self->how.giveup, &jammed, err) ||
        (jammed && !sim_particles_relax(particles, threads, &scale, err)))
        return false;
    const double fraction = total_share(window, radii);
    return scale == 1 ||
           sim_fail(err, "the particles jammed at a fraction of %.4f, short of %.4g",
                    floor(1e4 * fraction * pow(scale, (double)window->dim)) / 1e4, fraction);
}

static bool put_rows(const sim_particles *particles, const radius_list *radii, sim_block *out,
                     sim_error *err)
{
    if (!sim_block_reserve(out, radii->size, err))
        return false;
    const size_t dim = out->width - 1;
    for (size_t i = 0; i < radii->size; i++) {
        for (size_t axis = 0; axis < dim; axis++)
            out->column[axis][particles->row[i]] = particles->at[i].at[axis];
        out->column[dim][i] = radii->at[i];
    }
    out->rows = radii->size;
    return true;
}

static bool begin(const sim_model *model, sim_draw *draw, sim_error *err)
{
    const pack_model *self = (const pack_model *)model;
    const sim_window *window = model->head.window;
    sim_particles particles = {{&self->container, sim_draw_stream(draw)}};
    radius_list radii = {0};
    bool ok = draw_radii(&self->how, window, &particles.placer.rng, &radii, err);
    if (ok && !isnan(self->how.n) && !isnan(self->how.fraction))
        scale_radii(window, self->how.fraction, &radii);
    ok = ok && check_density(window, &radii, err) &&
         arrange(self, draw->threads, &radii, &particles, err) &&
         put_rows(&particles, &radii, &draw->result.rows, err);
    sim_particles_free(&particles);
    free(radii.at);
    return ok;
}

/* The count that the fraction needs, judged from some radii of a fixed stream. A constant radius
 * that is out of range is found here; a random one is left to the replicate that draws it. */
static bool expect_count(const sim_pack *how, const sim_window *window, double *count,
                         sim_error *err)
{
    sim_rng rng = sim_stream((sim_key){0});
    const sim_pack trial = {how->radius, RADII_AT_ONCE};
    radius_list radii = {0};
    sim_error quiet = {0};
    const bool ok = draw_radii(&trial, window, &rng, &radii, &quiet) || how->radius->random;
    *count = !isnan(how->n) ? how->n
             : radii.size   ? how->fraction * (double)radii.size / total_share(window, &radii)
                            : 0;
    free(radii.at);
    return ok || sim_misuse(err, "%s", quiet.message);
}

static bool check(const sim_pack *how, const sim_window *window, sim_error *err)
{
    if (isnan(how->n) && isnan(how->fraction))
        return sim_misuse(err, "give `n`, `fraction` or both");
    if (how->n > 0 && how->fraction == 0)
        return sim_misuse(err, "`fraction` is 0, which leaves the particles no size");
    if (sim_field_uses(how->radius, 0))
        return sim_misuse(err, "`radius` is drawn before any place, so it cannot use an image");
    if (window->dim > 3)
        return sim_fail(err, "this works in 2 or 3 dimensions, not in %zu", window->dim);
    return !how->periodic || sim_require_torus(window, err);
}

static bool prepare(sim_model *model, sim_error *err)
{
    pack_model *self = (pack_model *)model;
    return sim_container_init(&self->container, model->head.window, self->how.periodic, err);
}

static void destroy(sim_model *model)
{
    sim_container_free(&((pack_model *)model)->container);
}

sim_model *sim_pack_model(const sim_pack *pack, sim_window *window, sim_error *err)
{
    double count;
    if (!check(pack, window, err) || !expect_count(pack, window, &count, err))
        return NULL;
    pack_model *self = SIM_NEW(pack_model, 1, err);
    if (!self)
        return NULL;
    self->how = *pack;
    self->model = (sim_model){
        .expected = count,
        .effort = PARTICLE_EFFORT * count,
        .fixed_count = !isnan(pack->n),
        .prepare = prepare,
        .begin = begin,
        .destroy = destroy,
    };
    sim_record *head = &self->model.head;
    return sim_model_done(&self->model,
                          sim_record_start(head, SIM_POINTS, window->dim, window, err) &&
                              sim_record_add_column(head, "radius", err));
}
