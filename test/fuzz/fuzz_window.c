/* ESRI grids, WKT, window specifications, and the telling apart of formats. */
#include "fuzz/fuzz.h"
#include "io/spec.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    char *text = fuzz_string(data, size);
    if (sim_spec_is_literal(text)) { /* anything else would be opened as a file */
        sim_error err = {0};
        sim_record record = {0};
        fuzz_explained(sim_read_window(text, (sim_read_options){0}, &record, &err), &err);
        sim_record_free(&record);
    }
    fuzz_records(data, size, NULL);
    free(text);
    return 0;
}
