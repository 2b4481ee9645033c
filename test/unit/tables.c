/* Random tables go through CSV and TSV, and must come back the same. They are read from packets of
 * a few bytes too, which cuts characters, quotes and line ends in two and shuts out the quick path.
 */
#include "io/mark.h"
#include "io/reader.h"
#include "io/writer.h"
#include "random/rng.h"
#include "support/check.h"

#include <pthread.h>
#include <sys/socket.h>
#include <unistd.h>

enum { TRIALS = 600, MARKS = 3 };

static size_t below(sim_rng *rng, size_t limit)
{
    return sim_rng_bits(rng) % limit;
}

static void make_text(sim_rng *rng, sim_buffer *text)
{
    static const char *const pieces[] = {"'",  "'", "=",  "+",  "-", "@",  "\"",  ",",  ";",   "|",
                                         "\t", " ", "\r", "\n", "#", "NA", "1",   "0",  "234", ".",
                                         "e",  "x", "y",  "é",  "€", "🌲",  "sim", "\\", "Inf"};
    text->size = 0;
    for (size_t count = below(rng, 5); count > 0; count--)
        sim_buffer_put(text, pieces[below(rng, SIM_COUNT(pieces))]);
}

static double make_number(sim_rng *rng, size_t kind)
{
    const double any = sim_double_of(sim_rng_bits(rng));
    return kind == 0 && isfinite(any) ? any : (double)below(rng, 9999) / (kind == 1 ? 1000 : 1);
}

static void make_table(sim_rng *rng, size_t rows, sim_record *table)
{
    sim_buffer text = {0};
    table->sim = below(rng, 2);
    MUST(sim_record_start(table, SIM_POINTS, 2, NULL, &check_error));
    while (table->columns.size < 2 + MARKS) {
        make_text(rng, &text);
        if (text.size > 0 && sim_record_column(table, sim_buffer_string(&text)) == SIZE_MAX)
            MUST(sim_record_add_column(table, text.bytes, &check_error));
    }
    MUST(sim_block_reset(&table->rows, 2 + MARKS, &check_error));
    for (const size_t kind = below(rng, 3); table->rows.rows < rows;) {
        double row[2 + MARKS];
        for (size_t c = 0; c < SIM_COUNT(row); c++) {
            row[c] = c >= 2 && below(rng, 8) == 0 ? (double)NAN : make_number(rng, kind);
            make_text(rng, &text);
            if (c >= 2 && below(rng, 4) > 0)
                MUST(sim_mark_from_text(&row[c], sim_buffer_string(&text), text.size, true,
                                        &table->text, &check_error));
        }
        MUST(sim_block_push(&table->rows, row, &check_error));
    }
    sim_buffer_free(&text);
}

static void write_table(const sim_record *table, sim_style style, sim_buffer *out)
{
    sim_chunk chunk = {.style = style};
    MUST(sim_chunk_open(&chunk, table, &check_error) &&
         sim_chunk_rows(&chunk, table, sim_record_rows(table), &check_error));
    sim_buffer_add(out, chunk.preamble.bytes, chunk.preamble.size);
    sim_buffer_add(out, chunk.text.bytes, chunk.text.size);
    sim_chunk_free(&chunk);
}

static bool same_cell(double a, double b)
{
    const sim_label *p = sim_cell_label(a), *q = sim_cell_label(b);
    if (sim_cell_missing(a) || sim_cell_missing(b))
        return sim_cell_missing(a) && sim_cell_missing(b);
    return p && q ? p->kind == q->kind && strcmp(p->text, q->text) == 0 : a == b;
}

static void check_reading(sim_reader *reader, const sim_record *table, const char *text)
{
    sim_record copy = {0};
    bool found;
    CHECK(sim_reader_next(reader, &copy, &found, &check_error) &&
              sim_reader_rows(reader, &copy.rows, SIZE_MAX, &check_error),
          "%s, in\n%.2000s", check_error.message, text);
    CHECK(sim_record_same_columns(table, &copy) && copy.sim == table->sim &&
              copy.rows.rows == table->rows.rows,
          "the shape has changed in\n%.2000s", text);
    for (size_t c = 0; c < copy.rows.width; c++)
        for (size_t i = 0; i < copy.rows.rows; i++)
            CHECK(same_cell(table->rows.column[c][i], copy.rows.column[c][i]),
                  "row %zu has changed in column %zu of\n%.2000s", i + 1, c + 1, text);
    sim_record_free(&copy);
    sim_reader_close(reader);
}

typedef struct {
    const sim_buffer *text;
    int fd;
} feeder;

static void *feed(void *context)
{
    const feeder *self = context;
    for (size_t done = 0, size; done < self->text->size; done += size) {
        size = sim_min_size(1 + sim_mix(done) % 13, self->text->size - done);
        CHECK(write(self->fd, self->text->bytes + done, size) > 0, "cannot feed the reader");
    }
    close(self->fd);
    return NULL;
}

static void check_in_packets(const sim_record *table, sim_buffer *text, sim_read_options options)
{
    int ends[2];
    pthread_t thread;
    CHECK(socketpair(AF_UNIX, SOCK_SEQPACKET, 0, ends) == 0, "there are no sockets");
    feeder self = {text, ends[1]};
    CHECK(pthread_create(&thread, NULL, feed, &self) == 0, "there are no threads");
    sim_reader reader = {.options = options};
    MUST(sim_source_open(&reader.source, ends[0], "packets", &check_error));
    reader.source.owns_fd = true;
    check_reading(&reader, table, text->bytes);
    pthread_join(thread, NULL);
}

int main(void)
{
    sim_rng rng = sim_stream(sim_key_root(1, "tables"));
    for (size_t trial = 0; trial < TRIALS; trial++) {
        sim_record table = {0};
        sim_buffer text = {0};
        const bool streamed = trial < 6;
        const sim_read_options options = {.unguarded = trial % 3 == 0};
        make_table(&rng, streamed ? 800 : below(&rng, 6), &table);
        write_table(&table,
                    (sim_style){sim_format_named(trial % 2 ? "csv" : "tsv"), 0, options.unguarded},
                    &text);
        sim_reader reader;
        MUST(sim_reader_of_text(&reader, sim_buffer_string(&text), text.size, "text", options,
                                &check_error));
        check_reading(&reader, &table, text.bytes);
        if (streamed)
            check_in_packets(&table, &text, options);
        sim_buffer_free(&text);
        sim_record_free(&table);
    }
    return 0;
}
