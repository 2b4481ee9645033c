/* formula = term {"*" term}
 * term    = NAME "(" [NAME "=" numbers {"," NAME "=" numbers}] ")"
 * numbers = number | "[" number {"," number} "]" | "[" list {"," list} "]" */
#include "io/number/number.h"
#include "io/reader.h"
#include "tool/gibbs/spec.h"

typedef SIM_VECTOR(double) items;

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
    for (size_t i = 0; i < SIM_COUNT(words); i++)
        if (take(text, words[i].word))
            return SIM_PUSH(*found, words[i].value, err);
    double value;
    const char *end = sim_scan_number(*text, '.', &value);
    if (!end)
        return expected(*text, "a number", err);
    *text = end;
    return SIM_PUSH(*found, value, err);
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
    *side = found->size;
    for (size_t rows = 2; take(text, ","); rows++) {
        if (!(take(text, "[") || expected(*text, "[", err)) || !read_list(text, found, err))
            return false;
        if (found->size != rows * *side)
            return sim_misuse(err, "the matrix's rows differ in length");
    }
    return (take(text, "]") || expected(*text, "a comma or ]", err)) &&
           (found->size == *side * *side || sim_misuse(err, "the matrix is not square"));
}

bool sim_read_gibbs_numbers(const char **text, sim_numbers *numbers, sim_arena *arena,
                            sim_error *err)
{
    items found = {0};
    numbers->rank = take(text, "[") ? SIM_LIST + take(text, "[") : SIM_SCALAR;
    const bool ok = numbers->rank == SIM_MATRIX ? read_matrix(text, &found, &numbers->size, err)
                    : numbers->rank == SIM_LIST ? read_list(text, &found, err)
                                                : read_number(text, &found, err);
    double *copy = ok ? sim_arena_take(arena, found.size * sizeof *copy, err) : NULL;
    if (copy)
        memcpy(copy, found.at, found.size * sizeof *copy);
    numbers->at = copy;
    numbers->size = numbers->rank == SIM_MATRIX ? numbers->size : found.size;
    free(found.at);
    return copy;
}

sim_term *sim_gibbs_spec_add(sim_gibbs_spec *spec, const char *name, size_t size, sim_error *err)
{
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

static bool read_parameter(const char **text, sim_term *term, sim_arena *arena, sim_error *err)
{
    const char *name;
    const size_t size = read_name(text, &name);
    if (size == 0 || !take(text, "="))
        return expected(name, "NAME=VALUE", err) || sim_fail_within(err, "%s", term->cif->name);
    sim_numbers *slot = sim_term_slot(term, name, size, err);
    return slot && (sim_read_gibbs_numbers(text, slot, arena, err) ||
                    sim_fail_within(err, "%s: %.*s", term->cif->name, (int)size, name));
}

static bool read_term(const char **text, sim_gibbs_spec *spec, sim_arena *arena, sim_error *err)
{
    const char *name;
    const size_t size = read_name(text, &name);
    if (size == 0 || !take(text, "("))
        return expected(name, "a model such as strauss(beta=2,gamma=0.2,r=0.7), or @FILE,", err);
    sim_term *term = sim_gibbs_spec_add(spec, name, size, err);
    if (!term || take(text, ")"))
        return term;
    do
        if (!read_parameter(text, term, arena, err))
            return false;
    while (take(text, ","));
    return take(text, ")") || expected(*text, "a comma or )", err) ||
           sim_fail_within(err, "%s", term->cif->name);
}

static bool read_formula(sim_source *source, sim_gibbs_spec *spec, sim_arena *arena, sim_error *err)
{
    const char *text = source->at;
    do
        if (!read_term(&text, spec, arena, err))
            return false;
    while (take(&text, "*"));
    return text == source->end || expected(text, "* or nothing more", err);
}

static bool define_terms(sim_gibbs_spec *spec, sim_arena *arena, sim_error *err)
{
    for (size_t i = 0; i < spec->term_count; i++)
        if (!sim_term_define(&spec->terms[i], arena, err))
            return sim_fail_within(err, "%s", spec->terms[i].cif->name);
    return true;
}

/* Sets `object` if the source holds JSON. */
static bool find_json(sim_source *source, sim_json *object, sim_error *err)
{
    size_t end = 0, start;
    if (!sim_source_all(source, err) || !sim_source_skip_space(source, &end, err))
        return false;
    if (source->at[end] != '{')
        return true;
    if (!sim_json_check(source, &end, &start, err) || !sim_source_skip_space(source, &end, err))
        return false;
    *object = source->at + start;
    return end == sim_source_size(source) ||
           sim_source_fail(source, source->at + end, err, "there is more after the model");
}

/* A fault in a file is bad data, and one on the command line is bad usage. */
bool sim_read_gibbs(const char *text, sim_gibbs_spec *spec, sim_arena *arena, sim_error *err)
{
    *spec = (sim_gibbs_spec){sim_arena_take(arena, SIM_MAX_TERMS * sizeof(sim_term), err)};
    if (!spec->terms)
        return false;
    const bool file = *text == '@';
    const sim_read_options options = {0};
    sim_reader reader;
    sim_json object = NULL;
    bool ok = (file ? sim_reader_open(&reader, text + 1, options, err)
                    : sim_reader_of_text(&reader, text, strlen(text), "the model", options, err)) &&
              find_json(&reader.source, &object, err);
    ok = ok && (((object ? sim_read_gibbs_json(object, spec, arena, err)
                         : read_formula(&reader.source, spec, arena, err)) &&
                 define_terms(spec, arena, err)) ||
                (file && sim_fail_within(err, "%s", reader.source.name)));
    if (!ok)
        err->status = file ? SIM_FAILED : SIM_MISUSED;
    sim_reader_close(&reader);
    return ok;
}
