/* Errors, notes and progress, for a library that never prints. A function that can fail takes a
 * sim_error last, and returns false or NULL once it has filled it in. Notes and progress go to the
 * error's listener.
 *
 * A message names a tool's parameter in back quotes, as in "raise `giveup`". A C caller sees just
 * that, and the command line shows it as an option. */
#ifndef SIM_CORE_ERROR_H
#define SIM_CORE_ERROR_H

#include <stdbool.h>

#define SIM_PRINTF(text, first) __attribute__((format(printf, text, first)))

/* The values are the tools' exit statuses. */
typedef enum { SIM_OK, SIM_FAILED, SIM_MISUSED } sim_status;

/* Receives notes and reports of progress. Either function may be called from any thread. */
typedef struct sim_listener sim_listener;
struct sim_listener {
    void (*note)(sim_listener *self, const char *text);
    void (*progress)(sim_listener *self, const char *text);
};

enum { SIM_MESSAGE_SIZE = 768 };

typedef struct {
    sim_status status;
    sim_listener *listener; /* may be NULL */
    char message[SIM_MESSAGE_SIZE];
} sim_error;

void sim_error_set(sim_error *err, sim_status status, const char *format, ...) SIM_PRINTF(3, 4);
void sim_error_prefix(sim_error *err, const char *format, ...) SIM_PRINTF(2, 3);

/* Messages quote users' text, whose control characters could break the line or command the
 * terminal. This turns them, C1 controls too, into spaces and question marks. So it does with bytes
 * that are not UTF-8, which are left where a quotation is cut short inside a letter. */
void sim_replace_controls(char *text);

static inline bool sim_false(void)
{
    return false;
}

/* These macros fill in the error and are false, so that a function can return one. */
#define sim_fail(err, ...) (sim_error_set(err, SIM_FAILED, __VA_ARGS__), sim_false())
#define sim_misuse(err, ...) (sim_error_set(err, SIM_MISUSED, __VA_ARGS__), sim_false())
#define sim_out_of_memory(err) sim_fail(err, "out of memory")
/* Puts "PLACE: " before the message of a failure that is being passed up. */
#define sim_fail_within(err, ...) (sim_error_prefix(err, __VA_ARGS__), sim_false())

/* Sends the listener a remark that does not stop the run. */
void sim_note(const sim_error *err, const char *format, ...) SIM_PRINTF(2, 3);
#define sim_warn(err, ...) sim_note(err, "warning: " __VA_ARGS__)

/* Says how far a long job has come. A few calls a second are enough. */
void sim_progress(const sim_error *err, const char *format, ...) SIM_PRINTF(2, 3);

#endif
