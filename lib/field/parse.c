/* Expressions to postfix programs, by precedence climbing. Constants are folded on the way. */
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

/* R's, from the loosest. */
enum { OR = 1, AND, NOT, COMPARISON, SUM, PRODUCT, MODULO, SIGN, POWER };

static int precedence(sim_token token)
{
    static const struct {
        char symbol[4];
        int level;
    } table[] = {
        {"|", OR},          {"&", AND},         {"<", COMPARISON},  {">", COMPARISON},
        {"<=", COMPARISON}, {">=", COMPARISON}, {"==", COMPARISON}, {"!=", COMPARISON},
        {"+", SUM},         {"-", SUM},         {"*", PRODUCT},     {"/", PRODUCT},
        {"%%", MODULO},     {"%/%", MODULO},    {"^", POWER},
    };
    for (size_t i = 0; i < SIM_COUNT(table); i++)
        if (sim_token_is(token, table[i].symbol))
            return table[i].level;
    return 0;
}

static void advance(parser *self)
{
    self->token = sim_token_at(self->token.end);
}

static bool accept(parser *self, const char *symbol)
{
    const bool found = sim_token_is(self->token, symbol);
    if (found)
        advance(self);
    return found;
}

/* Adds the place to a message. */
static bool at_token(const parser *self, sim_token token)
{
    return sim_fail_within(self->err, "%s \"%.60s%s\", character %td", self->field->name,
                           self->text, strlen(self->text) > 60 ? "..." : "",
                           token.start - self->text + 1);
}

#define fail_at(self, token, ...) (sim_misuse((self)->err, __VA_ARGS__) || at_token(self, token))
#define SPELLING(token) (int)sim_min_size((token).size, 60), (token).text

static bool expected(const parser *self, const char *what)
{
    const sim_token token = self->token;
    if (token.kind == SIM_TOKEN_UNCLOSED)
        return fail_at(self, token, "this quote is never closed");
    if (token.kind == SIM_TOKEN_END)
        return fail_at(self, token, "expected %s, but it ends here", what);
    return fail_at(self, token, "expected %s, not \"%.*s\"", what, SPELLING(token));
}

static bool emit(parser *self, sim_step step)
{
    return SIM_PUSH(self->field->steps, step, self->err);
}

static bool emit_constant(parser *self, double cell)
{
    return emit(self, (sim_step){SIM_CONSTANT, sim_cell_label(cell), .cell = cell});
}

static sim_step *last_step(const parser *self)
{
    return &self->field->steps.at[self->field->steps.size - 1];
}

/* `text` is whether any operand may be. */
static bool emit_operator(parser *self, const sim_operator *op, bool text)
{
    double operands[SIM_MAX_OPERANDS];
    const sim_step *first = last_step(self) + 1 - op->arity;
    for (size_t i = 0; i < op->arity; i++) {
        if (first[i].kind != SIM_CONSTANT)
            return emit(self, (sim_step){SIM_APPLY, text && op->passes, .op = op});
        operands[i] = first[i].cell;
    }
    op->apply(operands, 1);
    self->field->steps.size -= op->arity;
    return emit_constant(self, operands[0]);
}

/* Readies the value just parsed to be the operator's given operand. */
static bool as_operand(parser *self, const sim_operator *op, size_t index, sim_token place)
{
    const sim_step *step = last_step(self);
    if (!step->text || index + op->cells >= op->arity)
        return true;
    const sim_label *label = step->kind == SIM_CONSTANT ? sim_cell_label(step->cell) : NULL;
    if (label && isnan(label->number) && label->kind != SIM_LABEL_MISSING)
        return fail_at(self, place, "%s needs a number, not \"%.60s\"", op->name, label->text);
    return emit_operator(self, &sim_to_number, false);
}

static bool expression(parser *self, int least);

static bool operand(parser *self, int least, const sim_operator *op, size_t index)
{
    const sim_token place = self->token;
    return expression(self, least) && as_operand(self, op, index, place);
}

static bool named(sim_token token, const char *name)
{
    return name && strlen(name) == token.size && memcmp(name, token.text, token.size) == 0;
}

static bool chained_call(parser *self, const sim_operator *op)
{
    bool ok = operand(self, OR, op, 0);
    while (ok && accept(self, ","))
        ok = operand(self, OR, op, 1) && emit_operator(self, op, false);
    return ok && (accept(self, ")") || expected(self, "a comma or )"));
}

