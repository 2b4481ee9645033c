#include "tool/poisson/geographic.h"

#include "geom/window/segment.h"
#include "tool/doubts.h"

#define TOLERABLE 1.01

/* The least and greatest ground to a degree, among places whose points share a density. */
typedef struct {
    double least, most;
    bool plausible; /* as longitude and latitude */
} spread;

static void widen(spread *self, const double *lo, const double *hi, double least, double most)
{
    self->plausible &= sim_sphere_check(lo, hi, &(sim_error){0});
    self->least = sim_min(self->least, least);
    self->most = sim_max(self->most, most);
}

static void add_area(spread *self, const double *lo, const double *hi)
{
    widen(self, lo, hi, sim_parallel(sim_most_polar(lo[1], hi[1])),
          sim_parallel(sim_least_polar(lo[1], hi[1])));
}

static void add_segment(spread *self, sim_segment segment)
{
    const sim_bounds box = sim_bounds_between(segment.a, segment.b);
    const double dx = box.hi[0] - box.lo[0], dy = box.hi[1] - box.lo[1];
    if (dx > 0 || dy > 0)
        widen(self, box.lo, box.hi,
              sim_sphere_length_scale(sim_most_polar(box.lo[1], box.hi[1]), dx, dy),
              sim_sphere_length_scale(sim_least_polar(box.lo[1], box.hi[1]), dx, dy));
}

/* The ratio of the highest density on the ground to the lowest, or 0 if this is not the globe. A
 * fixed count for each tile is uneven only within the tiles. */
static double unevenness(const sim_independent *spec)
{
    const sim_record *support = spec->support;
    spread all = {INFINITY, 0, true};
    double within = 0;
    if (!support)
        add_area(&all, spec->window->lo, spec->window->hi);
    for (size_t i = 0; sim_independent_on_lines(spec) && all.plausible && i < support->rows.rows;
         i++)
        add_segment(&all, sim_segment_of_row(sim_rows_from(&support->rows, 0), i));
    for (size_t i = 0; support && all.plausible && i < support->tiles.size; i++) {
        if (support->tiles.at[i].rings.size == 0)
            continue;
        if (spec->count_count > 0)
            all = (spread){INFINITY, 0, true};
        double lo[2], hi[2];
        sim_shape_bounds(&support->tiles.at[i], lo, hi);
        add_area(&all, lo, hi);
        within = sim_max(within, all.most / all.least);
    }
    return all.plausible ? sim_max(all.most / all.least, within) : 0;
}

void sim_suggest_geographic(const sim_job *job, const sim_independent *spec, const sim_error *err)
{
    const sim_record *given = sim_context_given(&job->context, job->input);
    const sim_record *origin = given && !spec->support ? given : job->input;
    if (origin->features && sim_may_be_degrees(origin) && unevenness(spec) > TOLERABLE)
        sim_note(err, "the coordinates look like longitude and latitude, in which points are not "
                      "even on the ground; `geographic` puts them on the sphere");
}
