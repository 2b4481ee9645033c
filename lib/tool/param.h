/* Tables of parameters. One row gives a parameter's parsing, its default, its range and its help,
 * to the command line, to a table of parameter sets and to a C caller alike. */
#ifndef SIM_TOOL_PARAM_H
#define SIM_TOOL_PARAM_H

#include "geom/record.h"

typedef struct sim_call sim_call;

typedef enum {
    SIM_ANY_NUMBER,
    SIM_NOT_NEGATIVE,
    SIM_POSITIVE,
    SIM_PROBABILITY,
    SIM_COUNT_FROM_0,
    SIM_COUNT_FROM_1,
    SIM_COUNT_FROM_2,
} sim_range;

/* A number, an expression or @image, as it was typed. It is compiled once the window is known. */
typedef struct {
    const char *name; /* the parameter's, for messages */
    const char *text; /* NULL if there is none */
} sim_field_text;

typedef struct {
    const double *at; /* NULL if there are none */
    size_t size;
} sim_number_list;

/* A parameter's type follows from the C type of its member, which SIM_AT looks at. */
typedef enum {
    SIM_PARAM_END,
    SIM_PARAM_FLAG,    /* bool */
    SIM_PARAM_NUMBER,  /* double, from constant arithmetic */
    SIM_PARAM_CHOICE,  /* an enum or an int: the place of the word among the choices */
    SIM_PARAM_TEXT,    /* const char * */
    SIM_PARAM_FIELD,   /* sim_field_text */
    SIM_PARAM_LIST,    /* sim_strings, split at commas that are outside brackets and quotes */
    SIM_PARAM_NUMBERS, /* sim_number_list */
    SIM_PARAM_WINDOW,  /* sim_window *, spelt out or from a file */
    SIM_PARAM_RECORD,  /* const sim_record *: the first in a file */
    SIM_PARAM_TABLE,   /* not a parameter, but a table of them within this one */
} sim_param_type;

/* What giving a parameter does to a generator, whose input otherwise only supplies windows. */
typedef enum {
    SIM_LEAVES_INPUT,
    SIM_READS_INPUT, /* the input's rows are read, as a filter's are */
    SIM_NAMES_INPUT, /* they are read too, from the file that is the parameter's value */
} sim_input_role;

/* A table ends with {0}. */
typedef struct sim_param sim_param;
struct sim_param {
    const char *name;
    const char *value; /* what the help calls its value; NULL for a flag */
    const char *help;
    char letter;

    sim_param_type type;
    size_t offset;
    const sim_param *table;

    const char *preset; /* the default, spelt as a user would */
    double absent;      /* the number or choice if there is no value and no default */
    sim_range range;    /* of a number, or of each in a list */
    /* Models' names, as "one|two", which may be cut to three letters or more, as in R. Any other
     * choice lists its words in `value`. Case never matters. */
    const char *models;

    bool operand;         /* it may be given in order without its name, and it is required, */
    bool optional;        /* unless this is set or it has a default, */
    const char *unless;   /* or one of these parameters, as "a,b", stands in for it */
    const char *excludes; /* parameters that cannot go with it */
    bool repeats;         /* a list that gets an item each time; as an operand, all that are left */

    sim_input_role input;
    size_t channel;     /* a flag that is set by naming a file for this by-product of the model */
    const char *format; /* of that file if its name gives none, or NULL for JSON */
    bool interactive;   /* it needs a sim_dialogue */
    bool incidental;    /* it does not change the values, so the history omits it */
    bool shell_only;    /* a C caller cannot set it; nor can a table's row, but for the seed */
    unsigned group;     /* of a common parameter: the tools that omit this group lack it */

    /* If not NULL, runs before any value is worked out, and may call sim_call_imply. */
    bool (*imply)(sim_call *call, const char *text, sim_error *err);
};

/* clang-format off */
#define SIM_TYPE_OF(member)                   \
    _Generic((member),                        \
        bool: SIM_PARAM_FLAG,                 \
        double: SIM_PARAM_NUMBER,             \
        int: SIM_PARAM_CHOICE,                \
        unsigned: SIM_PARAM_CHOICE,           \
        const char *: SIM_PARAM_TEXT,         \
        sim_field_text: SIM_PARAM_FIELD,      \
        sim_strings: SIM_PARAM_LIST,          \
        sim_number_list: SIM_PARAM_NUMBERS,   \
        sim_window *: SIM_PARAM_WINDOW,       \
        const sim_record *: SIM_PARAM_RECORD)
/* clang-format on */

/* For a row: its value goes in this member of the struct. */
#define SIM_AT(owner, member) \
    .type = SIM_TYPE_OF(((owner *)NULL)->member), .offset = offsetof(owner, member)
/* For a row: another table of the same struct comes here. */
#define SIM_INCLUDE(other) .type = SIM_PARAM_TABLE, .table = (other)
/* For a row: the table of a member, which is a struct, comes here. */
#define SIM_NEST(owner, member, other) SIM_INCLUDE(other), .offset = offsetof(owner, member)

/* For a default that an engine needs too, and so has as a macro. */
#define SIM_SPELL(macro) SIM_QUOTE(macro)
#define SIM_QUOTE(text) #text

static inline bool sim_param_is_required(const sim_param *param)
{
    return param->operand && !param->optional && !param->preset && !param->repeats;
}

/* A choice's words, as "one|two|three". */
static inline const char *sim_param_choices(const sim_param *param)
{
    return param->models ? param->models : param->value;
}

/* The type as users see it: "number", "field" and so on. */
const char *sim_param_type_name(const sim_param *param);

typedef struct {
    double least, most;
    bool whole;
    const char *words;
} sim_limits;

sim_limits sim_range_limits(sim_range range);

#endif
