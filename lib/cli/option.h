/* Option tables. One row gives an option's parsing, its checks, its help and its history. */
#ifndef SIM_CLI_OPTION_H
#define SIM_CLI_OPTION_H

#include "geom/record.h"

typedef enum {
    CLI_ANY,
    CLI_NOT_NEGATIVE,
    CLI_POSITIVE,
    CLI_PROBABILITY,
    CLI_COUNT, /* whole, from 0 */
    CLI_COUNT_FROM_1,
    CLI_COUNT_FROM_2,
} cli_range;

/* A number, an expression or @image, as typed. It is compiled once the window is known. */
typedef struct {
    const char *name, *text; /* `text` may hold a default */
} cli_field;

/* A table ends with {0}. What a target holds beforehand is the default. */
typedef struct {
    const char *name;
    const char *value; /* its name in the help; NULL for a flag */
    const char *help;
    char letter;

    /* One of these is the target. */
    bool *flag;
    double *number; /* within `range` */
    int *choice;    /* an index into `value`, which is "one|two|three" */
    const char **text;
    cli_field *field;
    sim_strings *list;   /* split at commas that are outside brackets and quotes */
    sim_strings *repeat; /* it may be given many times; an operand takes all the rest */
    sim_window **window;
    size_t channel; /* a file for the model's by-product of this number */

    cli_range range;
    bool operand;  /* it is required, and may be given in order without its name */
    bool optional; /* the operand has a default, which a last word that names a file leaves alone */
    const char *unless;   /* options, as "a,b", that stand in for the operand */
    const char *excludes; /* options that cannot go with it */
    bool reads_input;     /* it makes a generator read its input as a filter does */
    bool names_input; /* so does this, and its value is the file, whose points may lie anywhere */
    bool incidental;  /* it does not change the values, so the history omits it */
    unsigned group;   /* of a common option: the tools that omit this group lack it */
} cli_option;

#endif
