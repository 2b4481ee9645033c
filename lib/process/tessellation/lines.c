/* Lines that meet a convex region enter it at a uniform point of its perimeter, at an angle to the
 * normal whose sine is uniform. So those that meet the bounding box are drawn with no rejection,
 * and with no regard to the origin. */
#include "process/tessellation/lines.h"

#include "random/variates.h"

double sim_mean_chords(double lambda, const sim_window *window)
{
    return 2 * lambda * (window->hi[0] - window->lo[0] + (window->hi[1] - window->lo[1]));
}

/* Where a ray from `start` leaves the window's bounding box. */
static sim_point exit_point(const sim_window *window, const double *start, const double *direction)
{
    double side[2], distance[2], p[2];
    for (int axis = 0; axis < 2; axis++) {
        side[axis] = direction[axis] > 0 ? window->hi[axis] : window->lo[axis];
        distance[axis] = (side[axis] - start[axis]) / direction[axis];
    }
    const int out = distance[1] < distance[0];
    p[out] = side[out];
    p[!out] = sim_clamp(start[!out] + distance[out] * direction[!out], window->lo[!out],
                        window->hi[!out]);
    return (sim_point){p[0], p[1]};
}

sim_chord sim_random_chord(sim_rng *rng, const sim_window *window)
{
    const double width = window->hi[0] - window->lo[0], height = window->hi[1] - window->lo[1];
    const int along = sim_uniform(rng) * (width + height) >= width;
    const bool from_low = sim_rng_bits(rng) >> 63;
    double start[2], direction[2];
    start[along] = sim_uniform_in(rng, window->lo[along], window->hi[along]);
    start[!along] = from_low ? window->lo[!along] : window->hi[!along];
    const double sine = direction[along] = 2 * sim_uniform_open(rng) - 1; /* never 0 */
    direction[!along] = (from_low ? 1 : -1) * sqrt((1 - sine) * (1 + sine));
    const sim_point entry = {start[0], start[1]};
    return (sim_chord){{entry, {direction[1], -direction[0]}},
                       {entry, exit_point(window, start, direction)}};
}

bool sim_chords_start(sim_record *record, bool polar, sim_window *window, sim_error *err)
{
    return sim_record_start(record, SIM_SEGMENTS, 4, window, err) &&
           sim_record_add_column(record, "line", err) &&
           (!polar || (sim_record_add_column(record, "theta", err) &&
                       sim_record_add_column(record, "p", err)));
}

bool sim_chord_rows(const sim_clipper *clipper, const sim_chord *chord, double number,
                    sim_pieces *scratch, sim_block *out, sim_error *err)
{
    const bool whole = clipper->window->kind == SIM_BOX;
    if (!whole && !sim_clip_segment(clipper, chord->ends, scratch, err))
        return false;
    const double sign = copysign(1, chord->line.normal.y);
    const double theta =
        out->width > 5 ? atan2(sign * chord->line.normal.y, sign * chord->line.normal.x) : 0;
    const double p = -sign * sim_line_distance(&chord->line, (sim_point){0, 0});
    for (size_t i = 0; i < (whole ? 1 : scratch->inside.size); i++) {
        const sim_segment s = whole ? chord->ends : scratch->inside.at[i];
        if (!sim_block_push(out, (const double[]){s.a.x, s.a.y, s.b.x, s.b.y, number, theta, p},
                            err))
            return false;
    }
    return true;
}

typedef struct {
    sim_model model;
    double mean;
    sim_clipper clipper;
} line_model;

static bool begin(const sim_model *model, sim_draw *draw, sim_error *err)
{
    (void)err;
    sim_rng rng = sim_draw_stream(draw);
    draw->count = sim_poisson(&rng, ((const line_model *)model)->mean);
    draw->parts = sim_parts_for(draw->count);
    return true;
}

static bool fill(const sim_model *model, const sim_draw *draw, sim_part *part, sim_block *out,
                 sim_error *err)
{
    const sim_clipper *clipper = &((const line_model *)model)->clipper;
    sim_pieces scratch = {0};
    bool ok = true;
    for (size_t i = 0, count = sim_part_size(part, draw->count); ok && i < count; i++) {
        const sim_chord chord = sim_random_chord(&part->rng, clipper->window);
        ok = sim_chord_rows(clipper, &chord, (double)(part->index * SIM_BLOCK_ROWS + i + 1),
                            &scratch, out, err);
    }
    sim_pieces_free(&scratch);
    return ok;
}

static void destroy(sim_model *model)
{
    sim_clipper_free(&((line_model *)model)->clipper);
}

/* By Crofton's formula, the mean number of pieces is lambda times the length of the boundary. */
sim_model *sim_line_model(double lambda, bool polar, sim_window *window, sim_error *err)
{
    line_model *self = sim_require_plane(window, err) ? SIM_NEW(line_model, 1, err) : NULL;
    if (!self)
        return NULL;
    const bool ok = sim_clipper_init(&self->clipper, window, err);
    const double perimeter = sim_clipper_perimeter(&self->clipper);
    self->mean = sim_mean_chords(lambda, window);
    self->model = (sim_model){
        .expected = lambda * perimeter,
        .effort = (window->kind == SIM_BOX ? 2 : 10) * sim_max(self->mean, lambda * perimeter),
        .extent_name = "a perimeter",
        .extent = perimeter,
        .begin = begin,
        .fill = fill,
        .destroy = destroy,
    };
    return sim_model_done(&self->model,
                          ok && sim_chords_start(&self->model.head, polar, window, err));
}
