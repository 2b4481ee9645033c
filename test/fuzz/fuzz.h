/* What the fuzz targets share. A target aborts if a promise of ours is broken. */
#ifndef TEST_FUZZ_FUZZ_H
#define TEST_FUZZ_FUZZ_H

#include "io/readers.h"
#include "support/check.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

/* The bytes as a string, with room after it for the number scanner. The caller frees it. */
char *fuzz_string(const uint8_t *data, size_t size);

/* A failure must come with a message. Returns `ok`. */
bool fuzz_explained(bool ok, const sim_error *err);

/* Reads all the records with one parser, under several sets of options. What is read is written as
 * JSON, and points and segments as CSV too; that must be UTF-8, and read back the same. */
void fuzz_records(const uint8_t *data, size_t size, sim_read_next *parser);

#endif
