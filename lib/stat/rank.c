/* At each distance a curve has a two-sided rank, counted from the nearer end. Its ranks in rising
 * order are its rank vector, and of two curves the one whose vector is lexically smaller is the
 * more extreme. Under the null hypothesis the curves are exchangeable, so the observed one's place
 * in that order is uniform. */
#include "stat/rank.h"

#include "core/pool.h"

enum { MOST_CURVES = 1 << 30 };

double *sim_curves_add(sim_curves *curves, const double *values, double weight, sim_error *err)
{
    double *copy =
        curves->curves.size < MOST_CURVES || sim_fail(err, "there are too many replicates to rank")
            ? sim_arena_take(&curves->values, curves->length * sizeof *copy, err)
            : NULL;
    for (size_t k = 0; copy && k < curves->length; k++)
        copy[k] = values ? values[k] : NAN;
    return copy && SIM_PUSH(curves->curves, ((sim_curve){copy, weight}), err) ? copy : NULL;
}

void sim_curves_free(sim_curves *curves)
{
    free(curves->curves.at);
    sim_arena_free(&curves->values);
}

bool sim_curve_is_defined(const sim_curves *curves, size_t index)
{
    size_t k = 0;
    while (k < curves->length && isnan(curves->curves.at[index].value[k]))
        k++;
    return k < curves->length;
}

void sim_curves_mean(const sim_curve *curves, size_t count, size_t length, double *mean,
                     double *room)
{
    for (size_t k = 0; k < length; k++)
        mean[k] = room[k] = 0;
    for (size_t i = 0; i < count; i++) {
        const double *value = curves[i].value, weight = curves[i].weight;
        for (size_t k = 0; k < length; k++) {
            mean[k] += isnan(value[k]) ? 0 : weight * value[k];
            room[k] += isnan(value[k]) ? 0 : weight;
        }
    }
    for (size_t k = 0; k < length; k++)
        mean[k] = sim_cell_plain(mean[k] / room[k]);
}

void sim_curves_complete(sim_curves *curves, size_t run, bool *kept)
{
    const size_t length = curves->length;
    const sim_curve *end = curves->curves.at + curves->curves.size;
    memset(kept, 0, length * sizeof *kept);
    for (const sim_curve *curve = curves->curves.at; curve < end; curve++)
        for (size_t k = 0; k < length; k++)
            kept[k] |= !isnan(curve->value[k]);
    for (const sim_curve *curve = curves->curves.at; curve < end; curve++) {
        curves->length = 0;
        for (size_t start = 0; start < length; start += run) {
            double last = 0;
            for (size_t k = start; k < start + run; k++) {
                last = isnan(curve->value[k]) ? last : curve->value[k];
                if (kept[k])
                    curve->value[curves->length++] = last;
            }
        }
    }
}

/* A curve's value at one distance, which is the key for sorting. */
typedef struct {
    double key;
    size_t curve;
} entry;

typedef struct {
    const uint32_t *rank; /* doubled, so that a tie's mean rank is whole */
    size_t length, curve;
} rank_vector;

typedef struct {
    sim_loop loop;
    sim_rank_test *test;
    const sim_curve *curves;
    size_t count, length;
    size_t depth;    /* the pointwise envelope is this many simulations in from each end */
    uint32_t *ranks; /* by curve */
    entry *entries;  /* `room` for each thread */
    size_t room;
    uint32_t *spare; /* `length` ranks for each thread to sort in */
} ranking;

/* A merge sort without branches, which takes a quarter of qsort's time. `count` more entries follow
 * these, as room to work in. Returns where the result is. */
static const entry *sort_entries(entry *entries, size_t count)
{
    entry *from = entries, *to = entries + count;
    for (size_t run = 1; run < count; run *= 2) {
        for (size_t start = 0; start < count; start += 2 * run) {
            const entry *a = from + start, *middle = from + sim_min_size(start + run, count);
            const entry *b = middle, *end = from + sim_min_size(start + 2 * run, count);
            entry *out = to + start;
            while (a < middle && b < end) {
                const bool second = b->key < a->key;
                *out++ = *(second ? b : a);
                a += !second;
                b += second;
            }
            while (a < middle)
                *out++ = *a++;
            while (b < end)
                *out++ = *b++;
        }
        entry *const done = to;
        to = from;
        from = done;
    }
    return from;
}

/* The value of the simulation with this rank from the bottom, counting from 0. */
static double simulated(const entry *sorted, size_t rank)
{
    size_t observed = 0;
    while (observed <= rank && sorted[observed].curve != 0)
        observed++;
    return sorted[rank + (observed <= rank)].key;
}

