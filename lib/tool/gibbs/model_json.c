/* {"cif": "strauss", "par": {"beta": 2, ...}}. In a hybrid, both are arrays. */
#include "io/readers.h"
#include "tool/gibbs/spec.h"

/* The last few are rmhmodel's own findings, and are worked out afresh. */
static bool check_keys(sim_json object, sim_arena *arena, sim_error *err)
{
    static const char *const keys[] = {
        "cif",      "par",   "types",      "trend",   "trendmax", "define",
        "w",        "type",  "window",     "version", "history",  "control",
        "pointsim", "reach", "stationary", "poisson", "expand",   "will_expand",
    };
    for (sim_json key = sim_json_first(object); key; key = sim_json_next(sim_json_next(key))) {
        size_t i = 0;
        while (i < SIM_COUNT(keys) && !sim_json_equals(key, keys[i]))
            i++;
        if (i < SIM_COUNT(keys))
            continue;
        const char *name = sim_json_text(key, "a key", arena, err);
        return name && sim_fail(err,
                                "a model has no member \"%.80s\"; it has cif, par, types, trend, "
                                "trendmax, define and window",
                                name);
    }
    return true;
}

/* One value stands for an array of one. */
static sim_json first_of(sim_json value)
{
    return sim_json_is_array(value)  ? sim_json_first(value)
           : sim_json_is_null(value) ? NULL
                                     : value;
}

static sim_json next_of(sim_json value, sim_json item)
{
    return item == value ? NULL : sim_json_next(item);
}

static bool read_term(sim_json cif, sim_json par, sim_gibbs_spec *spec, sim_arena *arena,
                      sim_error *err)
{
    const char *name = sim_json_text(cif, "cif", arena, err);
    sim_term *term = name ? sim_gibbs_spec_add(spec, name, strlen(name), err) : NULL;
    if (!term)
        return false;
    if (!sim_json_is_object(par))
        return sim_fail(err, "%s: par must be an object of parameters", term->cif->name);
    for (sim_json key = sim_json_first(par); key; key = sim_json_next(sim_json_next(key))) {
        name = sim_json_text(key, "a key", arena, err);
        sim_numbers *slot = name ? sim_term_slot(term, name, strlen(name), err) : NULL;
        const char *value = sim_json_next(key);
        if (!slot || !sim_read_gibbs_numbers(&value, slot, arena, err))
            return slot && sim_fail_within(err, "%s: %s", term->cif->name, name);
    }
    return true;
}

static bool read_terms(sim_json object, sim_gibbs_spec *spec, sim_arena *arena, sim_error *err)
{
    const sim_json cifs = sim_json_member(object, "cif"), pars = sim_json_member(object, "par");
    sim_json cif = first_of(cifs), par = first_of(pars);
    if (!cif || !par)
        return sim_fail(err, "a model needs the members cif and par");
    for (; cif && par; cif = next_of(cifs, cif), par = next_of(pars, par))
        if (!read_term(cif, par, spec, arena, err))
            return false;
    return (!cif && !par) || sim_fail(err, "cif and par differ in length");
}

/* Moves the buffer's text to the arena. No text gives NULL. */
static bool keep(sim_buffer *buffer, const char **text, sim_arena *arena, sim_error *err)
{
    const bool ok =
        sim_buffer_check(buffer, err) &&
        (!buffer->size || (*text = sim_arena_string(arena, buffer->bytes, buffer->size, err)));
    sim_buffer_free(buffer);
    return ok;
}

/* Strings and numbers, as a list on the command line. */
static bool read_list(sim_json object, const char *key, const char *quote, const char **text,
                      sim_arena *arena, sim_error *err)
{
    const sim_json value = sim_json_member(object, key), first = first_of(value);
    sim_buffer list = {0};
    bool plain = true;
    for (sim_json item = first; item; item = next_of(value, item)) {
        double number;
        sim_buffer_put(&list, item == first ? "" : ",");
        if (sim_json_is_string(item)) {
            sim_buffer_put(&list, quote);
            sim_json_unquote(item, &list);
            sim_buffer_put(&list, quote);
        } else {
            plain &= sim_json_number(item, &number);
            sim_json_compact(item, &list);
        }
    }
    return keep(&list, text, arena, err) &&
           (plain || sim_fail(err, "%s must hold strings or numbers", key));
}

static bool read_definitions(sim_json list, sim_gibbs_spec *spec, sim_arena *arena, sim_error *err)
{
    size_t count = 0;
    for (sim_json item = first_of(list); item; item = next_of(list, item))
        count++;
    spec->definitions = sim_arena_take(arena, count * sizeof *spec->definitions, err);
    for (sim_json item = first_of(list); spec->definitions && item; item = next_of(list, item))
        if (!(spec->definitions[spec->definition_count++] =
                  sim_json_text(item, "each item of define", arena, err)))
            return false;
    return spec->definitions;
}

/* An object, or what -w takes: a string, or numbers. */
static bool read_window(sim_json object, sim_gibbs_spec *spec, sim_arena *arena, sim_error *err)
{
    const char *key = sim_json_member(object, "w") ? "w" : "window";
    const sim_json window = sim_json_member(object, key);
    if (!sim_json_is_object(window))
        return read_list(object, key, "", &spec->window, arena, err);
    sim_buffer text = {0};
    sim_json_compact(window, &text);
    return keep(&text, &spec->window, arena, err);
}

bool sim_read_gibbs_json(sim_json object, sim_gibbs_spec *spec, sim_arena *arena, sim_error *err)
{
    const sim_json version = sim_json_member(object, "pointsim"),
                   bound = sim_json_member(object, "trendmax");
    double number;
    if (version && !(sim_json_number(version, &number) && number <= SIM_FORMAT_VERSION))
        return sim_fail(err, "the model is in a newer format than this version can read");
    if (bound && !(sim_json_number(bound, &spec->trendmax) && spec->trendmax > 0))
        return sim_fail(err, "trendmax must be a positive number");
    return read_terms(object, spec, arena, err) && check_keys(object, arena, err) &&
           read_list(object, "types", "\"", &spec->types, arena, err) &&
           read_list(object, "trend", "", &spec->trend, arena, err) &&
           read_definitions(sim_json_member(object, "define"), spec, arena, err) &&
           read_window(object, spec, arena, err);
}
