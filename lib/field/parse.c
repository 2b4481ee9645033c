/* Expressions to postfix programs, by precedence climbing. Constants are folded on the way. */
#include "field/parser.h"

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

bool sim_parser_place(const parser *self, sim_token token)
{
    return sim_fail_within(self->err, "%s \"%.60s%s\", character %td", self->field->name,
                           self->text, strlen(self->text) > 60 ? "..." : "",
                           token.start - self->text + 1);
}

bool sim_parser_expected(const parser *self, const char *what)
{
    const sim_token token = self->token;
    if (token.kind == SIM_TOKEN_UNCLOSED)
        return fail_at(self, token, "this quote is never closed");
    if (token.kind == SIM_TOKEN_END)
        return fail_at(self, token, "expected %s, but it ends here", what);
    return fail_at(self, token, "expected %s, not \"%.*s\"", what, SPELLING(token));
}

bool sim_emit_operator(parser *self, const sim_operator *op, bool text)
{
    double operands[SIM_MAX_OPERANDS];
    const sim_step *first = last_step(self) + 1 - op->arity;
    for (size_t i = 0; i < op->arity; i++) {
        if (first[i].kind != SIM_CONSTANT || op->draw)
            return emit(self, (sim_step){SIM_APPLY, text && op->selects, .op = op});
        operands[i] = first[i].cell;
    }
    op->apply(operands, 1);
    self->field->steps.size -= op->arity;
    return emit_constant(self, operands[0]);
}

/* Makes the value just parsed fit to be operand number `index` of `op`. Where that must be a
 * number, text is converted, and a string that spells none is refused. */
static bool as_operand(parser *self, const sim_operator *op, size_t index, sim_token place)
{
    const sim_step *step = last_step(self);
    if (!step->text || index + op->text_operands >= op->arity)
        return true;
    const sim_label *label = step->kind == SIM_CONSTANT ? sim_cell_label(step->cell) : NULL;
    if (label && isnan(label->number) && label->kind != SIM_LABEL_MISSING)
        return fail_at(self, place, "%s needs a number, not \"%.60s\"", op->name, label->text);
    return sim_emit_operator(self, &sim_to_number, false);
}

bool sim_parse_operand(parser *self, int least, const sim_operator *op, size_t index)
{
    const sim_token place = self->token;
    return sim_parse_expression(self, least) && as_operand(self, op, index, place);
}

static bool find_in_scope(const sim_scope *scope, sim_token name, sim_step *step)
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

static bool find_name(const parser *self, sim_token name, sim_step *step)
{
    for (const sim_scope *scope = self->scope; scope; scope = scope->outer)
        if (find_in_scope(scope, name, step))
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
    if (find_name(self, name, &step) ||
        (named(name, "m") && find_name(self, sim_token_at("type"), &step)) ||
        ((named(name, "m") || named(name, "type")) &&
         find_name(self, sim_token_at("marks"), &step)))
        return emit(self, step);
    for (size_t i = 0; i < SIM_COUNT(constants); i++)
        if (named(name, constants[i].name))
            return emit_constant(self, constants[i].value);
    return fail_at(self, name, "\"%.*s\" is neither a column nor defined with `define`",
                   SPELLING(name));
}

static bool primary(parser *self)
{
    const sim_token token = self->token;
    if (accept(self, "("))
        return sim_parse_expression(self, OR) &&
               (accept(self, ")") || sim_parser_expected(self, "an operator or )"));
    if (accept(self, "+"))
        return sim_parse_expression(self, SIGN);
    if (accept(self, "-") || accept(self, "!")) {
        const sim_operator *op = sim_operator_find(token.text, 1, 1);
        return sim_parse_operand(self, *token.text == '-' ? SIGN : NOT, op, 0) &&
               sim_emit_operator(self, op, false);
    }
    double cell = token.number;
    switch (token.kind) {
    case SIM_TOKEN_NAME:
        advance(self);
        return accept(self, "(") ? sim_parse_call(self, token) : variable(self, token);
    case SIM_TOKEN_STRING:
        advance(self);
        return sim_cell_new(&cell, SIM_LABEL_TEXT, token.text, token.size, token.number,
                            &self->field->text, self->err) &&
               emit_constant(self, cell);
    case SIM_TOKEN_NUMBER:
        advance(self);
        return emit_constant(self, cell);
    default:
        return sim_parser_expected(self, "a value");
    }
}

/* Parses a binary operator, which is the next token, and its right operand. The left operand, which
 * starts at `left`, has been parsed. x^2 becomes a product, which is faster than pow. */
static bool binary(parser *self, int level, sim_token left)
{
    const sim_operator *op = sim_operator_find(self->token.text, self->token.size, 2);
    advance(self);
    if (!as_operand(self, op, 0, left) || !sim_parse_operand(self, level + (level != POWER), op, 1))
        return false;
    if (level == COMPARISON && precedence(self->token) == COMPARISON)
        return fail_at(self, self->token, "comparisons do not chain; join them with &");
    if (level == POWER && last_step(self)->kind == SIM_CONSTANT && last_step(self)->cell == 2) {
        self->field->steps.size--;
        op = sim_operator_find("^2", 2, 1);
    }
    return sim_emit_operator(self, op, false);
}

bool sim_parse_expression(parser *self, int least)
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

static bool parse_whole_text(parser *self)
{
    const size_t size = strlen(self->text);
    if (size > SIM_MAX_EXPRESSION)
        return sim_misuse(self->err, "%s is longer than %d bytes", self->field->name,
                          SIM_MAX_EXPRESSION);
    sim_step step;
    /* "@file", or a column such as "crown area", which needs no back quotes when it is alone. */
    if (self->token.kind != SIM_TOKEN_NUMBER &&
        find_name(self, (sim_token){.text = self->text, .size = size}, &step))
        return emit(self, step);
    return sim_parse_expression(self, OR) &&
           (self->token.kind == SIM_TOKEN_END || sim_parser_expected(self, "an operator"));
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

/* Finds the depth of stack that the program needs, and whether it draws random numbers. */
static bool analyse(sim_field *field, sim_error *err)
{
    for (size_t i = 0, depth = 0; i < field->steps.size; i++) {
        const sim_step *step = &field->steps.at[i];
        depth += 1 - sim_step_arity(step);
        field->depth = depth > field->depth ? depth : field->depth;
        field->random |= step->kind == SIM_SAMPLE || (step->kind == SIM_APPLY && step->op->draw);
    }
    return field->depth <= SIM_FIELD_STACK ||
           sim_misuse(err, "%s samples from more than %d values", field->name, SIM_FIELD_STACK / 2);
}

static sim_field *finish(sim_field *field, bool ok, sim_error *err)
{
    if (ok && analyse(field, err))
        return field;
    sim_field_free(field);
    return NULL;
}

sim_field *sim_field_parse(const char *name, const char *text, const sim_scope *scope,
                           sim_error *err)
{
    parser self = {start(name, err), scope, text, sim_token_at(text), .err = err};
    return finish(self.field, self.field && parse_whole_text(&self), err);
}

sim_field *sim_field_of(const char *name, double value, sim_error *err)
{
    parser self = {start(name, err), .err = err};
    return finish(self.field, self.field && emit_constant(&self, sim_cell_plain(value)), err);
}
