/* The parameter `lambda` of ppstat and ppenvelope: an expression in a pattern's columns, @ an
 * image, or @ a file of fits. */
#ifndef SIM_TOOL_SUMMARY_LAMBDA_H
#define SIM_TOOL_SUMMARY_LAMBDA_H

#include "core/tuples.h"
#include "geom/record_split.h"
#include "stat/summary.h"
#include "tool/call.h"

/* It starts as {0}, and is given its text. */
typedef struct {
    sim_lambda_source source;
    const char *text;
    sim_scope names;
    sim_binding image;

    sim_records records; /* of the file */
    struct sim_fitted_lambda *fits;
    sim_tuples index; /* of several fits, by their keys and, if `numbered`, by sim */
    bool numbered;
} sim_lambda;

/* Reads the file, if the text names one. It must be freed even if this fails. */
bool sim_lambda_init(sim_lambda *self, sim_call *call, sim_error *err);
void sim_lambda_free(sim_lambda *self);

#endif
