/* Text as editors and spreadsheets save it, turned into UTF-8. */
#ifndef SIM_IO_TEXT_DECODE_H
#define SIM_IO_TEXT_DECODE_H

#include "core/buffer.h"

typedef enum {
    SIM_UNDECIDED,
    SIM_BYTES, /* UTF-8, in which a byte that does not fit is taken for Windows-1252 */
    SIM_UTF16_LITTLE,
    SIM_UTF16_BIG,
    SIM_BINARY, /* no text holds a NUL, so from the first one on the bytes are left alone */
} sim_encoding;

/* It starts as {0}. */
typedef struct {
    sim_encoding encoding;
    bool guessed; /* some byte was taken for Windows-1252 */
} sim_decoder;

/* The decoder never leaves more bytes than this for later. */
enum { SIM_DECODER_LAG = 4 };

/* How many of the leading bytes need no decoding. A NUL switches the decoder to SIM_BINARY. */
size_t sim_decoder_plain_size(sim_decoder *decoder, const char *bytes, size_t size);

/* Appends the text of the bytes up to `end`, and advances `*at` past them. Unless they are the
 * `last`, it stops at any whose meaning depends on what follows. */
bool sim_decode(sim_decoder *decoder, const char **at, const char *end, bool last, sim_buffer *out,
                sim_error *err);

/* Appends text that did not come through a decoder, such as an argument, as valid UTF-8. */
void sim_put_utf8(sim_buffer *out, const char *text, size_t size);

#endif
