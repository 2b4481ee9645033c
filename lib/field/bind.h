/* Partial evaluation of a field for one type, tile or line: the marks are known, and only the
 * location is left to vary. */
#ifndef SIM_FIELD_BIND_H
#define SIM_FIELD_BIND_H

#include "field/field.h"

/* A copy of the field in which each column from `dim` on is the constant row[column]. Constants are
 * folded, so that a test on text has a tight bound. The copy lives in the arena and borrows from
 * the original, which must not be random. Returns NULL on failure. */
sim_field *sim_field_bind(const sim_field *field, size_t dim, const double *row, sim_arena *arena,
                          sim_error *err);

#endif
