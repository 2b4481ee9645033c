#include "cli/values.h"

#include "core/pool.h"
#include "io/number/number.h"
#include "io/text/source.h"

#include <ctype.h>
#include <inttypes.h>
#include <strings.h>
#include <unistd.h>

enum { LONGEST_WORD = 4096 };

/* What is not finite is spelt as in R. */
static void put_value(sim_buffer *text, double value, int digits)
{
    char *out = sim_buffer_room(text, SIM_NUMBER_ROOM);
    if (out && isfinite(value))
        text->size += (size_t)(sim_print_number(out, value, digits) - out);
    else
        sim_buffer_put(text, isnan(value) ? "NA" : value > 0 ? "Inf" : "-Inf");
    sim_buffer_char(text, '\n');
}

static bool flush(cli_session *session, sim_buffer *text, sim_error *err)
{
    const size_t size = text->size;
    text->size = 0;
    return sim_buffer_check(text, err) &&
           sim_writer_bytes(&session->outputs[0].writer, text->bytes, size, err);
}

bool cli_write_value(cli_session *session, double value, int digits, sim_error *err)
{
    sim_buffer text = {0};
    put_value(&text, value, digits);
    const bool ok = flush(session, &text, err);
    sim_buffer_free(&text);
    return ok;
}

static bool parse_value(const char *word, size_t size, double *value)
{
    static const struct {
        const char *word;
        double value;
    } special[] = {{"NA", NAN}, {"NaN", NAN}, {"Inf", INFINITY}, {"-Inf", -INFINITY}};
    for (size_t i = 0; i < SIM_COUNT(special); i++)
        if (size == strlen(special[i].word) && strncasecmp(word, special[i].word, size) == 0) {
            *value = special[i].value;
            return true;
        }
    return sim_parse_number(word, size, value);
}

/* `blame` is the status for a word that will not do. */
static bool map_word(const cli_function *function, const char *word, size_t size, sim_status blame,
                     sim_buffer *text, sim_error *err)
{
    double x;
    if (size > LONGEST_WORD || !parse_value(word, size, &x) || x < function->least ||
        x > function->most) {
        sim_error_set(err, blame, "\"%.*s\" is not %s", (int)sim_min_size(size, 80), word,
                      function->domain);
        return false;
    }
    const double result = isnan(x) ? x : function->at(x, err);
    put_value(text, result, function->digits);
    return isnan(x) || !isnan(result);
}

/* Maps the words that have arrived whole. */
static bool map_arrived(const cli_function *function, sim_source *source, sim_buffer *text,
                        sim_error *err)
{
    for (;;) {
        while (isspace((unsigned char)*source->at))
            source->at++;
        size_t size = 0;
        while (size < sim_source_size(source) && !isspace((unsigned char)source->at[size]))
            size++;
        if (size == 0 ||
            (size == sim_source_size(source) && !source->exhausted && size <= LONGEST_WORD))
            return true;
        if (!map_word(function, source->at, size, SIM_FAILED, text, err))
            return sim_source_within(source, source->at, err);
        source->at += size;
    }
}

static bool map_input(cli_session *session, const cli_function *function, sim_buffer *text,
                      sim_error *err)
{
    if (isatty(STDIN_FILENO))
        return sim_misuse(err, "there are no values; give them as operands, or pipe them in");
    sim_source source;
    bool ok = sim_source_open(&source, STDIN_FILENO, "standard input", err);
    do
        ok = ok && sim_source_more(&source, err) && map_arrived(function, &source, text, err) &&
             flush(session, text, err);
    while (ok && !source.exhausted);
    sim_source_close(&source);
    return ok;
}

bool cli_map_values(cli_session *session, const cli_function *function, const char *const *words,
                    size_t count, sim_error *err)
{
    sim_buffer text = {0};
    bool ok = count > 0 || map_input(session, function, &text, err);
    for (size_t i = 0; ok && i < count; i++)
        ok = map_word(function, words[i], strlen(words[i]), SIM_MISUSED, &text, err);
    ok = ok && flush(session, &text, err);
    sim_buffer_free(&text);
    return ok;
}

/* A block of draws, with a stream of its own. */
typedef struct {
    sim_rng rng;
    size_t count;
    sim_buffer text;
} batch;

typedef struct {
    sim_pipeline pipeline;
    cli_session *session;
    cli_variate *draw;
    double count;
    int digits;
    batch *batches;
    uint64_t replicate, block, written;
} drawing;

static sim_claim claim(sim_pipeline *pipeline, size_t slot, sim_error *err)
{
    (void)err;
    drawing *self = (drawing *)pipeline;
    const sim_key root = sim_key_root(self->session->seed, self->session->tool->name);
    const sim_key key = sim_key_with(root, (uint64_t)cli_common.first + self->replicate);
    self->batches[slot].rng = sim_stream(sim_key_with(key, self->block));
    self->batches[slot].count = sim_part_size(&(sim_part){.index = self->block}, self->count);
    if (++self->block == sim_parts_for(self->count)) {
        self->block = 0;
        self->replicate++;
    }
    return (double)self->replicate == cli_common.nsim ? SIM_CLAIM_LAST : SIM_CLAIM_MORE;
}

static bool work(sim_pipeline *pipeline, size_t slot, sim_error *err)
{
    const drawing *self = (const drawing *)pipeline;
    batch *mine = &self->batches[slot];
    for (size_t i = 0; i < mine->count; i++) {
        const double value = self->draw(&mine->rng, err);
        if (isnan(value))
            return false;
        put_value(&mine->text, value, self->digits);
    }
    return true;
}

static bool deliver(sim_pipeline *pipeline, size_t slot, sim_error *err)
{
    drawing *self = (drawing *)pipeline;
    self->written += self->batches[slot].count;
    sim_progress(err, "%" PRIu64 " values written", self->written);
    return flush(self->session, &self->batches[slot].text, err);
}

bool cli_draw_values(cli_session *session, cli_variate *draw, double count, int digits,
                     sim_error *err)
{
    if (count > cli_common.max_points)
        return sim_fail(err, "%g values are more than --max-points %g", count,
                        cli_common.max_points);
    if (!cli_common.seed)
        sim_note(err, "the seed is %" PRIu64, session->seed);
    const size_t slots = session->threads * SIM_SLOTS_PER_THREAD;
    drawing self = {{claim, work, deliver},    session, draw, count, digits,
                    SIM_NEW(batch, slots, err)};
    const bool ok =
        self.batches && (count == 0 || sim_pipeline_run(&self.pipeline, session->threads, err));
    for (size_t i = 0; self.batches && i < slots; i++)
        sim_buffer_free(&self.batches[i].text);
    free(self.batches);
    return ok;
}
