#include "io/text/source.h"

#include "core/memory.h"
#include "io/number/number.h"

#include <errno.h>
#include <fcntl.h>
#include <poll.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

enum { FIRST_READ_SIZE = 1 << 10, READ_SIZE = 1 << 17, PADDING = SIM_NUMBER_ROOM };

/* Once an input has run to this size, it is read in such pieces, which repay several threads. */
enum { LARGE_READ_SIZE = 1 << 20 };

static bool start(sim_source *source, size_t capacity, sim_error *err)
{
    source->at = source->end = source->buffer = SIM_NEW(char, capacity + PADDING, err);
    source->capacity = capacity + PADDING;
    return source->buffer;
}

bool sim_source_open(sim_source *source, int fd, const char *name, sim_error *err)
{
    *source = (sim_source){.name = name, .fd = fd};
    return start(source, 0, err);
}

bool sim_source_open_path(sim_source *source, const char *path, sim_error *err)
{
    if (strcmp(path, "-") == 0)
        return sim_source_open(source, STDIN_FILENO, "standard input", err);
    *source = (sim_source){0};
    const int fd = open(path, O_RDONLY | O_CLOEXEC);
    if (fd < 0)
        return sim_fail(err, "%s: %s", path, strerror(errno));
    *source = (sim_source){.name = path, .fd = fd, .owns_fd = true};
    return start(source, 0, err);
}

void sim_source_close(sim_source *source)
{
    if (source->owns_fd)
        close(source->fd);
    free(source->buffer);
    sim_buffer_free(&source->decoded);
    *source = (sim_source){0};
}

static bool ends_line(const char *at)
{
    return (at[0] == '\n') | ((at[0] == '\r') & (at[1] != '\n'));
}

/* Counts in stretches short enough for the count to fit in a byte, which lets the compiler use
 * whole vectors. */
size_t sim_count_lines(const char *from, const char *to)
{
    enum { STRETCH = 240 };
    size_t lines = 0;
    for (; to - from >= STRETCH; from += STRETCH) {
        unsigned char some = 0;
        for (int i = 0; i < STRETCH; i++)
            some = (unsigned char)(some + ends_line(from + i));
        lines += some;
    }
    for (; from < to; from++)
        lines += ends_line(from);
    return lines;
}

size_t sim_source_line(const sim_source *source, const char *place)
{
    return 1 + source->lines + sim_count_lines(source->buffer, place);
}

const char *sim_line_after(const char *at, const char *end)
{
    while (at < end && *at != '\n' && *at != '\r')
        at++;
    return at == end ? end : at + 1 + (at[0] == '\r' && at[1] == '\n');
}

/* Returns where `more` bytes can go. Consumed bytes are dropped only once they outnumber the unread
 * ones, so each moves O(1) times. The last stays, as it may be a CR whose LF has yet to come. */
static char *make_room(sim_source *source, size_t more, sim_error *err)
{
    const size_t size = sim_source_size(source);
    size_t used = (size_t)(source->at - source->buffer);
    if (used > size) {
        source->lines += sim_count_lines(source->buffer, source->at - 1);
        memmove(source->buffer, source->at - 1, size + 1);
        used = 1;
    }
    const size_t wanted = used + size + more + PADDING;
    if (wanted > source->capacity)
        source->buffer = sim_grow(source->buffer, &source->capacity, wanted, 1, err);
    source->at = source->buffer + used;
    source->end = source->at + size;
    return wanted <= source->capacity ? source->buffer + used + size : NULL;
}

static void end_at(sim_source *source, char *end)
{
    source->end = memset(end, 0, PADDING);
}

/* Replaces the `size` bytes that follow the source's end with their text. */
static bool decode(sim_source *source, size_t size, sim_error *err)
{
    const char *at = source->end, *end = at + size;
    sim_buffer *text = &source->decoded;
    text->size = 0;
    const bool guessed = source->decoder.guessed;
    const bool ok = sim_decode(&source->decoder, &at, end, source->exhausted, text, err);
    source->held_size = ok ? (size_t)(end - at) : 0;
    memcpy(source->held, at, source->held_size);
    char *room = make_room(source, text->size, err);
    if (!room || !sim_buffer_check(text, err))
        return false;
    end_at(source, mempcpy(room, sim_buffer_string(text), text->size));
    if (ok && source->decoder.guessed && !guessed)
        sim_note(err, "%s is not UTF-8, so it is read as Windows-1252; iconv converts other codes",
                 source->name);
    return ok || sim_source_within(source, source->end, err);
}

