/* ppfit's Gibbs models: reading a formula with ranges, and reporting a fit. */
#include "core/levels.h"
#include "fit/gibbs/pseudolikelihood.h"
#include "io/mark.h"
#include "tool/fit/fitter.h"
#include "tool/gibbs/spec.h"

#include <stdio.h>

/* Coupling from the past is quick while beta times the integral of 1 - e is below this. */
#define MOST_PERFECT_CROWDING 2.5

/* Reads the formula with each range A:B cut to one of its ends. */
static bool read_end(const char *text, bool upper, sim_call *call, sim_gibbs_spec *spec,
                     sim_error *err)
{
    sim_buffer formula = {0};
    while (*text) {
        const bool value_follows = strchr("=[,", *text) && text[1 + strspn(text + 1, " ")] != '[';
        sim_buffer_char(&formula, *text++);
        const size_t size = value_follows ? sim_item_size(text, ":=,])") : 0;
        if (size == 0 || text[size] != ':')
            continue;
        const size_t other = sim_item_size(text + size + 1, ",])");
        sim_buffer_add(&formula, upper ? text + size + 1 : text, upper ? other : size);
        text += size + 1 + other;
    }
    const sim_scope scope = sim_call_scope(call);
    const char *plain = sim_buffer_string(&formula);
    const bool ok = sim_buffer_check(&formula, err) &&
                    sim_read_gibbs_formula(plain, &scope, spec, &call->arena, err);
    sim_buffer_free(&formula);
    return ok;
}

static bool same_shapes(const sim_gibbs_spec *a, const sim_gibbs_spec *b, sim_error *err)
{
    bool same = a->term_count == b->term_count;
    for (size_t i = 0; same && i < a->term_count; i++)
        for (size_t k = 0; k < SIM_CIF_PARAMETERS; k++)
            same &= a->terms[i].values[k].rank == b->terms[i].values[k].rank &&
                    a->terms[i].values[k].size == b->terms[i].values[k].size;
    return same || sim_misuse(err, "a range has a number at each end, as 5:12");
}

bool sim_read_gibbs_family(sim_fit_values *given, sim_call *call, sim_error *err)
{
    sim_gibbs_spec lower = {0}, upper = {0};
    if (!read_end(given->model, false, call, &lower, err) ||
        !read_end(given->model, true, call, &upper, err) || !same_shapes(&lower, &upper, err) ||
        !(given->gibbs = sim_arena_take(&call->arena, sizeof *given->gibbs, err)) ||
        !sim_gibbs_family_init(given->gibbs, lower.terms, upper.terms, lower.term_count,
                               &call->arena, err))
        return false;
    return given->types.size == 0 || given->types.size == given->gibbs->types ||
           sim_misuse(err, "`types` has %zu items, but the model has %zu", given->types.size,
                      given->gibbs->types);
}

static bool prepare(sim_fitter *self, sim_error *err)
{
    const double reach = self->given->gibbs->reach;
    return (self->region = sim_window_dilate(self->model.head.window, -reach, err)) ||
           sim_fail_within(err, "the interaction reaches %g", reach);
}

/* Sets `types` to the names that were given, or else to those in the column, sorted. */
static bool find_types(const sim_fitter *self, const double *cells, size_t count, sim_levels *types,
                       sim_error *err)
{
    const size_t wanted = self->given->gibbs->types;
    for (size_t i = 0; i < count; i++) {
        if (sim_cell_missing(cells[i]))
            return sim_fail(err, "point %zu has no type", i + 1);
        if (sim_levels_add(types, cells[i], err) == SIM_NONE)
            return false;
    }
    if (types->cells.size != wanted)
        return sim_fail(err, "the model has %zu types, but the points have %zu", wanted,
                        types->cells.size);
    if (!self->types) {
        sim_levels_sort(types);
        return true;
    }
    sim_levels_free(types);
    for (size_t m = 0; m < wanted; m++)
        if (sim_levels_add(types, self->types[m], err) == SIM_NONE)
            return false;
    return true;
}

