#include "field/token.h"
#include "process/cluster/neyman.h"
#include "tool/cluster/kernel.h"
#include "tool/cluster/parents.h"
#include "tool/registry.h"

typedef struct {
    sim_parent_values parents;
    sim_field_text mu, size, dx, dy, radius;
    double mumax, expand;
    const char *parents_file;
    sim_strings lets, marks;
} neyman_values;

#define AT(member) SIM_AT(neyman_values, member)

static const sim_param params[] = {
    {SIM_NEST(neyman_values, parents, sim_kappa_params)},
    {"expand", "D", "draw parents this far beyond the window's bounding box", AT(expand),
     .absent = NAN, .range = SIM_NOT_NEGATIVE},
    {"parents", "FILE|-", "take the parents from each pattern there, in place of KAPPA",
     AT(parents_file), .input = SIM_NAMES_INPUT, .excludes = "kappamax,expand"},
    {"mu", "F", "the mean of a Poisson number of offspring: a field", AT(mu)},
    {"mumax", "MAX", "a bound on --mu, where none can be proved", AT(mumax), .range = SIM_POSITIVE},
    {"size", "EXPR", "instead of --mu: the number of offspring, drawn for each parent", AT(size),
     .excludes = "mu,mumax"},
    {"let", "NAME=EXPR",
     "a value for --dx, --dy and --mark, drawn for each offspring; may be repeated", AT(lets),
     .repeats = true},
    {"dx", "EXPR", "the displacement along x, drawn for each offspring", AT(dx)},
    {"dy", "EXPR", "the displacement along y, drawn for each offspring", AT(dy)},
    {"radius", "EXPR", "instead of --dx and --dy: the radius of the disc that a cluster fills",
     AT(radius), .excludes = "dx,dy"},
    {"mark", "[NAME=]EXPR", "a mark, drawn for each offspring; may be repeated", AT(marks),
     .repeats = true},
    {SIM_NEST(neyman_values, parents, sim_parent_params)},
    {0},
};

static bool configure(void *values, sim_call *call, sim_error *err)
{
    const neyman_values *given = values;
    call->source.unscreened = given->parents_file;
    if (!given->mu.text && !given->size.text)
        return sim_misuse(err, "give the number of offspring, with `mu` or `size`");
    return given->radius.text || (given->dx.text && given->dy.text) ||
           sim_misuse(err, "give the offspring's places, with `radius`, or both `dx` and `dy`");
}

/* Compiles fields that may be random, and see the columns of `names`: x, y and the lets so far. */
typedef struct {
    sim_job *job;
    sim_record names;
    sim_error *err;
} compiler;

static bool compile(compiler *self, sim_field_text field, const sim_field **compiled)
{
    sim_scope scope = self->job->scope;
    scope.table = &self->names;
    scope.random = true;
    return !field.text || (*compiled = sim_job_field(self->job, field, &scope, self->err));
}

/* Compiles [NAME=]EXPR. Without a name, the value's is NULL. */
static bool compile_named(compiler *self, const char *option, const char *text,
                          sim_neyman_mark *value)
{
    const sim_token name = sim_token_at(text), sign = sim_token_at(name.end);
    const bool named = name.kind == SIM_TOKEN_NAME && sim_token_is(sign, "=");
    value->name =
        named ? sim_arena_string(&self->job->arena, name.text, name.size, self->err) : NULL;
    return (value->name || !named) &&
           compile(self, (sim_field_text){option, named ? sign.end : text}, &value->field);
}

static bool is_taken(const compiler *self, const char *name)
{
    for (const sim_scope *scope = &self->job->scope; scope; scope = scope->outer)
        for (size_t i = 0; i < scope->count; i++)
            if (strcmp(scope->bindings[i].name, name) == 0)
                return true;
    return sim_record_column(&self->names, name) != SIZE_MAX;
}

