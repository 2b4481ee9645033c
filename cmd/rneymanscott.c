#include "cli/family.h"
#include "field/token.h"
#include "process/cluster/neyman.h"

static cli_field mu, size, dx, dy, radius;
static double expand = NAN;
static sim_strings marks;
static sim_neyman neyman = {.mu.limit_name = "mumax"};

static const cli_option options[] = {
    {"expand", "D", "draw parents this far beyond the window's bounding box", .number = &expand,
     .range = CLI_NOT_NEGATIVE},
    {"mu", "F", "the mean of a Poisson number of offspring: a field", .field = &mu},
    {"mumax", "MAX", "a bound on it, where none can be proved", .number = &neyman.mu.limit,
     .range = CLI_POSITIVE},
    {"size", "EXPR", "or the number of offspring, drawn for each parent", .field = &size,
     .excludes = "mu,mumax"},
    {"dx", "EXPR", "the displacement along x, drawn for each offspring", .field = &dx},
    {"dy", "EXPR", "and along y", .field = &dy},
    {"radius", "EXPR", "or the radius of a disc that they fill, drawn for each parent",
     .field = &radius, .excludes = "dx,dy"},
    {"mark", "[NAME=]EXPR", "a mark, drawn for each offspring; may be repeated", .repeat = &marks},
    {0},
};

static bool compile(cli_job *job, const cli_field *field, const sim_field **compiled,
                    sim_error *err)
{
    sim_scope scope = job->scope;
    scope.random = true;
    return !field->text || (*compiled = cli_compile(job, field, &scope, err));
}

static bool compile_marks(cli_job *job, sim_error *err)
{
    sim_neyman_mark *list = sim_arena_take(&job->arena, marks.size * sizeof *list, err);
    for (size_t m = 0; list && m < marks.size; m++) {
        const sim_token name = sim_token_at(marks.at[m]), sign = sim_token_at(name.end);
        const bool named = name.kind == SIM_TOKEN_NAME && sim_token_is(sign, "=");
        if (!compile(job, &(cli_field){"mark", named ? sign.end : marks.at[m]}, &list[m].field,
                     err))
            return false;
        list[m].name = named ? sim_arena_string(&job->arena, name.text, name.size, err)
                       : sim_field_has_text(list[m].field) ? "type"
                                                           : "mark";
        if (!list[m].name)
            return false;
    }
    neyman.marks = list;
    neyman.mark_count = marks.size;
    return list;
}

/* A radius with a bound on the plane gives the margin that is exact. */
static bool choose_margin(sim_error *err)
{
    const double lo[] = {-INFINITY, -INFINITY}, hi[] = {INFINITY, INFINITY};
    neyman.margin = expand;
    if (isnan(expand) && neyman.radius)
        neyman.margin = sim_max(sim_field_bound(neyman.radius, 2, lo, hi, NULL).hi, 0);
    return isfinite(neyman.margin) ||
           sim_misuse(err, "--expand is missing: how far can an offspring be from its parent?");
}

static bool configure(cli_session *session, sim_error *err)
{
    (void)session;
    if (!mu.text && !size.text)
        return sim_misuse(err, "give the number of offspring, with --mu or --size");
    return radius.text || (dx.text && dy.text) ||
           sim_misuse(err, "give the offspring's places, with --radius, or both --dx and --dy");
}

static sim_model *build(cli_job *job, sim_error *err)
{
    const bool ok =
        cli_kappa(job, &neyman.kappa, err) && cli_saving(job, &neyman.saving, err) &&
        (!mu.text || cli_intensity(job, &mu, &neyman.mu, err)) &&
        compile(job, &size, &neyman.size, err) && compile(job, &dx, &neyman.step[0], err) &&
        compile(job, &dy, &neyman.step[1], err) && compile(job, &radius, &neyman.radius, err) &&
        compile_marks(job, err) && choose_margin(err);
    return ok ? sim_neyman_model(&neyman, job->window, err) : NULL;
}

static const cli_tool tool = {
    .name = "rneymanscott",
    .summary = "Simulate a Poisson cluster process, with clusters given by expressions.",
    .example = "rneymanscott 10 --size '1 + rpois(4)' --radius 0.1 -w unit -f csv",
    .options = {cli_kappa_option, options, cli_family_options},
    .configure = configure,
    .build = build,
};

int main(int argc, char **argv)
{
    return cli_main(&tool, argc, argv);
}
