#include "io/fast_rows.h"

#include "core/pool.h"
#include "io/number/number.h"

enum { STRETCH_SIZE = 1 << 16, MOST_STRETCHES = 32, STRETCHES_PER_THREAD = 3 };

/* How far a stretch of a file may run over, to finish its last row. */
enum { OVERRUN = 1 << 12 };

/* What is parsed beyond an odd row is wasted, so threads wait for this many plain rows on end. */
enum { LEAST_STREAK = 4 * SIM_BLOCK_ROWS };

typedef struct {
    size_t start, reached; /* from the source's `at` */
    size_t lines;          /* between those, if the stretch is of a file */
    sim_block rows;
    bool whole;
} stretch;

typedef struct sim_rows_ahead {
    sim_loop loop;
    const sim_reader *reader;
    const sim_fast_path *path;
    size_t width;
    bool in_file;
    off_t offset;               /* of the source's `at` in the file */
    char *room[MOST_STRETCHES]; /* for each thread's piece of the file */

    stretch stretches[MOST_STRETCHES];
    size_t accepted;    /* the source is past so many stretches */
    size_t next, taken; /* the stretch that the caller has come to, and the rows it has of it */
} sim_rows_ahead;

/* Finds a stretch's rows, and returns the place that is `index` times STRETCH_SIZE ahead. Their
 * text ends at any byte that needs decoding. */
static const char *find_text(sim_rows_ahead *ahead, size_t index, char *room, sim_row_text *text)
{
    const sim_source *source = &ahead->reader->source;
    const size_t skip = index * STRETCH_SIZE;
    const char *base = room ? room : source->at + skip;
    text->end =
        room ? sim_source_peek(source, ahead->offset + (off_t)skip, room, STRETCH_SIZE + OVERRUN)
             : source->end;
    text->at = index > 0 ? ahead->path->next_row(base, text->end) : base;
    if (room) {
        sim_decoder decoder = source->decoder;
        const size_t plain =
            sim_decoder_plain_size(&decoder, text->at, (size_t)(text->end - text->at));
        text->end = memset(room + (text->at - base) + (decoder.encoding == SIM_BYTES ? plain : 0),
                           0, SIM_NUMBER_ROOM);
    }
    text->stop = text->end - base > STRETCH_SIZE
                     ? ahead->path->next_row(base + STRETCH_SIZE, text->end)
                     : text->end;
    return base;
}

/* False if it stops short, which calls off the later stretches. It works on a copy of the block, as
 * neighbours share cache lines. */
static bool parse_stretch(sim_loop *loop, size_t index, size_t thread, sim_error *err)
{
    sim_rows_ahead *ahead = (sim_rows_ahead *)loop;
    char **room = &ahead->room[thread];
    if (ahead->in_file && !*room &&
        !(*room = SIM_NEW(char, STRETCH_SIZE + OVERRUN + SIM_NUMBER_ROOM, err)))
        return false;
    sim_row_text text;
    const char *base = find_text(ahead, index, ahead->in_file ? *room : NULL, &text),
               *start = text.at;
    sim_block rows = ahead->stretches[index].rows;
    bool going = sim_block_reset(&rows, ahead->width, err);
    while (going && text.at < text.stop && sim_block_reserve(&rows, 1, err)) {
        text.at = ahead->path->scan(ahead->reader, text, &rows, rows.capacity, err);
        going = rows.rows == rows.capacity;
    }
    const size_t skip = index * STRETCH_SIZE;
    ahead->stretches[index] =
        (stretch){skip + (size_t)(start - base), skip + (size_t)(text.at - base),
                  ahead->in_file ? sim_count_lines(start, text.at) : 0, rows, text.at == text.stop};
    return text.at == text.stop;
}

/* Consumes the stretches that join up, of the `size` bytes that were shared out. */
static bool accept_stretches(sim_reader *reader, size_t size, sim_error *err)
{
    sim_rows_ahead *ahead = reader->ahead;
    size_t reached = 0, lines = 0;
    ahead->accepted = ahead->next = 0;
    for (bool whole = true; whole && ahead->accepted < MOST_STRETCHES; ahead->accepted++) {
        const stretch *next = &ahead->stretches[ahead->accepted];
        if (next->start != reached || next->rows.rows == 0)
            break;
        reached = next->reached;
        lines += next->lines;
        whole = next->whole;
    }
    if (reached + OVERRUN < size)
        reader->streak = 0;
    if (ahead->in_file && reached > 0)
        return sim_source_jump(&reader->source, ahead->offset + (off_t)reached, lines, err);
    reader->source.at += reached;
    return true;
}

/* Does nothing unless there is enough to share out. A stretch's failure is no error, as the row
 * that caused it is parsed again in its turn. */
static bool parse_ahead(sim_reader *reader, const sim_fast_path *path, size_t width, sim_error *err)
{
    off_t offset = 0;
    size_t size;
    const bool in_file = sim_source_locate(&reader->source, &offset, &size);
    size = sim_min_size(in_file ? size : sim_source_size(&reader->source),
                        (size_t)MOST_STRETCHES * STRETCH_SIZE);
    const size_t count = (size + STRETCH_SIZE - 1) / STRETCH_SIZE,
                 shares = count / STRETCHES_PER_THREAD;
    const size_t threads = reader->threads > 1 ? sim_min_size(reader->threads, shares) : 1;
    if (shares < 2 || (threads == 1 && !in_file))
        return true;
    if (!reader->ahead && !(reader->ahead = SIM_NEW(sim_rows_ahead, 1, err)))
        return false;
    sim_rows_ahead *ahead = reader->ahead;
    ahead->loop = (sim_loop){parse_stretch, reader->host};
    ahead->reader = reader;
    ahead->path = path;
    ahead->width = width;
    ahead->in_file = in_file;
    ahead->offset = offset;
    for (size_t i = 0; i < MOST_STRETCHES; i++)
        ahead->stretches[i].rows.rows = 0;
    sim_loop_run(&ahead->loop, count, threads, &(sim_error){0});
    return accept_stretches(reader, size, err);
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
    if (!take_parsed(reader, block, limit, err))
        return false;
    if (block->rows < limit && reader->streak >= LEAST_STREAK &&
        !(parse_ahead(reader, path, block->width, err) && take_parsed(reader, block, limit, err)))
        return false;
    sim_source *source = &reader->source;
    const size_t first = block->rows;
    source->at =
        path->scan(reader, (sim_row_text){source->at, source->end, source->end}, block, limit, err);
    /* A row near the buffer's end is most likely just cut off. */
    const bool odd = block->rows < limit && sim_source_size(source) > OVERRUN;
    reader->streak = odd ? 0 : reader->streak + block->rows - first;
    return true;
}

void sim_close_fast_rows(sim_reader *reader)
{
    for (size_t i = 0; reader->ahead && i < MOST_STRETCHES; i++) {
        sim_block_free(&reader->ahead->stretches[i].rows);
        free(reader->ahead->room[i]);
    }
    free(reader->ahead);
}
