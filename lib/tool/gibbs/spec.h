/* Gibbs models as text: a formula such as strauss(beta=2,gamma=0.2,r=0.7)*geyer(...), or JSON. */
#ifndef SIM_TOOL_GIBBS_SPEC_H
#define SIM_TOOL_GIBBS_SPEC_H

#include "io/json/scanner.h"
#include "process/gibbs/interaction/interaction.h"

enum { SIM_MAX_TERMS = 64 };

/* It lives in an arena. A formula gives only the terms; the rest is NULL or as options would be. */
typedef struct {
    sim_term *terms; /* defined */
    size_t term_count;
    const char *types, *trend; /* lists, with commas */
    double trendmax;
    const char **definitions; /* NAME=VALUE */
    size_t definition_count;
    const char *window; /* for sim_read_window */
} sim_gibbs_spec;

/* The text is a formula, a JSON object, or @ and the path of a file that holds either. */
bool sim_read_gibbs(const char *text, sim_gibbs_spec *spec, sim_arena *arena, sim_error *err);

void sim_put_gibbs_formula(sim_buffer *out, const sim_term *terms, size_t count);
/* The members cif and par. */
void sim_put_gibbs_json(sim_buffer *out, const sim_term *terms, size_t count);

/* For the two readers. Reads a number, or a list or a matrix in brackets, and passes it. */
bool sim_read_gibbs_numbers(const char **text, sim_numbers *numbers, sim_arena *arena,
                            sim_error *err);
/* Adds a term, with no parameters yet. */
sim_term *sim_gibbs_spec_add(sim_gibbs_spec *spec, const char *name, size_t size, sim_error *err);
bool sim_read_gibbs_json(sim_json object, sim_gibbs_spec *spec, sim_arena *arena, sim_error *err);

#endif
