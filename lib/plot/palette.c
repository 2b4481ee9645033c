#include "plot/palette.h"

#include "core/memory.h"

#include <float.h>

sim_colour sim_palette_category(size_t index)
{
    static const uint32_t colours[] = {0x0072b2, 0xd55e00, 0x009e73, 0xcc79a7,
                                       0xe69f00, 0x000000, 0x56b4e9};
    static const char glyphs[] = "o+x*#@%&=ABCDEFGHJKLMNPQRSTUVWYZ$?!";
    return (sim_colour){colours[index % SIM_COUNT(colours)],
                        (unsigned char)glyphs[index % (sizeof glyphs - 1)],
                        (unsigned)((index + index / SIM_COUNT(colours)) % SIM_SHAPES)};
}

void sim_scale_widen(sim_scale *scale)
{
    if (sim_scale_is_empty(scale)) {
        scale->lo = 0;
        scale->hi = 1;
    }
    const double size = sim_max(-scale->lo, scale->hi);
    if (scale->hi - scale->lo > sim_max(1e-13 * size, 1e-290))
        return;
    const double margin = size > 1e-280 ? size / 10 : 1;
    scale->lo = sim_max(scale->lo - margin, -DBL_MAX);
    scale->hi = sim_min(scale->hi + margin, DBL_MAX);
}

static uint32_t blend(uint32_t from, uint32_t to, double share)
{
    uint32_t rgb = 0;
    for (int shift = 0; shift < 24; shift += 8) {
        const double a = from >> shift & 0xff, b = to >> shift & 0xff;
        rgb |= (uint32_t)lround(a + share * (b - a)) << shift;
    }
    return rgb;
}

sim_colour sim_palette_value(const sim_scale *scale, double value)
{
    static const struct {
        size_t spans;
        uint32_t stops[9];
    } ramps[] = {
        [SIM_VIRIDIS] = {8,
                         {0x440154, 0x472d7b, 0x3b528b, 0x2c728e, 0x21918c, 0x28ae80, 0x5ec962,
                          0xaddc30, 0xfde725}},
        [SIM_GREYS] = {1, {0xfafafa, 0x707070}},
        [SIM_DIVERGING] = {4, {0x1c5a9c, 0x86b8da, 0xefefef, 0xf0a07c, 0xb01e2c}},
    };
    static const unsigned shades[] = {u'·', u'░', u'▒', u'▓', u'█'};
    const double fraction = sim_clamp(sim_scale_fraction(scale, value), 0, 1);
    const size_t spans = ramps[scale->ramp].spans, levels = SIM_COUNT(shades);
    const double along = fraction * (double)spans;
    const size_t span = sim_bin(along, spans);
    const uint32_t *stop = ramps[scale->ramp].stops + span;
    return (sim_colour){blend(stop[0], stop[1], along - (double)span),
                        shades[sim_bin(fraction * (double)levels, levels)]};
}
