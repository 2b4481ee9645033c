/* Page faults can be a third of a job that takes some tens of milliseconds. */
#ifndef SIM_CLI_HEAP_H
#define SIM_CLI_HEAP_H

/* Has the allocator keep freed blocks for reuse, and put the start of the heap on huge pages unless
 * the address space is limited. It is for a program's start, and never for a library. */
void cli_tune_heap(void);

#endif
