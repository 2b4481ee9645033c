/* The entries come first, and the colour bars share the height that is left. Lengths are in lines
 * of text. */
#include "plot/legend.h"

#include "plot/ticks.h"

#define SWATCH 1.5
#define INDENT 2.0
#define BAR_WIDTH 1.0
#define BAR_INDENT 1.5
#define SHORTEST_BAR 6.0
#define LONGEST_BAR 20.0

enum { BAR_SHADES = 256 };

void sim_legend_add(sim_legend *legend, sim_caption caption, sim_swatch swatch, sim_colour colour)
{
    for (size_t i = 0; i < legend->count; i++) {
        const sim_legend_entry *entry = &legend->entries[i];
        if (entry->colour.rgb == colour.rgb && sim_caption_same(&entry->caption, &caption))
            return;
    }
    if (legend->count < SIM_LEGEND_ENTRIES)
        legend->entries[legend->count++] = (sim_legend_entry){caption, swatch, colour};
    else
        legend->omitted++;
}

static bool shows(const sim_colour_bar *bar)
{
    return !bar->hidden && !sim_scale_is_empty(&bar->scale);
}

/* Values of both signs are centred on zero, unless those of one are mere round-off. */
static void centre_if_signed(sim_scale *scale)
{
    const double most = sim_max(-scale->lo, scale->hi);
    if (scale->ramp == SIM_VIRIDIS && sim_min(-scale->lo, scale->hi) > 1e-9 * most)
        *scale = (sim_scale){-most, most, SIM_DIVERGING};
}

void sim_legend_settle(sim_legend *legend, const char *heading)
{
    sim_colour_bar *images = &legend->bars[SIM_BAR_OF_IMAGES],
                   *marks = &legend->bars[SIM_BAR_OF_MARKS];
    if (shows(images)) {
        centre_if_signed(&images->scale);
        sim_scale_widen(&images->scale);
    }
    sim_caption *first = legend->count  ? &legend->heading
                         : shows(marks) ? &marks->heading
                                        : &images->heading;
    if (heading)
        *first = sim_caption_of("%s", heading);
}

static sim_caption rest(const sim_legend *legend)
{
    return sim_caption_of("and %zu more", legend->omitted);
}

static double line_height(const sim_canvas *canvas)
{
    return sim_canvas_is_text(canvas) ? canvas->em : 1.15 * canvas->em;
}

static double entries_height(const sim_legend *legend, const sim_canvas *canvas)
{
    return (double)((legend->heading.size > 0) + legend->count + (legend->omitted > 0)) *
           line_height(canvas);
}

static double count_bars(const sim_legend *legend)
{
    double count = 0;
    for (size_t i = 0; i < SIM_BARS; i++)
        count += shows(&legend->bars[i]);
    return count;
}

/* The height of one colour bar, with its heading and the gap after it. */
static double bar_height(const sim_legend *legend, const sim_canvas *canvas, double height)
{
    const double share = (height - entries_height(legend, canvas)) / sim_max(count_bars(legend), 1);
    return canvas->em * floor(sim_clamp(share / canvas->em, SHORTEST_BAR, LONGEST_BAR));
}

static double bar_length(const sim_canvas *canvas, double height)
{
    return height - 3 * canvas->em;
}

static double fit(sim_canvas *canvas, sim_caption *caption, double indent, double most_width)
{
    sim_canvas_fit(canvas, caption, most_width - indent);
    return indent + sim_canvas_measure(canvas, caption);
}

sim_frame sim_legend_fit(sim_legend *legend, sim_canvas *canvas, double most_width, double height)
{
    const double em = canvas->em, each = bar_height(legend, canvas, height);
    const sim_caption more = rest(legend);
    double width = sim_max(fit(canvas, &legend->heading, 0, most_width),
                           legend->omitted ? sim_canvas_measure(canvas, &more) : 0);
    for (size_t i = 0; i < legend->count; i++)
        width = sim_max(width, fit(canvas, &legend->entries[i].caption, INDENT * em, most_width));
    for (size_t i = 0; i < SIM_BARS; i++) {
        sim_colour_bar *bar = &legend->bars[i];
        if (!shows(bar))
            continue;
        const sim_ticks ticks = sim_ticks_for(canvas, &bar->scale, bar_length(canvas, each), false);
        width = sim_max(width, sim_max(BAR_INDENT * em + ticks.width,
                                       fit(canvas, &bar->heading, 0, most_width)));
    }
    return (sim_frame){0, 0, width, entries_height(legend, canvas) + count_bars(legend) * each};
}

