/* G and F: the distribution of the distance to the nearest point, which the boundary censors. The
 * distances are measured from origins: the pattern's points for G, and test locations for F.
 *
 * The Kaplan-Meier and border estimates both come from a life table. Step k takes the distances
 * from r[k - 1] up to but not including r[k], and an origin that is censored within a step is at
 * risk all through it. */
#include "geom/index/nearest.h"
#include "geom/index/grid.h"
#include "stat/estimate.h"
#include "stat/steps.h"
#include "stat/tally.h"
#include "stat/transects.h"

/* The counts for one step. EXITS are the origins whose distance, censored or not, falls in it, and
 * EVENTS those of them that are not censored. BORDER_EXITS are the origins whose distance to the
 * boundary falls in it, and BORDER_EVENTS those of them that are not censored. */
enum { EXITS, EVENTS, BORDER_EXITS, BORDER_EVENTS, COUNTS };

typedef struct {
    sim_tally tally;
    const sim_estimate *estimate;
    sim_rows origins;
    sim_steps steps;
    double *distances; /* by origin, if the origins are the points that are searched */
    sim_grid grid;     /* of the points that are searched, otherwise */
} life_table;

/* The distance from an origin to its nearest neighbour. An origin that is itself in the grid is
 * looked up first, so that the search can leave it out. */
static double nearest_distance(const life_table *self, size_t row)
{
    if (self->distances)
        return self->distances[row];
    const sim_point origin = sim_point_in_row(self->origins, row);
    const double centre[] = {origin.x, origin.y};
    uint32_t own = SIM_NO_ID;
    if (self->estimate->sets == SIM_SETS_NESTED)
        for (sim_near near = sim_grid_near(&self->grid, centre, 1e-150);
             own == SIM_NO_ID && sim_near_next(&near);)
            own = near.id;
    return sqrt(sim_grid_nearest(&self->grid, centre, own));
}

/* The distance at which an origin is censored: that to the boundary. */
static double censoring_distance(const life_table *self, size_t row)
{
    const sim_summary *summary = self->estimate->summary;
    if (summary->options.correction == SIM_UNCORRECTED)
        return INFINITY;
    return summary->options.function == SIM_F
               ? sim_rows_column(self->origins, 2)[row]
               : sim_boundary_distance(&summary->boundary, sim_point_in_row(self->origins, row));
}

static bool add_origins(const sim_tally *tally, size_t first, size_t end, double *counts,
                        sim_error *err)
{
    (void)err;
    const life_table *self = (const life_table *)tally;
    for (size_t row = first; row < end; row++) {
        const double distance = nearest_distance(self, row);
        const double limit = censoring_distance(self, row), found = distance <= limit;
        double *leaving = counts + COUNTS * sim_steps_up_to(&self->steps, sim_min(distance, limit));
        double *bounded = counts + COUNTS * sim_steps_up_to(&self->steps, limit);
        leaving[EXITS]++;
        leaving[EVENTS] += found;
        bounded[BORDER_EXITS]++;
        bounded[BORDER_EVENTS] += found;
    }
    return true;
}

/* Turns the life table into the Kaplan-Meier estimate, or the border (reduced-sample) one. */
static void read_table(const life_table *self, const double *counts)
{
    const sim_estimate *estimate = self->estimate;
    const bool kaplan_meier = estimate->summary->options.correction == SIM_KAPLAN_MEIER;
    double at_risk = (double)self->origins.count, clear = at_risk, survival = 1, found = 0;
    for (size_t step = 0, k = 0; k < estimate->count; step++, counts += COUNTS) {
        survival *= at_risk > 0 ? 1 - counts[EVENTS] / at_risk : 1;
        found += counts[EVENTS];
        if (self->steps.at[step] == estimate->r[k])
            estimate->value[k++] = kaplan_meier ? 1 - survival : clear > 0 ? found / clear : NAN;
        at_risk -= counts[EXITS];
        clear -= counts[BORDER_EXITS];
        found -= counts[BORDER_EVENTS];
    }
}

/* Chooses the steps of the life table. For G, distances that start at 0 are used as given.
 * Otherwise the table has fine steps too, and is only read at the distances. */
