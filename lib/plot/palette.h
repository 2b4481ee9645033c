/* Colours that stay apart for the colour-blind, each with a character to stand for it in text. */
#ifndef SIM_PLOT_PALETTE_H
#define SIM_PLOT_PALETTE_H

#include "core/numeric.h"

#include <stdbool.h>

typedef struct {
    uint32_t rgb;
    unsigned glyph; /* a code point, or 0 if text should show only dots and outlines */
    unsigned shape; /* of a symbol: 0 is a disc */
} sim_ink;

enum { SIM_SHAPES = 5 };

#define SIM_BLACK ((sim_ink){0x000000})
#define SIM_WHITE ((sim_ink){0xffffff})
#define SIM_GREY ((sim_ink){0x8c8c8c})

/* Okabe and Ito's colours. With their shapes, the first 35 are distinct. */
sim_ink sim_ink_of_category(size_t index);

/* The numbers that a colour bar spans. It starts as SIM_EMPTY_SCALE. */
typedef struct {
    double lo, hi;
    bool grey; /* it lies under other colours; otherwise it is viridis */
} sim_scale;

#define SIM_EMPTY_SCALE ((sim_scale){INFINITY, -INFINITY})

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

/* Gives some length to a scale that has none. */
void sim_scale_open(sim_scale *scale);
sim_ink sim_ink_of_value(const sim_scale *scale, double value);

#endif
