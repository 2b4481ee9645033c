/* Which observed pattern, or curve, a simulation belongs to. They are matched by the keys that both
 * have. */
#ifndef SIM_TOOL_SUMMARY_MATCHING_H
#define SIM_TOOL_SUMMARY_MATCHING_H

#include "core/tuples.h"
#include "geom/record_split.h"
#include "io/layout.h"

/* It starts as {0}, and is given its first three members. */
typedef struct {
    const sim_records *observed;
    const char *observed_name, *simulated_name; /* of the files */
    bool mixed; /* the simulations' other keys only tell them apart, so they may differ */

    sim_strings names; /* of the keys in common */
    double *cells;     /* room for those */
    sim_tuples index;
    /* For each observed record, the keys and history of its first simulation, and their count. */
    sim_records firsts;
    size_t *counts;
    sim_records columns; /* for each, as keys: the first values that sim_match_columns saw */
} sim_matching;

/* The index of a simulation's observed record, or SIM_NONE. It is an error if there is none, or if
 * that has had a simulation with other keys. A column may stand for a key, as it does in CSV. */
size_t sim_match(sim_matching *self, const sim_record *simulation, sim_error *err);
/* Without `by`, a table's keys are read as marks: the columns between `sim` and the coordinates.
 * This notes those of a simulation that has been matched. If one differs from an earlier one's of
 * the same pattern, that is an error where the pattern has such a column too, and else a warning.
 */
bool sim_match_columns(sim_matching *self, size_t place, const sim_record *simulation,
                       const sim_layout *layout, sim_error *err);
/* Fails unless every observed record has had a simulation. */
bool sim_matching_complete(const sim_matching *self, sim_error *err);
void sim_matching_free(sim_matching *self);

enum { SIM_KEYS_TEXT = 200 };

/* " for plot 7, year 2020", or nothing if the record has no keys. It is written to `text`. */
const char *sim_for_keys(const sim_record *record, char text[static SIM_KEYS_TEXT]);

#endif
