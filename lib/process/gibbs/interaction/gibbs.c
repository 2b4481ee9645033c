/* Combining terms into a model: its number of types, its betas, the ranges and bounds that the
 * samplers need, and the check that its density can be normalised. */
#include "process/gibbs/interaction/gibbs.h"

#include "process/model.h"

enum { MOST_TYPES = 1000 };

static bool check_type_count(size_t *types, size_t size, const sim_term *term, const char *name,
                             sim_error *err)
{
    *types = *types ? *types : size;
    return *types == size || sim_misuse(err, "%s: %s is for %zu type%s, but the model has %zu",
                                        term->cif->name, name, size, size > 1 ? "s" : "", *types);
}

static bool count_types(sim_gibbs *gibbs, size_t types, sim_error *err)
{
    for (size_t i = 0; i < gibbs->term_count; i++) {
        const sim_term *term = &gibbs->terms[i];
        if ((term->values[0].rank == SIM_MATRIX &&
             !check_type_count(&types, term->side, term, term->cif->parameters[0].name, err)) ||
            (term->beta.size > 1 && !check_type_count(&types, term->beta.size, term, "beta", err)))
            return false;
    }
    gibbs->types = types ? types : 1;
    return types <= MOST_TYPES || sim_misuse(err, "a model has at most %d types", MOST_TYPES);
}

static bool multiply_betas(sim_gibbs *gibbs, sim_arena *arena, sim_error *err)
{
    if (!(gibbs->beta = sim_arena_take(arena, gibbs->types * sizeof *gibbs->beta, err)))
        return false;
    bool given = false;
    for (size_t m = 0; m < gibbs->types; m++) {
        gibbs->beta[m] = 1;
        for (size_t i = 0; i < gibbs->term_count; i++) {
            const sim_numbers beta = gibbs->terms[i].beta;
            gibbs->beta[m] *= beta.at ? sim_numbers_item(beta, m) : 1;
            given = given || beta.at;
        }
        if (!isfinite(gibbs->beta[m]))
            return sim_misuse(err, "the product of the betas is too large");
    }
    return given || sim_misuse(err, "%s: beta is missing", gibbs->terms->cif->name);
}

static void add_pair(sim_gibbs *gibbs, const sim_pair *pair)
{
    gibbs->reach = sim_max(gibbs->reach, pair->reach);
    gibbs->search_radius = sim_max(gibbs->search_radius, pair->scale > 0 ? 0 : pair->reach);
    gibbs->scale = sim_max(gibbs->scale, pair->scale);
    gibbs->min_log_i = pair->reach > 0 ? -INFINITY : gibbs->min_log_i;
    gibbs->max_log_i = pair->attracts ? INFINITY : gibbs->max_log_i;
}

static void add_higher_order(sim_gibbs *gibbs, const sim_higher_order *factor)
{
    gibbs->higher_order[gibbs->higher_order_count++] = *factor;
    gibbs->reach = sim_max(gibbs->reach, factor->reach);
    gibbs->search_radius = sim_max(gibbs->search_radius, factor->search_radius);
    gibbs->counts_neighbours |= factor->counts_neighbours;
    *(factor->coefficient < 0 ? &gibbs->min_log_i : &gibbs->max_log_i) +=
        factor->coefficient * factor->max_statistic;
}

static bool add_terms(sim_gibbs *gibbs, sim_arena *arena, sim_error *err)
{
    size_t factors = 0;
    for (size_t i = 0; i < gibbs->term_count; i++)
        factors += gibbs->terms[i].higher_order_count;
    if (!(gibbs->higher_order = sim_arena_take(arena, factors * sizeof *gibbs->higher_order, err)))
        return false;
    for (size_t i = 0; i < gibbs->term_count; i++) {
        const sim_term *term = &gibbs->terms[i];
        for (size_t k = 0; term->pairs && k < term->side * term->side; k++)
            add_pair(gibbs, &term->pairs[k]);
        for (size_t k = 0; k < term->higher_order_count; k++)
            add_higher_order(gibbs, &term->higher_order[k]);
    }
    return true;
}

double sim_gibbs_core(const sim_gibbs *gibbs, size_t a, size_t b)
{
    double core = 0;
    for (size_t i = 0; i < gibbs->term_count; i++)
        if (gibbs->terms[i].pairs)
            core = sim_max(core, sim_term_pair(&gibbs->terms[i], a, b)->core);
    for (size_t k = 0; k < gibbs->higher_order_count; k++)
        core = sim_max(core, gibbs->higher_order[k].core);
    return core;
}

/* Whether a term attracts types a and b so that only a hard core makes the process exist.
 * Lennard-Jones attraction is held in check by its own repulsion. */
