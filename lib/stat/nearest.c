/* G and F: the distribution of the distance to the nearest point, which the boundary censors. The
 * distances are measured from origins: the pattern's points for G, and test locations for F.
 *
 * The Kaplan-Meier and border estimates both come from a life table. Step k takes the distances
 * from r[k - 1] up to but not including r[k], and an origin that is censored within a step is at
 * risk all through it. */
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
    const sim_kd_tree *tree, *origins;
    bool empty_space; /* the origins are the test locations */
    sim_steps steps;
} life_table;

/* An origin, with its row among the points that are searched if it is one of them. */
static sim_kd_point origin_at(const life_table *self, size_t index)
{
    const sim_estimate *estimate = self->estimate;
    if (self->origins) {
        sim_kd_point origin = self->origins->points[index];
        origin.row = estimate->sets == SIM_SETS_SAME ? origin.row : SIZE_MAX;
        return origin;
    }
    sim_kd_point origin = {.row = estimate->sets == SIM_SETS_NESTED ? index : SIZE_MAX};
    for (size_t axis = 0; axis < estimate->summary->window->dim; axis++)
        origin.at[axis] = sim_rows_column(estimate->from, axis)[index];
    return origin;
}

/* The distance at which an origin is censored: that to the boundary. */
static double censoring_distance(const life_table *self, size_t index, const double *origin)
{
    const sim_summary *summary = self->estimate->summary;
    if (summary->options.correction == SIM_UNCORRECTED)
        return INFINITY;
    return self->empty_space ? summary->locations.column[2][index]
                             : sim_boundary_clearance(&summary->boundary, origin);
}

static bool add_origins(const sim_tally *tally, size_t first, size_t end, double *counts,
                        sim_error *err)
{
    (void)err;
    const life_table *self = (const life_table *)tally;
    for (size_t row = first; row < end; row++) {
        const sim_kd_point origin = origin_at(self, row);
        const double limit = censoring_distance(self, row, origin.at);
        const double distance =
            sim_kd_tree_nearest(self->tree, &origin, sim_min(limit, sim_steps_last(&self->steps)));
        const double found = distance <= limit;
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
    double at_risk = (double)estimate->from.count, clear = at_risk, survival = 1, found = 0;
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
    const double *r = estimate->r,
                 spacing = 1 / sim_side_of(estimate->summary, sim_estimate_intensity(estimate));
    const bool as_given = !self->empty_space && r[0] == 0;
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

static bool estimate_distribution(life_table self, sim_error *err)
{
    const size_t origins = self.estimate->from.count;
    if (origins == 0)
        return true;
    double *counts = NULL;
    if (choose_steps(&self, err)) {
        self.tally = (sim_tally){add_origins, origins, COUNTS * (self.steps.count + 1)};
        counts = sim_tally_run(&self.tally, self.estimate->threads, err);
    }
    const bool ok = counts;
    if (ok)
        read_table(&self, counts);
    free(counts);
    sim_steps_free(&self.steps);
    return ok;
}

bool sim_estimate_g(const sim_estimate *estimate, const sim_kd_tree *origins,
                    const sim_kd_tree *tree, sim_error *err)
{
    return estimate_distribution(
        (life_table){.estimate = estimate, .tree = tree, .origins = origins}, err);
}

bool sim_estimate_f(const sim_estimate *estimate, const sim_kd_tree *tree, sim_error *err)
{
    sim_estimate empty = *estimate;
    empty.from = sim_rows_from(&estimate->summary->locations, 0);
    empty.sets = SIM_SETS_APART;
    return estimate_distribution(
        (life_table){.estimate = &empty, .tree = tree, .empty_space = true}, err);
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
