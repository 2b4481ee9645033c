/* A row of the table is a sum over pairs of transects, one a fixed way above the other. The length
 * that two intervals share is the sum of four ramps in the sideways shift, so a row is exact along
 * x, and is a midpoint rule along y. */
#include "stat/overlap.h"

#include "core/pool.h"
#include "stat/transects.h"

enum { SIDE = 256, COLUMNS = 2 * SIDE + 1, MOST_ROWS = 128, MOST_LINES = 4096, FEWEST_LINES = 128 };

/* The most pairs of intervals to sum for one row. An intricate window gets fewer transects. */
#define MOST_PAIRS 4e6

typedef struct {
    sim_loop loop;
    sim_overlap *overlap;
    sim_transects lines;
    size_t stride; /* lines to a row */
} tabulation;

/* What ramps add to the value and to the slope, at the first column that they have reached. */
typedef struct {
    double jump[COLUMNS + 1], bend[COLUMNS + 1];
} ramps;

static void add_ramp(ramps *sum, double foot, double slope)
{
    const int64_t column = sim_floor(sim_clamp(foot + 1, 0, COLUMNS));
    sum->jump[column] += slope * ((double)column - foot);
    sum->bend[column] += slope;
}

static void add_lines(const tabulation *self, size_t lower, size_t upper, ramps *sum)
{
    const sim_transects *lines = &self->lines;
    const double density = self->overlap->density[0];
    for (size_t i = lines->first[lower]; i < lines->first[lower + 1]; i++)
        for (size_t j = lines->first[upper]; j < lines->first[upper + 1]; j++) {
            const sim_transect_interval a = lines->intervals[i], b = lines->intervals[j];
            const double meet = SIDE + (b.from - a.to) * density;
            const double part = SIDE + (b.to - a.from) * density;
            if (part <= 0 || meet >= COLUMNS)
                continue;
            add_ramp(sum, meet, 1);
            add_ramp(sum, SIDE + (b.from - a.from) * density, -1);
            add_ramp(sum, SIDE + (b.to - a.to) * density, -1);
            add_ramp(sum, part, 1);
        }
}

static bool fill_row(sim_loop *loop, size_t row, size_t thread, sim_error *err)
{
    (void)thread, (void)err;
    const tabulation *self = (const tabulation *)loop;
    const size_t lag = row * self->stride;
    ramps sum = {{0}};
    for (size_t line = 0; line + lag < self->lines.count; line++)
        add_lines(self, line, line + lag, &sum);
    double value = 0, slope = 0;
    for (size_t column = 0; column < COLUMNS; column++) {
        value += slope + sum.jump[column];
        slope += sum.bend[column];
        self->overlap->table[row * COLUMNS + column] = value;
    }
    return true;
}

static bool choose_lines(sim_transects *lines, const sim_window *window, sim_error *err)
{
    for (size_t count = MOST_LINES; sim_transects_init(lines, window, count, err); count /= 2) {
        double pairs = 0;
        for (size_t line = 0; line < count; line++)
            pairs += sim_square((double)(lines->first[line + 1] - lines->first[line]));
        if (pairs <= MOST_PAIRS || count == FEWEST_LINES)
            return pairs > 0 ||
                   sim_fail(err, "the window is too sparse for the translation correction");
        sim_transects_free(lines);
    }
    return false;
}

static bool tabulate(tabulation *self, double reach, size_t threads, sim_error *err)
{
    sim_overlap *overlap = self->overlap;
    const double width = overlap->window->hi[0] - overlap->window->lo[0];
    const double lags = sim_clamp(reach / self->lines.spacing, 1, (double)self->lines.count);
    self->stride = (size_t)ceil(lags / MOST_ROWS);
    overlap->rows = (size_t)ceil(lags / (double)self->stride) + 1;
    overlap->density[0] = SIDE / sim_clamp(reach, width / MOST_LINES, width);
    overlap->density[1] = 1 / ((double)self->stride * self->lines.spacing);
    overlap->table = SIM_NEW(double, overlap->rows *COLUMNS, err);
    if (!overlap->table || !sim_loop_run(&self->loop, overlap->rows, threads, err))
        return false;
    const double whole = overlap->table[SIDE];
    for (size_t i = 0; i < overlap->rows * COLUMNS; i++)
        overlap->table[i] /= whole;
    return true;
}

bool sim_overlap_init(sim_overlap *overlap, const sim_window *window, double reach, size_t threads,
                      sim_error *err)
{
    overlap->window = window;
    tabulation self = {{fill_row}, overlap};
    const bool ok =
        window->kind == SIM_BOX || window->kind == SIM_DISC ||
        (choose_lines(&self.lines, window, err) && tabulate(&self, reach, threads, err));
    sim_transects_free(&self.lines);
    return ok;
}

static double between(const double *pair, double fraction)
{
    return pair[0] + fraction * (pair[1] - pair[0]);
}

double sim_overlap_at(const sim_overlap *overlap, double dx, double dy)
{
    const sim_window *window = overlap->window;
    if (window->kind == SIM_BOX)
        return (1 - fabs(dx) / (window->hi[0] - window->lo[0])) *
               (1 - fabs(dy) / (window->hi[1] - window->lo[1]));
    if (window->kind == SIM_DISC) {
        const double half = sim_min(sqrt(dx * dx + dy * dy) / (2 * window->radius), 1);
        return (acos(half) - half * sqrt(1 - half * half)) * (2 / SIM_PI);
    }
    const double x = SIDE + (dy < 0 ? -dx : dx) * overlap->density[0];
    const double y = fabs(dy) * overlap->density[1];
    const size_t column = sim_bin(x, COLUMNS - 1), row = sim_bin(y, overlap->rows - 1);
    const double *corner = &overlap->table[row * COLUMNS + column];
    const double along[] = {between(corner, x - (double)column),
                            between(corner + COLUMNS, x - (double)column)};
    return between(along, y - (double)row);
}
