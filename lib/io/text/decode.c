#include "io/text/decode.h"

#include "core/memory.h"
#include "core/numeric.h"

enum { REPLACEMENT = 0xfffd };

/* The length of the UTF-8 character at `at`, or 0 if there is no whole and valid one (RFC 3629). */
static size_t character_size(const char *at, const char *end)
{
    const unsigned lead = (unsigned char)*at;
    if (lead < 0x80)
        return 1;
    const size_t size = lead < 0xe0 ? 2 : lead < 0xf0 ? 3 : 4;
    if (lead < 0xc2 || lead > 0xf4 || size > (size_t)(end - at))
        return 0;
    for (size_t i = 1; i < size; i++)
        if ((at[i] & 0xc0) != 0x80)
            return 0;
    const unsigned second = (unsigned char)at[1];
    const bool overlong = (lead == 0xe0 && second < 0xa0) || (lead == 0xf0 && second < 0x90);
    const bool unassigned = (lead == 0xed && second >= 0xa0) || (lead == 0xf4 && second >= 0x90);
    return overlong || unassigned ? 0 : size;
}

/* Where the UTF-8 text ends, at a NUL or at a byte that does not fit. */
static const char *text_end(const char *at, const char *end)
{
    enum { STRETCH = 512 }; /* up to so many bytes are tested at once for being ASCII */
    while (at < end) {
        const char *stop = at + sim_min_size(STRETCH, (size_t)(end - at));
        unsigned char signs = 0;
        for (const char *byte = at; byte < stop; byte++)
            signs |= (unsigned char)(*byte | (*byte - 1));
        at = signs < 0x80 ? stop : at;
        for (size_t size; at < stop; at += size)
            if (!*at || (size = character_size(at, end)) == 0)
                return at;
    }
    return at;
}

/* Windows-1252 is Latin-1 but for the 32 bytes from 0x80, five of which mean nothing. */
static unsigned from_windows_1252(char byte)
{
    static const uint16_t code_points[32] = {
        0x20ac, 0xfffd, 0x201a, 0x0192, 0x201e, 0x2026, 0x2020, 0x2021, 0x02c6, 0x2030, 0x0160,
        0x2039, 0x0152, 0xfffd, 0x017d, 0xfffd, 0xfffd, 0x2018, 0x2019, 0x201c, 0x201d, 0x2022,
        0x2013, 0x2014, 0x02dc, 0x2122, 0x0161, 0x203a, 0x0153, 0xfffd, 0x017e, 0x0178};
    const unsigned value = (unsigned char)byte;
    return value >= 0x80 && value < 0xa0 ? code_points[value - 0x80] : value;
}

void sim_put_utf8(sim_buffer *out, const char *text, size_t size)
{
    for (const char *end = text + size; text < end;) {
        const char *stop = text_end(text, end);
        sim_buffer_add(out, text, (size_t)(stop - text));
        text = stop;
        if (text < end)
            sim_buffer_utf8(out, from_windows_1252(*text++));
    }
}

size_t sim_decoder_plain_size(sim_decoder *decoder, const char *bytes, size_t size)
{
    const size_t text =
        decoder->encoding == SIM_BYTES ? (size_t)(text_end(bytes, bytes + size) - bytes) : 0;
    if (decoder->encoding == SIM_BYTES && text < size && !bytes[text])
        decoder->encoding = SIM_BINARY;
    return decoder->encoding == SIM_BINARY ? size : text;
}

/* A byte that is not UTF-8 is Windows-1252, unless it starts a block of the binary format. Such
 * a block starts with a count below 2^32 in eight bytes, so a NUL follows within four. */
static bool decode_bytes(sim_decoder *decoder, const char **at, const char *end, bool last,
                         sim_buffer *out, sim_error *err)
{
    for (;;) {
        const size_t plain = sim_decoder_plain_size(decoder, *at, (size_t)(end - *at));
        sim_buffer_add(out, *at, plain);
        *at += plain;
        const size_t left = (size_t)(end - *at);
        if (left == 0 || (left <= SIM_DECODER_LAG && !last))
            return true;
        if (memchr(*at, '\0', sim_min_size(left, SIM_DECODER_LAG + 1))) {
            decoder->encoding = SIM_BINARY;
            continue;
        }
        const unsigned code_point = from_windows_1252(*(*at)++);
        if (code_point == REPLACEMENT)
            return sim_fail(err, "the text is neither UTF-8 nor Windows-1252; save it as UTF-8, "
                                 "or convert it with iconv");
        decoder->guessed = true;
        sim_buffer_utf8(out, code_point);
    }
}

