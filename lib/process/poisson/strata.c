/* Each pair of a region and a type is a patch, whose intensity is the process's with that pair's
 * marks put in. A stratum's majorant covers its patches. */
#include "process/poisson/strata.h"

#include "field/bind.h"
#include "process/poisson/regions.h"

#include <stdio.h>

typedef struct {
    size_t first, end;
} span;

/* The regions that get no points for one reason, kept for a warning. */
typedef struct {
    size_t count, first, last; /* how many, and the first and last one's rows in the support */
    const char *subject;
} omission;

typedef struct {
    sim_strata *strata;
    const sim_independent *spec;
    const sim_marks *marks;
    sim_regions regions;
    sim_space space;
    SIM_VECTOR(sim_patch) patches; /* of the stratum under way */
    double *row;                   /* the marks of the current region and type, by column */
    omission missing, empty;
    sim_error *err;
} planner;

static void omit(omission *omitted, size_t row, const char *subject)
{
    if (omitted->count == 0)
        *omitted = (omission){1, row, row, subject};
    omitted->count += row != omitted->last;
    omitted->last = row;
}

static void report(const planner *self, const omission *omitted, const char *reason)
{
    char others[32] = "";
    if (omitted->count > 1)
        snprintf(others, sizeof others, self->space.linear ? " and others" : " and %zu more",
                 omitted->count - 1);
    if (omitted->count > 0)
        sim_warn(self->err, "%s %s %s %zu%s, so there are no points there", omitted->subject,
                 reason, self->space.linear ? "segment" : "tile", omitted->first + 1, others);
}

/* Sets `name` to words such as "tile 3, type a", for messages. A row or type of SIZE_MAX is left
 * out, and the name is NULL if that leaves nothing. */
static bool describe(const planner *self, size_t row, size_t type, const char **name)
{
    char text[128] = "";
    int size = 0;
    if (self->spec->support && row != SIZE_MAX &&
        (!self->space.linear || self->regions.list.size > 1))
        size =
            snprintf(text, sizeof text, "%s %zu", self->space.linear ? "segment" : "tile", row + 1);
    if (type < self->spec->type_count) {
        const double cell = self->spec->types[type];
        const sim_label *label = sim_cell_label(cell);
        const size_t room = sizeof text - (size_t)size;
        size += label ? snprintf(text + size, room, "%stype %.60s", size ? ", " : "", label->text)
                      : snprintf(text + size, room, "%stype %.15g", size ? ", " : "", cell);
    }
    *name = size ? sim_arena_string(&self->strata->arena, text, (size_t)size, self->err) : NULL;
    return *name || size == 0;
}

/* Which item of a list of fields applies to this row of the support and this type. */
static size_t list_index(const planner *self, size_t items, size_t row, size_t type)
{
    return items == 1 ? 0 : self->spec->type_count > 0 ? type : row;
}

typedef struct {
    sim_field *field;
    bool from_data; /* it uses the support's marks, so a bad value is bad input, not misuse */
    bool missing;   /* a mark that it uses is missing, and so it has no value */
} bound_field;

/* Puts the marks of a row of the support, and of a type, into a field. A field that uses no marks
 * is not copied, so that points of many regions can be evaluated together. */
static bool bind(planner *self, sim_field *field, size_t row, size_t type, bound_field *bound)
{
    const sim_marks *marks = self->marks;
    *bound = (bound_field){field};
    bool marked = false;
    for (size_t i = 0; i < field->steps.size; i++) {
        const sim_step *step = &field->steps.at[i];
        if (step->kind != SIM_COLUMN || step->column < marks->dim)
            continue;
        const double cell = self->row[step->column] =
            sim_marks_cell(marks, step->column, row, type);
        marked = true;
        bound->from_data |= step->column >= marks->properties;
        bound->missing |= step->column >= marks->properties && sim_cell_missing(cell);
    }
    if (marked)
        bound->field =
            sim_field_bind(field, marks->dim, self->row, &self->strata->arena, self->err);
    const sim_window *frame = self->space.window;
    bound->missing = bound->missing && bound->field &&
                     sim_field_bound(bound->field, marks->dim, frame->lo, frame->hi, NULL).nan;
    if (bound->missing)
        omit(&self->missing, row, field->name);
    return bound->field;
}

static bool refuse_value(planner *self, const bound_field *bound, size_t row, size_t type)
{
    sim_patch named = {0};
    self->err->status = bound->from_data ? SIM_FAILED : SIM_MISUSED;
    return describe(self, row, type, &named.name) && sim_patch_blame(&named, self->err);
}

