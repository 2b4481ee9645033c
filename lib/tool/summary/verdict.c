#include "tool/summary/verdict.h"

#include "io/mark.h"
#include "io/number/number.h"
#include "tool/summary/facts.h"
#include "tool/summary/matching.h"

static const char *const added[] = {
    "mean", "lower", "upper", "pointwise_lower", "pointwise_upper", "outside", "p", "level"};
static const char *const pair_keys[] = {"from", "to"};

const sim_param sim_level_params[] = {
    {"level", "ALPHA", "the chance of rejecting a true hypothesis", .type = SIM_PARAM_NUMBER,
     .preset = "0.05", .range = SIM_PROBABILITY},
    {0},
};

bool sim_check_level(double level, sim_error *err)
{
    return (level > 0 && level <= 0.5) ||
           sim_misuse(err,
                      "`level` must be above 0 and at most 0.5; a 95%% envelope has level 0.05");
}

void sim_trial_free(sim_trial *trial)
{
    sim_record_free(&trial->result);
    sim_curves_free(&trial->curves);
    *trial = (sim_trial){0};
}

void sim_trials_free(sim_trials *trials)
{
    for (size_t i = 0; i < trials->size; i++)
        sim_trial_free(&trials->at[i]);
    free(trials->at);
    *trials = (sim_trials){0};
}

bool sim_trial_set_history(sim_trial *trial, const sim_record *simulation, sim_error *err)
{
    bool ok = true;
    trial->result.history.size = 0;
    for (size_t i = 0; ok && i < simulation->history.size; i++)
        ok = sim_record_add_history(&trial->result, simulation->history.at[i], err);
    return ok;
}

bool sim_copy_pair_keys(sim_record *keys, const sim_record *record, sim_error *err)
{
    for (size_t k = 0; k < SIM_COUNT(pair_keys); k++) {
        const double *cell = sim_record_find_key(record, pair_keys[k]);
        if (cell && !sim_record_add_key(keys, pair_keys[k], *cell, err))
            return false;
    }
    return true;
}

size_t sim_number_pair(sim_tuples *pairs, const sim_record *record, sim_error *err)
{
    const double *from = sim_record_find_key(record, pair_keys[0]);
    const double *to = sim_record_find_key(record, pair_keys[1]);
    return sim_tuples_add(pairs, (double[]){from ? *from : NAN, to ? *to : NAN}, 2, err);
}

/* A label's column is named as its key would be in CSV, beside the columns that the test adds. */
static bool start_panels(sim_trial *trial, const sim_record *curve, const sim_record *labels,
                         sim_error *err)
{
    sim_record *result = &trial->result, beside = {.keys = labels->keys};
    bool ok = sim_record_copy_head(result, curve, err);
    result->keys.size = 0;
    trial->labels = labels->keys.size;
    for (size_t c = 0; ok && c < SIM_COUNT(added) + curve->columns.size; c++)
        ok = SIM_PUSH(beside.columns,
                      c < SIM_COUNT(added) ? added[c] : curve->columns.at[c - SIM_COUNT(added)],
                      err);
    for (size_t k = 0; ok && k < trial->labels; k++) {
        const char *name = sim_key_heading(&beside, k, &result->text, err);
        ok = name && sim_record_add_column(result, name, err);
    }
    free(beside.columns.at);
    return ok && sim_block_reset(&result->rows, result->columns.size, err);
}

bool sim_trial_add_panel(sim_trial *trial, const sim_record *curve, const sim_record *labels,
                         sim_error *err)
{
    sim_block *rows = &trial->result.rows;
    const size_t first = rows->rows;
    bool ok = (trial->panels++ > 0 || start_panels(trial, curve, labels, err)) &&
              sim_block_append(rows, sim_rows_from(&curve->rows, 0), err);
    for (size_t k = 0; ok && k < trial->labels; k++) {
        double cell = k < labels->keys.size ? labels->keys.at[k].cell : NAN;
        ok = sim_cell_keep(&cell, &trial->result.text, err);
        for (size_t i = first; i < rows->rows; i++)
            rows->column[rows->width - trial->labels + k][i] = cell;
    }
    return ok;
}

static bool same_panel(const sim_trial *trial, size_t row, size_t other)
{
    const sim_block *rows = &trial->result.rows;
    for (size_t c = rows->width - trial->labels; c < rows->width; c++)
        if (!sim_cell_same(rows->column[c][row], rows->column[c][other]))
            return false;
    return true;
}

/* The first and last argument of each run on one side of the envelope, and its panel's labels. */
static bool add_ranges(sim_trial *trial, const double *outside, double side, sim_error *err)
{
    const sim_block *rows = &trial->result.rows;
    sim_buffer json = {0};
    sim_buffer_char(&json, '[');
    for (size_t first = 0, end = 0; first < rows->rows; first = end) {
        while (end < rows->rows && outside[end] == outside[first] && same_panel(trial, first, end))
            end++;
        if (outside[first] != side)
            continue;
        sim_buffer_put(&json, json.size > 1 ? ",[" : "[");
        sim_buffer_number(&json, rows->column[0][first]);
        sim_buffer_char(&json, ',');
        sim_buffer_number(&json, rows->column[0][end - 1]);
        for (size_t c = rows->width - trial->labels; c < rows->width; c++) {
            sim_buffer_char(&json, ',');
            sim_put_json_cell(&json, rows->column[c][first], 0);
        }
        sim_buffer_char(&json, ']');
    }
    sim_buffer_char(&json, ']');
    return sim_add_json_fact(&trial->result, side > 0 ? "above" : "below", &json, err);
}

