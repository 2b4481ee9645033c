/* What the tools for independent points share. */
#ifndef SIM_CLI_INDEPENDENT_H
#define SIM_CLI_INDEPENDENT_H

#include "cli/cli.h"

/* The targets of their options. A tool's table names those that it has. */
typedef struct {
    cli_field count;     /* without one the process is Poisson */
    cli_field intensity; /* or density */
    sim_strings limits;  /* on that */
    sim_strings types, ptypes;
    double giveup;
    bool like;
    const char *column; /* the column of types that --like reads */
} cli_independent_settings;

extern cli_independent_settings cli_independent;

extern const cli_option cli_giveup_option[], cli_type_options[], cli_place_options[];

bool cli_independent_configure(cli_session *session, sim_error *err);

/* The `build` of a tool with one type, and of one with several. */
sim_model *cli_independent_model(cli_job *job, sim_error *err);
sim_model *cli_multitype_model(cli_job *job, sim_error *err);

#endif