/* Skips an argument, to the comma or bracket that ends it. */
static void skip_argument(parser *self)
{
    for (size_t open = 0; self->token.kind != SIM_TOKEN_END; advance(self)) {
        if (open == 0 && (sim_token_is(self->token, ",") || sim_token_is(self->token, ")")))
            return;
        open += (size_t)sim_token_is(self->token, "(") - sim_token_is(self->token, ")");
    }
}

/* Notes where each parameter's argument starts. As in R, named ones are matched first, and the
 * others fill the gaps in order. */
static bool match_arguments(parser *self, const sim_operator *op, sim_token *given)
{
    sim_token loose[SIM_MAX_OPERANDS];
    size_t loose_count = 0;
    for (size_t count = 0; !accept(self, ")"); count++) {
        if (count > 0 && !accept(self, ","))
            return expected(self, "a comma or )");
        const sim_token name = self->token;
        if (count == op->arity)
            return fail_at(self, name, "too many arguments for %s", op->name);
        if (name.kind == SIM_TOKEN_NAME && sim_token_is(sim_token_at(name.end), "=")) {
            size_t i = 0;
            while (i < op->arity && !named(name, op->parameters[i].name))
                i++;
            if (i == op->arity || given[i].start)
                return fail_at(self, name, "%s does not take this \"%.*s\"", op->name,
                               SPELLING(name));
            given[i] = self->token = sim_token_at(sim_token_at(name.end).end);
        } else {
            loose[loose_count++] = name;
        }
        skip_argument(self);
    }
    for (size_t i = 0, used = 0; i < op->arity && used < loose_count; i++)
        if (!given[i].start)
            given[i] = loose[used++];
    return true;
}

static bool call(parser *self, sim_token name)
{
    const sim_operator *op = sim_operator_find(name.text, name.size, 0);
    if (!op && (named(name, "min") || named(name, "max")))
        return fail_at(self, name, "use p%.*s, which works point by point", SPELLING(name));
    if (!op)
        return fail_at(self, name, "there is no function \"%.*s\"", SPELLING(name));
    if (op->chains)
        return chained_call(self, op);
    sim_token given[SIM_MAX_OPERANDS] = {0};
    if (!match_arguments(self, op, given))
        return false;
    const sim_token after = self->token;
    bool text = false;
    for (size_t i = 0; i < op->arity; i++) {
        const sim_parameter *parameter = &op->parameters[i];
        if (!given[i].start && isnan(parameter->preset))
            return fail_at(self, name, "%s needs its argument \"%s\"", op->name, parameter->name);
        self->token = given[i];
        if (!(given[i].start ? operand(self, OR, op, i) : emit_constant(self, parameter->preset)))
            return false;
        if (given[i].start && !accept(self, ",") && !accept(self, ")"))
            return expected(self, "a comma or )");
        text |= last_step(self)->text;
    }
    self->token = after;
    return emit_operator(self, op, text);
}

static bool find_in(const sim_scope *scope, sim_token name, sim_step *step)
{
    for (size_t i = scope->count; i-- > 0;)
        if (named(name, scope->bindings[i].name)) {
            const sim_binding *b = &scope->bindings[i];
            *step = b->image ? (sim_step){SIM_PIXEL, false, .image = b->image}
                             : (sim_step){SIM_CONSTANT, sim_cell_label(b->cell), .cell = b->cell};
            return true;
        }
    for (size_t c = 0; scope->table && c < scope->table->columns.size; c++)
        if (named(name, scope->table->columns.at[c])) {
            *step = (sim_step){SIM_COLUMN, c >= scope->table->dim, .column = c};
            return true;
        }
    return false;
}

static bool find(const parser *self, sim_token name, sim_step *step)
{
    for (const sim_scope *scope = self->scope; scope; scope = scope->outer)
        if (find_in(scope, name, step))
            return true;
    return false;
}

static bool variable(parser *self, sim_token name)
{
    static const struct {
        char name[8];
        double value;
    } constants[] = {{"pi", SIM_PI}, {"TRUE", 1}, {"FALSE", 0}, {"Inf", INFINITY}, {"NA", NAN}};
    sim_step step;
    if (find(self, name, &step) || (named(name, "m") && find(self, sim_token_at("type"), &step)))
        return emit(self, step);
    for (size_t i = 0; i < SIM_COUNT(constants); i++)
        if (named(name, constants[i].name))
            return emit_constant(self, constants[i].value);
    return fail_at(self, name, "\"%.*s\" is neither a column nor defined with -D", SPELLING(name));
}

