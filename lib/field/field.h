/* A field is a function of location, or of a row of a table: a number, an image, or an expression
 * in R's syntax. It is compiled to a program for a stack machine, which is evaluated over blocks of
 * rows, and bounded over boxes by interval arithmetic. */
#ifndef SIM_FIELD_FIELD_H
#define SIM_FIELD_FIELD_H

#include "field/operators.h"
#include "geom/record.h"

/* Limits: the bytes of an expression, the intervals on the stack when a field is bounded, and the
 * numbers on the stack when it is evaluated. */
enum { SIM_MAX_EXPRESSION = 1 << 20, SIM_MAX_EXPRESSION_DEPTH = 664, SIM_FIELD_STACK = 8000 };

/* A name for an image, or if `image` is NULL for a cell (a number or text; see core/cell.h). The
 * field "@file" is the image named "@file". */
typedef struct {
    const char *name;
    const sim_image *image;
    double cell;
} sim_binding;

/* The names that a field may use. Bindings hide columns, and inner scopes hide outer ones. What the
 * bindings point to must outlive the field. */
typedef struct sim_scope {
    const sim_binding *bindings;
    size_t count;
    /* Its columns may be named, with `m` as another name for `type`. It may be NULL. */
    const sim_record *table;
    const struct sim_scope *outer;
    bool random; /* whether a field may draw random numbers; only the innermost scope counts */
} sim_scope;

typedef enum { SIM_CONSTANT, SIM_COLUMN, SIM_PIXEL, SIM_APPLY, SIM_SAMPLE } sim_step_kind;

/* One step of a program in postfix order. */
typedef struct {
    sim_step_kind kind;
    bool text; /* the step's result may be text */
    union {
        double cell;
        size_t column;
        const sim_image *image;
        const sim_operator *op;
        size_t choices; /* of a sample, whose operands are the values and then their weights */
    };
} sim_step;

/* How many values the step takes from the stack. Every step puts one back. */
static inline size_t sim_step_arity(const sim_step *step)
{
    return step->kind == SIM_APPLY    ? step->op->arity
           : step->kind == SIM_SAMPLE ? 2 * step->choices
                                      : 0;
}

typedef struct {
    const char *name; /* the parameter's, for messages */
    SIM_VECTOR(sim_step) steps;
    size_t depth;   /* of the stack that the steps need */
    double missing; /* the field's value on a missing pixel of its images; 0 by default */
    bool random;    /* it draws random numbers, so evaluate it only with sim_field_draw* */
    sim_arena text;
} sim_field;

/* Compiles an expression. `name` is the parameter's, for messages, and `scope` may be NULL. Returns
 * NULL on failure, with the place of the error in the message. */
sim_field *sim_field_parse(const char *name, const char *text, const sim_scope *scope,
                           sim_error *err);
/* The constant field with this value, or NULL on failure. */
sim_field *sim_field_of(const char *name, double value, sim_error *err);
void sim_field_free(sim_field *field);

/* Whether the field is a constant, which is then put in `value` unless that is NULL. */
bool sim_field_constant(const sim_field *field, double *value);
/* Whether the field depends on the column. An image depends on columns 0 and 1, x and y. */
bool sim_field_uses(const sim_field *field, size_t column);

/* Puts in `out` the number that a field without random draws has at each row. Returns how many rows
 * fall on missing pixels, as the next two functions also do. */
size_t sim_field_evaluate(const sim_field *field, sim_rows rows, double *out);
/* Puts in `out` the field's cell at each row, so text stays text, which belongs to the field. If
 * the field is random, each row has its own draws, which are NaN where their parameters are out of
 * range. */
size_t sim_field_draw(const sim_field *field, sim_rows rows, sim_rng *rng, double *out);
/* As sim_field_draw, but text becomes the number that it spells, or NaN. */
size_t sim_field_draw_numbers(const sim_field *field, sim_rows rows, sim_rng *rng, double *out);
/* Whether some value of the field may be text. */
bool sim_field_has_text(const sim_field *field);
/* The field's value at a point of `dim` coordinates. `gap`, which may be NULL, gets whether the
 * point is on a missing pixel. */
double sim_field_at(const sim_field *field, const double *point, size_t dim, bool *gap);

/* An interval that holds every value of the field in the box from `lo` to `hi`, whose sides may be
 * infinite. `gaps`, which may be NULL, gets whether the box may hold missing pixels. */
sim_interval sim_field_bound(const sim_field *field, size_t dim, const double *lo, const double *hi,
                             bool *gaps);

/* A negative value this small, as a share of the field's largest, is round-off and counts as
 * zero. */
#define SIM_ROUND_OFF 1e-12

/* Fails with "NAME is VALUE at (x, y), COMPLAINT". */
bool sim_field_refuse(const sim_field *field, double value, const double *point, size_t dim,
                      const char *complaint, sim_error *err);

#endif
