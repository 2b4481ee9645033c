#include "io/fast_rows.h"

#include "core/pool.h"

enum { STRETCH_SIZE = 1 << 16, MOST_STRETCHES = 32, STRETCHES_PER_THREAD = 3 };

/* What is parsed beyond an odd row is wasted, so threads wait for this many plain rows on end. */
enum { LEAST_STREAK = 4 * SIM_BLOCK_ROWS };

typedef struct {
    const char *start, *stop, *reached;
    sim_block rows;
} stretch;

typedef struct sim_rows_ahead {
    sim_loop loop;
    const sim_reader *reader;
    const sim_fast_path *path;
    size_t width;
    stretch stretches[MOST_STRETCHES];
    size_t accepted;    /* the source is past so many stretches */
    size_t next, taken; /* the stretch that the caller has come to, and the rows it has of it */
} sim_rows_ahead;

/* False if it stops short, which calls off the later stretches. It works on a copy of the block, as
 * neighbours share cache lines. */
static bool parse_stretch(sim_loop *loop, size_t index, size_t thread, sim_error *err)
{
    (void)thread;
    sim_rows_ahead *ahead = (sim_rows_ahead *)loop;
    stretch *own = &ahead->stretches[index];
    sim_block rows = own->rows;
    const char *at = own->start;
    bool going = sim_block_reset(&rows, ahead->width, err);
    while (going && at < own->stop && sim_block_reserve(&rows, 1, err)) {
        at = ahead->path->scan(ahead->reader, at, own->stop, &rows, rows.capacity, err);
        going = rows.rows == rows.capacity;
    }
    own->rows = rows;
    own->reached = at;
    return at == own->stop;
}

static size_t cut_stretches(sim_rows_ahead *ahead, const char *at, const char *end)
{
    size_t count = 0;
    for (; count < MOST_STRETCHES && at < end; count++) {
        stretch *next = &ahead->stretches[count];
        next->start = next->reached = at;
        next->stop = at =
            end - at > STRETCH_SIZE ? ahead->path->next_row(at + STRETCH_SIZE, end) : end;
    }
    return count;
}

/* A failure here is no error: the row that caused it is parsed again in its turn. */
static void parse_ahead(sim_reader *reader, const sim_fast_path *path, size_t width, size_t threads)
{
    sim_error ignored = {0};
    if (!reader->ahead && !(reader->ahead = SIM_NEW(sim_rows_ahead, 1, &ignored)))
        return;
    sim_rows_ahead *ahead = reader->ahead;
    sim_source *source = &reader->source;
    ahead->loop.body = parse_stretch;
    ahead->reader = reader;
    ahead->path = path;
    ahead->width = width;
    ahead->accepted = ahead->next = 0;
    const size_t count = cut_stretches(ahead, source->at, source->end);
    sim_loop_run(&ahead->loop, count, threads, &ignored);
    for (const stretch *next = ahead->stretches;
         ahead->accepted < count && next->start == source->at && next->reached > next->start;
         next++, ahead->accepted++)
        source->at = next->reached;
}

static bool take_parsed(sim_reader *reader, sim_block *block, size_t limit, sim_error *err)
{
    sim_rows_ahead *ahead = reader->ahead;
    while (ahead && ahead->next < ahead->accepted && block->rows < limit) {
        const sim_rows all = sim_rows_from(&ahead->stretches[ahead->next].rows, 0),
                       some = sim_rows_slice(all, ahead->taken, limit - block->rows);
        if (!sim_block_adopt(block, some, reader->layout.head.dim, err))
            return false;
        ahead->taken = (ahead->taken + some.count) % all.count;
        ahead->next += ahead->taken == 0;
    }
    return true;
}

bool sim_read_fast_rows(sim_reader *reader, const sim_fast_path *path, sim_block *block,
                        size_t limit, sim_error *err)
{
    sim_source *source = &reader->source;
    const size_t first = block->rows;
    if (!take_parsed(reader, block, limit, err))
        return false;
    const size_t threads = sim_min_size(reader->threads, sim_source_size(source) / STRETCH_SIZE /
                                                             STRETCHES_PER_THREAD);
    if (block->rows < limit && threads > 1 && reader->streak >= LEAST_STREAK) {
        parse_ahead(reader, path, block->width, threads);
        if (!take_parsed(reader, block, limit, err))
            return false;
    }
    if (block->rows < limit)
        source->at = path->scan(reader, source->at, source->end, block, limit, err);
    /* A row near the buffer's end is most likely just cut off. */
    const bool odd = block->rows < limit && sim_source_size(source) > STRETCH_SIZE / 16;
    reader->streak = odd ? 0 : reader->streak + block->rows - first;
    return true;
}

void sim_close_fast_rows(sim_reader *reader)
{
    for (size_t i = 0; reader->ahead && i < MOST_STRETCHES; i++)
        sim_block_free(&reader->ahead->stretches[i].rows);
    free(reader->ahead);
}
