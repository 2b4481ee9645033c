/* The names of a record's keys in a flat format, where they stand beside its columns. */
#include "io/writer.h"

#define PREFIX "key_"

static bool is_column(const sim_record *view, const char *name)
{
    return strcmp(name, "sim") == 0 || sim_record_column(view, name) != SIZE_MAX;
}

/* Prefixes the name until it is neither a column's, nor a key's, nor one that has been `given`. */
static const char *free_name(const sim_record *view, const char *name, const sim_strings *given,
                             sim_arena *arena, sim_error *err)
{
    do {
        char *longer = sim_arena_take(arena, sizeof PREFIX + strlen(name), err);
        if (!longer)
            return NULL;
        memcpy(mempcpy(longer, PREFIX, strlen(PREFIX)), name, strlen(name) + 1);
        name = longer;
    } while (is_column(view, name) || sim_record_find_key(view, name) ||
             sim_strings_find(given, name) != SIZE_MAX);
    return name;
}

const char *sim_key_heading(const sim_record *view, size_t key, sim_arena *arena, sim_error *err)
{
    const char *heading = view->keys.at[key].name;
    if (!is_column(view, heading))
        return heading;
    sim_strings given = {0}; /* the keys before this one choose first */
    for (size_t k = 0; heading && k <= key; k++)
        if (is_column(view, view->keys.at[k].name)) {
            heading = free_name(view, view->keys.at[k].name, &given, arena, err);
            heading = heading && SIM_PUSH(given, heading, err) ? heading : NULL;
        }
    free(given.at);
    return heading;
}