static void draw_entry(const sim_legend_entry *entry, sim_canvas *canvas, sim_point place)
{
    const double em = canvas->em;
    if (entry->swatch == SIM_SYMBOL) {
        sim_canvas_symbol(canvas, (sim_point){place.x + SWATCH * em / 2, place.y}, em / 4,
                          entry->colour);
    } else if (entry->swatch == SIM_PATCH) {
        cairo_rectangle(canvas->cairo, place.x, place.y - 0.4 * em, SWATCH * em, 0.8 * em);
        sim_canvas_fill(canvas, entry->colour);
    } else {
        cairo_move_to(canvas->cairo, place.x, place.y);
        cairo_rel_line_to(canvas->cairo, SWATCH * em, 0);
        sim_canvas_stroke(canvas, entry->colour, 1.2, entry->swatch == SIM_DASHES);
    }
    sim_canvas_write(canvas, (sim_point){place.x + INDENT * em, place.y}, SIM_LEFT,
                     &entry->caption);
}

static bool draw_bar(const sim_scale *scale, sim_canvas *canvas, sim_frame frame, sim_error *err)
{
    const double lo[] = {0, 0}, hi[] = {1, 1};
    sim_image *shades = sim_image_new(1, BAR_SHADES, lo, hi, err);
    for (int i = 0; shades && i < BAR_SHADES; i++)
        shades->value[i] = (i + 0.5) / BAR_SHADES;
    const bool ok =
        shades && sim_canvas_image(canvas, frame, shades, &(sim_scale){0, 1, scale->ramp}, err);
    free(shades);
    const sim_ticks ticks = sim_ticks_for(canvas, scale, frame.height, false);
    for (size_t i = 0; i < ticks.count; i++) {
        const double y =
            frame.top + frame.height * (1 - sim_scale_fraction(scale, sim_tick_value(&ticks, i)));
        const sim_caption caption = sim_tick_caption(&ticks, i);
        sim_canvas_write(canvas, (sim_point){frame.left + BAR_INDENT * canvas->em, y}, SIM_LEFT,
                         &caption);
        cairo_move_to(canvas->cairo, frame.left + frame.width, y);
        cairo_rel_line_to(canvas->cairo, canvas->em / 4, 0);
        sim_canvas_hairline(canvas);
    }
    cairo_rectangle(canvas->cairo, frame.left, frame.top, frame.width, frame.height);
    sim_canvas_hairline(canvas);
    return ok;
}

bool sim_legend_draw(const sim_legend *legend, sim_canvas *canvas, sim_frame frame, sim_error *err)
{
    const double em = canvas->em, line = line_height(canvas),
                 each = bar_height(legend, canvas, frame.height + 1e-6);
    sim_point place = {frame.left, frame.top + em / 2};
    sim_canvas_write(canvas, place, SIM_LEFT, &legend->heading);
    place.y += legend->heading.size ? line : 0;
    for (size_t i = 0; i < legend->count; i++) {
        draw_entry(&legend->entries[i], canvas, place);
        place.y += line;
    }
    if (legend->omitted) {
        const sim_caption more = rest(legend);
        sim_canvas_write(canvas, place, SIM_LEFT, &more);
        place.y += line;
    }
    for (size_t i = 0; i < SIM_BARS; i++) {
        const sim_colour_bar *bar = &legend->bars[i];
        if (!shows(bar))
            continue;
        sim_canvas_write(canvas, place, SIM_LEFT, &bar->heading);
        const sim_frame strip = {place.x, place.y + em, BAR_WIDTH * em, bar_length(canvas, each)};
        if (!draw_bar(&bar->scale, canvas, strip, err))
            return false;
        place.y += each;
    }
    return true;
}
