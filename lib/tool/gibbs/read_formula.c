/* formula = term {"*" term}
 * term    = NAME "(" [NAME "=" numbers {"," NAME "=" numbers}] ")"
 * number  = constant arithmetic | "NA" | "null" | "Inf"
 * numbers = number | "[" number {"," number} "]" | "[" list {"," list} "]" */
#include "tool/gibbs/spec.h"
#include "tool/value.h"

typedef struct {
    SIM_VECTOR(double) numbers;
    const sim_scope *scope; /* of their arithmetic, or NULL */
    sim_arena *arena;
} items;

static void skip_space(const char **text)
{
    *text += strspn(*text, " \t\r\n");
}

static bool take(const char **text, const char *word)
{
    skip_space(text);
    const bool found = strncmp(*text, word, strlen(word)) == 0;
    *text += found ? strlen(word) : 0;
    return found;
}

static bool expected(const char *text, const char *what, sim_error *err)
{
    size_t size = sim_min_size(strcspn(text, "\r\n"), 24);
    while (size > 0 && (text[size] & 0xc0) == 0x80) /* not half a character */
        size--;
    return *text ? sim_misuse(err, "expected %s at \"%.*s\"", what, (int)size, text)
                 : sim_misuse(err, "expected %s at the end", what);
}

static bool read_number(const char **text, items *found, sim_error *err)
{
    static const struct {
        const char *word;
        double value;
    } words[] = {{"null", NAN},     {"NA", NAN},       {"\"NA\"", NAN},
                 {"inf", INFINITY}, {"Inf", INFINITY}, {"\"Inf\"", INFINITY}};
    skip_space(text);
    const size_t size = sim_item_size(*text, ",])");
    const char *item = sim_arena_string(found->arena, *text, size, err);
    double value;
    if (!item)
        return false;
    if (sim_constant_of(item, found->scope, &value)) {
        *text += size;
        return SIM_PUSH(found->numbers, value, err);
    }
    for (size_t i = 0; i < SIM_COUNT(words); i++)
        if (take(text, words[i].word))
            return SIM_PUSH(found->numbers, words[i].value, err);
    char *end;
    value = strtod(item, &end); /* only one that is too large gets this far whole */
    if (!isinf(value))
        return expected(*text, "a number", err);
    *text += end - item;
    return SIM_PUSH(found->numbers, value, err);
}

/* After its opening bracket. */
static bool read_list(const char **text, items *found, sim_error *err)
{
    do
        if (!read_number(text, found, err))
            return false;
    while (take(text, ","));
    return take(text, "]") || expected(*text, "a comma or ]", err);
}

/* After its two opening brackets. */
static bool read_matrix(const char **text, items *found, size_t *side, sim_error *err)
{
    if (!read_list(text, found, err))
        return false;
    *side = found->numbers.size;
    for (size_t rows = 2; take(text, ","); rows++) {
        if (!(take(text, "[") || expected(*text, "[", err)) || !read_list(text, found, err))
            return false;
        if (found->numbers.size != rows * *side)
            return sim_misuse(err, "the matrix's rows differ in length");
    }
    return (take(text, "]") || expected(*text, "a comma or ]", err)) &&
           (found->numbers.size == *side * *side || sim_misuse(err, "the matrix is not square"));
}

bool sim_read_gibbs_numbers(const char **text, const sim_scope *scope, sim_numbers *numbers,
                            sim_arena *arena, sim_error *err)
{
    items found = {.scope = scope, .arena = arena};
    numbers->rank = take(text, "[") ? SIM_LIST + take(text, "[") : SIM_SCALAR;
    const bool ok = numbers->rank == SIM_MATRIX ? read_matrix(text, &found, &numbers->size, err)
                    : numbers->rank == SIM_LIST ? read_list(text, &found, err)
                                                : read_number(text, &found, err);
    double *copy = ok ? sim_arena_take(arena, found.numbers.size * sizeof *copy, err) : NULL;
    if (copy)
        memcpy(copy, found.numbers.at, found.numbers.size * sizeof *copy);
    numbers->at = copy;
    numbers->size = numbers->rank == SIM_MATRIX ? numbers->size : found.numbers.size;
    free(found.numbers.at);
    return copy;
}

sim_term *sim_gibbs_spec_add(sim_gibbs_spec *spec, const char *name, size_t size, sim_arena *arena,
                             sim_error *err)
{
    if (!spec->terms &&
        !(spec->terms = sim_arena_take(arena, SIM_MAX_TERMS * sizeof(sim_term), err)))
        return NULL;
    if (spec->term_count == SIM_MAX_TERMS) {
        sim_misuse(err, "a hybrid has at most %d parts", SIM_MAX_TERMS);
        return NULL;
    }
    sim_term *term = &spec->terms[spec->term_count++];
    *term = (sim_term){sim_cif_named(name, size, err)};
    return term->cif ? term : NULL;
}

/* Passes a name, and returns its size. */
static size_t read_name(const char **text, const char **name)
{
    skip_space(text);
    *name = *text;
    if (!strchr("0123456789.", **text))
        *text += strspn(*text, "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789_.");
    return (size_t)(*text - *name);
}

static bool read_parameter(const char **text, const sim_scope *scope, sim_term *term,
                           sim_arena *arena, sim_error *err)
{
    const char *name;
    const size_t size = read_name(text, &name);
    if (size == 0 || !take(text, "="))
        return expected(name, "NAME=VALUE", err) || sim_fail_within(err, "%s", term->cif->name);
    sim_numbers *slot = sim_term_slot(term, name, size, err);
    return slot && (sim_read_gibbs_numbers(text, scope, slot, arena, err) ||
                    sim_fail_within(err, "%s: %.*s", term->cif->name, (int)size, name));
}

static bool read_term(const char **text, const sim_scope *scope, sim_gibbs_spec *spec,
                      sim_arena *arena, sim_error *err)
{
    const char *name;
    const size_t size = read_name(text, &name);
    if (size == 0 || !take(text, "("))
        return expected(name, "a model such as strauss(beta=2,gamma=0.2,r=0.7), or @FILE,", err);
    sim_term *term = sim_gibbs_spec_add(spec, name, size, arena, err);
    if (!term || take(text, ")"))
        return term;
    do
        if (!read_parameter(text, scope, term, arena, err))
            return false;
    while (take(text, ","));
    return take(text, ")") || expected(*text, "a comma or )", err) ||
           sim_fail_within(err, "%s", term->cif->name);
}

bool sim_read_gibbs_formula(const char *text, const sim_scope *scope, sim_gibbs_spec *spec,
                            sim_arena *arena, sim_error *err)
{
    do
        if (!read_term(&text, scope, spec, arena, err))
            return false;
    while (take(&text, "*"));
    return !*text || expected(text, "* or nothing more", err);
}

bool sim_gibbs_spec_define(sim_gibbs_spec *spec, sim_arena *arena, sim_error *err)
{
    for (size_t i = 0; i < spec->term_count; i++)
        if (!sim_term_define(&spec->terms[i], arena, err))
            return sim_fail_within(err, "%s", spec->terms[i].cif->name);
    return true;
}
