/* JSON documents that are held whole, as cJSON trees: model files and fits.
 * Only the tools that call these need cJSON at run time. */
#ifndef SIM_IO_JSON_DOCUMENT_H
#define SIM_IO_JSON_DOCUMENT_H

#include "core/buffer.h"

#include <cjson/cJSON.h>

/* Parses one value, and nothing after it. A failure gives the name and the line. Python's Infinity
 * is accepted. cJSON_Delete ends the result. */
cJSON *sim_document_parse(const char *text, const char *name, sim_error *err);

/* A tree being built. It remembers a failed allocation, so that a writer adds freely and checks
 * once. It starts as {cJSON_CreateObject()}. */
typedef struct {
    cJSON *root;
    bool failed;
} sim_document;

/* Adds an item to an object, or if `name` is NULL, to an array. Either may be NULL from an earlier
 * failure. Returns the item. */
cJSON *sim_document_add(sim_document *document, cJSON *parent, const char *name, cJSON *item);

/* An item from JSON that has been written to a buffer, which is emptied. */
cJSON *sim_document_raw(sim_buffer *json);

/* Appends the document without white space, and frees it. Numbers go through our printer, as
 * cJSON's does not round-trip, and are null unless they are finite. */
bool sim_document_finish(sim_document *document, sim_buffer *out, sim_error *err);
/* Appends a part of a tree in the same way, and leaves the tree as it is. */
bool sim_document_put(const cJSON *item, sim_buffer *out, sim_error *err);

#endif
