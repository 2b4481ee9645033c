/* Tools that write plain numbers, one a line. */
#ifndef SIM_CLI_VALUES_H
#define SIM_CLI_VALUES_H

#include "cli/session.h"

typedef struct {
    double (*at)(double x, sim_error *err); /* NaN if it fails */
    double least, most;                     /* of x */
    const char *domain;                     /* the same in words */
    int digits;                             /* significant, or 0 for as many as it takes */
} cli_function;

/* NaN if it fails. Threads call it side by side. */
typedef double cli_variate(sim_rng *rng, sim_error *err);

bool cli_write_value(cli_session *session, double value, int digits, sim_error *err);

/* Writes the function of each word, or if there are none, of each word of standard input. A missing
 * value stays missing. */
bool cli_map_values(cli_session *session, const cli_function *function, const char *const *words,
                    size_t count, sim_error *err);

/* Writes `count` draws for each replicate. */
bool cli_draw_values(cli_session *session, cli_variate *draw, double count, int digits,
                     sim_error *err);

#endif