static bool choose_steps(life_table *self, sim_error *err)
{
    const sim_estimate *estimate = self->estimate;
    const sim_summary_options *options = &estimate->summary->options;
    const double *r = estimate->r, spacing = 1 / sqrt(sim_estimate_intensity(estimate));
    const bool as_given = options->function == SIM_G && r[0] == 0;
    for (size_t k = 1; as_given && options->correction != SIM_UNCORRECTED && k < estimate->count;
         k++)
        if (options->r_count > 0 && r[k] - r[k - 1] > spacing / 4) {
            sim_warn(err, "such long steps in r bias G; leave 0 out of `r` to have them divided");
            break;
        }
    double fine[SIM_SUMMARY_STEPS];
    for (size_t k = 0; k < SIM_SUMMARY_STEPS; k++)
        fine[k] = r[estimate->count - 1] / SIM_SUMMARY_STEPS * (double)k;
    return sim_steps_init(&self->steps, r, estimate->count, fine, as_given ? 0 : SIM_SUMMARY_STEPS,
                          err);
}

static bool find_neighbours(life_table *self, sim_error *err)
{
    const sim_rows points = self->estimate->to;
    if (self->estimate->sets == SIM_SETS_SAME)
        return (self->distances = SIM_NEW(double, points.count, err)) &&
               sim_nearest_distances(points, self->distances, err);
    return sim_grid_init(&self->grid, sim_window_domain(self->estimate->summary->window), 0,
                         (double)points.count, false, err) &&
           sim_grid_load(&self->grid, points, err);
}

bool sim_estimate_nearest(const sim_estimate *estimate, sim_error *err)
{
    life_table self = {.estimate = estimate, .origins = estimate->from};
    if (self.origins.count == 0)
        return true;
    double *counts = NULL;
    if (choose_steps(&self, err) && find_neighbours(&self, err)) {
        self.tally = (sim_tally){add_origins, self.origins.count, COUNTS * (self.steps.count + 1)};
        counts = sim_tally_run(&self.tally, estimate->threads, err);
    }
    const bool ok = counts;
    if (ok)
        read_table(&self, counts);
    free(counts);
    free(self.distances);
    sim_steps_free(&self.steps);
    sim_grid_free(&self.grid);
    return ok;
}

/* Puts test locations along one transect. Each line's are offset from the last's by the golden
 * ratio, so that they do not fall into step with a pattern on a lattice. */
static bool place_on_line(sim_summary *summary, const sim_transects *lines, size_t line,
                          double spacing, sim_error *err)
{
    const sim_window *window = summary->window;
    const double y = sim_transect_y(lines, line);
    const double origin =
        window->lo[0] + spacing * fmod(0.5 + 0.6180339887498949 * (double)line, 1);
    for (size_t i = lines->first[line]; i < lines->first[line + 1]; i++) {
        const double first = ceil((lines->intervals[i].from - origin) / spacing);
        const size_t count =
            (size_t)sim_max(ceil((lines->intervals[i].to - origin) / spacing) - first, 0);
        for (size_t k = 0; k < count; k++) {
            const double x = origin + (first + (double)k) * spacing;
            const double row[] = {x, y,
                                  sim_boundary_distance(&summary->boundary, (sim_point){x, y})};
            if (sim_window_contains(window, x, y) && !sim_block_push(&summary->locations, row, err))
                return false;
        }
    }
    return true;
}

bool sim_place_locations(sim_summary *summary, sim_error *err)
{
    const sim_window *window = summary->window;
    const double wanted = summary->options.locations, each = window->area / wanted;
    const double count =
        sim_clamp(round((window->hi[1] - window->lo[1]) / sqrt(each)), sqrt(wanted), wanted);
    sim_transects lines;
    bool ok = sim_transects_init(&lines, window, (size_t)count, err) &&
              sim_block_reset(&summary->locations, 3, err);
    for (size_t line = 0; ok && line < lines.count; line++)
        ok = place_on_line(summary, &lines, line, each / lines.spacing, err);
    sim_transects_free(&lines);
    return ok;
}