/* Puts new columns before the labels. A curve that is named as one of them is renamed. */
static bool widen(sim_trial *trial, size_t count, sim_error *err)
{
    sim_record *table = &trial->result;
    const sim_strings names = table->columns;
    sim_block narrow = table->rows;
    const size_t own = names.size - trial->labels;
    table->columns = (sim_strings){0};
    table->rows = (sim_block){0};
    bool ok = true;
    for (size_t c = 0; ok && c < names.size + count; c++) {
        const char *name = c < own           ? names.at[c]
                           : c < own + count ? added[c - own]
                                             : names.at[c - count];
        for (size_t i = 0; c < 2 && i < SIM_COUNT(added); i++)
            name = strcmp(name, added[i]) != 0 ? name : c ? "observed" : "argument";
        ok = sim_record_add_column(table, name, err);
    }
    ok = ok && sim_block_reset(&table->rows, table->columns.size, err) &&
         sim_block_append(&table->rows, sim_rows_from(&narrow, 0), err);
    for (size_t c = own; ok && narrow.rows > 0 && c < names.size; c++)
        memcpy(table->rows.column[c + count], narrow.column[c], narrow.rows * sizeof(double));
    free(names.at);
    sim_block_free(&narrow);
    return ok;
}

/* If the format has no room for facts, the test's go in columns too. */
static bool fill_table(sim_trial *trial, const bool *kept, const sim_rank_test *test, bool flat,
                       sim_error *err)
{
    sim_record *table = &trial->result;
    const size_t own = table->columns.size - trial->labels,
                 count = flat ? SIM_COUNT(added) : SIM_BANDS;
    sim_block_retain(&table->rows, 0, kept);
    if (!widen(trial, count, err))
        return false;
    for (size_t c = 0; c < count; c++)
        for (size_t k = 0; k < table->rows.rows; k++)
            table->rows.column[own + c][k] = c < SIM_BANDS    ? sim_cell_plain(test->band[c][k])
                                             : c == SIM_BANDS ? test->p
                                                              : test->level;
    const double *outside = test->band[SIM_BAND_OUTSIDE];
    if (!sim_add_number_fact(table, "pointwise_level", test->pointwise_level, err) ||
        !add_ranges(trial, outside, 1, err) || !add_ranges(trial, outside, -1, err))
        return false;
    sim_buffer json = {0};
    if (trial->labels > 0)
        sim_put_json_strings(&json, "",
                             &(sim_strings){table->columns.at + own + count, trial->labels});
    return trial->labels == 0 || sim_add_json_fact(table, "panels", &json, err);
}

static bool fill_map(sim_record *map, const bool *kept, const sim_rank_test *test, bool bare,
                     sim_error *err)
{
    size_t above = 0, below = 0;
    char keys[SIM_KEYS_TEXT];
    const double *outside = test->band[SIM_BAND_OUTSIDE];
    for (size_t i = 0; i < sim_image_pixels(map->image); i++) {
        const double side = map->image->value[i] = kept[i] ? *outside++ : NAN;
        above += side > 0;
        below += side < 0;
    }
    if (bare)
        sim_note(err, "p = %.3g%s", test->p, sim_for_keys(map, keys));
    return sim_add_number_fact(map, "pixels_above", (double)above, err) &&
           sim_add_number_fact(map, "pixels_below", (double)below, err);
}

/* With nothing to rank, all the curves tie. */
static bool rank(sim_trial *trial, bool *kept, sim_block *bands, sim_rank_test *test,
                 size_t threads, sim_error *err)
{
    sim_curves *curves = &trial->curves;
    const double count = (double)curves->curves.size;
    const bool defined = sim_curve_is_defined(curves, 0);
    char keys[SIM_KEYS_TEXT];
    if (1 / count > test->level)
        sim_warn(err, "%.0f simulation%s cannot reject at level %g; that takes %.0f", count - 1,
                 count > 2 ? "s" : "", test->level, ceil(1 / test->level) - 1);
    sim_curves_complete(
        curves, trial->result.image ? 1 : curves->length / (trial->panels ? trial->panels : 1),
        kept);
    if (!defined)
        sim_warn(err, "the observed curve%s is undefined throughout, as with too few points; %s",
                 sim_for_keys(&trial->result, keys),
                 curves->length ? "like any such simulation, it counts as 0"
                                : "so are the simulated ones, and p is 1");
    if (!sim_block_reset(bands, SIM_BANDS, err) ||
        !sim_block_reserve(bands, curves->length + 1, err))
        return false;
    memcpy(test->band, bands->column, sizeof test->band);
    return curves->length == 0 || sim_rank_curves(curves, test, threads, err);
}

bool sim_write_verdict(sim_trial *trial, const char *kind, double level, const sim_context *context,
                       sim_error *err)
{
    sim_record *result = &trial->result;
    const sim_format *format = context->style.format;
    sim_rank_test test = {level, .p = 1, .pointwise_level = NAN};
    sim_block bands = {0};
    result->sim = 0;
    bool *kept = SIM_NEW(bool, trial->curves.length, err);
    const bool ok =
        sim_add_text_fact(result, "test", kind, err) && kept &&
        rank(trial, kept, &bands, &test, context->threads, err) &&
        sim_add_number_fact(result, "nsim", (double)trial->curves.curves.size - 1, err) &&
        sim_add_number_fact(result, "p", test.p, err) &&
        sim_add_number_fact(result, "level", level, err) &&
        (result->image ? fill_map(result, kept, &test,
                                  format->preamble || strcmp(format->name, "asc") == 0, err)
                       : fill_table(trial, kept, &test, format->preamble, err)) &&
        sim_context_sign(context, result, err) &&
        sim_write_record(context->writer, context->style, result, err);
    free(kept);
    sim_block_free(&bands);
    sim_trial_free(trial);
    return ok;
}
