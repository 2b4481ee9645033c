#include "core/memory.h"

#include <malloc.h>
#include <stdint.h>
#include <string.h>
#include <sys/mman.h>

enum { PAGE = 4 << 10, LARGE = 4 << 20 };

/* Large arrays fault in sooner on huge pages, and are quicker to jump about in. The advice covers
 * the first and last pages too, or it would split a mapping that realloc wants to move whole. */
static void *advise(void *memory, size_t size)
{
    const uintptr_t offset = (uintptr_t)memory % PAGE;
    if (memory && size >= LARGE)
        madvise((void *)((uintptr_t)memory - offset), malloc_usable_size(memory) + offset,
                MADV_HUGEPAGE);
    return memory;
}

void *sim_allocate(size_t count, size_t size, sim_error *err)
{
    void *memory = count <= PTRDIFF_MAX / size ? calloc(count ? count : 1, size) : NULL;
    if (!memory)
        sim_out_of_memory(err);
    return advise(memory, count * size);
}

void *sim_grow(void *items, size_t *capacity, size_t wanted, size_t size, sim_error *err)
{
    const size_t count = wanted > 2 * *capacity + 8 ? wanted : 2 * *capacity + 8;
    void *grown = count <= PTRDIFF_MAX / size ? realloc(items, count * size) : NULL;
    if (!grown) {
        sim_out_of_memory(err);
        return items;
    }
    *capacity = count;
    return advise(grown, count * size);
}

struct sim_arena_page {
    struct sim_arena_page *older;
    size_t size;
    char bytes[];
};

enum { FIRST_PAGE = 1 << 10, LARGEST_PAGE = 1 << 22 };

void *sim_arena_take(sim_arena *arena, size_t size, sim_error *err)
{
    size = (size + 7) & ~(size_t)7;
    if (!arena->page || size > arena->page->size - arena->used) {
        size_t room = arena->page ? 2 * arena->page->size : FIRST_PAGE;
        room = room > LARGEST_PAGE ? LARGEST_PAGE : room;
        room = room < size ? size : room;
        struct sim_arena_page *page = malloc(sizeof *page + room);
        if (!page) {
            sim_out_of_memory(err);
            return NULL;
        }
        page->older = arena->page;
        page->size = room;
        *arena = (sim_arena){.page = page};
    }
    arena->used += size;
    return arena->page->bytes + arena->used - size;
}

char *sim_arena_string(sim_arena *arena, const char *text, size_t size, sim_error *err)
{
    char *copy = sim_arena_take(arena, size + 1, err);
    if (copy) {
        memcpy(copy, text, size);
        copy[size] = '\0';
    }
    return copy;
}

void sim_arena_clear(sim_arena *arena)
{
    while (arena->page && arena->page->older) {
        struct sim_arena_page *older = arena->page->older;
        arena->page->older = older->older;
        free(older);
    }
    arena->used = 0;
}

void sim_arena_free(sim_arena *arena)
{
    sim_arena_clear(arena);
    free(arena->page);
    arena->page = NULL;
}

bool sim_has_room(size_t bytes, sim_error *err)
{
#ifdef __SANITIZE_ADDRESS__
    bytes = 1; /* its allocator never fails, and is slow with large blocks */
#endif
    char *volatile room = malloc(bytes); /* not to be optimised away */
    const bool ok = room;
    free(room);
    return ok || sim_out_of_memory(err);
}
