#include "core/cpu.h"

#include <sched.h>
#include <stdlib.h>
#include <strings.h>
#include <unistd.h>

size_t sim_cpu_count(void)
{
    cpu_set_t allowed;
    const long count = sched_getaffinity(0, sizeof allowed, &allowed) == 0
                           ? CPU_COUNT(&allowed)
                           : sysconf(_SC_NPROCESSORS_ONLN);
    return count > 1 ? (size_t)count : 1;
}

static sim_path widest_path(void)
{
#ifdef SIM_AVX2
    if (__builtin_cpu_supports("avx512dq") && __builtin_cpu_supports("avx512bw") &&
        __builtin_cpu_supports("avx512vl") && __builtin_cpu_supports("avx512cd"))
        return SIM_AVX512_PATH;
    if (__builtin_cpu_supports("avx2"))
        return SIM_AVX2_PATH;
#endif
    return SIM_PLAIN_PATH;
}

const char *sim_path_name(sim_path path)
{
    return path == SIM_AVX512_PATH ? "avx512" : path == SIM_AVX2_PATH ? "avx2" : "off";
}

sim_path sim_cpu_path(void)
{
    const char *choice = getenv("POINTSIM_SIMD");
    const sim_path widest = widest_path();
    for (sim_path path = SIM_PLAIN_PATH; choice && path < widest; path++)
        if (strcasecmp(choice, sim_path_name(path)) == 0)
            return path;
    return widest;
}
