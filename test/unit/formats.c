/* What the readers and writers offer beyond single records: keys, windows that are written once,
 * and polygons that stay apart. */
#include "io/mark.h"
#include "io/reader.h"
#include "io/writer.h"
#include "support/check.h"

#define BOX(side) "{\"type\":\"rectangle\",\"xrange\":[0," #side "],\"yrange\":[0,1]}"
#define RECORD(members) "{" members ",\"columns\":[\"x\",\"y\"],\"data\":[[0.123,0.5],[1,1]]}\n"
#define IN(window) RECORD("\"window\":" window)

static bool next_record(sim_reader *reader, sim_record *record)
{
    bool found;
    MUST(sim_reader_next(reader, record, &found, &check_error) &&
         sim_reader_rows(reader, &record->rows, SIZE_MAX, &check_error));
    return found;
}

/* Step i of the writing ends a chunk if bit i of `cuts` is set. Two chunks take turns. */
static void convert(const char *text, size_t size, sim_style style, uint64_t cuts, sim_buffer *out)
{
    sim_reader reader;
    sim_record record = {0};
    sim_writer writer = {.memory = out};
    sim_chunk chunks[2] = {{.style = style}, {.style = style}}, *chunk = chunks;
    out->size = 0;
    MUST(sim_reader_of_text(&reader, text, size, "text", (sim_read_options){0}, &check_error));
    while (next_record(&reader, &record))
        for (int step = 0; step < 3; step++, cuts >>= 1) {
            MUST(step == 0 ? sim_chunk_open(chunk, &record, &check_error)
                 : step == 1
                     ? sim_chunk_rows(chunk, &record, sim_record_rows(&record), &check_error)
                     : sim_chunk_close(chunk, &record, &check_error));
            if (cuts & 1) {
                MUST(sim_writer_put(&writer, chunk, &check_error));
                chunk = &chunks[chunk == chunks];
            }
        }
    MUST(sim_writer_put(&writer, chunk, &check_error) && sim_writer_finish(&writer, &check_error));
    sim_chunk_free(&chunks[0]);
    sim_chunk_free(&chunks[1]);
    sim_writer_free(&writer);
    sim_reader_close(&reader);
}

static void expect(const char *input, const char *format, const char *part)
{
    sim_buffer out = {0};
    convert(input, strlen(input), (sim_style){sim_format_named(format), .digits = 2}, 0, &out);
    CHECK(strstr(sim_buffer_string(&out), part), "no %s in %s", part, out.bytes);
    sim_buffer_free(&out);
}

#define KEYS "\"keys\":{\"x\":1.70,\"key_x\":0.12345,\"sim\":\"=a,b\",\"plot\":\"007\",\"no\":null}"

static void check_keys(void)
{
    expect(RECORD("\"sim\":3," KEYS), "JSON", "\"sim\":3," KEYS ",\"window\"");
    expect(RECORD("\"sim\":3," KEYS), "bin", "\"sim\":3," KEYS ",\"window\"");
    expect(RECORD("\"sim\":3," KEYS), "csv",
           "sim,key_key_x,key_x,key_sim,plot,no,x,y\n3,1.70,0.12345,\"'=a,b\",007,NA,0.12,0.5\n"
           "3,1.70,0.12345,\"'=a,b\",007,NA,1,1\n");
    expect(RECORD("\"keys\":{\"a\":1}"), "tsv", "a\tx\ty\n1\t0.12\t0.5\n");
    expect(RECORD("\"sim\":3," KEYS), "geojson",
           "{\"sim\":3,\"key_key_x\":1.70,\"key_x\":0.12345,\"key_sim\":\"=a,b\",\"plot\":\"007\","
           "\"no\":null}}");
    expect("{\"type\":\"table\",\"keys\":{\"r\":1,\"key_r\":2},\"columns\":[\"r\",\"key_r\"],"
           "\"data\":[[3,4]]}",
           "csv", "key_key_r,key_key_key_r,r,key_r\n1,2,3,4\n");
    expect("{\"pointsim\":1,\"type\":\"window\",\"keys\":{\"id\":7},\"window\":" BOX(1) "}", "csv",
           "key_id,x,y,id\n7,");
}

static size_t count_same(const sim_buffer *out)
{
    size_t count = 0;
    for (size_t i = 0; i + 6 <= out->size; i++)
        count += memcmp(out->bytes + i, "\"same\"", 6) == 0;
    return count;
}

static void check_window_once(const char *format)
{
    /* The second window is another object to the reader, as its text differs. */
    static const char input[] = IN(BOX(1)) IN(BOX(1.0)) IN(BOX(2)) IN(BOX(2)) IN("null") IN("null")
        IN(BOX(2)) IN(BOX(2)) IN(BOX(1));
    const sim_style full = {sim_format_named(format)}, once = {full.format, .window_once = true};
    sim_buffer whole = {0}, cut = {0}, spelt = {0};
    convert(input, strlen(input), once, 0, &whole);
    CHECK(count_same(&whole) == 3, "%zu windows are the same", count_same(&whole));
    for (uint64_t trial = 0; trial < 300; trial++) {
        const uint64_t cuts = ~(trial * 0x9e3779b97f4a7c15U >> 32);
        convert(input, strlen(input), once, cuts, &cut);
        CHECK(sim_buffer_equals(&cut, whole.bytes, whole.size), "the cuts show in %s", format);
    }
    convert(input, strlen(input), full, 0, &spelt);
    convert(whole.bytes, whole.size, full, 0, &cut);
    CHECK(sim_buffer_equals(&cut, spelt.bytes, spelt.size), "%s does not read back", format);
    sim_buffer_free(&whole);
    sim_buffer_free(&cut);
    sim_buffer_free(&spelt);
}

static void check_apart(const char *text)
{
    sim_reader reader;
    sim_record record = {0};
    MUST(sim_reader_of_text(&reader, text, strlen(text), "text", (sim_read_options){.apart = true},
                            &check_error));
    CHECK(next_record(&reader, &record) && !record.window && record.tiles.size == 2 &&
              record.rows.column[0][1] == 8,
          "the polygons are not apart in %s", text);
    sim_record_free(&record);
    sim_reader_close(&reader);
}

#define FEATURE(plot)                                                                   \
    "{\"type\":\"Feature\",\"properties\":{\"plot\":" #plot "},\"geometry\":{\"type\":" \
    "\"Polygon\",\"coordinates\":[[[0,0],[1,0],[0," #plot "]]]}}"

int main(void)
{
    check_keys();
    check_window_once("json");
    check_window_once("bin");
    check_apart(FEATURE(7) FEATURE(8));
    check_apart("WKT,plot\n\"POLYGON((0 0,1 0,0 7))\",7\n\"POLYGON((0 0,1 0,0 8))\",8\n");
    return 0;
}