static bool needs_core(const sim_term *term, size_t a, size_t b)
{
    for (size_t k = 0; k < term->higher_order_count; k++)
        if (term->higher_order[k].needs_core)
            return true;
    const sim_pair *pair = term->pairs ? sim_term_pair(term, a, b) : NULL;
    return pair && pair->attracts && pair->scale == 0;
}

/* Attraction without bound makes clumps of n points with a density like gamma^(n^2), which cannot
 * be normalised. A core between two types does not help, as each type can then make its own
 * clump. */
static bool check_existence(const sim_gibbs *gibbs, sim_error *err)
{
    size_t coreless[MOST_TYPES], count = 0;
    for (size_t m = 0; m < gibbs->types; m++)
        if (gibbs->beta[m] > 0 && sim_gibbs_core(gibbs, m, m) == 0)
            coreless[count++] = m;
    for (size_t i = 0; i < gibbs->term_count; i++) {
        const sim_term *term = &gibbs->terms[i];
        const size_t side = term->side > 1 ? count : sim_min_size(count, 1);
        for (size_t k = 0; k < side * side; k++)
            if (needs_core(term, coreless[k / side], coreless[k % side]))
                return sim_misuse(err,
                                  "%s: the process does not exist, as %s without limit; that needs "
                                  "a hard core%s",
                                  term->cif->name,
                                  strcmp(term->cif->parameters[0].name, "gamma") == 0
                                      ? "gamma above 1 attracts points"
                                      : "it attracts points",
                                  gibbs->types > 1 ? " between points of the same type" : "");
    }
    return true;
}

bool sim_gibbs_init(sim_gibbs *gibbs, const sim_term *terms, size_t count, size_t types,
                    sim_arena *arena, sim_error *err)
{
    *gibbs = (sim_gibbs){.terms = terms, .term_count = count};
    return count_types(gibbs, types, err) && multiply_betas(gibbs, arena, err) &&
           add_terms(gibbs, arena, err) && check_existence(gibbs, err);
}

bool sim_gibbs_is_stationary(const sim_gibbs *gibbs)
{
    for (size_t m = 0; m < gibbs->types; m++)
        if (!sim_field_constant(gibbs->trends[m].field, NULL))
            return false;
    return true;
}

double sim_gibbs_margin(const sim_gibbs *gibbs, sim_margin_rule rule)
{
    double reach = gibbs->search_radius;
    for (size_t i = 0; i < gibbs->term_count; i++) {
        const sim_pair *pair = gibbs->terms[i].pairs;
        if (pair)
            reach = sim_max(reach, pair->range ? pair->range(pair, rule.tolerance) : pair->reach);
    }
    for (size_t k = 0; k < gibbs->higher_order_count; k++)
        reach = sim_max(reach, gibbs->higher_order[k].reach);
    return sim_gibbs_is_stationary(gibbs) ? rule.reaches * reach : 0;
}

double sim_gibbs_tail_bound(const sim_gibbs *gibbs, double distance)
{
    double tail = 0;
    for (size_t i = 0; i < gibbs->term_count; i++) {
        const sim_pair *pair = gibbs->terms[i].pairs;
        tail += pair && pair->scale > 0 ? fabs(pair->curve(pair, sim_square(distance))) : 0;
    }
    return tail;
}

bool sim_gibbs_check_dim(const sim_gibbs *gibbs, const sim_window *window, sim_error *err)
{
    for (size_t i = 0; window->dim > 2 && i < gibbs->term_count; i++)
        if (gibbs->terms[i].cif->planar)
            return sim_fail(err, "%s works in the plane, not in %zu dimensions",
                            gibbs->terms[i].cif->name, window->dim);
    return window->dim <= SIM_GIBBS_AXES ||
           sim_fail(err, "this works in two or three dimensions, not in %zu", window->dim);
}

bool sim_gibbs_check_torus(const sim_gibbs *gibbs, const sim_window *window, sim_error *err)
{
    if (!sim_require_torus(window, err))
        return false;
    const double width = sim_min(window->hi[0] - window->lo[0], window->hi[1] - window->lo[1]);
    for (size_t k = 0; k < gibbs->higher_order_count; k++)
        if (width < gibbs->higher_order[k].min_torus_width)
            return sim_fail(err, "the torus is %g wide, so a disc of diameter %g would meet itself",
                            width, gibbs->higher_order[k].min_torus_width);
    return true;
}

bool sim_gibbs_start_record(const sim_gibbs *gibbs, sim_record *record, sim_window *window,
                            sim_error *err)
{
    return sim_record_start(record, SIM_POINTS, window->dim, window, err) &&
           (!gibbs->labels || sim_record_add_column(record, "type", err));
}