static bool add_patch(planner *self, const sim_region *region, size_t type)
{
    const sim_independent *spec = self->spec;
    sim_patch patch = {
        .intensity = spec->intensities[list_index(self, spec->intensity_count, region->row, type)],
        .size = region->size,
        .tag = (double)(region->row * self->marks->type_count + type),
    };
    bound_field bound;
    if (!bind(self, patch.intensity.field, region->row, type, &bound))
        return false;
    if (bound.missing)
        return true;
    patch.intensity.field = bound.field;
    double value;
    if (sim_field_constant(bound.field, &value) &&
        !sim_intensity_check(&patch.intensity, value, 0, NULL, 0, self->err))
        return refuse_value(self, &bound, region->row, type);
    if (region->size == 0)
        return true;
    patch.pieces = self->regions.pieces + region->first;
    return describe(self, region->row, type, &patch.name) &&
           SIM_PUSH(self->patches, patch, self->err);
}

/* Adds the stratum of these regions and types. Returns its majorant, or NULL on failure. */
static const sim_majorant *add_stratum(planner *self, span regions, span types)
{
    self->patches.size = 0;
    for (size_t s = regions.first; s < regions.end; s++)
        for (size_t type = types.first; type < types.end; type++)
            if (!add_patch(self, &self->regions.list.at[s], type))
                return NULL;
    sim_majorant *majorant = &self->strata->majorants.at[self->strata->majorants.size++];
    return sim_majorant_cover(majorant, self->space, self->patches.at, self->patches.size,
                              self->err)
               ? majorant
               : NULL;
}

static bool plan_poisson(planner *self)
{
    const span regions = {0, self->regions.list.size}, types = {0, self->marks->type_count};
    const sim_majorant *majorant = SIM_RESERVE(self->strata->majorants, 1, self->err)
                                       ? add_stratum(self, regions, types)
                                       : NULL;
    if (!majorant)
        return false;
    self->strata->expected = majorant->estimate;
    self->strata->effort = majorant->mass;
    return true;
}

static bool uses_any(const sim_field *field, size_t first, size_t end)
{
    while (first < end && !sim_field_uses(field, first))
        first++;
    return first < end;
}

/* Evaluates the count for a tile and a type, or for all types if that is SIZE_MAX. A tile's count
 * is rounded as R does it, with a half going to the even number; any other must be whole. */
static bool find_count(planner *self, size_t row, size_t type, double *count)
{
    const sim_marks *marks = self->marks;
    const size_t known = type == SIZE_MAX ? 0 : type;
    sim_field *field = self->spec->counts[list_index(self, self->spec->count_count, row, known)];
    const bool per_tile = sim_independent_per_tile(self->spec);
    if (uses_any(field, 0, marks->dim) ||
        (!per_tile && uses_any(field, marks->properties, marks->width)))
        return sim_misuse(self->err, "%s is a count, so it cannot vary from place to place",
                          field->name);
    bound_field bound;
    if (!bind(self, field, row, known, &bound))
        return false;
    *count = 0;
    if (!bound.missing)
        sim_field_constant(bound.field, count);
    if (*count >= 0 && *count <= SIM_MAX_WHOLE && (per_tile || *count == floor(*count))) {
        *count = nearbyint(*count);
        return true;
    }
    sim_field_refuse(field, *count, NULL, 0,
                     per_tile ? "but must be from 0 to 2^53"
                              : "but must be a whole number from 0 to 2^53",
                     self->err);
    return refuse_value(self, &bound, row, type);
}

static bool refuse_zero(planner *self, size_t row, size_t type)
{
    const bool per_tile = sim_independent_per_tile(self->spec);
    if (self->patches.size == 0)
        return sim_fail(self->err, "there are no lines to put the points on");
    sim_fail(self->err, "%s is zero all over the %s, so no point can be placed",
             self->patches.at->intensity.field->name,
             per_tile             ? "tile"
             : self->space.linear ? "lines"
                                  : "window");
    sim_patch named = {0};
    return describe(self, per_tile ? row : SIZE_MAX, type, &named.name) &&
           sim_patch_blame(&named, self->err);
}

/* Adds a stratum of one type, or of all if that is SIZE_MAX, which gets `share` of the count on
 * average. The count becomes 0 for a tile that is outside the window, or whose density is
 * missing. */
