#include "core/pool.h"
#include "random/variates.h"
#include "tool/registry.h"
#include "tool/summary/curves.h"
#include "tool/summary/facts.h"
#include "tool/summary/matching.h"
#include "tool/summary/verdict.h"

#define MOST_PERMUTATIONS 1e7

typedef struct {
    const char *key, *unit, *column;
    double nsim, level;
} compare_values;

#define AT(member) SIM_AT(compare_values, member)

static const sim_param params[] = {
    {"key", "KEY", "the key or column whose values are the groups", AT(key), .operand = true},
    {"unit", "KEY", "average the curves of each value of this first, such as a patient's",
     AT(unit)},
    {"column", "NAME", "the column of the curves' values", AT(column)},
    {"nsim", "N", "how many permutations", 'N', AT(nsim), .preset = "2499",
     .range = SIM_COUNT_FROM_1},
    {SIM_NEST(compare_values, level, sim_level_params)},
    {0},
};

static bool configure(void *values, sim_call *call, sim_error *err)
{
    (void)call;
    const compare_values *given = values;
    return sim_check_level(given->level, err) &&
           (given->nsim <= MOST_PERMUTATIONS ||
            sim_misuse(err, "`nsim` can be at most %.0f", MOST_PERMUTATIONS));
}

/* The curves of one pair of types, or all of them if they are not by pairs. */
typedef struct {
    sim_record first;
    sim_curves curves;
    sim_levels groups, units;
    SIM_VECTOR(size_t) unit;  /* of each curve */
    SIM_VECTOR(size_t) group; /* of each unit */
} sample;

typedef struct {
    sim_curve_reader reader;
    const compare_values *given;
    const char *source;
    sim_tuples pairs;
    SIM_VECTOR(sample) samples;
} collector;

static size_t level_of(sim_levels *levels, const sim_record *curve, const char *name,
                       sim_error *err)
{
    const double *cell = sim_record_find_key(curve, name);
    if (cell && !sim_cell_missing(*cell))
        return sim_levels_add(levels, *cell, err);
    if (cell)
        sim_fail(err, "a curve's %.80s is missing", name);
    else
        sim_fail(err, "a curve has no key or column \"%.80s\"; give it to ppstat with --by", name);
    return SIM_NONE;
}

static bool add_curve(sample *self, const compare_values *given, const sim_record *curve,
                      sim_error *err)
{
    const size_t group = level_of(&self->groups, curve, given->key, err);
    if (group == SIM_NONE || !sim_require_same_places(curve, &self->first, err))
        return false;
    const size_t unit =
        given->unit ? level_of(&self->units, curve, given->unit, err) : self->group.size;
    if (unit == SIM_NONE || (unit == self->group.size && !SIM_PUSH(self->group, group, err)))
        return false;
    return (self->group.at[unit] == group ||
            sim_fail(err, "one %.80s is in two groups; if they are different, name them apart",
                     given->unit)) &&
           SIM_PUSH(self->unit, unit, err) &&
           sim_curves_add(&self->curves, sim_curve_values(curve), 1, err);
}

static bool compares_types(const compare_values *given)
{
    return strcmp(given->key, "from") == 0 || strcmp(given->key, "to") == 0;
}

static bool take(sim_curve_reader *reader, sim_record *curve, sim_error *err)
{
    collector *self = (collector *)reader;
    if (curve->image)
        return sim_fail(err, "%s holds images, not tables of curves", self->source);
    const size_t pair = compares_types(self->given) ? 0 : sim_number_pair(&self->pairs, curve, err);
    if (pair == SIM_NONE ||
        (pair == self->samples.size &&
         (!SIM_PUSH(self->samples, ((sample){.curves.length = curve->rows.rows}), err) ||
          !sim_record_copy(&self->samples.at[pair].first, curve, err))))
        return false;
    return add_curve(&self->samples.at[pair], self->given, curve, err) ||
           sim_fail_within(err, "%s", self->source);
}

/* Gives the mean of each class of some curves. They are summed in their own order, so two
 * permutations that make the same classes tie exactly. `members` has room for all the curves. */
static void class_means(const sim_curves *curves, const size_t *class, size_t classes,
                        sim_curve *members, double *room, double *means)
{
    for (size_t c = 0; c < classes; c++) {
        size_t count = 0;
        for (size_t i = 0; i < curves->curves.size; i++)
            if (class[i] == c)
                members[count++] = curves->curves.at[i];
        sim_curves_mean(members, count, curves->length, means + c * curves->length, room);
    }
}

typedef struct {
    sim_loop loop;
    const sample *sample;
    sim_curves units;
    sim_curves *means; /* the groups', end to end: as observed, and then for each permutation */
    sim_key key;
} permuting;

static bool permute(sim_loop *loop, size_t index, size_t thread, sim_error *err)
{
    (void)thread;
    const permuting *self = (const permuting *)loop;
    const size_t count = self->units.curves.size;
    size_t *group = SIM_NEW(size_t, count, err);
    sim_curve *members = SIM_NEW(sim_curve, count, err);
    double *room = SIM_NEW(double, self->units.length, err);
    const bool ok = group && members && room;
    if (ok) {
        sim_rng rng = sim_stream(sim_key_with(self->key, index));
        memcpy(group, self->sample->group.at, count * sizeof *group);
        sim_shuffle(&rng, group, index ? count : 0);
        class_means(&self->units, group, self->sample->groups.cells.size, members, room,
                    self->means->curves.at[index].value);
    }
    free(group);
    free(members);
    free(room);
    return ok;
}

