#include "tool/gibbs/model_json.h"

#include "io/readers.h"

#define member_of cJSON_GetObjectItemCaseSensitive

/* The last few are rmhmodel's own findings, and are worked out afresh. */
static bool check_keys(const cJSON *object, sim_error *err)
{
    static const char *const keys[] = {
        "cif",      "par",   "types",      "trend",   "trendmax", "define",
        "w",        "type",  "window",     "version", "history",  "control",
        "pointsim", "reach", "stationary", "poisson", "expand",   "will_expand",
    };
    for (const cJSON *member = object->child; member; member = member->next) {
        size_t i = 0;
        while (i < SIM_COUNT(keys) && strcmp(member->string, keys[i]) != 0)
            i++;
        if (i == SIM_COUNT(keys))
            return sim_fail(err,
                            "a model has no member \"%.80s\"; it has cif, par, types, trend, "
                            "trendmax, define and window",
                            member->string);
    }
    return true;
}

/* These two walk an array. One value stands for an array of one, as R writes it. */
static const cJSON *first_of(const cJSON *value)
{
    return cJSON_IsArray(value) ? value->child : cJSON_IsNull(value) ? NULL : value;
}

static const cJSON *next_of(const cJSON *value, const cJSON *item)
{
    return item == value ? NULL : item->next;
}

/* A parameter's value as a formula spells it, so that one reader checks the shapes of both. */
static bool put_value(const cJSON *value, sim_buffer *out, sim_error *err)
{
    if (cJSON_IsNumber(value) && isinf(value->valuedouble)) {
        sim_buffer_put(out, value->valuedouble > 0 ? "1e999" : "-1e999");
        return true;
    }
    if (!cJSON_IsArray(value))
        return sim_document_put(value, out, err);
    bool ok = true;
    sim_buffer_char(out, '[');
    for (const cJSON *item = value->child; ok && item; item = item->next) {
        ok = put_value(item, out, err);
        sim_buffer_put(out, item->next ? "," : "");
    }
    sim_buffer_char(out, ']');
    return ok;
}

static bool read_parameter(const cJSON *member, sim_term *term, sim_arena *arena, sim_error *err)
{
    sim_numbers *slot = sim_term_slot(term, member->string, strlen(member->string), err);
    sim_buffer spelt = {0};
    bool ok = slot && put_value(member, &spelt, err);
    const char *text = sim_buffer_string(&spelt);
    ok = ok && sim_buffer_check(&spelt, err) &&
         (sim_read_gibbs_numbers(&text, NULL, slot, arena, err) ||
          sim_fail_within(err, "%s: %s", term->cif->name, member->string));
    sim_buffer_free(&spelt);
    return ok;
}

static bool read_term(const cJSON *cif, const cJSON *par, sim_gibbs_spec *spec, sim_arena *arena,
                      sim_error *err)
{
    if (!cJSON_IsString(cif))
        return sim_fail(err, "cif must be a string");
    sim_term *term =
        sim_gibbs_spec_add(spec, cif->valuestring, strlen(cif->valuestring), arena, err);
    bool ok = term && (cJSON_IsObject(par) ||
                       sim_fail(err, "%s: par must be an object of parameters", term->cif->name));
    for (const cJSON *member = par->child; ok && member; member = member->next)
        ok = read_parameter(member, term, arena, err);
    return ok;
}

static bool read_terms(const cJSON *object, sim_gibbs_spec *spec, sim_arena *arena, sim_error *err)
{
    const cJSON *cifs = member_of(object, "cif"), *pars = member_of(object, "par");
    const cJSON *cif = first_of(cifs), *par = first_of(pars);
    if (!cif || !par)
        return sim_fail(err, "a model needs the members cif and par");
    for (; cif && par; cif = next_of(cifs, cif), par = next_of(pars, par))
        if (!read_term(cif, par, spec, arena, err))
            return false;
    return (!cif && !par) || sim_fail(err, "cif and par differ in length");
}

