/* Calls of functions, with arguments matched as R matches them. */
#include "field/parser.h"

/* pmin(a, b, c) is compiled as pmin(pmin(a, b), c). */
static bool variadic_call(parser *self, const sim_operator *op)
{
    bool ok = sim_parse_operand(self, OR, op, 0);
    while (ok && accept(self, ","))
        ok = sim_parse_operand(self, OR, op, 1) && sim_emit_operator(self, op, false);
    return ok && (accept(self, ")") || sim_parser_expected(self, "a comma or )"));
}

/* Skips a token, or a pair of brackets with all that they hold. */
static void skip_item(parser *self)
{
    size_t open = 0;
    do {
        open += (size_t)sim_token_is(self->token, "(") - sim_token_is(self->token, ")");
        advance(self);
    } while (open > 0 && self->token.kind != SIM_TOKEN_END);
}

static bool within_argument(const parser *self)
{
    return self->token.kind != SIM_TOKEN_END && !sim_token_is(self->token, ",") &&
           !sim_token_is(self->token, ")");
}

/* Sets given[i] to the first token of the argument for parameter i, if it has one. As in R, named
 * arguments are matched first, and the others fill the gaps in order. */
static bool match_arguments(parser *self, const sim_operator *op, sim_token *given)
{
    sim_token positional[SIM_MAX_OPERANDS];
    size_t positional_count = 0;
    for (size_t count = 0; !accept(self, ")"); count++) {
        if (count > 0 && !accept(self, ","))
            return sim_parser_expected(self, "a comma or )");
        const sim_token name = self->token;
        if (count == op->arity)
            return fail_at(self, name, "too many arguments for %s%s", op->name,
                           op->draw ? ", which takes no count" : "");
        if (name.kind == SIM_TOKEN_NAME && sim_token_is(sim_token_at(name.end), "=")) {
            size_t i = 0;
            while (i < op->arity && !named(name, op->parameters[i].name))
                i++;
            if (i == op->arity || given[i].start)
                return fail_at(self, name, "%s does not take this \"%.*s\"", op->name,
                               SPELLING(name));
            given[i] = self->token = sim_token_at(sim_token_at(name.end).end);
        } else {
            positional[positional_count++] = name;
        }
        while (within_argument(self))
            skip_item(self);
    }
    for (size_t i = 0, used = 0; i < op->arity && used < positional_count; i++)
        if (!given[i].start)
            given[i] = positional[used++];
    return true;
}

static bool argument_ends(parser *self)
{
    return accept(self, ",") || accept(self, ")") || sim_parser_expected(self, "a comma or )");
}

/* Emits a random draw. If its parameters are constants it is tried now, so that rnorm(0, -1) is an
 * error and not a NaN. */
static bool emit_draw(parser *self, const sim_operator *op, sim_token name)
{
    const sim_step *first = last_step(self) + 1 - op->arity;
    double values[SIM_MAX_OPERANDS];
    size_t known = 0;
    for (; known < op->arity && first[known].kind == SIM_CONSTANT; known++)
        values[known] = first[known].cell;
    sim_rng rng = sim_stream(sim_key_root(0, op->name));
    if (known == op->arity && isnan(op->draw(&rng, values)))
        return fail_at(self, name, "%s needs %s", op->name, op->domain);
    return sim_emit_operator(self, op, false);
}

static bool plain_call(parser *self, const sim_operator *op, const sim_token *given, sim_token name)
{
    const size_t last = op->arity - 1;
    if (strcmp(op->parameters[last].name, "scale") == 0 && given[last - 1].start &&
        given[last].start)
        return fail_at(self, name, "%s takes a rate or a scale, not both%s", op->name,
                       op->draw ? ", and no count" : "");
    const sim_operator *simpler =
        given[1].start ? NULL : sim_operator_find(name.text, name.size, 1);
    op = simpler ? simpler : op;
    bool text = false;
    for (size_t i = 0; i < op->arity; i++) {
        const sim_parameter *parameter = &op->parameters[i];
        self->token = given[i];
        if (given[i].start ? !sim_parse_operand(self, OR, op, i) || !argument_ends(self)
                           : !emit_constant(self, parameter->default_value))
            return false;
        text |= last_step(self)->text;
    }
    return op->draw ? emit_draw(self, op, name) : sim_emit_operator(self, op, text);
}

/* Consumes "c(", if that comes next. */
static bool accept_list(parser *self)
{
    if (!named(self->token, "c") || !sim_token_is(sim_token_at(self->token.end), "("))
        return false;
    advance(self);
    advance(self);
    return true;
}

