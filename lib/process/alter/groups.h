/* The rows of a pattern, sorted into numbered groups. */
#ifndef SIM_PROCESS_ALTER_GROUPS_H
#define SIM_PROCESS_ALTER_GROUPS_H

#include "core/memory.h"

/* Group g is rows[start[g]] up to rows[start[g + 1]], in their own order. It starts as {0}. */
typedef struct {
    size_t count;
    size_t *start, *rows;
} sim_groups;

/* Groups the rows by a counting sort. Row i is in group_of[i], which is below `count`. The groups
 * must be freed even if this fails. */
bool sim_groups_init(sim_groups *groups, const size_t *group_of, size_t rows, size_t count,
                     sim_error *err);
void sim_groups_free(sim_groups *groups);

static inline size_t sim_group_size(const sim_groups *groups, size_t group)
{
    return groups->start[group + 1] - groups->start[group];
}

#endif
