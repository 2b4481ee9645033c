/* Summary functions of a planar pattern, with edge corrections. ppstat(1) gives the estimators. */
#ifndef SIM_STAT_SUMMARY_H
#define SIM_STAT_SUMMARY_H

#include "field/field.h"

#define SIM_SUMMARY_FUNCTIONS "K|L|pcf|G|F"
typedef enum { SIM_K, SIM_L, SIM_PCF, SIM_G, SIM_F } sim_summary_function;

#define SIM_CORRECTIONS "border|translate|isotropic|km|none"
typedef enum {
    SIM_BORDER,
    SIM_TRANSLATE,
    SIM_ISOTROPIC,
    SIM_KAPLAN_MEIER,
    SIM_UNCORRECTED,
    SIM_USUAL_CORRECTION,
} sim_correction;

/* What to estimate. The arrays and text that it points to must outlive any summary made from it. */
typedef struct {
    sim_summary_function function;
    sim_correction correction;
    const double *r; /* rising; if there are none, they run evenly from 0 to rmax */
    size_t r_count;
    double rmax;             /* or 0 to suit the pattern */
    double bandwidth;        /* of pcf: the kernel's standard deviation, or 0 to suit the pattern */
    double locations;        /* of F: about how many to measure from */
    const char *column;      /* of the types */
    const double *from, *to; /* each is a cell, or NULL for all the points */
    /* The intensity, which makes K, L and pcf inhomogeneous, or NULL. It is evaluated at the rows
     * of each pattern, and must be positive there. */
    const sim_field *lambda;
} sim_summary_options;

/* An estimator, made ready for one window. Any number of threads may use it at once. */
typedef struct sim_summary sim_summary;

/* Checks the options, and prepares the edge correction. The summary retains the window. */
sim_summary *sim_summary_new(const sim_summary_options *options, sim_window *window, size_t threads,
                             sim_error *err);
void sim_summary_free(sim_summary *summary);

/* The function's name, such as "pcf". */
const char *sim_summary_name(sim_summary_function function);
/* The name of the edge correction that is in force. */
const char *sim_summary_correction(const sim_summary *summary);

/* The columns of a curve. The theory is the function of a Poisson process. */
enum { SIM_CURVE_R, SIM_CURVE_VALUE, SIM_CURVE_THEORY, SIM_CURVE_COLUMNS };

/* Replaces the block's contents with a pattern's curve, which is NaN where it is undefined. */
bool sim_summary_curve(const sim_summary *summary, const sim_record *pattern, size_t threads,
                       sim_block *curve, sim_error *err);
/* Computes a pattern's curve at the distances that the block has already. They must have come from
 * this summary. */
bool sim_summary_recompute(const sim_summary *summary, const sim_record *pattern, size_t threads,
                           sim_block *curve, sim_error *err);

/* Fails if no point has a type that the options ask for, and names the option. */
bool sim_summary_require_types(const sim_summary *summary, const sim_record *pattern,
                               sim_error *err);

#endif
