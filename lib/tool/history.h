/* A call as a shell command, which is how a record's history holds it. */
#ifndef SIM_TOOL_HISTORY_H
#define SIM_TOOL_HISTORY_H

#include "core/buffer.h"
#include "tool/call.h"

/* Appends the command that would make the same values. Every argument is named, and in the order
 * of the tables, so that one call has one spelling. The seed comes last, unless it is NULL. */
void sim_put_command(sim_buffer *out, const sim_call *call, const uint64_t *seed);

/* Appends a space and an option, with its value unless that is NULL. */
void sim_put_option(sim_buffer *out, const char *name, const char *value);
/* Appends a word, in quotes if the shell would otherwise change it. */
void sim_put_shell_word(sim_buffer *out, const char *word);

#endif
