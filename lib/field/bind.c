#include "field/bind.h"

static sim_step constant(double cell)
{
    return (sim_step){SIM_CONSTANT, sim_cell_label(cell), .cell = cell};
}

/* Applies the last step at once, if it is an operator on constants. Returns the new length. */
static size_t fold(sim_step *steps, size_t size)
{
    if (steps[size - 1].kind != SIM_APPLY)
        return size;
    const sim_operator *op = steps[size - 1].op;
    sim_step *first = steps + size - 1 - op->arity;
    double operands[SIM_MAX_OPERANDS] = {0};
    for (size_t i = 0; i < op->arity; i++) {
        if (first[i].kind != SIM_CONSTANT)
            return size;
        operands[i] = first[i].cell;
    }
    op->apply(operands, 1);
    *first = constant(operands[0]);
    return size - op->arity;
}

sim_field *sim_field_bind(const sim_field *field, size_t dim, const double *row, sim_arena *arena,
                          sim_error *err)
{
    sim_field *bound = sim_arena_take(arena, sizeof *bound, err);
    sim_step *steps = bound ? sim_arena_take(arena, field->steps.size * sizeof *steps, err) : NULL;
    if (!steps)
        return NULL;
    size_t size = 0;
    for (size_t i = 0; i < field->steps.size; i++) {
        const sim_step step = field->steps.at[i];
        steps[size] =
            step.kind == SIM_COLUMN && step.column >= dim ? constant(row[step.column]) : step;
        size = fold(steps, size + 1);
    }
    *bound = *field;
    bound->steps.at = steps;
    bound->steps.size = bound->steps.capacity = size;
    return bound;
}
