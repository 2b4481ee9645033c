#include "fit/gibbs/family.h"

static const struct {
    const char *cif, *name; /* a NULL cif matches any */
    bool logged;
    double usual;
} linear_parameters[] = {
    {NULL, "gamma", true, -1},     {NULL, "eta", true, -1},    {"lookup", "h", true, -1},
    {"diggra", "kappa", false, 1}, {"fiksel", "a", false, -1}, {"lennard", "epsilon", false, 1},
};

static size_t item_count(sim_numbers numbers)
{
    return numbers.size * (numbers.rank == SIM_MATRIX ? numbers.size : 1);
}

static bool is_mirrored(sim_numbers numbers, size_t index)
{
    return numbers.rank == SIM_MATRIX && index / numbers.size > index % numbers.size;
}

/* An unknown is named as gamma, h[2] or gamma[1,2]; and in a hybrid, as gamma.2 for the second
 * factor. */
static bool add_unknown(const sim_gibbs_family *family, sim_unknowns *list, sim_unknown unknown,
                        sim_arena *arena, sim_error *err)
{
    if (list->count == SIM_MAX_COEFFICIENTS)
        return sim_misuse(err, "a model has at most %d coefficients", SIM_MAX_COEFFICIENTS);
    const sim_term *term = &family->terms[unknown.term];
    const sim_numbers numbers = term->values[unknown.slot];
    sim_buffer name = {0};
    sim_buffer_put(&name, term->cif->parameters[unknown.slot].name);
    if (family->term_count > 1)
        sim_buffer_printf(&name, ".%zu", unknown.term + 1);
    if (numbers.rank == SIM_MATRIX)
        sim_buffer_printf(&name, "[%zu,%zu]", unknown.index / numbers.size + 1,
                          unknown.index % numbers.size + 1);
    else if (numbers.size > 1)
        sim_buffer_printf(&name, "[%zu]", unknown.index + 1);
    unknown.name =
        sim_buffer_check(&name, err) ? sim_arena_string(arena, name.bytes, name.size, err) : NULL;
    sim_buffer_free(&name);
    list->at[list->count++] = unknown;
    return unknown.name;
}

static bool find_ranges(sim_gibbs_family *family, size_t term, size_t slot, sim_numbers upper,
                        sim_arena *arena, sim_error *err)
{
    const sim_numbers lower = family->terms[term].values[slot];
    for (size_t i = 0; i < item_count(lower); i++) {
        const sim_unknown range = {term, slot, i, .lo = lower.at[i], .hi = upper.at[i]};
        if (sim_bits_of(range.lo) == sim_bits_of(range.hi) || is_mirrored(lower, i))
            continue;
        if (!(range.lo < range.hi && isfinite(range.hi - range.lo)))
            return sim_misuse(err, "a range must rise between finite ends, unlike %g:%g", range.lo,
                              range.hi);
        if (!add_unknown(family, &family->ranges, range, arena, err))
            return false;
    }
    return true;
}

/* The parameter takes the shape of the radii, which are the first or second parameter. Types with a
 * null radius do not interact, and have no coefficient. */
static bool add_coefficients(sim_gibbs_family *family, sim_unknown unknown, sim_arena *arena,
                             sim_error *err)
{
    sim_term *term = &family->terms[unknown.term];
    const sim_numbers radii = term->values[unknown.slot == 0];
    sim_numbers *own = &term->values[unknown.slot];
    *own = (sim_numbers){term->cif->parameters[unknown.slot].rank, radii.at ? radii.size : 1};
    own->size = own->rank == SIM_SCALAR ? 1 : own->size;
    double *neutral = sim_arena_take(arena, item_count(*own) * sizeof *neutral, err);
    for (size_t i = 0; neutral && i < item_count(*own); i++) {
        neutral[i] = unknown.logged;
        unknown.index = i;
        const bool acts = !radii.at || radii.rank != SIM_MATRIX || radii.at[i] > 0;
        if (acts && !is_mirrored(*own, i) &&
            !add_unknown(family, &family->coefficients, unknown, arena, err))
            return false;
    }
    return (own->at = neutral);
}

static bool find_unknowns(sim_gibbs_family *family, size_t term, size_t slot, const sim_term *upper,
                          sim_arena *arena, sim_error *err)
{
    const sim_cif *cif = upper->cif;
    if (upper->values[slot].at)
        return find_ranges(family, term, slot, upper->values[slot], arena, err);
    for (size_t i = 0; i < SIM_COUNT(linear_parameters); i++)
        if (strcmp(linear_parameters[i].name, cif->parameters[slot].name) == 0 &&
            (!linear_parameters[i].cif || strcmp(linear_parameters[i].cif, cif->name) == 0))
            return add_coefficients(family,
                                    (sim_unknown){term, slot, .logged = linear_parameters[i].logged,
                                                  .usual = linear_parameters[i].usual},
                                    arena, err);
    return sim_misuse(err, "%s: %s is missing; give its value, or a range such as 1:5", cif->name,
                      cif->parameters[slot].name);
}

