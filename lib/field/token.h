/* The lexer: it splits an expression into numbers, names, strings and symbols. */
#ifndef SIM_FIELD_TOKEN_H
#define SIM_FIELD_TOKEN_H

#include <stdbool.h>
#include <stddef.h>

typedef enum {
    SIM_TOKEN_END,
    SIM_TOKEN_NUMBER,
    SIM_TOKEN_NAME,
    SIM_TOKEN_STRING,
    SIM_TOKEN_SYMBOL,
    SIM_TOKEN_UNCLOSED, /* a quote without its end */
} sim_token_kind;

typedef struct {
    sim_token_kind kind;
    const char *start, *end; /* as typed */
    const char *text;        /* without quotes; ** && || are ^ & | */
    size_t size;
    double number; /* the value of a number, or of a string that spells one; otherwise NaN */
} sim_token;

/* The first token of the text. */
sim_token sim_token_at(const char *text);
/* Whether the token is this operator or punctuation. */
bool sim_token_is(sim_token token, const char *symbol);

#endif
