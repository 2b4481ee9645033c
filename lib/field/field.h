/* A field is a value that depends on place, or on a row of a table: a number, an image, or an
 * expression in R's syntax. It is evaluated over blocks, and bounded over boxes. */
#ifndef SIM_FIELD_FIELD_H
#define SIM_FIELD_FIELD_H

#include "field/operators.h"
#include "geom/record.h"

enum { SIM_MAX_EXPRESSION = 1 << 20, SIM_MAX_EXPRESSION_DEPTH = 500, SIM_FIELD_STACK = 8000 };

/* A name for an image, or else for a cell. The field "@file" is the image named "@file". */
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
    const sim_record *table; /* its columns, or NULL; `m` is another name for `type` */
    const struct sim_scope *outer;
    bool random; /* whether it may draw random numbers; only the innermost scope is asked */
} sim_scope;

typedef enum { SIM_CONSTANT, SIM_COLUMN, SIM_PIXEL, SIM_APPLY, SIM_SAMPLE } sim_step_kind;

/* One step of a program in postfix order. */
typedef struct {
    sim_step_kind kind;
    bool text; /* its result may be a label */
    union {
        double cell;
        size_t column;
        const sim_image *image;
        const sim_operator *op;
        size_t choices; /* of a sample, whose operands are the values and then their weights */
    };
} sim_step;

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
    double missing; /* its value where one of its images has none: 0 unless changed */
    bool random;    /* it holds draws, so only sim_field_draw may evaluate it */
    sim_arena text;
} sim_field;

sim_field *sim_field_parse(const char *name, const char *text, const sim_scope *scope,
                           sim_error *err);
sim_field *sim_field_of(const char *name, double value, sim_error *err);
void sim_field_free(sim_field *field);

/* Whether it is one number everywhere. `value` may be NULL. */
bool sim_field_constant(const sim_field *field, double *value);
bool sim_field_uses(const sim_field *field, size_t column);

/* Its number for each row. Returns how many rows fall on missing pixels. */
size_t sim_field_evaluate(const sim_field *field, sim_rows rows, double *out);
/* Its cell for each row, so text stays text. If the field is random, each row has its own draws,
 * which are NaN where their parameters are out of range. Labels belong to the field. */
size_t sim_field_draw(const sim_field *field, sim_rows rows, sim_rng *rng, double *out);
/* The same, but text becomes its number, or NaN. */
size_t sim_field_draw_numbers(const sim_field *field, sim_rows rows, sim_rng *rng, double *out);
/* Whether some value may be text. */
bool sim_field_has_text(const sim_field *field);
/* At one point, of `dim` coordinates. `gap` may be NULL. */
double sim_field_at(const sim_field *field, const double *point, size_t dim, bool *gap);

/* Bounds over a box, whose sides may be infinite. `gaps`, which may be NULL, gets whether the box
 * may hold missing pixels. */
sim_interval sim_field_bound(const sim_field *field, size_t dim, const double *lo, const double *hi,
                             bool *gaps);

/* A negative value this small, as a share of the largest, is round-off and counts as zero. */
#define SIM_ROUND_OFF 1e-12

/* Fails with "NAME is VALUE at (x, y), COMPLAINT". */
bool sim_field_refuse(const sim_field *field, double value, const double *point, size_t dim,
                      const char *complaint, sim_error *err);

#endif
