/* The number of processors, and their vector instructions. */
#ifndef SIM_CORE_CPU_H
#define SIM_CORE_CPU_H

#include <stdbool.h>
#include <stddef.h>

/* The number of CPUs that this process may run on. */
size_t sim_cpu_count(void);

/* The sets of vector instructions that code is compiled for. All give the same results. */
typedef enum { SIM_PLAIN_PATH, SIM_AVX2_PATH, SIM_AVX512_PATH } sim_path;

/* The widest that the processor has, and that POINTSIM_SIMD in the environment allows. Ask once a
 * block, not once a row. */
sim_path sim_cpu_path(void);
/* Its name, as POINTSIM_SIMD spells it. */
const char *sim_path_name(sim_path path);

/* SIM_AVX2 and SIM_AVX512 mark the functions that are compiled for a path. SIM_ON_PATH calls one of
 * `function`, `function`_avx2 and `function`_avx512. For plain loops that the compiler can
 * vectorise, SIM_FOR_EVERY_PATH makes the last two from the first, which is marked SIM_PORTABLE. */
#define SIM_PORTABLE __attribute__((always_inline)) static inline
#ifdef __x86_64__
#define SIM_AVX2 __attribute__((target("avx2")))
#define SIM_AVX512 __attribute__((target("avx512f,avx512cd,avx512dq,avx512bw,avx512vl")))
#define SIM_ON_PATH(path, function, ...)                        \
    ((path) == SIM_AVX512_PATH ? function##_avx512(__VA_ARGS__) \
     : (path) == SIM_AVX2_PATH ? function##_avx2(__VA_ARGS__)   \
                               : function(__VA_ARGS__))
#define SIM_FOR_EVERY_PATH(function, parameters, ...)   \
    SIM_AVX2 static void function##_avx2 parameters     \
    {                                                   \
        function(__VA_ARGS__);                          \
    }                                                   \
    SIM_AVX512 static void function##_avx512 parameters \
    {                                                   \
        function(__VA_ARGS__);                          \
    }
#else
#define SIM_FOR_EVERY_PATH(function, parameters, ...)
#define SIM_ON_PATH(path, function, ...) ((void)(path), function(__VA_ARGS__))
#endif

#endif
