/* A majorant is a step function that is proved, by interval arithmetic, to lie above an intensity
 * all over a window. Points are proposed under it and thinned, so no spike is missed and few
 * proposals are wasted. Its steps, the pieces, are trapezoids, times a range on each further
 * axis. */
#ifndef SIM_FIELD_MAJORANT_H
#define SIM_FIELD_MAJORANT_H

#include "field/field.h"
#include "geom/window/sphere.h"
#include "random/rng.h"
#include "random/variates.h"

/* A field that may not be negative, with the user's own bound on it. */
typedef struct {
    sim_field *field;
    double limit;           /* the user's upper bound, or 0 if there is none */
    const char *limit_name; /* the parameter that sets `limit`, such as "lmax"; or NULL */
} sim_intensity;

/* A region with an intensity of its own, such as a tile. Patches may overlap, as types do. */
typedef struct {
    sim_intensity intensity;     /* borrowed */
    const sim_trapezoid *pieces; /* the region; needed only while the majorant is built */
    size_t size;                 /* the number of pieces */
    double tag;       /* identifies the patch in its points' rows, if the space is `tagged` */
    const char *name; /* borrowed, for messages; or NULL */
} sim_patch;

/* The space that patches lie in, and the measure that their intensities refer to. */
typedef struct {
    sim_window *window;    /* holds all the patches */
    bool linear;           /* the pieces have no width, and count by their length */
    bool spherical;        /* x and y are longitude and latitude, and lengths are in kilometres */
    bool tagged;           /* a point gets its patch's tag, in the column after the coordinates */
    size_t majorant_count; /* how many majorants share one budget of time and memory */
} sim_space;

/* Bounds on the intensity times the Jacobian, over one piece. */
typedef struct {
    double lower, upper;
    const sim_patch *patch;
} sim_piece_bounds;

typedef struct {
    sim_intensity intensity; /* the first patch's */
    sim_window *window;
    double mass;     /* the majorant's integral: the mean number of proposals */
    double estimate; /* of the intensity's integral; exact if uniform, else within some percent */
    double peak;     /* an upper bound on the intensity over the whole window */
    bool uniform;    /* the intensity is one constant all over the window, so there are no pieces */

    sim_space space;
    sim_patch *patches;
    SIM_VECTOR(double) ranges; /* lo and hi on each further axis, by piece */
    sim_piece_bounds *bounds;  /* by piece */
    sim_alias by_mass;         /* picks a piece in proportion to the majorant's integral over it */
    sim_trapezoids pieces;
} sim_majorant;

/* The Jacobian at ordinate y on a piece: the space's length or area for each unit of that in the
 * coordinates. It is 1 except on the sphere. */
static inline double sim_space_jacobian(const sim_space *space, const sim_trapezoid *piece,
                                        double y)
{
    return !space->spherical ? 1
           : space->linear   ? sim_sphere_length_scale(y, piece->slide, piece->height)
                             : sim_sphere_area_scale(y);
}

/* A piece's length, or its area in x and y, in the coordinates' own units. */
static inline double sim_space_measure(const sim_space *space, const sim_trapezoid *piece)
{
    return space->linear ? hypot(piece->slide, piece->height) : sim_trapezoid_area(piece);
}

/* Builds the majorant of an intensity over a window. Fails if the intensity has no provable bound,
 * or is found to be negative, NaN or over its limit. The majorant must be freed either way. */
bool sim_majorant_init(sim_majorant *majorant, sim_intensity intensity, sim_window *window,
                       sim_error *err);
/* As sim_majorant_init, for the sum of the intensities of any number of patches. */
bool sim_majorant_cover(sim_majorant *majorant, sim_space space, const sim_patch *patches,
                        size_t count, sim_error *err);
void sim_majorant_free(sim_majorant *majorant);

/* Makes `count` independent proposals, and appends those that survive, setting the coordinates.
 * They are independent, with a density in proportion to the intensity. A Poisson count with mean
 * t * mass thus gives a Poisson process of t times the intensity. */
bool sim_majorant_propose(const sim_majorant *majorant, sim_rng *rng, size_t count, sim_block *out,
                          sim_error *err);

/* Takes one of the `*left` proposals of such a batch, and says whether it survived. Only the
 * survivors were kept, so they are dealt at random among the proposals. One that is dealt leaves
 * the block, and is then just past its last row. */
static inline bool sim_majorant_deal(sim_block *survivors, size_t *left, sim_rng *rng)
{
    const bool kept = survivors->rows == *left || sim_uniform_below(rng, *left) < survivors->rows;
    survivors->rows -= kept;
    --*left;
    return kept;
}

/* Appends exactly `count` independent points, with a density in proportion to the intensity. Fails
 * if the intensity is zero everywhere, or so nearly that hardly any proposal survives. */
bool sim_majorant_sample(const sim_majorant *majorant, sim_rng *rng, size_t count, sim_block *out,
                         sim_error *err);

/* As sim_majorant_sample, but it stops short, without failing, after `allowance` proposals. The
 * majorant's mass must not be 0. */
bool sim_majorant_attempt(const sim_majorant *majorant, sim_rng *rng, size_t count,
                          double allowance, sim_block *out, sim_error *err);
/* Appends `count` points, at most SIM_BLOCK_ROWS, of which the i-th is from majorants[which[i]]. If
 * `allowance` proposals are not enough it appends none, and which[0] is then a majorant that fell
 * short. `which` is overwritten either way. The majorants must share a tagged space. */
bool sim_majorants_attempt(const sim_majorant *majorants, uint32_t *which, sim_rng *rng,
                           size_t count, double allowance, sim_block *out, sim_error *err);

/* Puts the patch's name before the error's message. Returns false. */
bool sim_patch_blame(const sim_patch *patch, sim_error *err);

/* Fails if the intensity's value at the point is negative, not finite or over its limit. Negative
 * values that are round-off beside `peak`, the intensity's largest, pass. */
bool sim_intensity_check(const sim_intensity *intensity, double value, double peak,
                         const double *point, size_t dim, sim_error *err);

/* The test that sim_intensity_check makes, without the message. */
static inline bool sim_intensity_allows(const sim_intensity *intensity, double value, double peak)
{
    return value >= -SIM_ROUND_OFF * peak && value < INFINITY &&
           (intensity->limit == 0 || value <= intensity->limit * (1 + SIM_ROUND_OFF));
}

#endif