static bool rank_at_distance(sim_loop *loop, size_t k, size_t thread, sim_error *err)
{
    (void)err;
    const ranking *self = (const ranking *)loop;
    const size_t count = self->count;
    entry *entries = self->entries + thread * self->room;
    double sum = 0;
    for (size_t i = 0; i < count; i++) {
        entries[i] = (entry){self->curves[i].value[k], i};
        sum += i > 0 ? entries[i].key : 0;
    }
    const entry *sorted = sort_entries(entries, count);
    for (size_t first = 0, end = 0; first < count; first = end) {
        while (end < count && sorted[end].key == sorted[first].key)
            end++;
        const size_t rank = sim_min_size(first + end + 1, 2 * count + 1 - first - end);
        for (size_t i = first; i < end; i++)
            self->ranks[sorted[i].curve * self->length + k] = (uint32_t)rank;
    }
    double *const *band = self->test->band;
    band[SIM_BAND_MEAN][k] = sum / (double)(count - 1);
    band[SIM_BAND_POINTWISE_LOWER][k] = simulated(sorted, self->depth - 1);
    band[SIM_BAND_POINTWISE_UPPER][k] = simulated(sorted, count - 1 - self->depth);
    return true;
}

/* Sorts a curve's ranks into its rank vector. They are small whole numbers, so this is a radix
 * sort, with an even number of passes so that it ends where it began. */
static bool sort_ranks(sim_loop *loop, size_t curve, size_t thread, sim_error *err)
{
    enum { BITS = 6, DIGITS = 1 << BITS };
    (void)err;
    const ranking *self = (const ranking *)loop;
    uint32_t *from = self->ranks + curve * self->length, *to = self->spare + thread * self->length;
    for (unsigned shift = 0; shift % (2 * BITS) || (self->count + 1) >> shift; shift += BITS) {
        size_t start[DIGITS + 1] = {0};
        for (size_t k = 0; k < self->length; k++)
            start[(from[k] >> shift) % DIGITS + 1]++;
        for (size_t digit = 1; digit < DIGITS; digit++)
            start[digit] += start[digit - 1];
        for (size_t k = 0; k < self->length; k++)
            to[start[(from[k] >> shift) % DIGITS]++] = from[k];
        uint32_t *const sorted = to;
        to = from;
        from = sorted;
    }
    return true;
}

static int by_extremity(const void *first, const void *second)
{
    const rank_vector *a = first, *b = second;
    for (size_t k = 0; k < a->length; k++)
        if (a->rank[k] != b->rank[k])
            return a->rank[k] < b->rank[k] ? -1 : 1;
    return 0;
}

/* Sets the global envelope to the range of the kept curves, and marks where the observed one leaves
 * it. */
static void set_envelope(const ranking *self, const rank_vector *kept, size_t count)
{
    double *const *band = self->test->band;
    double *lower = band[SIM_BAND_LOWER], *upper = band[SIM_BAND_UPPER];
    for (size_t i = 0; i < count; i++) {
        const double *curve = self->curves[kept[i].curve].value;
        for (size_t k = 0; k < self->length; k++) {
            lower[k] = i ? sim_min(lower[k], curve[k]) : curve[k];
            upper[k] = i ? sim_max(upper[k], curve[k]) : curve[k];
        }
    }
    const double *observed = self->curves[0].value;
    for (size_t k = 0; k < self->length; k++)
        band[SIM_BAND_OUTSIDE][k] = (observed[k] > upper[k]) - (observed[k] < lower[k]);
}

/* A curve's p-value is the share of all that are at least as extreme. The envelope is the hull of
 * those that would not be rejected. */
static void test_globally(const ranking *self, rank_vector *vectors)
{
    for (size_t i = 0; i < self->count; i++)
        vectors[i] = (rank_vector){self->ranks + i * self->length, self->length, i};
    qsort(vectors, self->count, sizeof *vectors, by_extremity);
    size_t rejected = 0;
    for (size_t first = 0, end = 0; first < self->count; first = end) {
        bool observed = false;
        while (end < self->count && by_extremity(&vectors[first], &vectors[end]) == 0)
            observed |= vectors[end++].curve == 0;
        const double p = (double)end / (double)self->count;
        self->test->p = observed ? p : self->test->p;
        rejected = p <= self->test->level ? end : rejected;
    }
    set_envelope(self, vectors + rejected, self->count - rejected);
}

bool sim_rank_curves(const sim_curves *curves, sim_rank_test *test, size_t threads, sim_error *err)
{
    const size_t count = curves->curves.size, length = curves->length;
    ranking self = {{rank_at_distance},
                    test,
                    curves->curves.at,
                    count,
                    length,
                    .depth = (size_t)sim_max(test->level * (double)count / 2 + 1e-9, 1),
                    .room = 2 * count};
    test->pointwise_level = 2 * (double)self.depth / (double)count;
    rank_vector *vectors = SIM_NEW(rank_vector, count, err);
    bool ok = vectors && (self.ranks = SIM_NEW(uint32_t, count * length, err)) &&
              (self.entries = SIM_NEW(entry, threads * self.room, err)) &&
              (self.spare = SIM_NEW(uint32_t, threads * length, err)) &&
              sim_loop_run(&self.loop, length, threads, err);
    self.loop.body = sort_ranks;
    ok = ok && sim_loop_run(&self.loop, count, threads, err);
    if (ok)
        test_globally(&self, vectors);
    free(vectors);
    free(self.ranks);
    free(self.entries);
    free(self.spare);
    return ok;
}
