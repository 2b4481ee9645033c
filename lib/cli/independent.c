#include "cli/independent.h"

#include "cli/geographic.h"
#include "cli/lists.h"
#include "cli/session.h"
#include "core/levels.h"
#include "process/poisson/independent.h"

cli_independent_settings cli_independent = {.giveup = SIM_USUAL_GIVEUP};
static bool on_lines, per_tile, geographic;

const cli_option cli_giveup_option[] = {
    {"giveup", "N", "fail after N proposals for each point; default 1000",
     .number = &cli_independent.giveup, .range = CLI_COUNT_FROM_1},
    {0},
};

const cli_option cli_type_options[] = {
    {"types", "A,B", "the types' names; by default 1, 2 and onward",
     .list = &cli_independent.types},
    {"column", "NAME", "the column of types for --like; default type",
     .text = &cli_independent.column},
    {0},
};

const cli_option cli_place_options[] = {
    {"on-lines", NULL, "put the points on the input's segments or GeoJSON lines", .flag = &on_lines,
     .reads_input = true, .excludes = "like,per-tile"},
    {"per-tile", NULL, "fill each of the input's tiles or GeoJSON features", .flag = &per_tile,
     .reads_input = true, .excludes = "like"},
    {"geographic", NULL, "x and y are longitude and latitude, and lengths are in km",
     .flag = &geographic},
    {0},
};

/* Lines may leave the window, as the model clips them. */
bool cli_independent_configure(cli_session *session, sim_error *err)
{
    session->input.unscreened = on_lines;
    return !cli_independent.column || cli_independent.like ||
           sim_misuse(err, "--column goes only with --like");
}

typedef struct {
    cli_job *job;
    sim_independent spec;
    bool multitype, fixed;
    sim_strings counts, intensities; /* the items, as typed */
    double *observed;                /* with --like, the input's count of each type */
    sim_scope scope;
    sim_error *err;
} request;

#define TAKE(self, type, count) \
    ((type *)sim_arena_take(&(self)->job->arena, (count) * sizeof(type), (self)->err))

static bool find_place(request *self)
{
    cli_job *job = self->job;
    self->spec.window = job->window;
    self->spec.geographic = geographic;
    if (!on_lines && !per_tile)
        return cli_require_window(job, self->err);
    const sim_record_type type = on_lines ? SIM_SEGMENTS : SIM_TESSELLATION;
    self->spec.clip = job->session->input.given.window;
    if (!cli_require_type(job, type, type, self->err))
        return sim_fail_within(self->err, on_lines ? "--on-lines" : "--per-tile");
    return (self->spec.support = cli_pattern(job, self->err)) != NULL;
}

static bool split(request *self, const cli_field *field, sim_strings *items)
{
    return !field->text || cli_split_fields(field->text, items, &self->job->arena, self->err);
}

/* Puts the levels in the model's arena, as its types. */
static bool keep_types(request *self, const sim_levels *levels)
{
    double *types = TAKE(self, double, levels->cells.size);
    bool ok = types;
    for (size_t i = 0; ok && i < levels->cells.size; i++) {
        types[i] = levels->cells.at[i];
        ok = sim_cell_keep(&types[i], &self->job->arena, self->err);
    }
    self->spec.types = types;
    self->spec.type_count = levels->cells.size;
    return ok;
}

static bool name_types(request *self, sim_levels *levels)
{
    const sim_strings *names = &cli_independent.types;
    const double *cells = cli_type_names(self->job, names, self->err);
    bool ok = cells;
    for (size_t i = 0; ok && i < names->size; i++)
        ok = sim_levels_add(levels, cells[i], self->err) != SIM_NONE;
    return ok;
}

static bool number_types(request *self, sim_levels *levels)
{
    const size_t count = self->counts.size > 1        ? self->counts.size
                         : self->intensities.size > 1 ? self->intensities.size
                                                      : cli_independent.ptypes.size;
    bool ok =
        count > 0 || sim_misuse(self->err, "name the types with --types, or list a value for each");
    for (size_t i = 0; ok && i < count; i++)
        ok = sim_levels_add(levels, (double)i + 1, self->err) != SIM_NONE;
    return ok;
}

/* The types follow any that are named. If there are still none, a missing one stands in. */
static bool count_types(request *self, const sim_record *pattern, sim_levels *levels)
{
    const char *name = cli_independent.column ? cli_independent.column : "type";
    size_t column;
    if (!sim_record_require_column(pattern, name, &column, self->err))
        return sim_fail(self->err, "%s; --column names the column of types", self->err->message);
    const double *cells = pattern->rows.column[column];
    const size_t rows = pattern->rows.rows;
    bool ok = rows + levels->cells.size > 0 || sim_levels_add(levels, NAN, self->err) != SIM_NONE;
    for (size_t i = 0; ok && i < rows; i++)
        ok = sim_levels_add(levels, cells[i], self->err) != SIM_NONE;
    if (!ok || !(self->observed = TAKE(self, double, levels->cells.size)))
        return false;
    memset(self->observed, 0, levels->cells.size * sizeof *self->observed);
    for (size_t i = 0; i < rows; i++)
        self->observed[sim_levels_find(levels, cells[i])]++;
    return true;
}

static bool observe(request *self, sim_levels *levels)
{
    if (!cli_require_type(self->job, SIM_POINTS, SIM_POINTS, self->err))
        return false;
    const sim_record *pattern = cli_pattern(self->job, self->err);
    if (!pattern || self->multitype)
        return pattern && count_types(self, pattern, levels);
    if ((self->observed = TAKE(self, double, 1)))
        *self->observed = (double)pattern->rows.rows;
    return self->observed;
}

