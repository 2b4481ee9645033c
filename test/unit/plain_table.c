/* Prints a table of settings as it was read: a line's number, then its cells between bars, with a
 * star after any that was quoted. A failure goes to standard error. */
#include "io/table/plain.h"

#include <stdio.h>

static bool print_rows(sim_plain_table *table, sim_error *err)
{
    for (size_t c = 0; c < table->columns.size; c++)
        printf("%s%s", c ? "|" : "", table->columns.at[c]);
    for (bool found; sim_plain_table_next(table, &found, err);) {
        putchar('\n');
        if (!found)
            return true;
        printf("%zu", table->line);
        for (size_t c = 0; c < table->columns.size; c++)
            printf("|%s%s", table->cells[c].text, table->cells[c].quoted ? "*" : "");
    }
    return false;
}

int main(int argc, char **argv)
{
    sim_plain_table table;
    sim_error err = {0};
    const bool ok =
        sim_plain_table_open(&table, argc > 1 ? argv[1] : "-", &err) && print_rows(&table, &err);
    sim_plain_table_close(&table);
    if (!ok)
        fprintf(stderr, "%s\n", err.message);
    return !ok;
}
