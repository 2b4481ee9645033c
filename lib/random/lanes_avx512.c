/* Bulk uniforms, compiled for AVX-512. */
#include "random/lanes.h"

#ifdef SIM_AVX2
#define SIM_WORDS 8
#include "random/lanes_wide.h"
#endif
