/* Strips of numbers, compiled for AVX-512. */
#include "io/number/number.h"

#ifdef SIM_AVX2
#define SIM_WORDS 8
#include "io/number/print_wide.h"
#endif
