/* Checks JSON against its grammar (RFC 8259, with NaN and Infinity) by recursive descent. A
 * value that runs past the end of the buffer is checked again once more has been read. */
#include "io/json/scanner.h"

typedef struct {
    const char *at;
    const char *wanted; /* what should have been there, once something is wrong */
} checker;

static bool expected(checker *self, const char *what)
{
    self->wanted = what;
    return false;
}

static bool take(checker *self, char c)
{
    const bool found = *self->at == c;
    self->at += found;
    return found;
}

static void skip_space(checker *self)
{
    while (*self->at == ' ' || *self->at == '\n' || *self->at == '\r' || *self->at == '\t')
        self->at++;
}

static bool digits(checker *self)
{
    const char *start = self->at, *at = start;
    while (*at >= '0' && *at <= '9')
        at++;
    self->at = at;
    return self->at > start || expected(self, "a digit");
}

static bool word(checker *self, const char *spelling)
{
    for (; *spelling; spelling++)
        if (!take(self, *spelling))
            return expected(self, "a value");
    return true;
}

static bool number(checker *self)
{
    if (take(self, '-') && *self->at == 'I')
        return word(self, "Infinity");
    if (!(take(self, '0') || digits(self)) || (take(self, '.') && !digits(self)))
        return false;
    if (!take(self, 'e') && !take(self, 'E'))
        return true;
    self->at += *self->at == '+' || *self->at == '-';
    return digits(self);
}

static bool take_one_of(checker *self, const char *set)
{
    return *self->at && strchr(set, *self->at) && take(self, *self->at);
}

static void skip_plain(checker *self)
{
    const char *at = self->at;
    while ((unsigned char)*at >= ' ' && *at != '"' && *at != '\\')
        at++;
    self->at = at;
}

static bool string(checker *self)
{
    if (!take(self, '"'))
        return expected(self, "a name in double quotes");
    for (skip_plain(self); !take(self, '"'); skip_plain(self)) {
        if ((unsigned char)*self->at < ' ')
            return expected(self, "the string's closing quote");
        self->at++;
        if (take_one_of(self, "\"\\/bfnrt"))
            continue;
        if (!take(self, 'u'))
            return expected(self, "an escape");
        for (int i = 0; i < 4; i++)
            if (!take_one_of(self, "0123456789abcdefABCDEF"))
                return expected(self, "a hexadecimal digit");
    }
    return true;
}

static bool value(checker *self, int depth);

static bool container(checker *self, char close, int depth)
{
    if (depth == SIM_MAX_JSON_DEPTH)
        return expected(self, "no more than 200 levels of nesting");
    self->at++;
    skip_space(self);
    if (take(self, close))
        return true;
    do {
        skip_space(self);
        if (close == '}') {
            if (!string(self))
                return false;
            skip_space(self);
            if (!take(self, ':'))
                return expected(self, "a colon");
            skip_space(self);
        }
        if (!value(self, depth + 1))
            return false;
        skip_space(self);
    } while (take(self, ','));
    return take(self, close) || expected(self, close == '}' ? "a comma or }" : "a comma or ]");
}

static bool value(checker *self, int depth)
{
    switch (*self->at) {
    case '{':
        return container(self, '}', depth);
    case '[':
        return container(self, ']', depth);
    case '"':
        return string(self);
    case 't':
        return word(self, "true");
    case 'f':
        return word(self, "false");
    case 'n':
        return word(self, "null");
    case 'N':
        return word(self, "NaN");
    case 'I':
        return word(self, "Infinity");
    default:
        return *self->at == '-' || (*self->at >= '0' && *self->at <= '9')
                   ? number(self)
                   : expected(self, "a value");
    }
}

static bool syntax_error(const sim_source *source, const char *place, const char *wanted,
                         sim_error *err)
{
    if (place == source->end)
        return sim_source_fail(source, place, err, "the JSON is cut off");
    return sim_source_fail(source, place, err, "bad JSON: expected %s before \"%.*s\"", wanted,
                           (int)sim_min_size(strcspn(place, "\n"), 20), place);
}

bool sim_json_check(sim_source *source, size_t *offset, size_t *start, sim_error *err)
{
    if (!sim_source_skip_space(source, offset, err))
        return false;
    *start = *offset;
    for (;;) {
        checker self = {source->at + *start, NULL};
        const bool ok = value(&self, 0), closed = ok && strchr("]}\"", self.at[-1]);
        if (self.at < source->end || source->exhausted || closed) {
            *offset = (size_t)(self.at - source->at);
            return ok || syntax_error(source, self.at, self.wanted, err);
        }
        if (!sim_source_more(source, err))
            return false;
    }
}

bool sim_json_expect(sim_source *source, size_t *offset, const char *choices, char *found,
                     sim_error *err)
{
    if (!sim_source_skip_space(source, offset, err))
        return false;
    *found = source->at[*offset];
    if (*found && strchr(choices, *found)) {
        ++*offset;
        return true;
    }
    const char wanted[] = {choices[0], choices[1] ? ' ' : '\0', 'o', 'r', ' ', choices[1], '\0'};
    return syntax_error(source, source->at + *offset, wanted, err);
}

bool sim_json_take(sim_source *source, sim_json *value, sim_error *err)
{
    size_t offset = 0, start;
    if (!sim_json_check(source, &offset, &start, err))
        return false;
    *value = source->at + start;
    source->at += offset;
    return true;
}

/* Consumes the comma before an item, or the bracket that comes in its place. */
static bool take_separator(sim_source *source, bool first, const char *choices, bool *more,
                           sim_error *err)
{
    size_t offset = 0;
    char punctuation = ',';
    if (!sim_source_skip_space(source, &offset, err) ||
        ((!first || source->at[offset] == choices[1]) &&
         !sim_json_expect(source, &offset, choices, &punctuation, err)))
        return false;
    source->at += offset;
    *more = punctuation == ',';
    return true;
}

bool sim_json_take_item(sim_source *source, bool first, sim_json *item, sim_error *err)
{
    bool more;
    *item = NULL;
    return take_separator(source, first, ",]", &more, err) &&
           (!more || sim_json_take(source, item, err));
}

bool sim_json_check_key(sim_source *source, size_t *offset, const char *const *names, size_t count,
                        size_t *which, sim_error *err)
{
    size_t key;
    char punctuation;
    if (!sim_source_skip_space(source, offset, err))
        return false;
    if (source->at[*offset] != '"')
        return syntax_error(source, source->at + *offset, "a name in double quotes", err);
    if (!sim_json_check(source, offset, &key, err))
        return false;
    for (*which = 0; *which < count && !sim_json_equals(source->at + key, names[*which]);)
        ++*which;
    return sim_json_expect(source, offset, ":", &punctuation, err) &&
           sim_source_skip_space(source, offset, err);
}

bool sim_json_take_key(sim_source *source, bool first, const char *const *names, size_t count,
                       size_t *which, sim_error *err)
{
    bool more;
    size_t offset = 0;
    *which = SIZE_MAX;
    if (!take_separator(source, first, ",}", &more, err) ||
        (more && !sim_json_check_key(source, &offset, names, count, which, err)))
        return false;
    source->at += offset;
    return true;
}

bool sim_json_skip_between(sim_source *source, sim_error *err)
{
    for (size_t offset = 0; sim_source_skip_space(source, &offset, err); offset = 1) {
        source->at += offset;
        if (*source->at != '\x1e')
            return true;
    }
    return false;
}
