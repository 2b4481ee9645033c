#include "fuzz/fuzz.h"

#include "io/number/number.h"
#include "io/writer.h"

/* A mask or an image can be far larger than its text. */
enum { MOST_ROWS = 10000 };

char *fuzz_string(const uint8_t *data, size_t size)
{
    char *text = SIM_NEW(char, size + 1 + SIM_NUMBER_ROOM, &check_error);
    MUST(text);
    return memcpy(text, data, size);
}

bool fuzz_explained(bool ok, const sim_error *err)
{
    CHECK(ok || (err->status != SIM_OK && *err->message), "a failure has no message");
    return ok;
}

static void write_record(const sim_record *record, const char *format, sim_buffer *out)
{
    sim_chunk chunk = {.style.format = sim_format_named(format)};
    MUST(sim_chunk_open(&chunk, record, &check_error) &&
         sim_chunk_rows(&chunk, record, sim_record_rows(record), &check_error) &&
         sim_chunk_close(&chunk, record, &check_error));
    sim_buffer_add(out, chunk.preamble.bytes, chunk.preamble.size);
    sim_buffer_add(out, chunk.text.bytes, chunk.text.size);
    sim_chunk_free(&chunk);
    sim_buffer mended = {0};
    sim_put_utf8(&mended, out->bytes, out->size);
    CHECK(mended.size == out->size, "the %s is not UTF-8", format);
    sim_buffer_free(&mended);
}

static bool next_whole(sim_reader *reader, sim_record *record, bool *found, sim_error *err)
{
    return sim_reader_next(reader, record, found, err) &&
           sim_reader_rows(reader, &record->rows, SIZE_MAX, err);
}

static bool same_rows(const sim_record *a, const sim_record *b)
{
    bool same = a->rows.rows == b->rows.rows && a->columns.size == b->columns.size;
    for (size_t c = 0; same && c < a->dim; c++)
        for (size_t i = 0; i < a->rows.rows; i++)
            same &= a->rows.column[c][i] == b->rows.column[c][i];
    return same;
}

static void round_trip(const sim_record *record, const char *format)
{
    sim_buffer text = {0};
    write_record(record, format, &text);
    sim_reader reader;
    sim_record copy = {0};
    const sim_read_options options = {.dim = record->type == SIM_POINTS ? record->dim : 0};
    bool found;
    CHECK(sim_reader_of_text(&reader, text.bytes, text.size, format, options, &check_error) &&
              next_whole(&reader, &copy, &found, &check_error),
          "%s, in\n%s", check_error.message, sim_buffer_string(&text));
    CHECK(record->dim == 0 || same_rows(record, &copy), "the rows have changed in\n%s",
          sim_buffer_string(&text));
    sim_record_free(&copy);
    sim_reader_close(&reader);
    sim_buffer_free(&text);
}

static void read_all(const uint8_t *data, size_t size, sim_read_next *parser,
                     sim_read_options options)
{
    sim_error err = {0};
    sim_reader reader;
    sim_record record = {0};
    bool ok = sim_reader_of_text(&reader, (const char *)data, size, "input", options, &err);
    reader.next = parser;
    for (bool found; ok && (ok = next_whole(&reader, &record, &found, &err)) && found;) {
        if (sim_record_rows(&record).count > MOST_ROWS)
            continue;
        round_trip(&record, "json");
        if (record.dim > 0 && record.keys.size == 0) /* keys would come back as more columns */
            round_trip(&record, "csv");
    }
    fuzz_explained(ok, &err);
    sim_record_free(&record);
    sim_reader_close(&reader);
}

void fuzz_records(const uint8_t *data, size_t size, sim_read_next *parser)
{
    static const sim_read_options others[] = {
        {.as_window = true},
        {.as_window = true, .repair = true},
        {.results = true, .unguarded = true},
        {.x_column = "y", .y_column = "V3"},
        {.dim = 3},
    };
    read_all(data, size, parser, (sim_read_options){0});
    read_all(data, size, parser, others[size % SIM_COUNT(others)]);
}
