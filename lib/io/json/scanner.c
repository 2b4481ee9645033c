/* Steps through JSON that grammar.c has checked, so nothing here looks for errors. scanner.h
 * says why this is not left to cJSON. */
#include "io/json/scanner.h"

#include "io/number/number.h"

static bool is_space(char c)
{
    return c == ' ' || c == '\n' || c == '\r' || c == '\t';
}

static const char *after_space(const char *at)
{
    while (is_space(*at))
        at++;
    return at;
}

static const char *after_string(const char *at)
{
    for (at++; *at != '"'; at++)
        at += *at == '\\';
    return at + 1;
}

/* The end of a number, or of true, false, null, NaN or Infinity. */
static const char *after_word(const char *at)
{
    const char *word = at + (*at == '-');
    if (*word > '9')
        return word + (*word == 'I' ? 8 : *word == 'f' ? 5 : *word == 'N' ? 3 : 4);
    while ((*at >= '-' && *at <= '9') || *at == '+' || (*at | 32) == 'e')
        at++;
    return at;
}

const char *sim_json_end(sim_json value)
{
    if (*value == '"')
        return after_string(value);
    if (*value != '[' && *value != '{')
        return after_word(value);
    const char *at = value + 1;
    for (size_t open = 1; open > 0;) {
        at += strcspn(at, "\"[]{}");
        if (*at == '"')
            at = after_string(at);
        else
            open = (*at++ | 32) == '{' ? open + 1 : open - 1;
    }
    return at;
}

sim_json sim_json_first(sim_json container)
{
    if (!sim_json_is_array(container) && !sim_json_is_object(container))
        return NULL;
    const char *at = after_space(container + 1);
    return *at == ']' || *at == '}' ? NULL : at;
}

sim_json sim_json_after(const char *end)
{
    end = after_space(end);
    return *end == ',' || *end == ':' ? after_space(end + 1) : NULL;
}

sim_json sim_json_next(sim_json item)
{
    return item ? sim_json_after(sim_json_end(item)) : NULL;
}

bool sim_json_equals(sim_json value, const char *text)
{
    const size_t size = strlen(text);
    return sim_json_is_string(value) && strncmp(value + 1, text, size) == 0 &&
           value[size + 1] == '"';
}

sim_json sim_json_member(sim_json object, const char *key)
{
    sim_json name = sim_json_is_object(object) ? sim_json_first(object) : NULL;
    while (name && !sim_json_equals(name, key))
        name = sim_json_next(sim_json_next(name));
    return sim_json_next(name);
}

bool sim_json_read_number(sim_json *item, double *number)
{
    const char *end = *item ? sim_scan_number(*item, '.', number) : NULL;
    if (!end || !isfinite(*number))
        return false;
    *item = sim_json_after(end);
    return true;
}

bool sim_json_number(sim_json value, double *number)
{
    return sim_json_read_number(&value, number);
}

bool sim_json_numbers(sim_json array, double *numbers, size_t count)
{
    sim_json item = sim_json_is_array(array) ? sim_json_first(array) : NULL;
    for (size_t i = 0; i < count; i++)
        if (!sim_json_read_number(&item, &numbers[i]))
            return false;
    return !item;
}

static unsigned hexadecimal(const char *at)
{
    unsigned code = 0;
    for (int i = 0; i < 4; i++)
        code = 16 * code + (unsigned)(at[i] <= '9' ? at[i] - '0' : (at[i] | 32) - 'a' + 10);
    return code;
}

/* Decodes a \u escape, whose digits start at `at`, and returns its end. Half a surrogate pair
 * becomes the replacement character. */
static const char *unescape_code(const char *at, sim_buffer *out)
{
    unsigned code = hexadecimal(at);
    at += 4;
    if (code >> 10 == 0xd800 >> 10 && at[0] == '\\' && at[1] == 'u' &&
        hexadecimal(at + 2) >> 10 == 0xdc00 >> 10) {
        code = 0x10000 + (code % 1024 << 10) + hexadecimal(at + 2) % 1024;
        at += 6;
    }
    sim_buffer_utf8(out, code >> 11 == 0xd800 >> 11 ? 0xfffd : code);
    return at;
}

void sim_json_unquote(sim_json string, sim_buffer *out)
{
    static const char letters[] = "\"\\/bfnrt", meanings[] = "\"\\/\b\f\n\r\t";
    for (const char *at = string + 1; *at != '"';) {
        if (*at != '\\') {
            const size_t plain = strcspn(at, "\"\\");
            sim_buffer_add(out, at, plain);
            at += plain;
        } else if (at[1] == 'u') {
            at = unescape_code(at + 2, out);
        } else {
            sim_buffer_char(out, meanings[strchr(letters, at[1]) - letters]);
            at += 2;
        }
    }
}

const char *sim_json_text(sim_json value, const char *what, sim_arena *arena, sim_error *err)
{
    if (!sim_json_is_string(value)) {
        sim_fail(err, "%s must be a string", what);
        return NULL;
    }
    sim_buffer text = {0};
    sim_json_unquote(value, &text);
    const char *bytes = sim_buffer_string(&text);
    const char *copy =
        sim_buffer_check(&text, err) ? sim_arena_string(arena, bytes, text.size, err) : NULL;
    sim_buffer_free(&text);
    return copy;
}

void sim_json_compact(sim_json value, sim_buffer *out)
{
    const char *end = sim_json_end(value), *done = value;
    for (const char *at = value; at < end;) {
        if (*at == '"') {
            at = after_string(at);
        } else if (is_space(*at) || (*at != 'n' && sim_json_is_null(at))) {
            sim_buffer_add(out, done, (size_t)(at - done));
            sim_buffer_put(out, is_space(*at) ? "" : "null");
            done = at = is_space(*at) ? after_space(at) : after_word(at);
        } else {
            at++;
        }
    }
    sim_buffer_add(out, done, (size_t)(end - done));
}
