#include "tool/doubts.h"

#include "geom/index/distinct.h"
#include "geom/window/sphere.h"

#include <strings.h>

void sim_warn_of_ignored_z(const sim_record *record, const sim_error *err)
{
    for (size_t c = 2; record->type == SIM_POINTS && record->dim == 2 && c < record->columns.size;
         c++)
        if (strcasecmp(record->columns.at[c], "z") == 0)
            sim_warn(err,
                     "the column %s is taken as a mark, and the points as planar; to use it as a "
                     "coordinate, give `window` XMIN,XMAX,YMIN,YMAX,ZMIN,ZMAX",
                     record->columns.at[c]);
}

/* GeoJSON is in WGS 84 unless it says otherwise. 4269 and 4258 are NAD 83 and ETRS 89. */
bool sim_may_be_degrees(const sim_record *record)
{
    const char *crs = record->crs;
    return crs ? strstr(crs, "CRS84") || strstr(crs, ":4326\"") || strstr(crs, ":4269\"") ||
                     strstr(crs, ":4258\"")
               : record->features;
}

static void warn_of_degrees(const sim_record *record, const sim_error *err)
{
    double lo[] = {INFINITY, INFINITY}, hi[] = {-INFINITY, -INFINITY}, nearest_greenwich = INFINITY;
    for (size_t i = 0; i < record->rows.rows; i++) {
        for (size_t axis = 0; axis < 2; axis++) {
            lo[axis] = sim_min(lo[axis], record->rows.column[axis][i]);
            hi[axis] = sim_max(hi[axis], record->rows.column[axis][i]);
        }
        nearest_greenwich = sim_min(nearest_greenwich, fabs(record->rows.column[0][i]));
    }
    if (record->rows.rows == 0 || !sim_sphere_check(lo, hi, &(sim_error){0}))
        return;
    sim_warn(err, "the coordinates look like degrees of longitude and latitude, but distances are "
                  "measured as in a plane; project them first, as with ogr2ogr -t_srs");
    if (lo[0] < 0 && hi[0] > 0 && nearest_greenwich > 90)
        sim_warn(err, "the points lie on both sides of the 180th meridian, which is not joined up");
}

static bool warn_of_coincidence(const sim_record *record, sim_error *err)
{
    const sim_rows rows = sim_rows_slice(sim_rows_from(&record->rows, 0), 0, UINT32_MAX);
    size_t distinct;
    if (!sim_find_distinct(rows, record->dim, NULL, &distinct, err))
        return false;
    const size_t repeats = rows.count - distinct;
    if (repeats > 0)
        sim_warn(err,
                 "%zu point%s with an earlier one, which looks like clustering at distance 0; "
                 "if the coordinates were rounded, runround spreads them",
                 repeats, repeats > 1 ? "s coincide" : " coincides");
    return true;
}

/* Simulations are many, and inherit their faults from the data. Each has a seed in its history. */
static bool is_simulated(const sim_record *record)
{
    for (size_t i = 0; i < record->history.size; i++)
        if (strstr(record->history.at[i], " --seed "))
            return true;
    return false;
}

bool sim_warn_of_distances(const sim_record *record, bool named_degrees, sim_error *err)
{
    if (record->type != SIM_POINTS)
        return true;
    if (named_degrees || sim_may_be_degrees(record))
        warn_of_degrees(record, err);
    return is_simulated(record) || warn_of_coincidence(record, err);
}
