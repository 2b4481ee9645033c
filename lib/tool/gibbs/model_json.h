/* A Gibbs model's file: {"cif": "strauss", "par": {"beta": 2, ...}, ...}. In a hybrid, cif and par
 * are arrays. pointsim-gibbs(7) lists the other members. */
#ifndef SIM_TOOL_GIBBS_MODEL_JSON_H
#define SIM_TOOL_GIBBS_MODEL_JSON_H

#include "io/json/document.h"
#include "tool/call.h"
#include "tool/gibbs/spec.h"

/* Reads the terms, which still have to be defined. The members types, trend, trendmax and define
 * become implied arguments of the call. Sets `window` to the model's, as a spec, or to NULL. */
bool sim_read_gibbs_json(const cJSON *object, sim_call *call, sim_gibbs_spec *spec,
                         const char **window, sim_error *err);

/* Adds the members cif and par. */
void sim_add_gibbs_json(sim_document *document, cJSON *object, const sim_term *terms, size_t count);

#endif
