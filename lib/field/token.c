#include "field/token.h"

#include "core/numeric.h"

#include <stdio.h>
#include <stdlib.h>

#define DIGITS "0123456789"

static bool starts_name(char c)
{
    return ((c | 32) >= 'a' && (c | 32) <= 'z') || c == '_' || c == '.' || (unsigned char)c > 127;
}

static bool digit(char c)
{
    return c >= '0' && c <= '9';
}

/* Reads an unsigned decimal number, and returns its length, or 0 if there is none. The decimal
 * point is moved into the exponent, as strtod would expect the locale's. */
static size_t scan_number(const char *text, double *number)
{
    char plain[900];
    const size_t whole = strspn(text, DIGITS), point = text[whole] == '.';
    const size_t fraction = strspn(text + whole + point, DIGITS);
    if (whole + fraction == 0 || whole + fraction > sizeof plain - 32)
        return 0;
    const char *end = text + whole + point + fraction;
    long exponent = 0;
    if ((*end | 32) == 'e' && digit(end[1 + (end[1] == '-' || end[1] == '+')])) {
        char *after;
        exponent = (long)sim_clamp((double)strtol(end + 1, &after, 10), -9999, 9999);
        end = after;
    }
    snprintf(plain, sizeof plain, "%.*s%.*se%ld", (int)whole, text, (int)fraction,
             text + whole + point, exponent - (long)fraction);
    *number = strtod(plain, NULL);
    return (size_t)(end - text);
}

static sim_token quoted(sim_token token)
{
    const char *close = strchr(token.start + 1, *token.start);
    if (!close) {
        token.kind = SIM_TOKEN_UNCLOSED;
        token.end = token.start + 1;
        return token;
    }
    token.kind = *token.start == '`' ? SIM_TOKEN_NAME : SIM_TOKEN_STRING;
    token.text = token.start + 1;
    token.size = (size_t)(close - token.text);
    token.end = close + 1;
    const size_t minus = *token.text == '-',
                 length = scan_number(token.text + minus, &token.number);
    token.number = minus + length != token.size ? (double)NAN
                   : minus                      ? -token.number
                                                : token.number;
    return token;
}

static sim_token symbol(sim_token token)
{
    static const char spellings[][2][4] = {
        {"%/%", "%/%"}, {"%%", "%%"}, {"<=", "<="}, {">=", ">="}, {"==", "=="},
        {"!=", "!="},   {"**", "^"},  {"&&", "&"},  {"||", "|"},
    };
    token.kind = SIM_TOKEN_SYMBOL;
    token.size = 1;
    token.end = token.start + 1;
    for (size_t i = 0; i < sizeof spellings / sizeof *spellings; i++)
        if (strncmp(token.start, spellings[i][0], strlen(spellings[i][0])) == 0) {
            token.end = token.start + strlen(spellings[i][0]);
            token.text = spellings[i][1];
            token.size = strlen(token.text);
        }
    return token;
}

sim_token sim_token_at(const char *text)
{
    text += strspn(text, " \t\r\n");
    sim_token token = {SIM_TOKEN_END, text, text, text, 0, NAN};
    if (*text == '\0')
        return token;
    if (strchr("\"'`", *text))
        return quoted(token);
    token.size = scan_number(text, &token.number);
    token.kind = token.size ? SIM_TOKEN_NUMBER : SIM_TOKEN_NAME;
    if (token.kind == SIM_TOKEN_NAME && starts_name(*text))
        while (starts_name(text[token.size]) || digit(text[token.size]))
            token.size++;
    token.end = text + token.size;
    return token.size ? token : symbol(token);
}

bool sim_token_is(sim_token token, const char *symbol)
{
    return token.kind == SIM_TOKEN_SYMBOL && token.size == strlen(symbol) &&
           memcmp(token.text, symbol, token.size) == 0;
}
