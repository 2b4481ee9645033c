/* Finding an interaction by name, checking its parameters against its table, and making a term. */
#include "process/gibbs/interaction/interaction.h"

#include "core/buffer.h"

#include <strings.h>

static bool is_named(const char *known, const char *name, size_t size)
{
    return strlen(known) == size && memcmp(known, name, size) == 0;
}

static int quoted_size(size_t size)
{
    return (int)sim_min_size(size, 80);
}

/* The interactions in the order that messages list them, and NULL after the last. */
static const sim_cif *nth_cif(size_t index)
{
    static const sim_cif *const higher_order[] = {&sim_areaint, &sim_badgey, &sim_geyer,
                                                  &sim_triplets};
    const sim_cif *cif = index < SIM_COUNT(higher_order)
                             ? higher_order[index]
                             : &sim_pairwise_cifs[index - SIM_COUNT(higher_order)];
    return cif->name ? cif : NULL;
}

const sim_cif *sim_cif_named(const char *name, size_t size, sim_error *err)
{
    for (size_t i = 0; nth_cif(i); i++)
        if (strlen(nth_cif(i)->name) == size && strncasecmp(nth_cif(i)->name, name, size) == 0)
            return nth_cif(i);
    sim_buffer known = {0};
    for (size_t i = 0; nth_cif(i); i++)
        sim_buffer_printf(&known, "%s%s", i ? ", " : "", nth_cif(i)->name);
    sim_misuse(err, "there is no interaction \"%.*s\"; there are %s", quoted_size(size), name,
               sim_buffer_string(&known));
    sim_buffer_free(&known);
    return NULL;
}

sim_numbers *sim_term_slot(sim_term *term, const char *name, size_t size, sim_error *err)
{
    const sim_cif *cif = term->cif;
    sim_numbers *slot = is_named("beta", name, size) ? &term->beta : NULL;
    for (size_t k = 0; cif->parameters[k].name; k++)
        slot = is_named(cif->parameters[k].name, name, size) ? &term->values[k] : slot;
    if (slot && !slot->at)
        return slot;
    sim_buffer known = {0};
    for (size_t k = 0; cif->parameters[k].name; k++)
        sim_buffer_printf(&known, ", %s", cif->parameters[k].name);
    if (slot)
        sim_misuse(err, "%s: %.*s is given twice", cif->name, quoted_size(size), name);
    else
        sim_misuse(err, "%s has no parameter \"%.*s\"; it takes beta%s", cif->name,
                   quoted_size(size), name, sim_buffer_string(&known));
    sim_buffer_free(&known);
    return NULL;
}

static bool check_item(const char *name, sim_cif_range range, double value, double before,
                       sim_error *err)
{
    if (isnan(value))
        return sim_misuse(err, "%s cannot be null", name);
    if (isinf(value) && range != SIM_FROM_0_INF)
        return sim_misuse(err, "%s must be finite", name);
    if (value < 0 && range != SIM_FINITE)
        return sim_misuse(err, "%s is %g, but cannot be negative", name, value);
    if (value == 0 && (range == SIM_ABOVE_0 || range == SIM_RISING))
        return sim_misuse(err, "%s must be positive", name);
    return range != SIM_RISING || value > before ||
           sim_misuse(err, "%s must rise, but %g follows %g", name, value, before);
}

static bool check_symmetry(const char *name, sim_numbers matrix, sim_error *err)
{
    for (size_t i = 0; i < matrix.size; i++)
        for (size_t j = i + 1; j < matrix.size; j++) {
            const double a = matrix.at[i * matrix.size + j], b = matrix.at[j * matrix.size + i];
            if (a != b && !(isnan(a) && isnan(b)))
                return sim_misuse(err, "%s must be symmetric, but [%zu,%zu] differs from [%zu,%zu]",
                                  name, i + 1, j + 1, j + 1, i + 1);
        }
    return true;
}

