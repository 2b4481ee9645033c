/* Each pixel is bounded by interval arithmetic. One whose bounds are far apart is cut into cells,
 * always halving the cell that may waste the most proposals. */
#include "process/cluster/rect.h"
#include "process/cox/log_mean.h"

enum {
    RUN = 16,            /* pixels that try to share one bound */
    PIXEL_CELLS = 128,   /* the most cells in a pixel */
    ALL_CELLS = 1 << 20, /* and in all of them */
};

/* The waste that is allowed: this share of a pixel's proposals, or that of an average pixel's. */
#define TOLERANCE 0.1
#define NEGLIGIBLE 1e-3

typedef struct {
    sim_log_majorant *majorant;
    sim_image *values;
    bool *rough; /* by pixel, whether it is to be cut up */
    size_t rough_count;
    double negligible; /* a log intensity that is not worth cutting a pixel up for */
    bool warned;
    sim_error *err;
} builder;

/* A cell in the making. Its mass and waste are in units of exp(reference) on the whole pixel. */
typedef struct {
    sim_bounds box;
    double share, upper, mass, waste;
} piece;

static sim_bounds box_of(const sim_image *image, size_t pixel, size_t count)
{
    const size_t row = pixel / image->size[0], column = pixel % image->size[0];
    return (sim_bounds){{sim_image_coordinate(image, 0, (double)column),
                         sim_image_coordinate(image, 1, (double)row)},
                        {sim_image_coordinate(image, 0, (double)(column + count)),
                         sim_image_coordinate(image, 1, (double)row + 1)}};
}

/* A mean that is NaN all over a box, as it may be outside the window, counts as -Inf. */
static sim_interval bound(const builder *self, sim_bounds box)
{
    const sim_interval range = sim_field_bound(self->majorant->mean, 2, box.lo, box.hi, NULL);
    return sim_interval_empty(range) ? sim_interval_of(-INFINITY) : range;
}

static bool is_tight(sim_interval range)
{
    return range.hi == -INFINITY || range.hi - range.lo <= TOLERANCE;
}

/* Bounds some consecutive pixels of a row, and marks those that are to be cut up. */
static void bound_run(builder *self, size_t first, size_t count)
{
    const sim_interval shared = bound(self, box_of(self->values, first, count));
    for (size_t i = first; i < first + count; i++) {
        const sim_interval range =
            is_tight(shared) ? shared : bound(self, box_of(self->values, i, 1));
        const bool outside = isnan(self->values->value[i]);
        self->majorant->level->value[i] = outside ? -INFINITY : range.hi;
        self->rough[i] = !outside && !is_tight(range) && range.hi > self->negligible;
        self->rough_count += self->rough[i];
    }
}

/* Finds the edge between an image's pixels that is nearest the middle of a box, if one crosses. */
static bool find_edge(const sim_field *field, const sim_bounds *box, int axis, double *edge)
{
    for (size_t i = 0; i < field->steps.size; i++) {
        const sim_step *step = &field->steps.at[i];
        if (step->kind == SIM_PIXEL &&
            sim_image_edge_between(step->image, axis, box->lo[axis], box->hi[axis], edge))
            return true;
    }
    return false;
}

/* Cuts along an image's edge if there is one, as the bound is exact within its pixels. Otherwise it
 * halves the longer side that the field depends on. */
static void cut(const sim_field *field, sim_bounds box, sim_bounds halves[static 2])
{
    int axis = !sim_field_uses(field, 0) ||
               (sim_field_uses(field, 1) && box.hi[1] - box.lo[1] > box.hi[0] - box.lo[0]);
    double at;
    if (!find_edge(field, &box, axis, &at)) {
        if (find_edge(field, &box, !axis, &at))
            axis = !axis;
        else
            at = (box.lo[axis] + box.hi[axis]) / 2;
    }
    halves[0] = halves[1] = box;
    halves[0].hi[axis] = halves[1].lo[axis] = at;
}

/* A piece with no bound is ranked by its size, ahead of all others. */
static piece make_piece(const builder *self, sim_bounds box, double pixel_area, double reference)
{
    const sim_interval range = bound(self, box);
    const double share = sim_rect_area(&box) / pixel_area;
    const double top = exp(sim_min(range.hi - reference, 600));
    return (piece){box, share, range.hi, share * top,
                   share * (top - exp(sim_min(range.lo - reference, 599)))};
}

/* Cuts a pixel into at most `most` pieces, and returns their number. */
static size_t refine(const builder *self, size_t pixel, size_t most, piece *pieces)
{
    const sim_bounds box = box_of(self->values, pixel, 1);
    const double area = sim_rect_area(&box);
    const double reference = sim_max(self->values->value[pixel], self->negligible);
    pieces[0] = make_piece(self, box, area, reference);
    for (size_t count = 1;; count++) {
        double mass = 0, waste = 0;
        piece *worst = pieces;
        for (piece *p = pieces; p < pieces + count; p++) {
            mass += p->mass;
            waste += p->waste;
            worst = p->waste > worst->waste ? p : worst;
        }
        if (count >= most || waste <= sim_max(TOLERANCE * mass, exp(self->negligible - reference)))
            return count;
        sim_bounds halves[2];
        cut(self->majorant->mean, worst->box, halves);
        *worst = make_piece(self, halves[0], area, reference);
        pieces[count] = make_piece(self, halves[1], area, reference);
    }
}

/* The log of exp(a) + exp(b). */
static double log_add(double a, double b)
{
    const double top = sim_max(a, b);
    return top == -INFINITY ? top : top + log1p(exp(-fabs(a - b)));
}

