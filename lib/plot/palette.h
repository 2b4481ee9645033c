/* Colours that stay apart for the colour-blind, each with a character to stand for it in text. */
#ifndef SIM_PLOT_PALETTE_H
#define SIM_PLOT_PALETTE_H

#include "core/numeric.h"

#include <stdbool.h>

/* A colour, with the glyph and the shape of symbol that go with it. */
typedef struct {
    uint32_t rgb;
    unsigned glyph; /* a code point, or 0 if text should show only dots and outlines */
    unsigned shape; /* of a symbol: 0 is a disc */
} sim_colour;

enum { SIM_SHAPES = 7 };

#define SIM_BLACK ((sim_colour){0x000000})
#define SIM_WHITE ((sim_colour){0xffffff})
#define SIM_GREY ((sim_colour){0x8c8c8c})

/* The colour of a category, from Okabe and Ito's palette. With their shapes, the first 49 are
 * distinct. */
sim_colour sim_palette_category(size_t index);

typedef enum {
    SIM_VIRIDIS,
    SIM_GREYS,     /* to lie under other colours */
    SIM_DIVERGING, /* from blue to red, and pale in the middle */
} sim_ramp;

/* The numbers that a colour bar spans. It starts as SIM_EMPTY_SCALE. */
typedef struct {
    double lo, hi;
    sim_ramp ramp;
} sim_scale;

#define SIM_EMPTY_SCALE ((sim_scale){INFINITY, -INFINITY})

/* Extends a scale to take in a value, if that is finite. */
static inline void sim_scale_include(sim_scale *scale, double value)
{
    if (isfinite(value)) {
        scale->lo = sim_min(scale->lo, value);
        scale->hi = sim_max(scale->hi, value);
    }
}

static inline bool sim_scale_is_empty(const sim_scale *scale)
{
    return scale->lo > scale->hi;
}

/* Where a value lies, from 0 at the low end to 1 at the high. The halves cannot overflow. */
static inline double sim_scale_fraction(const sim_scale *scale, double value)
{
    return (value / 2 - scale->lo / 2) / (scale->hi / 2 - scale->lo / 2);
}

/* Widens a scale that is empty, or too short to divide, so that it can be drawn. */
void sim_scale_widen(sim_scale *scale);
/* The colour of a number on a scale. */
sim_colour sim_palette_value(const sim_scale *scale, double value);

#endif
