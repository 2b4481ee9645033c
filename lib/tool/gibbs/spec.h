/* Gibbs models as text: a formula such as strauss(beta=2,gamma=0.2,r=0.7)*geyer(...), or JSON. */
#ifndef SIM_TOOL_GIBBS_SPEC_H
#define SIM_TOOL_GIBBS_SPEC_H

#include "core/buffer.h"
#include "field/field.h"
#include "process/gibbs/interaction/interaction.h"

enum { SIM_MAX_TERMS = 64 };

/* The factors of a model, which live in an arena. It starts as {0}. */
typedef struct {
    sim_term *terms;
    size_t term_count;
} sim_gibbs_spec;

/* Reads the terms of a formula, whose numbers may be arithmetic in the scope's names. They still
 * have to be defined. */
bool sim_read_gibbs_formula(const char *text, const sim_scope *scope, sim_gibbs_spec *spec,
                            sim_arena *arena, sim_error *err);
void sim_put_gibbs_formula(sim_buffer *out, const sim_term *terms, size_t count);

/* Checks each term's parameters, and works out the rest. See sim_term_define. */
bool sim_gibbs_spec_define(sim_gibbs_spec *spec, sim_arena *arena, sim_error *err);

/* For both forms. The first adds a term, with no parameters yet. The second reads a number, or a
 * list or a matrix in brackets, and advances past it. */
sim_term *sim_gibbs_spec_add(sim_gibbs_spec *spec, const char *name, size_t size, sim_arena *arena,
                             sim_error *err);
bool sim_read_gibbs_numbers(const char **text, const sim_scope *scope, sim_numbers *numbers,
                            sim_arena *arena, sim_error *err);
void sim_put_gibbs_numbers(sim_buffer *out, sim_numbers numbers);

#endif
