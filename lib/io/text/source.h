/* Input bytes, read ahead as far as a parser asks. Text in any encoding arrives as UTF-8. */
#ifndef SIM_IO_TEXT_SOURCE_H
#define SIM_IO_TEXT_SOURCE_H

#include "io/text/decode.h"

#include <sys/types.h>

/* The unread bytes run from `at` to `end`. After them come NULs, enough for sim_scan_number. A
 * parser consumes by advancing `at`. */
typedef struct {
    const char *at, *end;
    bool exhausted; /* nothing follows `end` */

    const char *name;
    int fd;
    bool owns_fd;
    char *buffer;
    size_t capacity;
    size_t bytes_read;
    size_t lines; /* how many ended before the buffer starts */

    sim_decoder decoder;
    char held[SIM_DECODER_LAG]; /* read, but not yet decoded */
    size_t held_size;
    sim_buffer decoded; /* room for the decoder's output */
} sim_source;

/* Reads from a descriptor, which is borrowed, as is the name for messages. */
bool sim_source_open(sim_source *source, int fd, const char *name, sim_error *err);
/* "-" is standard input. The path is borrowed. The source must be closed even if this fails. */
bool sim_source_open_path(sim_source *source, const char *path, sim_error *err);
/* Reads a copy of the text. The name is borrowed. */
bool sim_source_of_text(sim_source *source, const char *text, size_t size, const char *name,
                        sim_error *err);
void sim_source_close(sim_source *source);

/* How many unread bytes are in the buffer. */
static inline size_t sim_source_size(const sim_source *source)
{
    return (size_t)(source->end - source->at);
}

/* Reads until `count` bytes are unread, or the input ends. The bytes may move. */
bool sim_source_need(sim_source *source, size_t count, sim_error *err);
/* Reads more, for a parser that has run out of bytes and will start again. A large buffer
 * doubles, so all the attempts together take linear time. */
bool sim_source_more(sim_source *source, sim_error *err);
/* Reads to the end of the input. */
bool sim_source_all(sim_source *source, sim_error *err);
/* Advances `offset` past white space, to a byte that is in the buffer or to the input's end. */
bool sim_source_skip_space(sim_source *source, size_t *offset, sim_error *err);

/* A file that needs no decoding can be read out of turn, by any thread. This finds where in it
 * `at` is, and how many bytes follow. False for any other source. */
bool sim_source_locate(const sim_source *source, off_t *offset, size_t *size);
/* Reads up to `size` bytes at an offset in such a file, and returns their end. NULs follow them, so
 * the room must be SIM_NUMBER_ROOM larger. */
char *sim_source_peek(const sim_source *source, off_t offset, char *room, size_t size);
/* Consumes such a file up to an offset, which is so many `lines` past `at`. */
bool sim_source_jump(sim_source *source, off_t offset, size_t lines, sim_error *err);

/* How many lines end between two places. */
size_t sim_count_lines(const char *from, const char *to);
/* The line number, from 1, of a place in the buffer. It takes time in proportion to the buffer,
 * so it suits messages. Lines end with LF, CR LF or CR. */
size_t sim_source_line(const sim_source *source, const char *place);
/* The start of the next line, or `end`. */
const char *sim_line_after(const char *at, const char *end);

/* Both put "NAME:LINE: " before the message, and are false. */
#define sim_source_within(source, place, err) \
    sim_fail_within(err, "%s:%zu", (source)->name, sim_source_line(source, place))
#define sim_source_fail(source, place, err, ...) \
    (sim_error_set(err, SIM_FAILED, __VA_ARGS__), sim_source_within(source, place, err))

#endif