static bool list_sites(const sim_fitter *self, const sim_record *pattern, sim_levels *types,
                       sim_sites *sites, sim_error *err)
{
    double *const *column = pattern->rows.column;
    const size_t count = pattern->rows.rows;
    const bool typed = self->given->gibbs->types > 1;
    size_t marks = 0;
    if (!sim_require_points(count, 1 + self->trend.count, "", err) ||
        (typed &&
         !(sim_record_require_column(pattern, sim_record_type_column(pattern), &marks, err) &&
           find_types(self, column[marks], count, types, err))) ||
        !SIM_RESERVE(*sites, count, err))
        return false;
    for (size_t i = 0; i < count; i++) {
        const size_t type = typed ? sim_levels_find(types, column[marks][i]) : 0;
        if (type == SIM_NONE)
            return sim_fail(err, "the type of point %zu is not among `types`", i + 1);
        sites->at[sites->size++] = (sim_site){.at = {column[0][i], column[1][i]}, .type = type};
    }
    return true;
}

/* The log of a type's beta over the first's. */
static double type_effect(const sim_fit_values *given, const sim_gibbs_fit *fit, size_t type)
{
    return type > 0 ? fit->coefficient[given->trend.size + type] : 0;
}

/* The error of an exponential is by the delta method. */
static void report_interaction(const sim_fit_values *given, const sim_gibbs_fit *fit,
                               sim_report *report)
{
    const sim_gibbs_family *family = given->gibbs;
    for (size_t m = 0; m < family->types; m++) {
        char name[32];
        snprintf(name, sizeof name, family->types > 1 ? "beta[%zu]" : "beta", m + 1);
        const double beta = exp(*fit->coefficient + type_effect(given, fit, m));
        sim_report_row(report, name, beta, beta * fit->se[m > 0 ? given->trend.size + m : 0]);
    }
    for (size_t k = 0; k < family->coefficients.count; k++) {
        const sim_unknown *unknown = &family->coefficients.at[k];
        const size_t j = given->trend.size + family->types + k;
        const double value = unknown->logged ? exp(fit->coefficient[j]) : fit->coefficient[j];
        sim_report_row(report, unknown->name, value, fit->se[j] * (unknown->logged ? value : 1));
    }
    for (size_t k = 0; k < family->ranges.count; k++)
        sim_report_row(report, family->ranges.at[k].name, fit->distances[k], NAN);
}

static void blank(const sim_fit_values *given, sim_report *report)
{
    sim_gibbs_fit none;
    for (size_t j = 0; j < SIM_MAX_COEFFICIENTS; j++)
        none.coefficient[j] = none.se[j] = none.distances[j] = NAN;
    report_interaction(given, &none, report);
}

/* The area that a point denies to others: the integral of 1 - e. */
static double denied_area(const sim_pair *pair)
{
    enum { RINGS = 64 };
    const double square = sim_square(pair->reach);
    double sum = 0;
    for (int ring = 0; ring < RINGS; ring++)
        sum -= expm1(sim_pair_log(pair, square * (ring + 0.5) / RINGS));
    return SIM_PI * square * sum / RINGS;
}

static bool simulate_perfectly(const sim_fit_values *given, const sim_gibbs_fit *fit,
                               const sim_term *term, sim_report *report)
{
    static const struct {
        const char *cif, *tool;
    } samplers[] = {{"hardcore", "rhardcore"},    {"strauss", "rstrauss"},
                    {"straush", "rstrausshard"},  {"dgs", "rdgs"},
                    {"diggra", "rdigglegratton"}, {"penttinen", "rpenttinen"}};
    size_t i = 0;
    while (i < SIM_COUNT(samplers) && strcmp(samplers[i].cif, term->cif->name) != 0)
        i++;
    if (i == SIM_COUNT(samplers) || given->gibbs->term_count > 1 || term->pairs->attracts ||
        fit->peak * denied_area(term->pairs) > MOST_PERFECT_CROWDING)
        return false;
    sim_report_simulator(report, samplers[i].tool);
    sim_report_intensity(report, report->arguments, "beta", &given->factors, fit->coefficient, 0);
    for (size_t k = 0; term->cif->parameters[k].name; k++) /* rhardcore calls its core r */
        sim_report_number(report, report->arguments, i == 0 ? "r" : term->cif->parameters[k].name,
                          *term->values[k].at);
    return true;
}