/* Parses the items of c(...), and counts them in the step's choices. Weights must be numbers. */
static bool list(parser *self, bool weights, sim_step *step)
{
    do {
        if (weights ? !sim_parse_operand(self, OR, &sim_draw_whole, 0)
                    : !sim_parse_expression(self, OR))
            return false;
        step->choices++;
        step->text |= last_step(self)->text;
    } while (accept(self, ","));
    return (accept(self, ")") || sim_parser_expected(self, "a comma or )")) && argument_ends(self);
}

static bool holds_colon(parser self)
{
    while (within_argument(&self) && !sim_token_is(self.token, ":"))
        skip_item(&self);
    return sim_token_is(self.token, ":");
}

/* Parses the range that sample() draws from, and emits its two ends. It is a:b, or n for 1:n. */
static bool range(parser *self)
{
    const sim_operator *op = &sim_draw_whole;
    if (!holds_colon(*self))
        return emit_constant(self, 1) && sim_parse_operand(self, OR, op, 1) && argument_ends(self);
    return sim_parse_operand(self, SIGN, op, 0) &&
           (accept(self, ":") || sim_parser_expected(self, "a colon")) &&
           sim_parse_operand(self, SIGN, op, 1) && argument_ends(self);
}

/* Replaces the last two steps, the ends of a range, with a step for each of its values. */
static bool expand_range(parser *self, sim_step *step, sim_token name)
{
    const sim_step from = last_step(self)[-1], to = *last_step(self);
    if (from.kind != SIM_CONSTANT || to.kind != SIM_CONSTANT || !(from.cell <= to.cell) ||
        !(to.cell - from.cell < SIM_FIELD_STACK))
        return fail_at(self, name, "with prob, sample needs c(...) or a short, fixed range");
    self->field->steps.size -= 2;
    for (; step->choices <= (size_t)(to.cell - from.cell); step->choices++)
        if (!emit_constant(self, from.cell + (double)step->choices))
            return false;
    return true;
}

/* Parses sample()'s prob, for `count` values. Weights that are all constants are checked now. */
static bool weights(parser *self, size_t count, sim_token name)
{
    sim_step given = {0};
    if (!accept_list(self))
        return fail_at(self, name, "sample takes no count, and its prob is c(...)");
    if (!list(self, true, &given))
        return false;
    if (given.choices != count)
        return fail_at(self, name, "sample has %zu values and %zu weights", count, given.choices);
    double total = 0;
    for (const sim_step *step = last_step(self); count-- > 0; step--) {
        if (step->kind != SIM_CONSTANT)
            return true;
        total += step->cell >= 0 ? step->cell : (double)NAN;
    }
    return (total > 0 && total < INFINITY) ||
           fail_at(self, name, "sample needs weights of 0 or more, and not all 0");
}

/* sample(x, prob). A range without weights is drawn from directly; anything else is emitted as its
 * values and then their weights. */
static bool sample(parser *self, const sim_token *given, sim_token name)
{
    sim_step step = {.kind = SIM_SAMPLE, .choices = 0};
    self->token = given[0];
    const bool listed = accept_list(self);
    if (!(listed ? list(self, false, &step) : range(self)))
        return false;
    if (!listed && !given[1].start)
        return emit_draw(self, &sim_draw_whole, name);
    bool ok = listed || expand_range(self, &step, name);
    self->token = given[1];
    for (size_t i = 0; ok && !given[1].start && i < step.choices; i++)
        ok = emit_constant(self, 1);
    return ok && (!given[1].start || weights(self, step.choices, name)) && emit(self, step);
}

static const sim_operator *find_function(const parser *self, sim_token name)
{
    const sim_operator *op = sim_operator_find(name.text, name.size, 0);
    if (!op && (named(name, "min") || named(name, "max")))
        (void)fail_at(self, name, "use p%.*s, which works point by point", SPELLING(name));
    else if (!op)
        (void)fail_at(self, name, "there is no function \"%.*s\"", SPELLING(name));
    else if (op->draw && !(self->scope && self->scope->random))
        (void)fail_at(self, name, "%s draws a random number, which is not allowed here", op->name);
    else
        return op;
    return NULL;
}

bool sim_parse_call(parser *self, sim_token name)
{
    const sim_operator *op = find_function(self, name);
    if (op && op->variadic)
        return variadic_call(self, op);
    sim_token given[SIM_MAX_OPERANDS] = {0};
    if (!op || !match_arguments(self, op, given))
        return false;
    for (size_t i = 0; i < op->arity; i++)
        if (!given[i].start && isnan(op->parameters[i].default_value))
            return fail_at(self, name, "%s needs its argument \"%s\"", op->name,
                           op->parameters[i].name);
    const sim_token after = self->token;
    const bool ok =
        op == &sim_draw_whole ? sample(self, given, name) : plain_call(self, op, given, name);
    self->token = after;
    return ok;
}