/* The mean at a piece's centre, or `fallback` if that is outside the window or has no number. */
static double probe(const builder *self, const piece *p, double fallback)
{
    const double at[] = {(p->box.lo[0] + p->box.hi[0]) / 2, (p->box.lo[1] + p->box.hi[1]) / 2};
    const double value = sim_field_at(self->majorant->mean, at, 2, NULL);
    return value < INFINITY && sim_window_contains(self->majorant->window, at[0], at[1])
               ? value
               : sim_min(fallback, p->upper);
}

static void level_off(builder *self, piece *p, double value)
{
    if (!self->warned)
        sim_warn(self->err,
                 "%s has no finite bound that can be proved near (%.6g, %.6g), and is levelled off "
                 "there",
                 self->majorant->mean->name, p->box.lo[0], p->box.lo[1]);
    self->warned = true;
    p->upper = value;
}

static bool add_cells(builder *self, size_t pixel, size_t most)
{
    sim_log_majorant *majorant = self->majorant;
    piece pieces[PIXEL_CELLS];
    const size_t count = refine(self, pixel, most, pieces), first = majorant->cells.size;
    double level = -INFINITY, average = -INFINITY;
    for (piece *p = pieces; p < pieces + count; p++) {
        const double value = probe(self, p, self->values->value[pixel]);
        if (p->upper == INFINITY)
            level_off(self, p, value);
        if (p->upper == -INFINITY || p->share == 0)
            continue;
        average = log_add(average, value + log(p->share));
        level = log_add(level, p->upper + log(p->share));
        if (!SIM_PUSH(majorant->cells, ((sim_log_cell){p->box, p->upper, level}), self->err))
            return false;
    }
    for (size_t i = first; i < majorant->cells.size; i++)
        majorant->cells.at[i].cumulative = exp(majorant->cells.at[i].cumulative - level);
    majorant->level->value[pixel] = level;
    self->values->value[pixel] = average;
    return true;
}

static double log_average(const sim_image *image)
{
    double sum = 0;
    for (size_t i = 0; i < sim_image_pixels(image); i++)
        sum += isnan(image->value[i]) ? 0 : exp(image->value[i]);
    return log(sim_clamp(sum / (double)sim_image_pixels(image), 1e-300, 1e300));
}

bool sim_log_majorant_init(sim_log_majorant *majorant, const sim_field *mean,
                           const sim_window *window, sim_image *values, sim_error *err)
{
    const size_t pixels = sim_image_pixels(values), width = values->size[0];
    *majorant = (sim_log_majorant){mean, window, sim_image_copy(values, err)};
    builder self = {majorant, values, .negligible = log_average(values) + log(NEGLIGIBLE),
                    .err = err};
    bool ok = majorant->level && (majorant->first_cell = SIM_NEW(uint32_t, pixels + 1, err)) &&
              (self.rough = SIM_NEW(bool, pixels, err));
    for (size_t row = 0; ok && row < values->size[1]; row++)
        for (size_t column = 0; column < width; column += RUN)
            bound_run(&self, row * width + column, sim_min_size(RUN, width - column));
    const size_t most = sim_min_size(ALL_CELLS / (self.rough_count + 1), PIXEL_CELLS);
    for (size_t i = 0; ok && i < pixels; i++) {
        if (self.rough[i] && (most > 1 || majorant->level->value[i] == INFINITY))
            ok = add_cells(&self, i, most);
        majorant->first_cell[i + 1] = (uint32_t)majorant->cells.size;
    }
    free(self.rough);
    return ok;
}

void sim_log_majorant_free(sim_log_majorant *majorant)
{
    free(majorant->level);
    free(majorant->cells.at);
    free(majorant->first_cell);
}

/* Moves a point to one of its pixel's cells, if it has any. Returns the bound where it ends up. */
static double settle(const sim_log_majorant *majorant, sim_rng *rng, double *x, double *y)
{
    const sim_image *level = majorant->level;
    const size_t pixel = sim_image_bin(level, 1, *y) * level->size[0] + sim_image_bin(level, 0, *x);
    const uint32_t *range = majorant->first_cell + pixel;
    if (range[0] == range[1])
        return level->value[pixel];
    const sim_log_cell *cell = majorant->cells.at + range[0];
    for (const double u = sim_uniform(rng); cell->cumulative <= u;)
        cell++;
    const sim_point at = sim_rect_sample(&cell->box, rng);
    *x = at.x;
    *y = at.y;
    return cell->upper;
}

bool sim_log_majorant_thin(const sim_log_majorant *majorant, sim_rng *rng, sim_block *points,
                           size_t first, sim_error *err)
{
    const sim_rows rows = sim_rows_from(points, first);
    double *x = sim_rows_column(rows, 0), *y = sim_rows_column(rows, 1);
    double height[SIM_BLOCK_ROWS], value[SIM_BLOCK_ROWS];
    bool keep[SIM_BLOCK_ROWS];
    for (size_t i = 0; i < rows.count; i++) {
        height[i] = settle(majorant, rng, &x[i], &y[i]);
        height[i] -= sim_exponential(rng);
    }
    sim_window_test(majorant->window, rows, keep);
    sim_field_evaluate(majorant->mean, rows, value);
    for (size_t i = 0; i < rows.count; i++) {
        if (keep[i] && isnan(value[i]))
            return sim_field_refuse(majorant->mean, value[i], (const double[]){x[i], y[i]}, 2, "",
                                    err);
        keep[i] = keep[i] && height[i] < value[i];
    }
    sim_block_retain(points, first, keep);
    return true;
}
