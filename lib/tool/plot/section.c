#include "tool/plot/section.h"

#include "plot/palette.h"

static bool find_radii(const sim_section *section, const char *text, sim_exhibit *exhibit,
                       sim_error *err)
{
    const sim_record *record = exhibit->records.at;
    sim_scope scope = section->scope;
    scope.table = record;
    sim_field *field = sim_field_parse("radius", text, &scope, err);
    bool ok = field && (exhibit->radii = SIM_NEW(double, record->rows.rows + 1, err));
    if (ok)
        sim_field_evaluate(field, sim_rows_from(&record->rows, 0), exhibit->radii);
    size_t missing = 0;
    for (size_t i = 0; ok && i < record->rows.rows; i++) {
        const double radius = exhibit->radii[i];
        const double place[] = {record->rows.column[0][i], record->rows.column[1][i]};
        if (radius < 0 || isinf(radius))
            ok = sim_field_refuse(field, radius, place, 2, "but must be finite and not negative",
                                  err);
        missing += isnan(radius) != 0;
        exhibit->radii[i] = isnan(radius) ? 0 : radius;
    }
    if (ok && missing > 0)
        sim_warn(err, "points with no `radius` are drawn as specks");
    sim_field_free(field);
    return ok;
}

/* Half the side of the cube that each point would have to itself. */
static double half_spacing(const sim_record *record)
{
    double volume = 1;
    for (size_t axis = 0; axis < 3; axis++) {
        sim_scale extent = SIM_EMPTY_SCALE;
        for (size_t i = 0; i < record->rows.rows; i++)
            sim_scale_include(&extent, record->rows.column[axis][i]);
        volume *= extent.hi - extent.lo;
    }
    return record->rows.rows ? cbrt(volume / (double)record->rows.rows) / 2 : 0;
}

static bool cut(sim_exhibit *exhibit, double z, sim_error *err)
{
    sim_block *rows = &exhibit->records.at->rows;
    double *radii = exhibit->radii;
    const double reach = radii ? 0 : half_spacing(exhibit->records.at);
    bool *keep = SIM_NEW(bool, rows->rows + 1, err);
    if (!keep)
        return false;
    for (size_t i = 0, kept = 0; i < rows->rows; i++) {
        const double apart = fabs(rows->column[2][i] - z);
        keep[i] = apart <= (radii ? radii[i] : reach);
        if (radii && keep[i])
            radii[kept++] = sqrt((radii[i] - apart) * (radii[i] + apart));
    }
    if (!radii)
        sim_note(err, "the slice holds the points within %.3g of z = %g", reach, z);
    sim_block_retain(rows, 0, keep);
    free(keep);
    return true;
}

bool sim_section_apply(const sim_section *section, sim_exhibit *exhibit, sim_error *err)
{
    const sim_record *record = exhibit->records.at;
    const char *radius = section->radius.text;
    if (record->type != SIM_POINTS)
        return sim_fail(err, "`%s` is for points", radius ? "radius" : "slice");
    if (isnan(section->slice))
        return find_radii(section, radius, exhibit, err);
    if (record->dim != 3)
        return sim_fail(err, "`slice` needs points in three dimensions, but these have %zu",
                        record->dim);
    if (record->window &&
        (section->slice < record->window->lo[2] || section->slice > record->window->hi[2]))
        return sim_fail(err, "`slice` is %g, but the box has z from %g to %g", section->slice,
                        record->window->lo[2], record->window->hi[2]);
    if (!radius && sim_record_column(record, "radius") != SIZE_MAX)
        radius = "radius";
    exhibit->sliced = true;
    return (!radius || find_radii(section, radius, exhibit, err)) &&
           cut(exhibit, section->slice, err);
}
