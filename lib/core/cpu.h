/* The number of processors, and their vector instructions. */
#ifndef SIM_CORE_CPU_H
#define SIM_CORE_CPU_H

#include <stdbool.h>
#include <stddef.h>

/* The number of CPUs that this process may run on. */
size_t sim_cpu_count(void);

#ifdef __x86_64__
#define SIM_AVX512 __attribute__((target("avx512f,avx512cd,avx512dq,avx512bw,avx512vl")))
#endif

/* Whether to call SIM_AVX512 functions, each of which has a plain twin with the same results.
 * POINTSIM_SIMD=off in the environment says no. Ask once a block, not once a row. */
bool sim_cpu_has_avx512(void);

#endif
