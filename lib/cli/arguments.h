/* A command line, matched against a tool's tables and the common one. */
#ifndef SIM_CLI_ARGUMENTS_H
#define SIM_CLI_ARGUMENTS_H

#include "cli/cli.h"
#include "core/buffer.h"

typedef enum { CLI_OUTSIDE_ERROR, CLI_OUTSIDE_DROP } cli_outside;

/* The targets of the common options. */
typedef struct {
    const char *window, *seed, *format, *output, *x_column, *y_column;
    double nsim, first, threads, digits, max_points;
    int outside;
    sim_strings definitions;
    bool repair, no_guard, progress, quiet, help, version;
} cli_settings;

extern cli_settings cli_common;
extern const cli_option cli_common_options[];

typedef struct {
    const cli_option *option;
    const char *text; /* "" for a flag */
} cli_argument;

typedef struct {
    SIM_VECTOR(const cli_option *) options; /* the tool's, then the common ones that it has */
    size_t own;                             /* how many are the tool's */
    SIM_VECTOR(cli_argument) given;
    const char *file; /* the last operand, or NULL */
    sim_arena text;
} cli_arguments;

/* Sets every target, but for windows and channels. Stops early for --help and --version. */
bool cli_parse(cli_arguments *arguments, const cli_tool *tool, int argc, char **argv,
               sim_error *err);
void cli_arguments_free(cli_arguments *arguments);

/* What was given for the first of the options "a,b" that was, or NULL. */
const cli_argument *cli_find(const cli_arguments *arguments, const char *names);

/* Checks the text and stores it in the option's target. */
bool cli_set(const cli_option *option, const char *text, sim_arena *arena, sim_error *err);
/* Splits at commas that are outside brackets and quotes. */
bool cli_split(const char *text, sim_strings *list, sim_arena *arena, sim_error *err);

void cli_help(const cli_arguments *arguments, const cli_tool *tool, sim_buffer *out);

/* The command for the history, quoted for the shell. */
void cli_command(const cli_arguments *arguments, const cli_tool *tool, sim_buffer *out);
void cli_quote(sim_buffer *out, const char *word);

#endif
