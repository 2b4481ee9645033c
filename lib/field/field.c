/* The stack machine that runs a field's postfix program, on strips of rows. */
#include "field/field.h"

#include "core/buffer.h"

/* Rows go through the program a strip at a time, so that the stack stays in the nearest cache. */
enum { STRIP = 256 };

void sim_field_free(sim_field *field)
{
    if (!field)
        return;
    free(field->steps.at);
    sim_arena_free(&field->text);
    free(field);
}

bool sim_field_constant(const sim_field *field, double *value)
{
    const bool constant = field->steps.size == 1 && field->steps.at->kind == SIM_CONSTANT;
    if (constant && value)
        *value = sim_cell_number(field->steps.at->cell);
    return constant;
}

bool sim_field_uses(const sim_field *field, size_t column)
{
    for (size_t i = 0; i < field->steps.size; i++) {
        const sim_step *step = &field->steps.at[i];
        if ((step->kind == SIM_COLUMN && step->column == column) ||
            (step->kind == SIM_PIXEL && column < 2))
            return true;
    }
    return false;
}

static void look_up(const sim_image *image, sim_rows rows, double *out, bool *gap)
{
    const double *x = sim_rows_column(rows, 0), *y = sim_rows_column(rows, 1);
    for (size_t i = 0; i < rows.count; i++) {
        out[i] = sim_image_at(image, x[i], y[i]);
        gap[i] |= isnan(out[i]) != 0;
    }
}

static void draw_each(const sim_operator *op, sim_rng *rng, double *operands, size_t count)
{
    for (size_t i = 0; i < count; i++) {
        double parameters[SIM_MAX_OPERANDS];
        for (size_t k = 0; k < op->arity; k++)
            parameters[k] = operands[k * count + i];
        operands[i] = op->draw(rng, parameters);
    }
}

/* Each slot of the stack holds a value for every row. Returns how many rows are on missing
 * pixels. */
static size_t run_strip(const sim_field *field, sim_rows rows, sim_rng *rng, double *out)
{
    double stack[SIM_FIELD_STACK];
    bool gap[STRIP];
    const size_t n = rows.count;
    memset(gap, 0, n);
    double *top = stack;
    for (const sim_step *step = field->steps.at; step < field->steps.at + field->steps.size;
         step++, top += n)
        switch (step->kind) {
        case SIM_CONSTANT:
            for (size_t i = 0; i < n; i++)
                top[i] = step->cell;
            break;
        case SIM_COLUMN:
            memcpy(top, sim_rows_column(rows, step->column), n * sizeof *top);
            break;
        case SIM_PIXEL:
            look_up(step->image, rows, top, gap);
            break;
        case SIM_APPLY:
            top -= step->op->arity * n;
            if (step->op->draw)
                draw_each(step->op, rng, top, n);
            else
                step->op->apply(top, n);
            break;
        case SIM_SAMPLE:
            top -= sim_step_arity(step) * n;
            sim_draw_choice(rng, top, step->choices, n);
            break;
        }
    memcpy(out, stack, n * sizeof *out);
    size_t gaps = 0;
    if (memchr(gap, true, n))
        for (size_t i = 0; i < n; i++) {
            out[i] = gap[i] ? field->missing : out[i];
            gaps += gap[i];
        }
    return gaps;
}

size_t sim_field_draw(const sim_field *field, sim_rows rows, sim_rng *rng, double *out)
{
    const size_t strip = sim_min_size(STRIP, SIM_FIELD_STACK / field->depth);
    size_t gaps = 0;
    for (size_t done = 0; done < rows.count; done += strip)
        gaps += run_strip(field, sim_rows_slice(rows, done, strip), rng, out + done);
    return gaps;
}

bool sim_field_has_text(const sim_field *field)
{
    return field->steps.at[field->steps.size - 1].text;
}

size_t sim_field_draw_numbers(const sim_field *field, sim_rows rows, sim_rng *rng, double *out)
{
    const size_t gaps = sim_field_draw(field, rows, rng, out);
    if (sim_field_has_text(field))
        sim_to_number.apply(out, rows.count);
    return gaps;
}

size_t sim_field_evaluate(const sim_field *field, sim_rows rows, double *out)
{
    return sim_field_draw_numbers(field, rows, NULL, out);
}

double sim_field_at(const sim_field *field, const double *point, size_t dim, bool *gap)
{
    double copy[SIM_MAX_DIM], *column[SIM_MAX_DIM], value = NAN;
    for (size_t axis = 0; axis < dim || axis < 2; axis++) {
        copy[axis] = point[axis];
        column[axis] = &copy[axis];
    }
    const size_t gaps = sim_field_evaluate(field, (sim_rows){column, dim, 0, 1}, &value);
    if (gap)
        *gap = gaps > 0;
    return value;
}

bool sim_field_refuse(const sim_field *field, double value, const double *point, size_t dim,
                      const char *complaint, sim_error *err)
{
    sim_buffer place = {0};
    for (size_t axis = 0; axis < dim; axis++)
        sim_buffer_printf(&place, "%s%.10g%s", axis ? ", " : " at (", point[axis],
                          axis + 1 < dim ? "" : ")");
    if (isnan(value))
        sim_fail(err, "%s is not a number%s", field->name, sim_buffer_string(&place));
    else
        sim_fail(err, "%s is %.10g%s, %s", field->name, value, sim_buffer_string(&place),
                 complaint);
    sim_buffer_free(&place);
    return false;
}