static bool primary(parser *self)
{
    const sim_token token = self->token;
    if (accept(self, "("))
        return expression(self, OR) && (accept(self, ")") || expected(self, "an operator or )"));
    if (accept(self, "+"))
        return expression(self, SIGN);
    if (accept(self, "-") || accept(self, "!")) {
        const sim_operator *op = sim_operator_find(token.text, 1, 1);
        return operand(self, *token.text == '-' ? SIGN : NOT, op, 0) &&
               emit_operator(self, op, false);
    }
    double cell = token.number;
    switch (token.kind) {
    case SIM_TOKEN_NAME:
        advance(self);
        return accept(self, "(") ? call(self, token) : variable(self, token);
    case SIM_TOKEN_STRING:
        advance(self);
        return sim_cell_new(&cell, SIM_LABEL_TEXT, token.text, token.size, token.number,
                            &self->field->text, self->err) &&
               emit_constant(self, cell);
    case SIM_TOKEN_NUMBER:
        advance(self);
        return emit_constant(self, cell);
    default:
        return expected(self, "a value");
    }
}

/* The operator is the present token, and its left operand has been parsed. */
static bool binary(parser *self, int level, sim_token left)
{
    const sim_operator *op = sim_operator_find(self->token.text, self->token.size, 2);
    advance(self);
    if (!as_operand(self, op, 0, left) || !operand(self, level + (level != POWER), op, 1))
        return false;
    if (level == COMPARISON && precedence(self->token) == COMPARISON)
        return fail_at(self, self->token, "comparisons do not chain; join them with &");
    if (level == POWER && last_step(self)->kind == SIM_CONSTANT && last_step(self)->cell == 2) {
        self->field->steps.size--;
        op = sim_operator_find("^2", 2, 1);
    }
    return emit_operator(self, op, false);
}

static bool expression(parser *self, int least)
{
    const sim_token first = self->token;
    if (++self->nesting > SIM_MAX_EXPRESSION_DEPTH / SIM_MAX_OPERANDS)
        return fail_at(self, first, "it is nested more than %d deep",
                       SIM_MAX_EXPRESSION_DEPTH / SIM_MAX_OPERANDS);
    bool ok = primary(self);
    while (ok && precedence(self->token) >= least)
        ok = binary(self, precedence(self->token), first);
    self->nesting--;
    return ok;
}

static bool whole_text(parser *self)
{
    const size_t size = strlen(self->text);
    if (size > SIM_MAX_EXPRESSION)
        return sim_misuse(self->err, "%s is longer than %d bytes", self->field->name,
                          SIM_MAX_EXPRESSION);
    sim_step step;
    /* "@file", or a column such as "crown area", which needs no back quotes when it is alone. */
    if (self->token.kind != SIM_TOKEN_NUMBER &&
        find(self, (sim_token){.text = self->text, .size = size}, &step))
        return emit(self, step);
    return expression(self, OR) &&
           (self->token.kind == SIM_TOKEN_END || expected(self, "an operator"));
}

static sim_field *start(const char *name, sim_error *err)
{
    sim_field *field = SIM_NEW(sim_field, 1, err);
    if (field && !(field->name = sim_arena_string(&field->text, name, strlen(name), err))) {
        sim_field_free(field);
        return NULL;
    }
    return field;
}

static sim_field *finish(sim_field *field, bool ok)
{
    if (!ok) {
        sim_field_free(field);
        return NULL;
    }
    for (size_t i = 0, depth = 0; i < field->steps.size; i++) {
        depth += 1 - (field->steps.at[i].kind == SIM_APPLY ? field->steps.at[i].op->arity : 0);
        field->depth = depth > field->depth ? depth : field->depth;
    }
    return field;
}

sim_field *sim_field_parse(const char *name, const char *text, const sim_scope *scope,
                           sim_error *err)
{
    parser self = {start(name, err), scope, text, sim_token_at(text), .err = err};
    return finish(self.field, self.field && whole_text(&self));
}

sim_field *sim_field_of(const char *name, double value, sim_error *err)
{
    parser self = {start(name, err), .err = err};
    return finish(self.field, self.field && emit_constant(&self, sim_cell_plain(value)));
}
