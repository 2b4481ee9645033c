/* Lists on the command line, with an item for each type or for each pair of types. */
#ifndef SIM_CLI_LISTS_H
#define SIM_CLI_LISTS_H

#include "cli/cli.h"

/* Item i of a list, or its only one. */
static inline const char *cli_item(const sim_strings *list, size_t i)
{
    return list->at[list->size > 1 ? i : 0];
}

/* Splits a list of fields. A comma may be part of an image's path. */
bool cli_split_fields(const char *text, sim_strings *items, sim_arena *arena, sim_error *err);
/* The items of --types as cells, which must differ. They last as long as the model. */
const double *cli_type_names(cli_job *job, const sim_strings *names, sim_error *err);

/* Reads a number as the option of that name would. */
bool cli_item_number(const char *name, const char *text, cli_range range, double *number,
                     sim_error *err);

/* A square matrix, by rows: "[[a,b],[c,d]]", "a,b,c,d", or one number for every entry. NA may stand
 * on the diagonal. It lasts as long as the model. */
double *cli_matrix(cli_job *job, const char *name, const char *text, size_t side, sim_error *err);

#endif
