/* A step function that is proved to lie above an intensity, all over a window. Points are proposed
 * under it and thinned, so no spike is missed and few proposals are wasted. */
#ifndef SIM_FIELD_ENVELOPE_H
#define SIM_FIELD_ENVELOPE_H

#include "field/field.h"
#include "random/rng.h"

/* A field that may not be negative, with the user's own bound on it. */
typedef struct {
    sim_field *field;
    double limit;             /* 0 if there is none */
    const char *limit_option; /* how to give one, such as "--lmax"; or NULL */
} sim_intensity;

typedef struct {
    sim_intensity intensity; /* borrowed */
    sim_window *window;
    double mass;     /* the envelope's integral: the mean number of proposals */
    double estimate; /* of the intensity's own; exact for a constant, else within some percent */
    double peak;     /* the envelope's highest step */
    bool uniform;

    sim_trapezoids pieces;
    SIM_VECTOR(double) ranges; /* lo and hi on each further axis, by piece */
    double *height;
    sim_alias by_mass;
} sim_envelope;

/* Fails if the intensity has no provable bound, or is found to be negative, NaN or over its limit.
 * The envelope must be freed either way. */
bool sim_envelope_init(sim_envelope *envelope, sim_intensity intensity, sim_window *window,
                       sim_error *err);
void sim_envelope_free(sim_envelope *envelope);

/* Makes `count` independent proposals, and appends those that survive, setting the coordinates.
 * They are independent, with a density in proportion to the intensity. A Poisson count with mean
 * t * mass thus gives a Poisson process of t times the intensity. */
bool sim_envelope_propose(const sim_envelope *envelope, sim_rng *rng, size_t count, sim_block *out,
                          sim_error *err);

/* Appends exactly `count` such points. Fails if the intensity is zero everywhere, or so nearly that
 * hardly any proposal survives. */
bool sim_envelope_sample(const sim_envelope *envelope, sim_rng *rng, size_t count, sim_block *out,
                         sim_error *err);

/* Fails if the value cannot be the intensity's at that point. `peak` is the scale of round-off. */
bool sim_intensity_check(const sim_intensity *intensity, double value, double peak,
                         const double *point, size_t dim, sim_error *err);

static inline bool sim_intensity_allows(const sim_intensity *intensity, double value, double peak)
{
    return value >= -SIM_ROUND_OFF * peak && value < INFINITY &&
           (intensity->limit == 0 || value <= intensity->limit * (1 + SIM_ROUND_OFF));
}

#endif
