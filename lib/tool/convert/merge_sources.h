/* The files of ppmerge, read in step, so that each gives its part of one replicate at a time. */
#ifndef SIM_TOOL_CONVERT_MERGE_SOURCES_H
#define SIM_TOOL_CONVERT_MERGE_SOURCES_H

#include "tool/context.h"

typedef struct {
    sim_input own, *input; /* the last file's input is the tool's */
    sim_record current, next;
    bool has_current, has_next;
    bool lone;        /* it holds one pattern, which joins every replicate */
    bool takes_part;  /* in the replicate under way. If not, `current` shows only its columns */
    sim_records held; /* with `by`: all its patterns, by their number among everyone's keys */
} sim_merge_source;

/* It starts as {0}. */
typedef struct {
    sim_merge_source *at;
    size_t size;
    uint64_t sim; /* of the replicate under way, or 0 */
    size_t served;
    sim_tuples groups; /* with `by` */
} sim_merge_sources;

/* `paths` are the files before the tool's own input. They must be closed even if this fails. */
bool sim_merge_sources_open(sim_merge_sources *self, sim_input *last, const sim_strings *paths,
                            sim_error *err);
/* Moves on to the next replicate. */
bool sim_merge_sources_next(sim_merge_sources *self, bool *found, sim_error *err);
void sim_merge_sources_close(sim_merge_sources *self);

#endif