/* A member as the value of an option: an object as JSON, or strings and numbers as a list. It is
 * NULL if there is nothing in it. */
static bool spell(const cJSON *value, const char *quote, const char **text, sim_arena *arena,
                  sim_error *err)
{
    sim_buffer list = {0};
    bool ok = true;
    for (const cJSON *item = first_of(value); ok && item; item = next_of(value, item)) {
        sim_buffer_put(&list, item == first_of(value) ? "" : ",");
        if (cJSON_IsString(item))
            sim_buffer_printf(&list, "%s%s%s", quote, item->valuestring, quote);
        else if (cJSON_IsNumber(item) || (cJSON_IsObject(value) && *value->string == 'w'))
            ok = sim_document_put(item, &list, err);
        else
            ok = sim_fail(err, "%s must hold strings or numbers", value->string);
    }
    *text = NULL;
    ok = ok && sim_buffer_check(&list, err) &&
         (list.size == 0 || (*text = sim_arena_string(arena, list.bytes, list.size, err)));
    sim_buffer_free(&list);
    return ok;
}

static bool imply(const cJSON *object, const char *name, const char *quote, sim_call *call,
                  sim_error *err)
{
    const char *text;
    return spell(member_of(object, name), quote, &text, &call->arena, err) &&
           (!text || sim_call_imply(call, name, text, err));
}

static bool imply_definitions(const cJSON *list, sim_call *call, sim_error *err)
{
    const char *text;
    for (const cJSON *item = first_of(list); item; item = next_of(list, item))
        if (!(cJSON_IsString(item) || sim_fail(err, "each item of define must be a string")) ||
            !spell(item, "", &text, &call->arena, err) ||
            !sim_call_imply(call, "define", text ? text : "", err))
            return false;
    return true;
}

/* The model's bound goes with its own trend, and not with one that the user gives. */
bool sim_read_gibbs_json(const cJSON *object, sim_call *call, sim_gibbs_spec *spec,
                         const char **window, sim_error *err)
{
    const cJSON *version = member_of(object, "pointsim"), *bound = member_of(object, "trendmax"),
                *w = member_of(object, "w");
    if (version && !(cJSON_GetNumberValue(version) <= SIM_FORMAT_VERSION))
        return sim_fail(err, "the model is in a newer format than this version can read");
    if (bound && !(cJSON_GetNumberValue(bound) > 0))
        return sim_fail(err, "trendmax must be a positive number");
    return read_terms(object, spec, &call->arena, err) && check_keys(object, err) &&
           (sim_given(call, "trend") || imply(object, "trendmax", "", call, err)) &&
           imply(object, "trend", "", call, err) && imply(object, "types", "\"", call, err) &&
           imply_definitions(member_of(object, "define"), call, err) &&
           spell(w ? w : member_of(object, "window"), "", window, &call->arena, err);
}

static void add_numbers(sim_document *document, cJSON *par, const char *name, sim_numbers numbers)
{
    sim_buffer json = {0};
    sim_put_gibbs_numbers(&json, numbers);
    sim_document_add(document, par, name, sim_document_raw(&json));
}

void sim_add_gibbs_json(sim_document *document, cJSON *object, const sim_term *terms, size_t count)
{
    const bool hybrid = count > 1;
    cJSON *cifs = hybrid ? sim_document_add(document, object, "cif", cJSON_CreateArray()) : object;
    cJSON *pars = hybrid ? sim_document_add(document, object, "par", cJSON_CreateArray()) : object;
    for (const sim_term *term = terms; term < terms + count; term++) {
        sim_document_add(document, cifs, hybrid ? NULL : "cif",
                         cJSON_CreateString(term->cif->name));
        cJSON *par = sim_document_add(document, pars, hybrid ? NULL : "par", cJSON_CreateObject());
        if (term->beta.at)
            add_numbers(document, par, "beta", term->beta);
        for (size_t k = 0; term->cif->parameters[k].name; k++)
            add_numbers(document, par, term->cif->parameters[k].name, term->values[k]);
    }
}
