/* Models are named as in R: in any case, and by their first three letters or more. */
#ifndef SIM_CLI_NAMES_H
#define SIM_CLI_NAMES_H

#include "core/error.h"

/* The text's place in "one|two|three", or -1. */
int cli_name_index(const char *text, const char *names);
/* The same, but failing as an option's choice does. */
bool cli_name(const char *what, const char *text, const char *names, int *index, sim_error *err);

#endif
