/* Allocation that reports failure: zeroed arrays, growable vectors and arenas. */
#ifndef SIM_CORE_MEMORY_H
#define SIM_CORE_MEMORY_H

#include "core/error.h"

#include <stddef.h>
#include <stdlib.h>

#define SIM_COUNT(array) (sizeof(array) / sizeof(__typeof__(*(array))))

/* A zeroed array, which may be empty, or NULL if there is no memory. free() ends it. */
void *sim_allocate(size_t count, size_t size, sim_error *err);
/* Fails unless this much can be allocated. It guards libraries that abort when they run out. */
bool sim_has_room(size_t bytes, sim_error *err);
#define SIM_NEW(type, count, err) ((type *)sim_allocate(count, sizeof(type), err))

/* A growable array. It starts as {0}, and free(vector.at) ends it. */
#define SIM_VECTOR(type)       \
    struct {                   \
        type *at;              \
        size_t size, capacity; \
    }

/* Reallocates a vector's items to hold at least `wanted`. If it fails, it leaves the items and the
 * capacity as they were. */
void *sim_grow(void *items, size_t *capacity, size_t wanted, size_t size, sim_error *err);

/* Makes a vector's capacity at least `wanted`. False if there is no memory. */
#define SIM_RESERVE(vector, wanted, err)                              \
    (((vector).at && (wanted) <= (vector).capacity) ||                \
     ((vector).at = sim_grow((vector).at, &(vector).capacity, wanted, \
                             sizeof(__typeof__(*(vector).at)), err),  \
      (vector).at && (wanted) <= (vector).capacity))

/* Appends an item to a vector. False if there is no memory. */
#define SIM_PUSH(vector, item, err) \
    (SIM_RESERVE(vector, (vector).size + 1, err) && ((vector).at[(vector).size++] = (item), true))

/* Small objects that never move, and die together. It starts as {0}. */
typedef struct {
    struct sim_arena_page *page;
    size_t used;
} sim_arena;

/* Allocates in an arena. The memory is aligned for a double or a pointer, and is not zeroed. */
void *sim_arena_take(sim_arena *arena, size_t size, sim_error *err);
/* A copy of `size` bytes of text, with a NUL after them. */
char *sim_arena_string(sim_arena *arena, const char *text, size_t size, sim_error *err);
/* Forgets the objects, and keeps some room for the next ones. */
void sim_arena_clear(sim_arena *arena);
void sim_arena_free(sim_arena *arena);

#endif