static bool add_share(planner *self, size_t row, size_t type, double share, double *count)
{
    const bool per_tile = sim_independent_per_tile(self->spec), needed = share * *count > 0;
    const span regions = per_tile ? (span){row, row + needed} : (span){0, self->regions.list.size};
    const span types =
        type == SIZE_MAX ? (span){0, self->marks->type_count} : (span){type, type + 1};
    const sim_majorant *majorant = add_stratum(self, regions, types);
    if (!majorant || !needed)
        return majorant;
    if (per_tile && self->patches.size == 0) {
        if (self->regions.list.at[row].size == 0)
            omit(&self->empty, row, "the window");
        *count = 0;
        return true;
    }
    if (majorant->mass == 0)
        return refuse_zero(self, row, type);
    self->strata->effort +=
        share * *count * sim_min(majorant->mass / majorant->estimate, self->spec->giveup);
    return true;
}

static bool add_quota(planner *self, size_t row, size_t type)
{
    sim_strata *strata = self->strata;
    const double *ptypes = self->spec->ptypes;
    double count;
    bool ok =
        find_count(self, row, type, &count) && (ptypes || add_share(self, row, type, 1, &count));
    for (size_t t = 0; ok && ptypes && t < self->marks->type_count; t++)
        ok = add_share(self, row, t, ptypes[t] / strata->by_type.total, &count);
    return ok && SIM_PUSH(strata->ends, strata->expected += count, self->err);
}

static bool plan_fixed(planner *self)
{
    const sim_independent *spec = self->spec;
    const size_t types = self->marks->type_count;
    const size_t tiles = sim_independent_per_tile(spec) ? self->regions.list.size : 1;
    const bool each_type =
        spec->type_count > 0 &&
        (spec->count_count > 1 || sim_field_uses(*spec->counts, self->marks->dim));
    if (each_type && spec->ptypes)
        return sim_misuse(self->err, "`ptypes` cannot go with a count for each type");
    self->space.majorant_count = tiles * (each_type || spec->ptypes ? types : 1);
    bool ok =
        SIM_RESERVE(self->strata->majorants, self->space.majorant_count, self->err) &&
        (!spec->ptypes || sim_alias_init(&self->strata->by_type, spec->ptypes, types, self->err));
    for (size_t row = 0; row < tiles; row++)
        for (size_t t = 0; ok && t < (each_type ? types : 1); t++)
            ok = add_quota(self, row, each_type ? t : SIZE_MAX);
    return ok && (self->strata->expected <= SIM_MAX_WHOLE ||
                  sim_fail(self->err, "the counts add up to more than 2^53"));
}

static double extent(const planner *self)
{
    if (!self->spec->support)
        return self->space.spherical ? sim_sphere_area(self->spec->window)
                                     : self->spec->window->area;
    double sum = 0;
    for (size_t i = 0; i < self->regions.own.size; i++) {
        const sim_trapezoid *piece = &self->regions.own.at[i];
        sum += sim_space_measure(&self->space, piece) *
               sim_space_jacobian(&self->space, piece, piece->y + piece->height / 2);
    }
    return sum;
}

bool sim_strata_init(sim_strata *strata, const sim_independent *spec, const sim_marks *marks,
                     sim_error *err)
{
    *strata = (sim_strata){0};
    const size_t rows = spec->support ? spec->support->rows.rows : 1;
    if ((double)rows * (double)marks->type_count > UINT32_MAX)
        return sim_fail(err, "there are more than 2^32 types in all the tiles or segments");
    planner self = {strata, spec, marks, .row = SIM_NEW(double, marks->width, err), .err = err};
    bool ok = self.row && sim_regions_init(&self.regions, spec, marks, err);
    self.space = (sim_space){
        .window = self.regions.frame,
        .linear = sim_independent_on_lines(spec),
        .spherical = spec->geographic,
        .tagged = spec->type_count > 0 || sim_independent_per_tile(spec),
    };
    ok = ok && (spec->count_count > 0 ? plan_fixed : plan_poisson)(&self);
    if (ok) {
        report(&self, &self.missing, "is missing for");
        report(&self, &self.empty, "holds no part of");
        strata->extent = extent(&self);
    }
    sim_regions_free(&self.regions);
    free(self.patches.at);
    free(self.row);
    return ok;
}

void sim_strata_free(sim_strata *strata)
{
    for (size_t i = 0; i < strata->majorants.size; i++)
        sim_majorant_free(&strata->majorants.at[i]);
    free(strata->majorants.at);
    free(strata->ends.at);
    sim_alias_free(&strata->by_type);
    sim_arena_free(&strata->arena);
    *strata = (sim_strata){0};
}
