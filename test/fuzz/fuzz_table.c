/* Tables of points, segments, vertices and WKT, in any encoding. */
#include "fuzz/fuzz.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    fuzz_records(data, size, sim_next_table);
    return 0;
}