static bool compile_lets(compiler *self, const sim_strings *lets, sim_neyman *neyman)
{
    sim_neyman_mark *list = SIM_JOB_TAKE(self->job, sim_neyman_mark, lets->size, self->err);
    for (size_t k = 0; list && k < lets->size; k++) {
        if (!compile_named(self, "let", lets->at[k], &list[k]))
            return false;
        if (!list[k].name)
            return sim_misuse(self->err, "`let` must be NAME=EXPR, not \"%.80s\"", lets->at[k]);
        if (is_taken(self, list[k].name))
            return sim_misuse(self->err, "`let` cannot define %.80s, which has a meaning already",
                              list[k].name);
        if (!sim_record_add_column(&self->names, list[k].name, self->err))
            return false;
    }
    neyman->lets = list;
    neyman->let_count = lets->size;
    return list;
}

/* The parser takes any column to hold text, but a let does so only if it comes from some. */
static bool may_be_text(const sim_field *field, const sim_neyman_mark *lets)
{
    for (size_t i = 0; sim_field_has_text(field) && i < field->steps.size; i++) {
        const sim_step *step = &field->steps.at[i];
        if (step->text &&
            (step->kind == SIM_CONSTANT ||
             (step->kind == SIM_COLUMN && may_be_text(lets[step->column - 2].field, lets))))
            return true;
    }
    return false;
}

static bool compile_marks(compiler *self, const sim_strings *marks, sim_neyman *neyman)
{
    sim_neyman_mark *list = SIM_JOB_TAKE(self->job, sim_neyman_mark, marks->size, self->err);
    for (size_t m = 0; list && m < marks->size; m++) {
        if (!compile_named(self, "mark", marks->at[m], &list[m]))
            return false;
        if (!list[m].name)
            list[m].name = may_be_text(list[m].field, neyman->lets) ? "type" : "mark";
    }
    neyman->marks = list;
    neyman->mark_count = marks->size;
    return list;
}

/* The size and the radius belong to the parent, so they come before the lets. */
static bool compile_all(const neyman_values *given, sim_job *job, sim_neyman *neyman,
                        sim_error *err)
{
    compiler self = {job, .err = err};
    const bool ok =
        sim_record_start(&self.names, SIM_POINTS, 2, NULL, err) &&
        compile(&self, given->size, &neyman->size) &&
        compile(&self, given->radius, &neyman->radius) &&
        compile_lets(&self, &given->lets, neyman) && compile(&self, given->dx, &neyman->step[0]) &&
        compile(&self, given->dy, &neyman->step[1]) && compile_marks(&self, &given->marks, neyman);
    sim_record_free(&self.names);
    return ok;
}

/* A radius with a bound on the plane gives the margin that is exact. */
static bool choose_margin(sim_neyman *neyman, double expand, sim_error *err)
{
    const double lo[] = {-INFINITY, -INFINITY}, hi[] = {INFINITY, INFINITY};
    neyman->margin = expand;
    if (isnan(expand) && neyman->radius)
        neyman->margin = sim_max(sim_field_bound(neyman->radius, 2, lo, hi, NULL).hi, 0);
    return isfinite(neyman->margin) ||
           sim_misuse(err, "`expand` is missing: how far can an offspring be from its parent?");
}

static sim_model *build(const void *values, sim_job *job, sim_error *err)
{
    const neyman_values *given = values;
    sim_neyman neyman = {0};
    const bool ok =
        (given->parents_file ? (neyman.parents = sim_job_parents(job, err)) != NULL
                             : sim_parent_intensity(&given->parents, job, &neyman.kappa, err)) &&
        sim_parent_saving(&given->parents, &neyman.saving, err) &&
        (!given->mu.text ||
         sim_job_intensity(job, given->mu, given->mumax, "mumax", &neyman.mu, err)) &&
        compile_all(given, job, &neyman, err) &&
        (neyman.parents || choose_margin(&neyman, given->expand, err));
    return ok ? sim_neyman_model(&neyman, job->window, err) : NULL;
}

const sim_tool sim_rneymanscott_tool = {
    .name = "rneymanscott",
    .summary = "Simulate a Poisson cluster process, with clusters given by expressions.",
    .example = "rneymanscott 10 --size '1 + rpois(4)' --radius 0.1 -w unit -f csv",
    .size = sizeof(neyman_values),
    .params = params,
    .configure = configure,
    .build = build,
};
