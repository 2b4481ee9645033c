/* A command line, matched against a tool's parameters. */
#ifndef SIM_CLI_ARGUMENTS_ARGUMENTS_H
#define SIM_CLI_ARGUMENTS_ARGUMENTS_H

#include "core/buffer.h"
#include "tool/call.h"

/* Gives the call its options, and lists the other words. Stops early if cli_asks_about_tool. */
bool cli_parse_options(sim_call *call, int argc, char **argv, sim_strings *operands,
                       sim_error *err);
/* Gives it those words as its operands, and the last as its input's file. The parameters in
 * `elsewhere` get their values from a table, so they are passed over. */
bool cli_place_operands(sim_call *call, const sim_strings *operands, const sim_strings *elsewhere,
                        sim_error *err);

/* Refuses an input's file that is not there, if its name looks like a number or a window. */
bool cli_check_input_name(const sim_call *call, sim_error *err);
/* After a failure: if a file was taken for one of the operands, says that instead. */
void cli_explain_failure(const sim_call *call, const sim_strings *operands, sim_error *err);

/* Whether the command is for --help, --describe or --version. */
static inline bool cli_asks_about_tool(const sim_call *call)
{
    return sim_given(call, "help,describe,version");
}

/* Reads the value of --seed. */
bool cli_read_seed(const char *text, uint64_t *seed, sim_error *err);

/* The options are wrapped to `width` columns. With 0, each has its help on one line, for grep. */
void cli_put_help(const sim_call *call, size_t width, sim_buffer *out);
void cli_put_description(const sim_call *call, sim_buffer *out);

#endif
