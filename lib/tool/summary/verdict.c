#include "tool/summary/verdict.h"

#include "io/number/number.h"
#include "stat/summary.h"

static const char *const added[] = {
    "mean", "lower", "upper", "pointwise_lower", "pointwise_upper", "outside", "p", "level"};

static bool widen(sim_record *table, size_t count, sim_error *err)
{
    sim_block narrow = table->rows;
    table->rows = (sim_block){0};
    bool ok = true;
    for (size_t i = 0; ok && i < count; i++)
        ok = sim_record_add_column(table, added[i], err);
    ok = ok && sim_block_reset(&table->rows, table->columns.size, err) &&
         sim_block_append(&table->rows, sim_rows_from(&narrow, 0), err);
    sim_block_free(&narrow);
    return ok;
}

/* Uses the buffer up. */
static bool add_json(sim_record *table, const char *name, sim_buffer *json, sim_error *err)
{
    const bool ok = sim_record_add_fact(table, name, sim_buffer_string(json), err) &&
                    sim_buffer_check(json, err);
    sim_buffer_free(json);
    return ok;
}

static bool add_number(sim_record *table, const char *name, double value, sim_error *err)
{
    sim_buffer json = {0};
    sim_buffer_number(&json, value);
    return add_json(table, name, &json, err);
}

/* The first and last distance of each run on one side of the envelope. */
static bool add_ranges(sim_record *table, const char *name, double side, sim_error *err)
{
    const double *r = table->rows.column[SIM_CURVE_R];
    const double *outside = table->rows.column[SIM_CURVE_COLUMNS + SIM_BAND_OUTSIDE];
    sim_buffer json = {0};
    sim_buffer_char(&json, '[');
    for (size_t first = 0, end = 0; first < table->rows.rows; first = end) {
        while (end < table->rows.rows && outside[end] == outside[first])
            end++;
        if (outside[first] != side)
            continue;
        sim_buffer_put(&json, json.size > 1 ? ",[" : "[");
        sim_buffer_number(&json, r[first]);
        sim_buffer_char(&json, ',');
        sim_buffer_number(&json, r[end - 1]);
        sim_buffer_char(&json, ']');
    }
    sim_buffer_char(&json, ']');
    return add_json(table, name, &json, err);
}

bool sim_add_verdict(sim_record *table, const sim_curves *curves, double level, bool flat,
                     size_t threads, sim_error *err)
{
    const double count = (double)curves->curves.size;
    if (1 / count > level)
        sim_warn(err, "%.0f simulation%s cannot reject at level %g; that takes %.0f", count - 1,
                 count > 2 ? "s" : "", level, ceil(1 / level) - 1);
    if (!widen(table, flat ? SIM_COUNT(added) : SIM_BANDS, err))
        return false;
    sim_rank_test test = {level};
    double **column = table->rows.column + SIM_CURVE_COLUMNS;
    memcpy(test.band, column, sizeof test.band);
    if (!sim_rank_curves(curves, &test, threads, err))
        return false;
    for (size_t k = 0; flat && k < table->rows.rows; k++) {
        column[SIM_BANDS][k] = test.p;
        column[SIM_BANDS + 1][k] = level;
    }
    return add_number(table, "nsim", count - 1, err) && add_number(table, "p", test.p, err) &&
           add_number(table, "level", level, err) &&
           add_number(table, "pointwise_level", test.pointwise_level, err) &&
           add_ranges(table, "above", 1, err) && add_ranges(table, "below", -1, err);
}