static unsigned code_unit(const char *at, bool big)
{
    return (unsigned)(unsigned char)at[!big] << 8 | (unsigned char)at[big];
}

static bool decode_utf16(bool big, const char **at, const char *end, bool last, sim_buffer *out,
                         sim_error *err)
{
    while (end - *at >= 2) {
        const unsigned first = code_unit(*at, big);
        const bool paired = first >> 11 == 0xd800 >> 11;
        if (paired && end - *at < 4)
            break;
        const unsigned second = paired ? code_unit(*at + 2, big) : 0;
        if (paired && (first >= 0xdc00 || second >> 10 != 0xdc00 >> 10))
            return sim_fail(err, "the UTF-16 text is damaged");
        sim_buffer_utf8(out, paired ? 0x10000 + ((first & 0x3ff) << 10 | (second & 0x3ff)) : first);
        *at += paired ? 4 : 2;
    }
    return !last || *at == end || sim_fail(err, "the UTF-16 text is cut off");
}

/* Knows by their signatures the files that other programs must convert, and says how. */
static bool refuse_foreign(const char *start, sim_error *err)
{
    static const struct {
        char signature[5];
        size_t size;
        const char *advice;
    } kinds[] = {
        {"\x1f\x8b", 2, "compressed with gzip; pipe it through zcat"},
        {"PK\3\4", 4, "a workbook or a zip archive; save the sheet as CSV, or unpack it"},
        {"\xd0\xcf\x11\xe0", 4, "an Excel workbook; save the sheet as CSV"},
        {"\0\0\x27\x0a", 4, "a shapefile; ogr2ogr -f GeoJSON converts it"},
        {"II*\0", 4, "a TIFF image; gdal_translate -of AAIGrid converts it"},
        {"MM\0*", 4, "a TIFF image; gdal_translate -of AAIGrid converts it"},
        {"\x89PNG", 4, "a PNG image; gdal_translate -of AAIGrid converts it"},
        {"\xff\xfe\0\0", 4, "UTF-32 text; save it as UTF-8"},
        {"\0\0\xfe\xff", 4, "UTF-32 text; save it as UTF-8"},
    };
    for (size_t i = 0; i < SIM_COUNT(kinds); i++)
        if (memcmp(start, kinds[i].signature, kinds[i].size) == 0)
            return sim_fail(err, "this is %s", kinds[i].advice);
    return true;
}

/* Without a byte-order mark, UTF-16 shows by the NULs in its first two characters. */
static bool detect_encoding(sim_decoder *decoder, const char **at, size_t size, sim_error *err)
{
    char s[4] = "    ";
    memcpy(s, *at, sim_min_size(size, sizeof s));
    const bool little = code_unit(s, false) == 0xfeff, big = code_unit(s, true) == 0xfeff;
    *at += little || big ? 2 : memcmp(s, "\xef\xbb\xbf", 3) == 0 ? 3 : 0;
    decoder->encoding = little || (s[0] && !s[1] && s[2] && !s[3]) ? SIM_UTF16_LITTLE
                        : big || (!s[0] && s[1] && !s[2] && s[3])  ? SIM_UTF16_BIG
                                                                   : SIM_BYTES;
    return refuse_foreign(s, err);
}

bool sim_decode(sim_decoder *decoder, const char **at, const char *end, bool last, sim_buffer *out,
                sim_error *err)
{
    const size_t size = (size_t)(end - *at);
    if (decoder->encoding == SIM_UNDECIDED && size < SIM_DECODER_LAG && !last)
        return true;
    if (decoder->encoding == SIM_UNDECIDED && !detect_encoding(decoder, at, size, err))
        return false;
    const bool big = decoder->encoding == SIM_UTF16_BIG;
    return big || decoder->encoding == SIM_UTF16_LITTLE
               ? decode_utf16(big, at, end, last, out, err)
               : decode_bytes(decoder, at, end, last, out, err);
}
