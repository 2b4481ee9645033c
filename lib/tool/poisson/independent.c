/* From the lists that the user gives, or the estimates that `like` takes from a pattern, to a model
 * of independent points. */
#include "tool/poisson/independent.h"

#include "core/levels.h"
#include "tool/poisson/geographic.h"

typedef struct {
    const sim_independent_values *given;
    sim_job *job;
    sim_independent spec;
    bool multitype, fixed;
    sim_strings counts, intensities; /* the items, as typed */
    double *observed;                /* with `like`, the input's count of each type */
    sim_scope scope;
    sim_error *err;
} request;

#define TAKE(self, type, count) SIM_JOB_TAKE((self)->job, type, count, (self)->err)

static bool find_place(request *self)
{
    sim_job *job = self->job;
    self->spec.window = job->window;
    self->spec.geographic = self->given->geographic;
    if (!self->given->on_lines && !self->given->per_tile)
        return sim_job_require_window(job, self->err);
    const sim_record_type type = self->given->on_lines ? SIM_SEGMENTS : SIM_TESSELLATION;
    self->spec.clip = sim_context_window(&job->context, job->input);
    if (!sim_job_require_type(job, type, type, self->err))
        return sim_fail_within(self->err, self->given->on_lines ? "`on-lines`" : "`per-tile`");
    return (self->spec.support = sim_job_pattern(job, self->err)) != NULL;
}

static bool split(request *self, sim_field_text field, sim_strings *items)
{
    return !field.text || sim_split_fields(field.text, items, &self->job->arena, self->err);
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
    const sim_strings *names = &self->given->types;
    const double *cells = sim_job_type_names(self->job, names, self->err);
    bool ok = cells;
    for (size_t i = 0; ok && i < names->size; i++)
        ok = sim_levels_add(levels, cells[i], self->err) != SIM_NONE;
    return ok;
}

static bool number_types(request *self, sim_levels *levels)
{
    const size_t count = self->counts.size > 1        ? self->counts.size
                         : self->intensities.size > 1 ? self->intensities.size
                                                      : self->given->ptypes.size;
    bool ok =
        count > 0 || sim_misuse(self->err, "name the types with `types`, or list a value for each");
    for (size_t i = 0; ok && i < count; i++)
        ok = sim_levels_add(levels, (double)i + 1, self->err) != SIM_NONE;
    return ok;
}

/* The types follow any that are named. If there are still none, a missing one stands in. */
static bool count_types(request *self, const sim_record *pattern, sim_levels *levels)
{
    const char *name = self->given->column ? self->given->column : sim_record_type_column(pattern);
    size_t column;
    if (!sim_record_require_column(pattern, name, &column, self->err))
        return sim_fail(self->err, "%s; `column` names the column of types", self->err->message);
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
    if (!sim_job_require_type(self->job, SIM_POINTS, SIM_POINTS, self->err))
        return false;
    const sim_record *pattern = sim_job_pattern(self->job, self->err);
    if (!pattern || self->multitype)
        return pattern && count_types(self, pattern, levels);
    if ((self->observed = TAKE(self, double, 1)))
        *self->observed = (double)pattern->rows.rows;
    return self->observed;
}

static bool find_types(request *self)
{
    const bool like = self->given->like, named = self->given->types.size > 0;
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
    return self->multitype         ? self->spec.type_count
           : self->given->per_tile ? self->spec.support->rows.rows
                                   : 1;
}

static bool refuse_size(const request *self, const char *name, size_t size)
{
    const size_t full = full_size(self);
    if (!self->multitype && !self->given->per_tile)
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

/* Item i of a list, or its only one. With `like` there is no list, and it is `observed` instead. */
static sim_field *compile(request *self, const char *name, const sim_strings *items, size_t i,
                          double unit)
{
    if (items->size == 0)
        return sim_job_constant(self->job, name, self->observed[i] / unit, self->err);
    const sim_field_text field = {name, sim_item(items, i)};
    return sim_job_field(self->job, field, &self->scope, self->err);
}

static bool read_intensities(request *self)
{
    const char *name = self->given->intensity.name;
    const sim_number_list limits = self->given->limits;
    if (!check_size(self, name, self->intensities.size) ||
        !check_size(self, self->fixed ? "`fmax`" : "`lmax`", limits.size))
        return false;
    const size_t count = self->intensities.size == 1 && limits.size <= 1 ? 1 : full_size(self);
    const sim_window *window = self->spec.window;
    const double area = self->intensities.size > 0 ? 1
                        : self->given->geographic  ? sim_sphere_area(window)
                                                   : window->area;
    sim_intensity *list = TAKE(self, sim_intensity, count);
    bool ok = list;
    for (size_t i = 0; ok && i < count; i++) {
        list[i] = (sim_intensity){compile(self, name, &self->intensities, i, area),
                                  limits.at ? sim_number_item(limits, i) : 0,
                                  self->fixed ? "fmax" : "lmax"};
        ok = list[i].field;
    }
    self->spec.intensities = list;
    self->spec.intensity_count = count;
    return ok;
}

static bool read_counts(request *self)
{
    const char *name = self->given->count.name;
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
    const sim_number_list weights = self->given->ptypes;
    if (weights.size != self->spec.type_count)
        return refuse_size(self, "`ptypes`", weights.size);
    double total = 0;
    for (size_t i = 0; i < weights.size; i++)
        total += weights.at[i];
    self->spec.ptypes = weights.at;
    return (total > 0 && isfinite(total)) || sim_misuse(self->err, "`ptypes` add up to %g", total);
}

static bool read_fields(request *self)
{
    sim_record table = {0};
    self->scope = self->job->scope;
    self->scope.table = &table;
    const bool ok = sim_independent_columns(&self->spec, &table, self->err) &&
                    (!self->fixed || read_counts(self)) && read_intensities(self) &&
                    (self->given->ptypes.size == 0 || read_ptypes(self));
    self->scope.table = NULL;
    sim_record_free(&table);
    return ok;
}

sim_model *sim_independent_build(const void *values, sim_job *job, sim_error *err)
{
    const sim_independent_values *given = values;
    const int variant = job->call->tool->variant;
    request self = {given,
                    job,
                    {.giveup = given->giveup},
                    variant & SIM_MULTITYPE,
                    variant & SIM_FIXED_COUNT,
                    .err = err};
    const bool ok = find_place(&self) && split(&self, given->count, &self.counts) &&
                    split(&self, given->intensity, &self.intensities) && find_types(&self) &&
                    read_fields(&self);
    sim_model *model = ok ? sim_independent_model(&self.spec, err) : NULL;
    if (model && !given->geographic && model->expected <= job->call->common.max_points)
        sim_suggest_geographic(job, &self.spec, err);
    return model;
}
