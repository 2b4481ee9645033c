/* A tool's input: its records, each with the window that applies, and with only the points in it.
 */
#ifndef SIM_CLI_INPUT_H
#define SIM_CLI_INPUT_H

#include "io/reader.h"

/* It starts as {0}. */
typedef struct {
    sim_reader reader;
    bool reading;           /* if not, there is one record, which is only a window */
    bool optional;          /* an idle or empty input means one record that is only a window */
    bool unscreened;        /* points may lie outside the window, as given parents do */
    bool windows_only;      /* as for a generator */
    bool bbox;              /* each record's window is that of its points */
    bool keeps_windows;     /* -w serves only the records that have none */
    sim_window *usual;      /* the default window, which the input releases; or NULL */
    sim_record given;       /* the window of -w */
    const sim_image *image; /* whose domain is the default window otherwise, or NULL */
    size_t records, dropped;
    sim_record_type dropped_type;
} cli_input;

/* What the common options say about reading. */
sim_read_options cli_read_options(void);

/* `path` may be NULL, and `window` is the text of -w or NULL. */
bool cli_input_open(cli_input *input, const char *path, const char *window, bool windows_only,
                    sim_error *err);
void cli_input_close(cli_input *input);

/* Replaces the record with the next. There is always a first. */
bool cli_input_next(cli_input *input, sim_record *record, bool *found, sim_error *err);

/* Whether that record has rows to come, beyond those in record->rows. */
static inline bool cli_input_has_rows(const cli_input *input)
{
    return sim_reader_has_rows(&input->reader);
}

/* Appends them to a block until it has `limit`, or there are no more. */
bool cli_input_rows(cli_input *input, const sim_record *record, sim_block *block, size_t limit,
                    sim_error *err);

static inline bool cli_input_load(cli_input *input, sim_record *record, sim_error *err)
{
    return cli_input_rows(input, record, &record->rows, SIZE_MAX, err);
}

/* Whether it is known that no record follows. */
static inline bool cli_input_over(const cli_input *input)
{
    return !input->reading;
}

#endif
