/* Our JSON records, other programs' JSON, and GeoJSON. */
#include "fuzz/fuzz.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    fuzz_records(data, size, sim_next_json);
    return 0;
}
