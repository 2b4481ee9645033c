/* Output files. A regular file is written with no name, or failing that under another, and takes
 * its own when it is whole. */
#ifndef SIM_CLI_OUTPUT_FILE_H
#define SIM_CLI_OUTPUT_FILE_H

#include "io/writer.h"

/* It starts as {0}, which is not open. */
typedef struct {
    sim_writer writer;
    sim_style style; /* its format is NULL until one is chosen */
    bool open;
    char *target;    /* NULL if it is written in place */
    char *temporary; /* the name that it has meanwhile, or NULL */
    char link[32];   /* a path to the file while it has no name, or empty */
    int keeper;      /* the descriptor behind that */
} cli_output;

/* A path of NULL or "-" is standard output. */
bool cli_output_open(cli_output *output, const char *path, sim_error *err);
/* Whether two open outputs lead to one file, by whatever names. /dev/null may be shared. */
bool cli_outputs_collide(const cli_output *a, const cli_output *b);
/* Ends the text and closes the descriptor, which is when some write errors show. */
bool cli_output_finish(cli_output *output, sim_error *err);
bool cli_output_publish(cli_output *output, sim_error *err);
/* Removes what was not published. */
void cli_output_free(cli_output *output);

#endif
