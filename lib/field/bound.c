/* Bounds on a field over a box: its program is run on intervals. If it uses some variable twice, it
 * is also run on affine forms, which see the terms that cancel. */
#include "field/field.h"

/* An affine bound replaces the interval only if it is this many times narrower. Smaller gains do
 * not repay a change in the points that a seed gives. */
#define WORTHWHILE_GAIN 8

enum { AXES = 3, UNTRACKED = SIM_AFFINE_VARIABLES };

/* The variables that affine forms follow are the first axes, and then the first images. */
typedef struct {
    const sim_image *images[SIM_AFFINE_VARIABLES - AXES];
} variables;

static size_t variable_of(variables *self, const sim_step *step, size_t dim)
{
    if (step->kind == SIM_COLUMN)
        return step->column < dim && step->column < AXES ? step->column : UNTRACKED;
    for (size_t i = 0; step->kind == SIM_PIXEL && i < SIM_COUNT(self->images); i++)
        if (!self->images[i] || self->images[i] == step->image) {
            self->images[i] = step->image;
            return AXES + i;
        }
    return UNTRACKED;
}

static bool repeats_a_variable(const sim_field *field, variables *self, size_t dim)
{
    bool seen[UNTRACKED + 1] = {false};
    for (size_t i = 0; i < field->steps.size; i++) {
        const size_t variable = variable_of(self, &field->steps.at[i], dim);
        if (variable != UNTRACKED && seen[variable])
            return true;
        seen[variable] = true;
    }
    return false;
}

static sim_interval bound_operator(const sim_operator *op, const sim_interval *operands)
{
    bool nan = false;
    for (size_t i = 0; !op->handles_nan && i < op->arity; i++) {
        if (sim_interval_empty(operands[i]))
            return SIM_ONLY_NAN;
        nan |= operands[i].nan;
    }
    sim_interval range = op->bound(operands);
    range.nan |= nan;
    return range;
}

/* Takes a step on the affine forms, of which `form` is the first operand. `range` is the step's
 * interval, which may be narrowed. */
static void follow(const sim_step *step, size_t variable, sim_affine *form, sim_interval *range)
{
    if (step->kind != SIM_APPLY || !sim_affine_apply(step->op->role, form)) {
        *form = sim_affine_of(*range, variable);
        return;
    }
    const sim_interval centred = sim_affine_range(form);
    if (WORTHWHILE_GAIN * (centred.hi - centred.lo) < range->hi - range->lo) {
        range->lo = sim_max(range->lo, centred.lo);
        range->hi = sim_min(range->hi, centred.hi);
    }
}

sim_interval sim_field_bound(const sim_field *field, size_t dim, const double *lo, const double *hi,
                             bool *gaps)
{
    sim_interval stack[SIM_MAX_EXPRESSION_DEPTH], *top = stack;
    sim_affine forms[SIM_MAX_EXPRESSION_DEPTH];
    variables named = {0};
    const bool centred = repeats_a_variable(field, &named, dim);
    bool some_missing = false, all_missing = false;
    *top = SIM_ANYTHING;
    const sim_step *end = field->steps.at + (field->random ? 0 : field->steps.size);
    for (const sim_step *step = field->steps.at; step < end; step++, top++) {
        switch (step->kind) {
        case SIM_CONSTANT:
            *top = sim_interval_of(sim_cell_number(step->cell));
            *top = step->text && top->nan ? SIM_ANYTHING : *top; /* text may equal other text */
            break;
        case SIM_COLUMN:
            *top = step->column < dim ? (sim_interval){lo[step->column], hi[step->column], false}
                                      : SIM_ANYTHING;
            break;
        case SIM_PIXEL:
            top->nan = false;
            some_missing |= sim_image_range(step->image, lo, hi, &top->lo, &top->hi);
            all_missing |= sim_interval_empty(*top);
            break;
        case SIM_APPLY:
            top -= step->op->arity;
            *top = bound_operator(step->op, top);
            break;
        case SIM_SAMPLE: /* a random field is not run, and may be anything */
            break;
        }
        if (centred)
            follow(step, variable_of(&named, step, dim), &forms[top - stack], top);
    }
    if (gaps)
        *gaps = some_missing;
    const sim_interval missing = sim_interval_of(field->missing);
    return all_missing ? missing : some_missing ? sim_interval_hull(*stack, missing) : *stack;
}
