/* Summary functions of a pattern, with edge corrections. ppstat(1) gives the estimators. */
#ifndef SIM_STAT_SUMMARY_H
#define SIM_STAT_SUMMARY_H

#include "core/levels.h"
#include "field/field.h"

#define SIM_SUMMARY_FUNCTIONS "K|L|pcf|G|F|J|D|markcorr"
typedef enum {
    SIM_K,
    SIM_L,
    SIM_PCF,
    SIM_G,
    SIM_F,
    SIM_J,
    SIM_D,
    SIM_MARKCORR
} sim_summary_function;

#define SIM_CORRECTIONS "border|translate|isotropic|km|none"
typedef enum {
    SIM_BORDER,
    SIM_TRANSLATE,
    SIM_ISOTROPIC,
    SIM_KAPLAN_MEIER,
    SIM_UNCORRECTED,
    SIM_USUAL_CORRECTION,
} sim_correction;

/* An intensity that depends on the pattern. The caller embeds this first in a struct of its own. */
typedef struct sim_lambda_source sim_lambda_source;
struct sim_lambda_source {
    /* The field for a pattern's rows, or NULL on failure. A new one is also put in `made`, for the
     * caller to free. Threads call this at once. */
    const sim_field *(*find)(const sim_lambda_source *self, const sim_record *pattern,
                             sim_field **made, sim_error *err);
};

/* What to estimate. The arrays and text that it points to must outlive any summary made from it. */
typedef struct {
    sim_summary_function function;
    sim_correction correction;
    const double *r; /* rising; if there are none, they run evenly from 0 to rmax */
    size_t r_count;
    double rmax;             /* or 0 to suit the pattern */
    double bandwidth;        /* the kernel's standard deviation, or 0 to suit the pattern */
    double locations;        /* of F and J: about how many to measure from */
    const char *column;      /* of the types, or of markcorr's marks; NULL for the usual */
    const double *from, *to; /* each is a cell, or NULL for all the points */
    bool pairs; /* instead of those: a curve for every ordered pair of the pattern's types */
    /* The intensity, which makes K, L and pcf inhomogeneous, or NULL. It is evaluated at the rows
     * of each pattern, and must be positive there. */
    const sim_field *lambda;
    const sim_lambda_source *lambdas; /* instead of that */
} sim_summary_options;

/* An estimator, made ready for one window. Any number of threads may use it at once. */
typedef struct sim_summary sim_summary;

/* Checks the options, and prepares the edge correction. The summary retains the window. */
sim_summary *sim_summary_new(const sim_summary_options *options, sim_window *window,
                             sim_error *err);
void sim_summary_free(sim_summary *summary);

/* The function's name, such as "pcf". */
const char *sim_summary_name(sim_summary_function function);
/* The name of the edge correction that is in force. */
const char *sim_summary_correction(const sim_summary *summary);

/* The columns of a curve. The theory is the function of a Poisson process. */
enum { SIM_CURVE_R, SIM_CURVE_VALUE, SIM_CURVE_THEORY, SIM_CURVE_COLUMNS };
/* With `pairs`, a block holds all the curves end to end, at the same distances, and has two more
 * columns for their types. */
enum { SIM_CURVE_FROM = SIM_CURVE_COLUMNS, SIM_CURVE_TO, SIM_PAIR_COLUMNS };

/* The row after the last of the curve that starts at the row `first`. */
size_t sim_curve_end(const sim_block *curve, size_t first);
/* Lays the block out afresh for every ordered pair of these types, at the distances of its first
 * curve. The values are left for sim_summary_recompute. */
bool sim_curve_list_pairs(sim_block *curve, const sim_levels *types, sim_error *err);

/* Replaces the block's contents with a pattern's curve, which is NaN where it is undefined. */
bool sim_summary_curve(const sim_summary *summary, const sim_record *pattern, size_t threads,
                       sim_block *curve, sim_error *err);
/* Computes a pattern's curve at the distances that the block has already. They must have come from
 * this summary. With `pairs` the block gives the types too, and must still have all its rows. */
bool sim_summary_recompute(const sim_summary *summary, const sim_record *pattern, size_t threads,
                           sim_block *curve, sim_error *err);

/* Fails if no point has a type that the options ask for, and names the option. */
bool sim_summary_require_types(const sim_summary *summary, const sim_record *pattern,
                               sim_error *err);

#endif
