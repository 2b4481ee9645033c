#include "plot/caption.h"

#include "core/memory.h"

#include <stdarg.h>
#include <stdio.h>
#include <string.h>

enum { REPLACEMENT = 0xfffd };

static bool printable(unsigned code)
{
    const bool control = code < 0x20 || (code >= 0x7f && code < 0xa0);
    const bool reserved = (code >= 0xd800 && code < 0xe000) || (code >= 0xfdd0 && code < 0xfdf0) ||
                          (code & 0xfffe) == 0xfffe || code > 0x10ffff;
    return !control && !reserved;
}

static unsigned decode(const char **text)
{
    static const unsigned least[] = {0, 0x80, 0x800, 0x10000};
    unsigned code = (unsigned char)*(*text)++;
    if (code >= 0xf8 || (code & 0xc0) == 0x80)
        return REPLACEMENT;
    const int more = (code >= 0xc0) + (code >= 0xe0) + (code >= 0xf0);
    code &= 0x7fU >> more;
    for (int i = 0; i < more; i++) {
        if ((**text & 0xc0) != 0x80)
            return REPLACEMENT;
        code = code << 6 | (*(*text)++ & 0x3f);
    }
    return code >= least[more] && printable(code) ? code : REPLACEMENT;
}

sim_caption sim_caption_of(const char *format, ...)
{
    char bytes[4 * SIM_CAPTION_SIZE + 2];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(bytes, sizeof bytes, format, arguments);
    va_end(arguments);
    sim_caption caption = {.size = 0};
    const char *text = bytes;
    while (*text && caption.size < SIM_CAPTION_SIZE)
        caption.at[caption.size++] = decode(&text);
    if (*text)
        caption.at[caption.size - 1] = u'…';
    return caption;
}

void sim_caption_join(sim_caption *caption, const char *separator, sim_caption more)
{
    const sim_caption parts[] = {sim_caption_of("%s", caption->size ? separator : ""), more};
    for (size_t p = 0; p < SIM_COUNT(parts); p++)
        for (size_t i = 0; i < parts[p].size; i++)
            if (caption->size < SIM_CAPTION_SIZE)
                caption->at[caption->size++] = parts[p].at[i];
            else
                caption->at[caption->size - 1] = u'…';
}

bool sim_caption_same(const sim_caption *a, const sim_caption *b)
{
    return a->size == b->size && memcmp(a->at, b->at, a->size * sizeof *a->at) == 0;
}

void sim_caption_shorten(sim_caption *caption, size_t size)
{
    if (caption->size > size) {
        caption->size = size;
        caption->at[size - 1] = u'…';
    }
}

void sim_caption_put(sim_buffer *out, const sim_caption *caption, bool xml)
{
    for (size_t i = 0; i < caption->size; i++) {
        const unsigned code = caption->at[i];
        if (xml && (code == '<' || code == '>' || code == '&'))
            sim_buffer_put(out, code == '<' ? "&lt;" : code == '>' ? "&gt;" : "&amp;");
        else
            sim_buffer_utf8(out, code);
    }
}