/* Extends the source over bytes that have been put at its end, decoding them if need be. */
static bool append_bytes(sim_source *source, char *bytes, size_t size, sim_error *err)
{
    const size_t plain = sim_decoder_plain_size(&source->decoder, bytes, size);
    source->held_size = 0;
    source->end += plain;
    if (plain < size)
        return decode(source, size - plain, err);
    end_at(source, bytes + size);
    return true;
}

bool sim_source_of_text(sim_source *source, const char *text, size_t size, const char *name,
                        sim_error *err)
{
    *source = (sim_source){.name = name, .fd = -1, .exhausted = true};
    return start(source, size, err) &&
           append_bytes(source, memcpy(source->buffer, text, size), size, err);
}

/* The first read is short, since it is copied even if it turns out to need no decoding. Binary
 * blocks need no parsing, and do best in pieces that stay in the cache. */
static size_t read_size(const sim_source *source)
{
    if (source->decoder.encoding == SIM_UNDECIDED)
        return FIRST_READ_SIZE;
    const bool text = source->decoder.encoding != SIM_BINARY;
    return text && source->bytes_read >= LARGE_READ_SIZE ? LARGE_READ_SIZE : READ_SIZE;
}

static bool read_some(sim_source *source, sim_error *err)
{
    const size_t held = source->held_size, most = read_size(source);
    char *room = make_room(source, held + most, err);
    if (!room)
        return false;
    memcpy(room, source->held, held);
    ssize_t got;
    while ((got = read(source->fd, room + held, most)) < 0 && (errno == EINTR || errno == EAGAIN))
        poll(&(struct pollfd){.fd = source->fd, .events = POLLIN}, 1, -1);
    if (got < 0)
        return sim_fail(err, "%s: %s", source->name, strerror(errno));
    source->exhausted = got == 0;
    source->bytes_read += (size_t)got;
    if (most < LARGE_READ_SIZE && read_size(source) == LARGE_READ_SIZE)
        fcntl(source->fd, F_SETPIPE_SZ, LARGE_READ_SIZE); /* if it is a pipe, to hold as much */
    return append_bytes(source, room, held + (size_t)got, err);
}

bool sim_source_need(sim_source *source, size_t count, sim_error *err)
{
    while (sim_source_size(source) < count && !source->exhausted)
        if (!read_some(source, err))
            return false;
    return true;
}

bool sim_source_more(sim_source *source, sim_error *err)
{
    const size_t size = sim_source_size(source);
    return sim_source_need(source, size < READ_SIZE ? size + 1 : 2 * size, err);
}

bool sim_source_all(sim_source *source, sim_error *err)
{
    return sim_source_need(source, SIZE_MAX, err);
}

bool sim_source_skip_space(sim_source *source, size_t *offset, sim_error *err)
{
    for (;;) {
        const char *at = source->at + *offset;
        while (*at == ' ' || *at == '\n' || *at == '\r' || *at == '\t')
            at++;
        *offset = (size_t)(at - source->at);
        if (at < source->end || source->exhausted)
            return true;
        if (!sim_source_need(source, *offset + 1, err))
            return false;
    }
}

bool sim_source_locate(const sim_source *source, off_t *offset, size_t *size)
{
    struct stat file;
    if (source->exhausted || source->decoder.encoding != SIM_BYTES || source->decoder.guessed ||
        fstat(source->fd, &file) != 0 || !S_ISREG(file.st_mode))
        return false;
    *offset = lseek(source->fd, 0, SEEK_CUR) - (off_t)(sim_source_size(source) + source->held_size);
    *size = (size_t)(file.st_size - *offset);
    return *offset >= 0 && *offset <= file.st_size;
}

char *sim_source_peek(const sim_source *source, off_t offset, char *room, size_t size)
{
    const ssize_t got = pread(source->fd, room, size, offset);
    return memset(room + (got < 0 ? 0 : got), 0, PADDING);
}

bool sim_source_jump(sim_source *source, off_t offset, size_t lines, sim_error *err)
{
    source->lines += sim_count_lines(source->buffer, source->at) + lines;
    source->held_size = 0;
    source->at = source->buffer;
    end_at(source, source->buffer);
    return lseek(source->fd, offset, SEEK_SET) >= 0 ||
           sim_fail(err, "%s: %s", source->name, strerror(errno));
}
