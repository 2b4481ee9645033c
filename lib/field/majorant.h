/* A step function that is proved to lie above an intensity, all over a window. Points are proposed
 * under it and thinned, so no spike is missed and few proposals are wasted. */
#ifndef SIM_FIELD_MAJORANT_H
#define SIM_FIELD_MAJORANT_H

#include "field/field.h"
#include "geom/window/sphere.h"
#include "random/rng.h"

/* A field that may not be negative, with the user's own bound on it. */
typedef struct {
    sim_field *field;
    double limit;           /* 0 if there is none */
    const char *limit_name; /* the parameter that gives one, such as "lmax"; or NULL */
} sim_intensity;

/* A region with an intensity of its own, such as a tile. Patches may overlap, as types do. */
typedef struct {
    sim_intensity intensity;     /* borrowed */
    const sim_trapezoid *pieces; /* needed only while the envelope is made */
    size_t size;
    double tag;
    const char *name; /* borrowed, for messages; or NULL */
} sim_patch;

/* What patches lie on, and how it is measured. */
typedef struct {
    sim_window *window; /* holds them all */
    bool linear;        /* the pieces have no width, and count by their length */
    bool spherical;     /* x and y are longitude and latitude, and lengths are in kilometres */
    bool tagged;        /* a point gets its patch's tag, in the column after the coordinates */
    size_t peers;       /* envelopes that share the time and memory for a close fit */
} sim_ground;

/* On one piece, the intensity times the stretch lies between these. */
typedef struct {
    double floor, ceiling;
    const sim_patch *patch;
} sim_tread;

typedef struct {
    sim_intensity intensity; /* the first patch's */
    sim_window *window;
    double mass;     /* the envelope's integral: the mean number of proposals */
    double estimate; /* of the intensity's own; exact if uniform, else within some percent */
    double peak;     /* a bound on the intensity */
    bool uniform;

    sim_ground ground;
    sim_patch *patches;
    SIM_VECTOR(double) ranges; /* lo and hi on each further axis, by piece */
    sim_tread *treads;
    sim_alias by_mass;
    sim_trapezoids pieces;
} sim_majorant;

/* The ground's measure to a unit of the coordinates' own, on a piece at height y. */
static inline double sim_ground_stretch(const sim_ground *ground, const sim_trapezoid *piece,
                                        double y)
{
    return !ground->spherical ? 1
           : ground->linear   ? sim_sphere_length_scale(y, piece->slide, piece->height)
                              : sim_sphere_area_scale(y);
}

/* A piece's length, area or base, in the coordinates' own units. */
static inline double sim_ground_measure(const sim_ground *ground, const sim_trapezoid *piece)
{
    return ground->linear ? hypot(piece->slide, piece->height) : sim_trapezoid_area(piece);
}

/* Fails if the intensity has no provable bound, or is found to be negative, NaN or over its limit.
 * The envelope must be freed either way. */
bool sim_majorant_init(sim_majorant *envelope, sim_intensity intensity, sim_window *window,
                       sim_error *err);
/* The same, over the sum of any number of patches. */
bool sim_majorant_cover(sim_majorant *envelope, sim_ground ground, const sim_patch *patches,
                        size_t count, sim_error *err);
void sim_majorant_free(sim_majorant *envelope);

/* Makes `count` independent proposals, and appends those that survive, setting the coordinates.
 * They are independent, with a density in proportion to the intensity. A Poisson count with mean
 * t * mass thus gives a Poisson process of t times the intensity. */
bool sim_majorant_propose(const sim_majorant *envelope, sim_rng *rng, size_t count, sim_block *out,
                          sim_error *err);

/* Appends exactly `count` such points. Fails if the intensity is zero everywhere, or so nearly that
 * hardly any proposal survives. */
bool sim_majorant_sample(const sim_majorant *envelope, sim_rng *rng, size_t count, sim_block *out,
                         sim_error *err);

/* Appends that many, or fewer once it has spent the allowance of proposals. The mass is not 0. */
bool sim_majorant_attempt(const sim_majorant *envelope, sim_rng *rng, size_t count,
                          double allowance, sim_block *out, sim_error *err);
/* Appends a block or less, in which row i is from envelopes[which[i]]; or nothing, if the allowance
 * runs out, and then which[0] is one that fell short. The envelopes share a tagged ground. */
bool sim_majorants_attempt(const sim_majorant *envelopes, uint32_t *which, sim_rng *rng,
                           size_t count, double allowance, sim_block *out, sim_error *err);

/* Names the patch in a failure that is being passed up. It is false. */
bool sim_patch_blame(const sim_patch *patch, sim_error *err);

/* Fails if the value cannot be the intensity's at that point. `peak` is the scale of round-off. */
bool sim_intensity_check(const sim_intensity *intensity, double value, double peak,
                         const double *point, size_t dim, sim_error *err);

static inline bool sim_intensity_allows(const sim_intensity *intensity, double value, double peak)
{
    return value >= -SIM_ROUND_OFF * peak && value < INFINITY &&
           (intensity->limit == 0 || value <= intensity->limit * (1 + SIM_ROUND_OFF));
}

#endif
