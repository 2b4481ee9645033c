/* A fit as ppfit writes it: a table of estimates, and members that describe the model. */
#ifndef SIM_TOOL_FIT_REPORT_H
#define SIM_TOOL_FIT_REPORT_H

#include "fit/loglinear.h"
#include "io/json/document.h"
#include "tool/call.h"

/* It remembers a failed allocation, so that a fitter adds to it freely. */
typedef struct {
    sim_record *table;
    sim_document members;
    cJSON *model;
    cJSON *arguments;  /* of the tool that simulates the fit, once it is named */
    sim_buffer doubts; /* the reasons why the fit is unsound */
} sim_report;

/* Starts a table with the columns parameter, estimate and se. */
bool sim_report_head(sim_record *head, sim_window *window, sim_error *err);
sim_report sim_report_start(sim_record *table);
/* Adds the members to the table, and frees the report. */
bool sim_report_finish(sim_report *report, sim_error *err);

void sim_report_row(sim_report *report, const char *parameter, double estimate, double se);
/* These add a member to one of the report's objects. */
void sim_report_text(sim_report *report, cJSON *object, const char *name, const char *text);
void sim_report_number(sim_report *report, cJSON *object, const char *name, double number);
/* The same with a buffer's text, which it frees. */
void sim_report_buffer(sim_report *report, cJSON *object, const char *name, sim_buffer *text);

/* Names the tool that simulates the fit. Its arguments then go in report->arguments. */
void sim_report_simulator(sim_report *report, const char *tool);

/* Appends the trend's linear predictor, plus a constant, as an expression. Each term must be a
 * name, or in brackets. */
void sim_put_predictor(sim_buffer *out, const sim_strings *terms, const double *coefficient,
                       double constant);
/* Appends the exponential of that. With no terms it is a plain number. */
void sim_put_intensity(sim_buffer *out, const sim_strings *terms, const double *coefficient,
                       double constant);
/* Adds that exponential as a member. */
void sim_report_intensity(sim_report *report, cJSON *object, const char *name,
                          const sim_strings *terms, const double *coefficient, double constant);

#endif