static bool check_parameter(const char *name, sim_cif_range range, sim_rank rank,
                            sim_numbers numbers, sim_error *err)
{
    static const char *const shapes[] = {"one number", "a number or a list, as [1,2]",
                                         "a matrix, as [[1,2],[2,3]]"};
    if (!numbers.at)
        return sim_misuse(err, "%s is missing", name);
    if ((numbers.rank == SIM_MATRIX) != (rank == SIM_MATRIX) ||
        (rank == SIM_SCALAR && numbers.size > 1))
        return sim_misuse(err, "%s must be %s", name, shapes[rank]);
    for (size_t i = 0; i < numbers.size * (rank == SIM_MATRIX ? numbers.size : 1); i++)
        if (!(rank == SIM_MATRIX && isnan(numbers.at[i])) &&
            !check_item(name, range, numbers.at[i], i ? numbers.at[i - 1] : 0, err))
            return false;
    return rank != SIM_MATRIX || check_symmetry(name, numbers, err);
}

/* The lists or matrices all have the size of the first. A saturation may be one for all. */
static bool check_parameters(const sim_term *term, sim_error *err)
{
    const sim_cif *cif = term->cif;
    for (size_t k = 0; cif->parameters[k].name; k++) {
        const char *name = cif->parameters[k].name;
        const sim_cif_range range = cif->parameters[k].range;
        const size_t size = term->values[k].size;
        if (!check_parameter(name, range, cif->parameters[k].rank, term->values[k], err))
            return false;
        if (size != term->values[0].size && !(size == 1 && range == SIM_FROM_0_INF))
            return sim_misuse(err, "%s has size %zu, but %s has size %zu", name, size,
                              cif->parameters[0].name, term->values[0].size);
    }
    return !term->beta.at || check_parameter("beta", SIM_FROM_0, SIM_LIST, term->beta, err);
}

static void nth_values(const sim_term *term, size_t index, double *value)
{
    for (size_t k = 0; term->cif->parameters[k].name; k++)
        value[k] = sim_numbers_item(term->values[k], index);
}

/* Each pair is put in a normal form: a zero e becomes a hard core, and where e is 1 throughout, the
 * reach is 0. */
static bool define_pairs(sim_term *term, sim_arena *arena, sim_error *err)
{
    const size_t side = term->side;
    if (!(term->pairs = sim_arena_take(arena, side * side * sizeof *term->pairs, err)))
        return false;
    for (size_t i = 0; i < side * side; i++) {
        sim_pair *pair = &term->pairs[i];
        *pair = (sim_pair){.lists = term->values};
        nth_values(term, i, pair->value);
        if (!term->cif->pair(pair, err))
            return side > 1 && sim_fail_within(err, "at [%zu,%zu]", i / side + 1, i % side + 1);
        pair->reach = sim_max(pair->curve || pair->level != 0 ? pair->reach : 0, pair->core);
        pair->core = pair->level == -INFINITY ? pair->reach : pair->core;
        pair->level = pair->reach > pair->core ? pair->level : 0;
        pair->attracts = (pair->attracts || pair->level > 0) && pair->reach > pair->core;
    }
    return true;
}

/* Makes a factor for each item of the lists, leaving out those that are identically 1. */
static bool define_higher_order(sim_term *term, sim_arena *arena, sim_error *err)
{
    const size_t count = term->values[0].size;
    if (!(term->higher_order = sim_arena_take(arena, count * sizeof *term->higher_order, err)))
        return false;
    for (size_t i = 0; i < count; i++) {
        double value[SIM_CIF_PARAMETERS];
        nth_values(term, i, value);
        const sim_higher_order factor = term->cif->higher_order(value);
        if (factor.coefficient != 0 && factor.r > 0 && factor.max_statistic > 0)
            term->higher_order[term->higher_order_count++] = factor;
    }
    return true;
}

bool sim_term_define(sim_term *term, sim_arena *arena, sim_error *err)
{
    term->side = term->values[0].rank == SIM_MATRIX ? term->values[0].size : 1;
    return check_parameters(term, err) &&
           (term->cif->pair ? define_pairs : define_higher_order)(term, arena, err);
}

bool sim_term_of(sim_term *term, const char *cif, const double *values, sim_arena *arena,
                 sim_error *err)
{
    *term = (sim_term){sim_cif_named(cif, strlen(cif), err)};
    for (size_t k = 0; term->cif && term->cif->parameters[k].name; k++)
        term->values[k] = (sim_numbers){SIM_SCALAR, 1, &values[k]};
    return term->cif && sim_term_define(term, arena, err);
}
