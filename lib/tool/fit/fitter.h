/* The internals of ppfit: its values, and what each kind of model does with them. */
#ifndef SIM_TOOL_FIT_FITTER_H
#define SIM_TOOL_FIT_FITTER_H

#include "fit/cluster.h"
#include "fit/covariogram.h"
#include "fit/gibbs/family.h"
#include "tool/fit/report.h"
#include "tool/job.h"

typedef struct sim_fit_kind sim_fit_kind;

typedef struct {
    const char *model;
    sim_strings trend, types;
    sim_cluster_options cluster;
    double nu;

    const sim_fit_kind *kind;
    const char *name;        /* of the model, in full */
    sim_gibbs_family *gibbs; /* NULL for any other model */
    sim_strings factors;     /* the terms, as they can stand in a product */
    const char *definitions; /* the defined names that the trend uses, as JSON */
    const char *options;     /* those, as options of a command */
} sim_fit_values;

/* What serves every pattern in one window. */
typedef struct {
    sim_model model;
    const sim_fit_values *given;
    sim_trend trend;
    const double *types;       /* those that were given, as cells; or NULL */
    const char *window_option; /* for the command that simulates a fit */
    sim_error fault;           /* why nothing can be fitted in this window, if its status is set */

    sim_poisson_plan plan;
    sim_covariogram covariogram; /* with no trend: of the intensity 1 */
    sim_window *region;          /* for a Gibbs model */
} sim_fitter;

struct sim_fit_kind {
    bool (*prepare)(sim_fitter *self, sim_error *err);
    /* Adds the rows and members, or fails before it has added any. */
    bool (*fit)(const sim_fitter *self, const sim_draw *draw, sim_report *report, sim_error *err);
    /* Adds the rows after the trend's, as NA. It may be NULL. */
    void (*blank)(const sim_fit_values *given, sim_report *report);
};

extern const sim_fit_kind sim_poisson_fitting, sim_cluster_fitting, sim_gibbs_fitting;

/* In the order of sim_covariance_kind. */
#define SIM_FIT_COVARIANCES "exponential|gauss|stable|gencauchy|matern"

/* Adds the rows of the intercept and the terms. Either array may be NULL, for NA. */
void sim_report_trend(sim_report *report, const sim_strings *terms, const double *coefficient,
                      const double *se);

/* Reads given->model as a Gibbs formula that may have ranges. */
bool sim_read_gibbs_family(sim_fit_values *given, sim_call *call, sim_error *err);

/* Reads the images that are terms by themselves, and sets `factors`, `definitions` and `options`.
 */
bool sim_fit_find_names(sim_fit_values *given, sim_call *call, sim_error *err);
/* The option that gives a command the job's window, in its arena; or NULL. */
const char *sim_fit_window_option(sim_job *job, sim_error *err);
/* Adds the member "command", if the report has named a simulator. */
void sim_report_command(sim_report *report, const sim_fitter *fitter);

#endif
