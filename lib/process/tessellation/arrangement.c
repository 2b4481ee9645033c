/* The Poisson line tessellation, as the cells of an arrangement of lines. The first line that
 * crosses a cell cuts it in two, and each half goes on with those of the other lines that cross it.
 * The lines come in random order, so the recursion is shallow, and the work is proportional to the
 * number of cells. Cells that lie outside the window are not cut any further. */
#include "process/tessellation/lines.h"
#include "process/tessellation/tessellation.h"
#include "random/variates.h"

enum { TILE_EFFORT = 30 };

typedef struct {
    sim_tessellator tessellator;
    double mean; /* number of lines that meet the window's bounding box */
    bool save_lines;
} line_tessellation;

typedef struct {
    sim_corner_finder finder;
    const sim_cell_clipper *clipper;
    SIM_VECTOR(sim_chord) chords;
    SIM_VECTOR(uint32_t) crossing; /* a stack of lists of lines, one for each cell under way */
    sim_clip_workspace scratch;
    sim_record *result;
    double expected;
} arrangement;

/* The vertex where two lines cross, given their numbers. A negative number is a side of the
 * bounding box. */
static sim_point vertex_of(const sim_corner_finder *finder, int64_t first, int64_t second)
{
    const arrangement *self = (const arrangement *)finder;
    const sim_window *window = self->clipper->window;
    const sim_line a =
        first < 0 ? sim_box_side(window->lo, window->hi, first) : self->chords.at[first].line;
    return sim_line_intersection(&a, &self->chords.at[second].line);
}

static bool add_tile(arrangement *self, sim_convex *cell, int place, sim_error *err)
{
    sim_convex_recompute_corners(cell, &self->finder, self->clipper->window->slack);
    sim_shape tile = {0};
    const bool ok =
        (place == SIM_INSIDE ? sim_convex_shape(cell, &tile, err)
                             : sim_clip_cell(self->clipper, cell, &self->scratch, &tile, err)) &&
        sim_tessellator_add(self->result, &tile, NULL, err);
    sim_shape_free(&tile);
    if (self->result->tiles.size % (1 << 16) == 0)
        sim_progress(err, "%zu of about %.0f tiles", self->result->tiles.size, self->expected);
    return ok;
}

static bool crosses(const sim_line *line, const sim_convex *cell, double slack)
{
    double least = INFINITY, most = -INFINITY;
    for (size_t i = 0; i < cell->size; i++) {
        const double distance = sim_line_distance(line, cell->at[i].at);
        least = sim_min(least, distance);
        most = sim_max(most, distance);
    }
    return least < -slack && most > slack;
}

/* Divides a cell into tiles. The lines that may cross it are those on the stack from `first` up.
 * `place` is whether the cell it was cut from is inside the window or on its boundary. */
static bool divide(arrangement *self, sim_convex *cell, size_t first, int place, sim_error *err)
{
    place = place == SIM_BORDERLINE ? sim_cell_clipper_locate(self->clipper, cell) : place;
    if (place == SIM_OUTSIDE)
        return true;
    const double slack = self->clipper->window->slack;
    const size_t end = self->crossing.size;
    if (!SIM_RESERVE(self->crossing, 2 * end - first, err))
        return false;
    for (size_t i = first; i < end; i++) {
        const uint32_t line = self->crossing.at[self->crossing.size] = self->crossing.at[i];
        self->crossing.size += crosses(&self->chords.at[line].line, cell, slack);
    }
    if (self->crossing.size == end)
        return add_tile(self, cell, place, err);
    const uint32_t label = self->crossing.at[end];
    sim_line line = self->chords.at[label].line;
    sim_convex half = {0};
    bool ok = true;
    for (int side = 0; ok && side < 2; side++) {
        ok = sim_convex_cut(cell, &line, label, slack, &half, err) &&
             divide(self, &half, end + 1, place, err);
        line.normal = (sim_point){-line.normal.x, -line.normal.y};
    }
    free(half.at);
    self->crossing.size = end;
    return ok;
}

static bool save_lines(const arrangement *self, sim_sink *sink, sim_error *err)
{
    sim_record lines = {0};
    sim_pieces scratch = {0};
    bool ok = sim_chords_start(&lines, true, self->clipper->window, err) &&
              sim_block_reset(&lines.rows, lines.columns.size, err);
    for (size_t i = 0; ok && i < self->chords.size; i++)
        ok = sim_chord_rows(&self->clipper->boundary, &self->chords.at[i], (double)i + 1, &scratch,
                            &lines.rows, err);
    ok = ok && sink->emit(sink, SIM_LINES_CHANNEL, &lines, err);
    sim_pieces_free(&scratch);
    sim_record_free(&lines);
    return ok;
}

static bool begin(const sim_model *model, sim_draw *draw, sim_error *err)
{
    const line_tessellation *plan = (const line_tessellation *)model;
    const sim_window *window = plan->tessellator.clipper.window;
    arrangement self = {
        {vertex_of}, &plan->tessellator.clipper, .result = &draw->result, model->expected};
    sim_rng rng = sim_draw_stream(draw);
    sim_convex box = {0};
    bool ok = sim_convex_of_box(&box, window->lo, window->hi, err);
    for (uint32_t i = 0, count = (uint32_t)sim_poisson(&rng, plan->mean); ok && i < count; i++)
        ok = SIM_PUSH(self.chords, sim_random_chord(&rng, window), err) &&
             SIM_PUSH(self.crossing, i, err);
    ok = ok && (!plan->save_lines || save_lines(&self, draw->sink, err)) &&
         divide(&self, &box, 0, SIM_BORDERLINE, err);
    free(box.at);
    free(self.chords.at);
    free(self.crossing.at);
    sim_clip_workspace_free(&self.scratch);
    return ok;
}

/* In a convex window, there is one more tile than there are lines and crossings. The mean number of
 * crossings is pi lambda^2 times the area. */
sim_model *sim_line_tessellation_model(double lambda, bool save_lines, sim_window *window,
                                       sim_error *err)
{
    line_tessellation *self = SIM_NEW(line_tessellation, 1, err);
    if (!self)
        return NULL;
    sim_model *model = &self->tessellator.model;
    if (!sim_tessellator_init(&self->tessellator, window, err))
        return sim_model_done(model, false);
    self->mean = sim_mean_chords(lambda, self->tessellator.clipper.window);
    self->save_lines = save_lines;
    model->expected = 1 + self->mean + SIM_PI * lambda * lambda * window->area;
    model->effort = TILE_EFFORT * model->expected;
    model->begin = begin;
    return sim_model_done(model, sim_tessellator_check_count(model->expected, err));
}
