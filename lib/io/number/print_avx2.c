/* Strips of numbers, compiled for AVX2. */
#include "io/number/number.h"

#ifdef SIM_AVX2
#define SIM_WORDS 4
#include "io/number/print_wide.h"
#endif