static bool find_types(request *self)
{
    const bool like = cli_independent.like, named = cli_independent.types.size > 0;
    sim_levels levels = {0};
    const bool ok = name_types(self, &levels) &&
                    (like ? observe(self, &levels)
                          : named || !self->multitype || number_types(self, &levels)) &&
                    keep_types(self, &levels);
    sim_levels_free(&levels);
    return ok;
}

/* How many items a list has, if it has more than one. */
static size_t full_size(const request *self)
{
    return self->multitype ? self->spec.type_count : per_tile ? self->spec.support->rows.rows : 1;
}

static bool refuse_size(const request *self, const char *name, size_t size)
{
    const size_t full = full_size(self);
    if (!self->multitype && !per_tile)
        return sim_misuse(self->err, "%s has %zu values; for several types, use %s", name, size,
                          self->fixed ? "rmpoint" : "rmpoispp");
    return sim_misuse(self->err, "%s has %zu value%s, for %zu %s%s", name, size,
                      size == 1 ? "" : "s", full, self->multitype ? "type" : "tile",
                      full == 1 ? "" : "s");
}

static bool check_size(const request *self, const char *name, size_t size)
{
    return size <= 1 || size == full_size(self) || refuse_size(self, name, size);
}

/* Item i of a list, or its only one. With --like there is no list, and it is `observed` instead. */
static sim_field *compile(request *self, const char *name, const sim_strings *items, size_t i,
                          double unit)
{
    if (items->size == 0)
        return cli_constant(self->job, name, self->observed[i] / unit, self->err);
    const cli_field field = {name, cli_item(items, i)};
    return cli_compile(self->job, &field, &self->scope, self->err);
}

static bool read_intensities(request *self)
{
    const char *name = cli_independent.intensity.name;
    const char *option = self->fixed ? "--fmax" : "--lmax";
    const sim_strings *limits = &cli_independent.limits;
    if (!check_size(self, name, self->intensities.size) || !check_size(self, option, limits->size))
        return false;
    const size_t count = self->intensities.size == 1 && limits->size <= 1 ? 1 : full_size(self);
    const sim_window *window = self->spec.window;
    const double area = self->intensities.size > 0 ? 1
                        : geographic               ? sim_sphere_area(window)
                                                   : window->area;
    sim_intensity *list = TAKE(self, sim_intensity, count);
    bool ok = list;
    for (size_t i = 0; ok && i < count; i++) {
        list[i] = (sim_intensity){compile(self, name, &self->intensities, i, area), 0, option + 2};
        ok = list[i].field &&
             (limits->size == 0 || cli_item_number(option + strlen("--"), cli_item(limits, i),
                                                   CLI_POSITIVE, &list[i].limit, self->err));
    }
    self->spec.intensities = list;
    self->spec.intensity_count = count;
    return ok;
}

static bool read_counts(request *self)
{
    const char *name = cli_independent.count.name;
    if (!check_size(self, name, self->counts.size))
        return false;
    const size_t count = self->counts.size == 1 ? 1 : full_size(self);
    sim_field **list = TAKE(self, sim_field *, count);
    bool ok = list;
    for (size_t i = 0; ok && i < count; i++)
        ok = (list[i] = compile(self, name, &self->counts, i, 1)) != NULL;
    self->spec.counts = list;
    self->spec.count_count = count;
    return ok;
}

static bool read_ptypes(request *self)
{
    const sim_strings *items = &cli_independent.ptypes;
    if (items->size != self->spec.type_count)
        return refuse_size(self, "--ptypes", items->size);
    double *weights = TAKE(self, double, items->size), total = 0;
    for (size_t i = 0; weights && i < items->size; i++) {
        if (!cli_item_number("ptypes", items->at[i], CLI_NOT_NEGATIVE, &weights[i], self->err))
            return false;
        total += weights[i];
    }
    self->spec.ptypes = weights;
    return weights && ((total > 0 && isfinite(total)) ||
                       sim_misuse(self->err, "--ptypes add up to %g", total));
}

static bool read_fields(request *self)
{
    sim_record table = {0};
    self->scope = self->job->scope;
    self->scope.table = &table;
    const bool ok = sim_independent_columns(&self->spec, &table, self->err) &&
                    (!self->fixed || read_counts(self)) && read_intensities(self) &&
                    (cli_independent.ptypes.size == 0 || read_ptypes(self));
    self->scope.table = NULL;
    sim_record_free(&table);
    return ok;
}

static sim_model *build(cli_job *job, bool multitype, sim_error *err)
{
    const cli_independent_settings *given = &cli_independent;
    request self = {job, {.giveup = given->giveup}, multitype, given->count.name, .err = err};
    const bool ok = find_place(&self) && split(&self, &given->count, &self.counts) &&
                    split(&self, &given->intensity, &self.intensities) && find_types(&self) &&
                    read_fields(&self);
    free(self.counts.at);
    free(self.intensities.at);
    sim_model *model = ok ? sim_independent_model(&self.spec, err) : NULL;
    if (model && !geographic && model->expected <= cli_common.max_points)
        cli_suggest_geographic(job, &self.spec, err);
    return model;
}

sim_model *cli_independent_model(cli_job *job, sim_error *err)
{
    return build(job, false, err);
}

sim_model *cli_multitype_model(cli_job *job, sim_error *err)
{
    return build(job, true, err);
}
