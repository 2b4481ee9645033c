/* The names that a call gives to expressions. */
#ifndef SIM_TOOL_DEFINE_H
#define SIM_TOOL_DEFINE_H

#include "tool/call.h"

/* Reads the images that fields name, and then works out the definitions in order. */
bool sim_call_define(sim_call *call, sim_error *err);

/* Reads an image, and binds it to its name "@path", by which a field finds it. The name is
 * borrowed. */
const sim_image *sim_call_bind_image(sim_call *call, const char *name, sim_error *err);

/* Whether an expression can be given a number or an image by this name: it must not be empty, and
 * must not hide one of the first `dim` coordinates. */
bool sim_is_definable(const char *name, size_t dim);

#endif
