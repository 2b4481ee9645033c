#include "cli/heap.h"

#include <malloc.h>
#include <stdbool.h>
#include <stdint.h>
#include <sys/mman.h>
#include <sys/resource.h>

#ifdef M_TRIM_THRESHOLD

enum { PAGE = 4 << 10, MOST_KEPT = 32 << 20, LEAST_MAPPED = 8 << 20 };

/* A job that stays within the first part of the heap is better off on small pages. */
enum { SMALL_PART = 512 << 10, HUGE_PART = 30 << 20 };

static bool is_limited(int resource)
{
    struct rlimit limit;
    return getrlimit(resource, &limit) != 0 || limit.rlim_cur != RLIM_INFINITY;
}

/* Grows the heap, without touching it, and asks for huge pages there. */
static void prefer_huge_pages(void)
{
    mallopt(M_MMAP_THRESHOLD, MOST_KEPT);
    char *room = malloc(SMALL_PART + HUGE_PART);
    if (room)
        madvise(room + SMALL_PART - (uintptr_t)room % PAGE, HUGE_PART, MADV_HUGEPAGE);
    free(room);
}

void cli_tune_heap(void)
{
    if (mallopt(M_TRIM_THRESHOLD, MOST_KEPT) != 1)
        return; /* another allocator has taken the C library's place */
    if (!is_limited(RLIMIT_AS) && !is_limited(RLIMIT_DATA))
        prefer_huge_pages();
    mallopt(M_MMAP_THRESHOLD, LEAST_MAPPED);
}

#else

void cli_tune_heap(void)
{
}

#endif