/* A list has no way to spell a name with a double quote in it. The simulator is then given no
 * names, and numbers the types. */
static void name_types(const sim_levels *types, sim_report *report, sim_error *err)
{
    sim_buffer names = {0};
    for (size_t m = 0; m < types->cells.size; m++) {
        const sim_label *label = sim_cell_label(types->cells.at[m]);
        if (label && label->kind == SIM_LABEL_TEXT && strchr(label->text, '"')) {
            sim_warn(err,
                     "the type %.80s has a double quote, so simulations of the fit will have "
                     "the types 1, 2 and so on",
                     label->text);
            sim_buffer_free(&names);
            return;
        }
        sim_buffer_put(&names, m ? "," : "");
        if (label && label->kind == SIM_LABEL_TEXT)
            sim_buffer_printf(&names, "\"%s\"", label->text);
        else
            sim_put_json_cell(&names, types->cells.at[m], 0);
    }
    sim_report_buffer(report, report->arguments, "types", &names);
}

/* The intercept goes into the trend if there is one, as in UTM coordinates its exponential alone
 * may overflow. */
static void simulate_by_chain(const sim_fit_values *given, const sim_gibbs_fit *fit,
                              sim_term *terms, const sim_levels *types, sim_report *report,
                              sim_error *err)
{
    double beta[SIM_MAX_COEFFICIENTS];
    sim_buffer formula = {0};
    for (size_t m = 0; m < given->gibbs->types; m++)
        beta[m] = exp((given->trend.size ? 0 : *fit->coefficient) + type_effect(given, fit, m));
    terms->beta =
        (sim_numbers){types->cells.size ? SIM_LIST : SIM_SCALAR, given->gibbs->types, beta};
    sim_put_gibbs_formula(&formula, terms, given->gibbs->term_count);
    terms->beta = (sim_numbers){0};
    sim_report_simulator(report, "rmh");
    sim_report_buffer(report, report->arguments, "model", &formula);
    if (given->trend.size > 0)
        sim_report_intensity(report, report->arguments, "trend", &given->factors, fit->coefficient,
                             0);
    if (types->cells.size > 0)
        name_types(types, report, err);
}

static void report_fit(const sim_fit_values *given, const sim_gibbs_fit *fit,
                       const sim_levels *types, sim_report *report, sim_error *err)
{
    const sim_gibbs_family *family = given->gibbs;
    cJSON *root = report->members.root;
    sim_report_trend(report, &given->trend, fit->coefficient, fit->se);
    report_interaction(given, fit, report);
    sim_report_text(report, root, "method", "pseudolikelihood");
    sim_report_number(report, root, "logpl", fit->log_pseudolikelihood);
    sim_report_number(report, report->model, "reach", family->reach);
    sim_arena arena = {0};
    sim_error why = {0};
    sim_gibbs gibbs;
    sim_term *terms = sim_gibbs_member(
        family, fit->distances, fit->coefficient + given->trend.size + family->types, &arena, &why);
    if (!terms || !sim_gibbs_of_member(family, terms, &gibbs, &arena, &why))
        sim_buffer_printf(sim_next_doubt(&report->doubts), "it describes no process (%s)",
                          why.message);
    else if (!simulate_perfectly(given, fit, terms, report))
        simulate_by_chain(given, fit, terms, types, report, err);
    sim_arena_free(&arena);
}

static bool fit_gibbs(const sim_fitter *self, const sim_draw *draw, sim_report *report,
                      sim_error *err)
{
    sim_gibbs_data data = {self->given->gibbs, self->trend, draw->input->window, self->region};
    sim_gibbs_fit fit;
    sim_levels types = {0};
    const bool ok = list_sites(self, draw->input, &types, &data.sites, err) &&
                    sim_fit_gibbs(&data, draw->threads, &fit, &report->doubts, err);
    if (ok)
        report_fit(self->given, &fit, &types, report, err);
    sim_levels_free(&types);
    free(data.sites.at);
    return ok;
}

const sim_fit_kind sim_gibbs_fitting = {prepare, fit_gibbs, blank};
