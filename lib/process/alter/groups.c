#include "process/alter/groups.h"

bool sim_groups_init(sim_groups *groups, const size_t *group_of, size_t rows, size_t count,
                     sim_error *err)
{
    *groups = (sim_groups){count, SIM_NEW(size_t, count + 1, err), SIM_NEW(size_t, rows, err)};
    if (!groups->start || !groups->rows)
        return false;
    for (size_t i = 0; i < rows; i++)
        groups->start[group_of[i]]++;
    for (size_t g = 0; g < count; g++)
        groups->start[g + 1] += groups->start[g];
    for (size_t i = rows; i-- > 0;)
        groups->rows[--groups->start[group_of[i]]] = i;
    return true;
}

void sim_groups_free(sim_groups *groups)
{
    free(groups->start);
    free(groups->rows);
    *groups = (sim_groups){0};
}
