/* One run of a tool. */
#ifndef SIM_CLI_SESSION_H
#define SIM_CLI_SESSION_H

#include "cli/arguments.h"
#include "cli/input.h"
#include "cli/output.h"

struct cli_session {
    const cli_tool *tool;
    cli_arguments arguments;
    sim_buffer command; /* for the history */
    uint64_t seed;
    size_t threads;
    SIM_VECTOR(sim_binding) bindings; /* the -D names, and the images that fields name */
    SIM_VECTOR(sim_image *) images;
    cli_input input;
    cli_output outputs[SIM_CHANNELS];
};

/* The image in a file, read once and bound to the name "@path". */
const sim_image *cli_image(cli_session *session, const char *path, sim_error *err);
/* Reads the -D options, and the images of the fields. */
bool cli_define(cli_session *session, sim_error *err);

/* Settles the outputs' formats, the main one to suit records of this type. */
void cli_choose_formats(cli_session *session, sim_record_type type, sim_error *err);

/* Builds and approves the tool's model for a record. A job is shared by counting its users. */
cli_job *cli_job_new(cli_session *session, sim_record *input, sim_error *err);
bool cli_job_serves(const cli_job *job, const sim_record *input);
void cli_job_release(cli_job *job);

/* The one loop: makes the replicates of every input record, and writes them in order. */
bool cli_run(cli_session *session, sim_error *err);

#endif
