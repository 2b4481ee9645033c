#include "io/json/document.h"

#include "core/memory.h"
#include "io/json/scanner.h"
#include "io/number/number.h"
#include "io/text/decode.h"

#include <math.h>

/* cJSON reads a number that is too large as infinity. */
static void respell_infinity(char *text)
{
    for (bool quoted = false; *text; text++)
        if (quoted && *text == '\\' && text[1])
            text++;
        else if (*text == '"')
            quoted = !quoted;
        else if (!quoted && strncmp(text, "Infinity", 8) == 0)
            memcpy(text, (const char[8]){"1e999999"}, 8);
}

/* Our scanner checks the text first, as it can say what is wrong and on which line. */
cJSON *sim_document_parse(const char *text, const char *name, sim_error *err)
{
    sim_source source = {0};
    size_t end = 0, start;
    const bool ok =
        sim_source_of_text(&source, text, strlen(text), name, err) &&
        sim_json_check(&source, &end, &start, err) && sim_source_skip_space(&source, &end, err) &&
        (end == sim_source_size(&source) ||
         sim_source_fail(&source, source.at + end, err, "there is more after the document"));
    sim_arena arena = {0};
    char *copy = ok ? sim_arena_string(&arena, source.at, end, err) : NULL;
    if (copy)
        respell_infinity(copy);
    cJSON *tree = copy ? cJSON_Parse(copy) : NULL;
    if (copy && !tree)
        sim_fail(err, "%s holds NaN or half a character, which JSON does not allow", name);
    sim_arena_free(&arena);
    sim_source_close(&source);
    return tree;
}

cJSON *sim_document_add(sim_document *document, cJSON *parent, const char *name, cJSON *item)
{
    if (name ? cJSON_AddItemToObject(parent, name, item) : cJSON_AddItemToArray(parent, item))
        return item;
    cJSON_Delete(item);
    document->failed = true;
    return NULL;
}

cJSON *sim_document_raw(sim_buffer *json)
{
    const char *text = sim_buffer_string(json);
    cJSON *item = json->failed ? NULL : cJSON_CreateRaw(text);
    sim_buffer_free(json);
    return item;
}

/* Turns numbers into raw items, and makes strings valid UTF-8, as arguments need not be. */
static bool respell(cJSON *item)
{
    bool ok = true;
    for (cJSON *child = item->child; ok && child; child = child->next)
        ok = respell(child);
    if (!cJSON_IsNumber(item) && !cJSON_IsString(item))
        return ok;
    sim_buffer text = {0};
    if (cJSON_IsString(item))
        sim_put_utf8(&text, item->valuestring, strlen(item->valuestring));
    else if (isfinite(item->valuedouble))
        sim_buffer_number(&text, item->valuedouble);
    else
        sim_buffer_put(&text, "null");
    char *spelt = strdup(sim_buffer_string(&text));
    free(item->valuestring);
    item->valuestring = spelt;
    item->type = cJSON_IsString(item) ? cJSON_String : cJSON_Raw;
    ok = spelt && !text.failed;
    sim_buffer_free(&text);
    return ok;
}

bool sim_document_finish(sim_document *document, sim_buffer *out, sim_error *err)
{
    cJSON *root = document->root;
    char *text = root && !document->failed && respell(root) ? cJSON_PrintUnformatted(root) : NULL;
    const bool ok = text;
    if (ok)
        sim_buffer_put(out, text);
    free(text);
    cJSON_Delete(root);
    *document = (sim_document){0};
    return ok ? sim_buffer_check(out, err) : sim_out_of_memory(err);
}

bool sim_document_put(const cJSON *item, sim_buffer *out, sim_error *err)
{
    return sim_document_finish(&(sim_document){cJSON_Duplicate(item, true)}, out, err);
}
