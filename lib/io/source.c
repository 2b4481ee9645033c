#include "io/source.h"

#include "core/memory.h"
#include "io/number.h"

#include <errno.h>
#include <poll.h>
#include <string.h>
#include <unistd.h>

enum { READ_SIZE = 1 << 17, PADDING = SIM_NUMBER_ROOM };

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

bool sim_source_of_text(sim_source *source, const char *text, size_t size, const char *name,
                        sim_error *err)
{
    *source = (sim_source){.name = name, .fd = -1, .exhausted = true};
    if (!start(source, size, err))
        return false;
    memcpy(source->buffer, text, size);
    source->end += size;
    return true;
}

void sim_source_close(sim_source *source)
{
    free(source->buffer);
    *source = (sim_source){0};
}

/* In stretches that a byte can count, which lets the compiler use whole vectors. */
static size_t count_lines(const char *from, const char *to)
{
    enum { STRETCH = 240 };
    size_t lines = 0;
    for (; to - from >= STRETCH; from += STRETCH) {
        unsigned char some = 0;
        for (int i = 0; i < STRETCH; i++)
            some = (unsigned char)(some + (from[i] == '\n'));
        lines += some;
    }
    for (; from < to; from++)
        lines += *from == '\n';
    return lines;
}

size_t sim_source_line(const sim_source *source, const char *place)
{
    return 1 + source->lines + count_lines(source->buffer, place);
}

/* Consumed bytes are dropped only once they outnumber the unread ones, so each moves O(1) times. */
static bool make_room(sim_source *source, sim_error *err)
{
    const size_t size = sim_source_size(source);
    size_t used = (size_t)(source->at - source->buffer);
    if (used >= size) {
        source->lines += count_lines(source->buffer, source->at);
        memmove(source->buffer, source->at, size);
        used = 0;
    }
    const size_t wanted = used + size + READ_SIZE + PADDING;
    if (wanted > source->capacity)
        source->buffer = sim_grow(source->buffer, &source->capacity, wanted, 1, err);
    source->at = source->buffer + used;
    source->end = source->at + size;
    return wanted <= source->capacity;
}

static bool read_some(sim_source *source, sim_error *err)
{
    if (!make_room(source, err))
        return false;
    char *end = source->buffer + (source->end - source->buffer);
    ssize_t got;
    while ((got = read(source->fd, end, READ_SIZE)) < 0 && (errno == EINTR || errno == EAGAIN))
        poll(&(struct pollfd){.fd = source->fd, .events = POLLIN}, 1, -1);
    if (got < 0)
        return sim_fail(err, "%s: %s", source->name, strerror(errno));
    source->exhausted = got == 0;
    source->end = memset(end + got, 0, PADDING);
    return true;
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
