/* A tool's input: its records, each with the window that applies, and with only the points that are
 * in it. They come from a file or from memory, and are cut into patterns if the call has `by`. */
#ifndef SIM_TOOL_INPUT_H
#define SIM_TOOL_INPUT_H

#include "tool/call.h"
#include "tool/keyed_windows.h"

/* Whole records that wait their turn. */
typedef struct {
    sim_records waiting;
    size_t served;
} sim_record_queue;

/* It starts as {0}. */
typedef struct {
    sim_call *call; /* borrowed */
    const char *name;
    sim_reader reader;
    bool reading;      /* if not, there is one record, which is only a window */
    bool optional;     /* an idle or empty input means one record that is only a window */
    bool windows_only; /* as for a generator */

    /* How each record gets its window, if not by having one. */
    const char *rule;          /* "bbox" or "hull", to enclose its points; or NULL */
    const sim_record *given;   /* from `window`, or NULL; with `by`, the first in its file */
    sim_keyed_windows windows; /* with `by`, if `window` names a file */

    sim_record_queue held;   /* the records, if they are not being read from a file */
    sim_record_queue groups; /* the patterns of the table that `by` last cut up */
    uint64_t last_sim;       /* of those */
    uint64_t table_sim;      /* that table's own number */
    bool renumbering;        /* some table has held several, so its own number will not do */

    size_t records, dropped;
    sim_record_type dropped_type;
    bool saw_empty_window;
} sim_input;

/* Opens the input that a finished call asks for. It must be closed even if this fails. */
bool sim_input_open(sim_input *input, sim_call *call, sim_error *err);
/* The same, but with copies of some records in place of standard input. There may be none. */
bool sim_input_of_records(sim_input *input, sim_call *call, const sim_record *const *records,
                          size_t count, sim_error *err);
/* Opens a second file of records, with the same rules and windows as the main input. */
bool sim_input_beside(sim_input *input, const sim_input *main, const char *path, sim_error *err);
void sim_input_close(sim_input *input);

/* Replaces the record with the next. There is always a first. */
bool sim_input_next(sim_input *input, sim_record *record, bool *found, sim_error *err);

/* Whether that record has rows to come, beyond those in record->rows. */
static inline bool sim_input_has_rows(const sim_input *input)
{
    return sim_reader_has_rows(&input->reader);
}

/* Appends them to a block until it has `limit`, or there are no more. */
bool sim_input_rows(sim_input *input, const sim_record *record, sim_block *block, size_t limit,
                    sim_error *err);

static inline bool sim_input_load(sim_input *input, sim_record *record, sim_error *err)
{
    return sim_input_rows(input, record, &record->rows, SIZE_MAX, err);
}

/* Gives another window to a record whose rows are all read, and screens them against it. */
bool sim_input_set_window(sim_input *input, sim_record *record, sim_window *window, sim_error *err);

/* The number that the record last read has in its file, where `by` may have given it another. */
static inline uint64_t sim_input_own_number(const sim_input *input, const sim_record *record)
{
    return input->call->common.by.size > 0 ? input->table_sim : record->sim;
}

/* Whether it is known that no record follows. */
static inline bool sim_input_over(const sim_input *input)
{
    return !input->reading;
}

/* Appends all the records that are left, whole. */
bool sim_input_all(sim_input *input, sim_records *records, sim_error *err);

/* Gives a record with no window the one that a rule such as bbox makes from its rows. */
bool sim_enclose_points(sim_record *record, const char *rule, sim_error *err);

/* Fails, and says how to give the input a window. */
bool sim_input_lacks_window(const sim_input *input, sim_error *err);

#endif