/* Takes the reach with every range at its upper end. If that is no model, as when a hard core would
 * pass the interaction's radius, each range in turn is tried at its lower end. */
static bool find_reach(sim_gibbs_family *family, sim_arena *arena, sim_error *err)
{
    double distances[SIM_MAX_COEFFICIENTS];
    sim_gibbs gibbs;
    for (size_t lowered = 0; lowered <= family->ranges.count; lowered++) {
        for (size_t k = 0; k < family->ranges.count; k++)
            distances[k] = k + 1 == lowered ? family->ranges.at[k].lo : family->ranges.at[k].hi;
        if (sim_gibbs_usual(family, distances, &gibbs, arena, err)) {
            family->types = gibbs.types;
            family->reach = sim_gibbs_finite_reach(&gibbs, SIM_EDGE_TOLERANCE);
            err->status = SIM_OK;
            return true;
        }
    }
    return false;
}

bool sim_gibbs_family_init(sim_gibbs_family *family, sim_term *lower, const sim_term *upper,
                           size_t count, sim_arena *arena, sim_error *err)
{
    *family = (sim_gibbs_family){lower, count};
    for (size_t term = 0; term < count; term++) {
        if (lower[term].beta.at)
            return sim_misuse(err, "beta is always estimated, so leave it out");
        for (size_t slot = 0; lower[term].cif->parameters[slot].name; slot++)
            if (!find_unknowns(family, term, slot, &upper[term], arena, err))
                return false;
    }
    return find_reach(family, arena, err);
}

static bool set(sim_term *terms, const sim_unknown *unknown, double value, sim_arena *arena,
                sim_error *err)
{
    sim_numbers *numbers = &terms[unknown->term].values[unknown->slot];
    const size_t size = item_count(*numbers) * sizeof value, side = numbers->size;
    double *copy = sim_arena_take(arena, size, err);
    if (!copy)
        return false;
    numbers->at = memcpy(copy, numbers->at, size);
    copy[unknown->index] = value;
    if (numbers->rank == SIM_MATRIX)
        copy[unknown->index % side * side + unknown->index / side] = value;
    return true;
}

sim_term *sim_gibbs_member(const sim_gibbs_family *family, const double *distances,
                           const double *coefficients, sim_arena *arena, sim_error *err)
{
    sim_term *terms = sim_arena_take(arena, family->term_count * sizeof *terms, err);
    bool ok = terms && memcpy(terms, family->terms, family->term_count * sizeof *terms);
    for (size_t k = 0; ok && k < family->ranges.count; k++)
        ok = set(terms, &family->ranges.at[k], distances[k], arena, err);
    for (size_t k = 0; ok && k < family->coefficients.count; k++) {
        const sim_unknown *unknown = &family->coefficients.at[k];
        ok = set(terms, unknown, unknown->logged ? exp(coefficients[k]) : coefficients[k], arena,
                 err);
    }
    for (size_t i = 0; ok && i < family->term_count; i++)
        ok = sim_term_define(&terms[i], arena, err) ||
             sim_fail_within(err, "%s", terms[i].cif->name);
    return ok ? terms : NULL;
}

bool sim_gibbs_of_member(const sim_gibbs_family *family, sim_term *terms, sim_gibbs *gibbs,
                         sim_arena *arena, sim_error *err)
{
    static const double one = 1;
    terms->beta = (sim_numbers){SIM_SCALAR, 1, &one};
    return sim_gibbs_init(gibbs, terms, family->term_count, 0, arena, err);
}

bool sim_gibbs_usual(const sim_gibbs_family *family, const double *distances, sim_gibbs *gibbs,
                     sim_arena *arena, sim_error *err)
{
    double usual[SIM_MAX_COEFFICIENTS];
    for (size_t k = 0; k < family->coefficients.count; k++)
        usual[k] = family->coefficients.at[k].usual;
    sim_term *terms = sim_gibbs_member(family, distances, usual, arena, err);
    return terms && sim_gibbs_of_member(family, terms, gibbs, arena, err);
}

/* The Lennard-Jones tail is 4 epsilon (sigma / d)^6, here with an epsilon of 1. */
double sim_gibbs_finite_reach(const sim_gibbs *gibbs, double tolerance)
{
    double reach = gibbs->search_radius;
    for (size_t k = 0; k < gibbs->higher_order_count; k++)
        reach = sim_max(reach, gibbs->higher_order[k].reach);
    for (size_t i = 0; i < gibbs->term_count; i++) {
        const sim_pair *pair = gibbs->terms[i].pairs;
        if (pair && pair->scale > 0)
            reach = sim_max(reach, pair->range ? pair->range(pair, tolerance)
                                               : pair->scale * pow(4 / tolerance, 1.0 / 6));
    }
    return reach;
}
