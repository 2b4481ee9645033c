/* What a tool is made of: tables of options, and a function that builds its model. */
#ifndef SIM_CLI_CLI_H
#define SIM_CLI_CLI_H

#include "cli/option.h"
#include "field/majorant.h"
#include "process/model.h"

typedef struct cli_session cli_session;

/* The making of one model, which then serves every input record with the same window and columns.
 */
typedef struct {
    sim_window *window; /* NULL only for a filter whose input has none */
    sim_record *input;  /* without its rows; valid only while building, but see cli_pattern */
    sim_scope scope;    /* the -D names, and the coordinates or a filter's columns */
    sim_arena arena;    /* lasts as long as the model */

    cli_session *session;
    sim_record columns;
    SIM_VECTOR(sim_field *) fields;
    sim_model *model;
    bool single_use;
    atomic_size_t users;
} cli_job;

typedef enum {
    CLI_GENERATOR,  /* its input only gives a window */
    CLI_FILTER,     /* it maps over its input's records */
    CLI_STANDALONE, /* it has no input */
} cli_kind;

/* Groups of common options. */
enum {
    CLI_WINDOWS = 1,    /* --window and the options for reading */
    CLI_RANDOM = 2,     /* --seed, --nsim, --max-points */
    CLI_REPLICATES = 4, /* --threads, --progress, --first */
    CLI_FORMATS = 8,    /* --format, --digits */
    CLI_DEFINES = 16,
    CLI_NUMBERS = 32, /* --first alone */
};

enum { CLI_TABLES = 8 };

typedef struct {
    const char *name;
    const char *summary;
    const char *example;
    cli_kind kind;
    bool optional_input; /* for a filter: as for a generator, no input means a bare window */
    unsigned omits;
    const cli_option *options[CLI_TABLES]; /* operands come in this order */
    const char *format;                    /* its default, if the usual rule does not suit */

    /* If not NULL, runs once the options are parsed, before any file is opened. */
    bool (*configure)(cli_session *session, sim_error *err);
    /* If not NULL, sees each input record before its rows stream, and may alter it or pass it over.
     */
    bool (*admit)(cli_session *session, sim_record *record, bool *wanted, sim_error *err);
    sim_model *(*build)(cli_job *job, sim_error *err);
    /* Instead of `build`, for a tool that does not map records to records. See session.h. */
    bool (*run)(cli_session *session, sim_error *err);
} cli_tool;

int cli_main(const cli_tool *tool, int argc, char **argv);

/* Whether the user gave the option. */
bool cli_given(const cli_session *session, const char *name);

/* The job owns the fields that these make. `scope` may be &job->scope, or lie within it. */
sim_field *cli_compile(cli_job *job, const cli_field *field, const sim_scope *scope,
                       sim_error *err);
sim_field *cli_constant(cli_job *job, const char *name, double value, sim_error *err);
/* Fills in intensity->field. */
bool cli_intensity(cli_job *job, const cli_field *field, sim_intensity *intensity, sim_error *err);

/* A list's items as cells, which last as long as the model. NULL means failure. */
const double *cli_cells(cli_job *job, const sim_strings *list, sim_error *err);

/* The input with all its rows, for a model that depends on them. It lasts as long as the model,
 * which then serves this record alone. */
const sim_record *cli_pattern(cli_job *job, sim_error *err);

bool cli_require_window(const cli_job *job, sim_error *err);
/* The input must be of one of the two types, which may be the same. */
bool cli_require_type(const cli_job *job, sim_record_type one, sim_record_type other,
                      sim_error *err);

#endif
