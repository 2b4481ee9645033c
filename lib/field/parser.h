/* What the two halves of the parser share: parse.c has operators and names, and parse_call.c has
 * calls. Each parsing function consumes its tokens, and appends their steps to the field's
 * program. */
#ifndef SIM_FIELD_PARSER_H
#define SIM_FIELD_PARSER_H

#include "field/field.h"
#include "field/token.h"

typedef struct {
    sim_field *field;
    const sim_scope *scope;
    const char *text;
    sim_token token;
    size_t nesting;
    sim_error *err;
} parser;

/* R's levels of operator precedence, from the loosest to the tightest. */
enum { OR = 1, AND, NOT, COMPARISON, SUM, PRODUCT, MODULO, SIGN, POWER };

static inline void advance(parser *self)
{
    self->token = sim_token_at(self->token.end);
}

/* Consumes the next token if it is this symbol. */
static inline bool accept(parser *self, const char *symbol)
{
    const bool found = sim_token_is(self->token, symbol);
    if (found)
        advance(self);
    return found;
}

static inline bool emit(parser *self, sim_step step)
{
    return SIM_PUSH(self->field->steps, step, self->err);
}

static inline bool emit_constant(parser *self, double cell)
{
    return emit(self, (sim_step){SIM_CONSTANT, sim_cell_label(cell), .cell = cell});
}

static inline sim_step *last_step(const parser *self)
{
    return &self->field->steps.at[self->field->steps.size - 1];
}

static inline bool named(sim_token token, const char *name)
{
    return name && strlen(name) == token.size && memcmp(name, token.text, token.size) == 0;
}

/* Puts the expression, and the token's position in it, before the error's message. Returns
 * false. */
bool sim_parser_place(const parser *self, sim_token token);
/* Fails with "expected WHAT", at the next token. */
bool sim_parser_expected(const parser *self, const char *what);

#define fail_at(self, token, ...) \
    (sim_misuse((self)->err, __VA_ARGS__) || sim_parser_place(self, token))
/* The arguments with which "%.*s" prints a token, cut short if it is long. */
#define SPELLING(token) (int)sim_min_size((token).size, 60), (token).text

/* Emits an operator whose operands have been emitted, or folds it if they are all constants. `text`
 * is whether any of them may be text. */
bool sim_emit_operator(parser *self, const sim_operator *op, bool text);

/* Parses an expression, up to the first operator whose precedence is below `least`. */
bool sim_parse_expression(parser *self, int least);
/* Parses an expression as operand number `index` of `op`, converting text if that must be a
 * number. */
bool sim_parse_operand(parser *self, int least, const sim_operator *op, size_t index);
/* Parses a call of the named function, whose opening bracket has been consumed. */
bool sim_parse_call(parser *self, sim_token name);

#endif
