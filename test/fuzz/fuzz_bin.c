/* Binary blocks. The first byte picks a sound header, so that the effort goes into what follows. */
#include "fuzz/fuzz.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    static const char *const heads[] = {
        "\"points\",\"columns\":[\"x\",\"y\",\"m\"]",
        "\"segments\",\"columns\":[\"x0\",\"y0\",\"x1\",\"y1\"]",
        "\"image\",\"xrange\":[0,1],\"yrange\":[0,1],\"dim\":[2,2]",
        "\"tessellation\",\"columns\":[\"geometry\"]",
    };
    if (size == 0)
        return 0;
    sim_buffer input = {0};
    sim_buffer_printf(&input, "{\"pointsim\":1,\"type\":%s,\"data\":\"bin\"}\n",
                      heads[*data % SIM_COUNT(heads)]);
    sim_buffer_add(&input, (const char *)data + 1, size - 1);
    fuzz_records((const uint8_t *)input.bytes, input.size, sim_next_json);
    sim_buffer_free(&input);
    return 0;
}