static bool average_units(const sample *self, sim_curves *units, sim_error *err)
{
    const size_t length = units->length = self->curves.length, count = self->group.size;
    sim_curve *members = SIM_NEW(sim_curve, self->curves.curves.size, err);
    double *means = SIM_NEW(double, (count + 1) * length, err);
    bool ok = members && means;
    if (ok)
        class_means(&self->curves, self->unit.at, count, members, means + count * length, means);
    for (size_t u = 0; ok && u < count; u++)
        ok = sim_curves_add(units, means + u * length, 1, err);
    free(members);
    free(means);
    return ok;
}

/* The theory is left out, as the curves need not share one, and it is not what is tested. */
static bool describe(const sample *self, const compare_values *given, sim_trial *trial,
                     sim_error *err)
{
    sim_record curve = self->first, *result = &trial->result;
    curve.columns.size = curve.rows.width = 2;
    sim_buffer sizes = {0};
    bool ok = true;
    for (size_t g = 0; ok && g < self->groups.cells.size; g++) {
        sim_record_key label = {given->key, self->groups.cells.at[g]};
        ok = sim_trial_add_panel(trial, &curve, &(sim_record){.keys = {&label, 1}}, err);
        size_t size = 0;
        for (size_t u = 0; u < self->group.size; u++)
            size += self->group.at[u] == g;
        sim_buffer_printf(&sizes, "%c%zu", g ? ',' : '[', size);
    }
    sim_buffer_char(&sizes, ']');
    if (ok)
        memcpy(result->rows.column[1], trial->curves.curves.at[0].value,
               trial->curves.length * sizeof(double));
    return sim_add_json_fact(result, "sizes", &sizes, err) && ok &&
           (compares_types(given) || sim_copy_pair_keys(result, &self->first, err));
}

/* The units can be dealt into groups of the same sizes in only so many ways. Those that only swap
 * two groups of one size are as extreme as each other. */
static void warn_if_powerless(const sample *self, double level, sim_error *err)
{
    double least_p = 1, dealt = 0;
    for (size_t g = 0; g < self->groups.cells.size; g++)
        for (size_t u = 0, size = 0; u < self->group.size; u++)
            if (self->group.at[u] == g)
                least_p *= (double)++size / ++dealt;
    size_t firsts = 0;
    for (size_t u = 0; u < self->group.size; u++)
        firsts += self->group.at[u] == 0;
    least_p *= self->groups.cells.size == 2 && 2 * firsts == self->group.size ? 2 : 1;
    if (least_p > level || self->groups.cells.size == self->group.size)
        sim_warn(err, "the groups are too small to give the test power at level %g", level);
}

static bool test(const sample *self, const compare_values *given, const sim_context *context,
                 sim_error *err)
{
    const size_t groups = self->groups.cells.size, count = (size_t)given->nsim + 1;
    char keys[SIM_KEYS_TEXT];
    sim_trial trial = {.curves.length = groups * self->curves.length};
    permuting work = {
        {permute}, self, .means = &trial.curves, sim_key_root(context->seed, "ppcompare")};
    bool ok = average_units(self, &work.units, err);
    for (size_t i = 0; ok && i < count; i++)
        ok = sim_curves_add(&trial.curves, NULL, 1, err);
    ok = ok && sim_loop_run(&work.loop, count, context->threads, err) &&
         describe(self, given, &trial, err) &&
         (groups > 1 || trial.result.keys.size > 0 ||
          sim_fail(err, "all the curves have one %.80s, so there is nothing to compare",
                   given->key));
    if (ok && groups == 1)
        sim_warn(err, "the curves%s are all in one group, so p is 1",
                 sim_for_keys(&trial.result, keys));
    else if (ok)
        warn_if_powerless(self, given->level, err);
    ok = ok && sim_write_verdict(&trial, "permutation", given->level, context, err);
    sim_trial_free(&trial);
    sim_curves_free(&work.units);
    return ok;
}

static void free_sample(sample *self)
{
    sim_record_free(&self->first);
    sim_curves_free(&self->curves);
    sim_levels_free(&self->groups);
    sim_levels_free(&self->units);
    free(self->unit.at);
    free(self->group.at);
}

static bool run(const void *values, const sim_context *context, sim_error *err)
{
    const compare_values *given = values;
    collector self = {
        {take, given->column, .keys = {given->key, given->unit}}, given, context->input->name};
    bool ok = sim_read_curves(&self.reader, context->input, err);
    for (size_t i = 0; i < self.samples.size; i++) {
        ok = ok && test(&self.samples.at[i], given, context, err);
        free_sample(&self.samples.at[i]);
    }
    free(self.samples.at);
    sim_tuples_free(&self.pairs);
    return ok;
}

const sim_tool sim_ppcompare_tool = {
    .name = "ppcompare",
    .summary = "Test whether the curves in the input differ between groups, by permutations.",
    .example = "printf 'r\\n0.01\\n0.05\\n' | rhardcore 150 --params - -N 8 -w unit | ppstat L "
               "--rmax 0.1 | ppcompare r | jq .p",
    .kind = SIM_FILTER,
    .format = "json",
    .size = sizeof(compare_values),
    .params = params,
    .configure = configure,
    .run = run,
};
