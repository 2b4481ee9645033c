#include "tool/distribution/values.h"

#include "core/pool.h"
#include "io/number/number.h"
#include "io/text/source.h"
#include "tool/value.h"

#include <ctype.h>
#include <inttypes.h>
#include <strings.h>
#include <unistd.h>

enum { LONGEST_WORD = 4096 };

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

/* `scope` is that of an operand, which may be arithmetic; NULL means a word of the input. */
static bool map_word(const sim_function *function, uint64_t *done, const char *word, size_t size,
                     const sim_scope *scope, sim_buffer *text, sim_error *err)
{
    double x;
    if (size > LONGEST_WORD ||
        !(parse_value(word, size, &x) || (scope && sim_constant_of(word, scope, &x))) ||
        x < function->least || x > function->most) {
        sim_error_set(err, scope ? SIM_MISUSED : SIM_FAILED, "\"%.*s\" is not %s",
                      (int)sim_min_size(size, 80), word, function->domain);
        return false;
    }
    const double result = isnan(x) ? x : function->at(function, *done, x, err);
    ++*done;
    sim_put_value_line(text, result, function->digits);
    return isnan(x) || !isnan(result);
}

/* Maps the words that have arrived whole. */
static bool map_arrived(const sim_function *function, uint64_t *done, sim_source *source,
                        sim_buffer *text, sim_error *err)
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
        if (!map_word(function, done, source->at, size, NULL, text, err))
            return sim_source_within(source, source->at, err);
        source->at += size;
    }
}

static bool map_input(const sim_context *context, const sim_function *function, sim_buffer *text,
                      sim_error *err)
{
    if (!context->call->from_shell || isatty(STDIN_FILENO))
        return sim_misuse(err, "there are no values; give them as operands, or pipe them in");
    sim_source source;
    uint64_t done = 0;
    bool ok = sim_source_open(&source, STDIN_FILENO, "standard input", err);
    do
        ok = ok && sim_source_more(&source, err) &&
             map_arrived(function, &done, &source, text, err) &&
             sim_context_write(context, text, err);
    while (ok && !source.exhausted);
    sim_source_close(&source);
    return ok;
}

bool sim_map_values(const sim_context *context, const sim_function *function,
                    const char *const *words, size_t count, sim_error *err)
{
    sim_buffer text = {0};
    const sim_scope scope = sim_call_scope(context->call);
    bool ok = count > 0 || map_input(context, function, &text, err);
    for (uint64_t i = 0; ok && i < count;)
        ok = map_word(function, &i, words[i], strlen(words[i]), &scope, &text, err);
    ok = ok && sim_context_write(context, &text, err);
    sim_buffer_free(&text);
    return ok;
}

/* A block of draws, with a stream of its own. */
typedef struct {
    sim_rng rng;
    uint64_t first;
    size_t count;
    sim_buffer text;
} batch;

typedef struct {
    sim_pipeline pipeline;
    const sim_context *context;
    const sim_variate *variate;
    double count;
    batch *batches;
    uint64_t replicate, block, written;
} drawing;

static sim_claim claim(sim_pipeline *pipeline, size_t slot, sim_error *err)
{
    (void)err;
    drawing *self = (drawing *)pipeline;
    const sim_key root = sim_key_root(self->context->seed, self->context->call->tool->name);
    const sim_key key = sim_key_with(root, self->context->first + self->replicate);
    self->batches[slot].rng = sim_stream(sim_key_with(key, self->block));
    self->batches[slot].first = self->block * SIM_BLOCK_ROWS;
    self->batches[slot].count = sim_part_size(&(sim_part){.index = self->block}, self->count);
    if (++self->block == sim_parts_for(self->count)) {
        self->block = 0;
        self->replicate++;
    }
    return (double)self->replicate == self->context->call->common.nsim ? SIM_CLAIM_LAST
                                                                       : SIM_CLAIM_MORE;
}

static bool work(sim_pipeline *pipeline, size_t slot, sim_error *err)
{
    const drawing *self = (const drawing *)pipeline;
    batch *mine = &self->batches[slot];
    for (size_t i = 0; i < mine->count; i++) {
        const double value = self->variate->draw(self->variate, mine->first + i, &mine->rng, err);
        if (isnan(value))
            return false;
        sim_put_value_line(&mine->text, value, self->variate->digits);
    }
    return true;
}

static bool deliver(sim_pipeline *pipeline, size_t slot, sim_error *err)
{
    drawing *self = (drawing *)pipeline;
    self->written += self->batches[slot].count;
    sim_progress(err, "%" PRIu64 " values written", self->written);
    return sim_context_write(self->context, &self->batches[slot].text, err);
}

bool sim_draw_values(const sim_context *context, const sim_variate *variate, double count,
                     sim_error *err)
{
    const sim_call *call = context->call;
    if (count > call->common.max_points)
        return sim_fail(err, "%g values are more than `max-points` %g", count,
                        call->common.max_points);
    if (call->from_shell && !call->common.seed)
        sim_note(err, "the seed is %" PRIu64, context->seed);
    const size_t slots = context->threads * SIM_SLOTS_PER_THREAD;
    drawing self = {{claim, work, deliver}, context, variate, count, SIM_NEW(batch, slots, err)};
    const bool ok =
        self.batches && (count == 0 || sim_pipeline_run(&self.pipeline, context->threads, err));
    for (size_t i = 0; self.batches && i < slots; i++)
        sim_buffer_free(&self.batches[i].text);
    free(self.batches);
    return ok;
}
