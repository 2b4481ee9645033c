/* Bulk uniforms, compiled for AVX2. */
#include "random/lanes.h"

#ifdef SIM_AVX2
#define SIM_WORDS 4
#include "random/lanes_wide.h"
#endif
