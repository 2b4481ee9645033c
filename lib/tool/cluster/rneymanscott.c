#include "field/token.h"
#include "process/cluster/neyman.h"
#include "tool/cluster/parents.h"
#include "tool/registry.h"

typedef struct {
    sim_parent_values parents;
    sim_field_text mu, size, dx, dy, radius;
    double mumax, expand;
    sim_strings marks;
} neyman_values;

#define AT(member) SIM_AT(neyman_values, member)

static const sim_param params[] = {
    {SIM_NEST(neyman_values, parents, sim_kappa_params)},
    {"expand", "D", "draw parents this far beyond the window's bounding box", AT(expand),
     .absent = NAN, .range = SIM_NOT_NEGATIVE},
    {"mu", "F", "the mean of a Poisson number of offspring: a field", AT(mu)},
    {"mumax", "MAX", "a bound on --mu, where none can be proved", AT(mumax), .range = SIM_POSITIVE},
    {"size", "EXPR", "instead of --mu: the number of offspring, drawn for each parent", AT(size),
     .excludes = "mu,mumax"},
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
    (void)call;
    const neyman_values *given = values;
    if (!given->mu.text && !given->size.text)
        return sim_misuse(err, "give the number of offspring, with `mu` or `size`");
    return given->radius.text || (given->dx.text && given->dy.text) ||
           sim_misuse(err, "give the offspring's places, with `radius`, or both `dx` and `dy`");
}

static bool compile(sim_job *job, sim_field_text field, const sim_field **compiled, sim_error *err)
{
    return !field.text || (*compiled = sim_job_random_field(job, field, err));
}

static bool compile_marks(sim_job *job, const sim_strings *marks, sim_neyman *neyman,
                          sim_error *err)
{
    sim_neyman_mark *list = SIM_JOB_TAKE(job, sim_neyman_mark, marks->size, err);
    for (size_t m = 0; list && m < marks->size; m++) {
        const sim_token name = sim_token_at(marks->at[m]), sign = sim_token_at(name.end);
        const bool named = name.kind == SIM_TOKEN_NAME && sim_token_is(sign, "=");
        if (!compile(job, (sim_field_text){"mark", named ? sign.end : marks->at[m]}, &list[m].field,
                     err))
            return false;
        list[m].name = named ? sim_arena_string(&job->arena, name.text, name.size, err)
                       : sim_field_has_text(list[m].field) ? "type"
                                                           : "mark";
        if (!list[m].name)
            return false;
    }
    neyman->marks = list;
    neyman->mark_count = marks->size;
    return list;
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
    const bool ok = sim_parent_intensity(&given->parents, job, &neyman.kappa, err) &&
                    sim_parent_saving(&given->parents, &neyman.saving, err) &&
                    (!given->mu.text ||
                     sim_job_intensity(job, given->mu, given->mumax, "mumax", &neyman.mu, err)) &&
                    compile(job, given->size, &neyman.size, err) &&
                    compile(job, given->dx, &neyman.step[0], err) &&
                    compile(job, given->dy, &neyman.step[1], err) &&
                    compile(job, given->radius, &neyman.radius, err) &&
                    compile_marks(job, &given->marks, &neyman, err) &&
                    choose_margin(&neyman, given->expand, err);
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
