/* The images of maps. */
#include "plot/figure.h"

/* How many pixels beyond the window an image's values are carried. */
enum { BLEED = 2 };

static void enter_test(sim_figure *figure, sim_colour_bar *bar)
{
    static const char *const sides[] = {"below it", "within it", "above the envelope"};
    bar->hidden = true;
    bar->scale = (sim_scale){-1, 1, SIM_DIVERGING};
    for (int side = 1; side >= -1; side--)
        sim_legend_add(&figure->legend, sim_caption_of("%s", sides[1 + side]), SIM_PATCH,
                       sim_palette_value(&bar->scale, side));
}

void sim_raster_prepare(sim_figure *figure, const sim_record *record, const sim_image *image)
{
    sim_colour_bar *bar = &figure->legend.bars[SIM_BAR_OF_IMAGES];
    const char *function = sim_record_fact(record, "function");
    if (sim_record_fact(record, "pixels_above") && figure->panels.size == 1) {
        enter_test(figure, bar);
        return;
    }
    for (size_t i = 0; i < sim_image_pixels(image); i++)
        sim_scale_include(&bar->scale, image->value[i]);
    if (record->image && record->type == SIM_POINTS) {
        bar->heading = sim_caption_of("intensity");
        sim_scale_include(&bar->scale, 0);
    }
    if (record->image && function && !sim_record_fact(record, "p"))
        bar->heading = sim_caption_of(sim_record_fact(record, "risk") ? "log ratio" : "intensity");
    if (!record->image && (record->type != SIM_POINTS || sim_marking_column(figure, record)))
        bar->scale.ramp = SIM_GREYS;
}

/* The value of a neighbouring pixel, one that shares a side if possible; or NaN. */
static double neighbour(const sim_image *image, size_t column, size_t row)
{
    static const int steps[][2] = {{1, 0}, {-1, 0}, {0, 1},  {0, -1},
                                   {1, 1}, {-1, 1}, {1, -1}, {-1, -1}};
    double value = NAN;
    for (size_t i = 0; i < SIM_COUNT(steps) && isnan(value); i++) {
        const size_t x = column + (size_t)steps[i][0], y = row + (size_t)steps[i][1];
        if (x < image->size[0] && y < image->size[1])
            value = image->value[y * image->size[0] + x];
    }
    return value;
}

/* A pixel whose centre is outside the window is missing, though part of it may be inside. In this
 * copy of the image it has a neighbour's value, so that no gaps show along the boundary. */
static sim_image *bleed(const sim_image *image, const sim_window *window, sim_error *err)
{
    sim_image *wider = sim_image_copy(image, err);
    for (size_t i = 0; wider && i < sim_image_pixels(image); i++) {
        const size_t column = i % image->size[0], row = i / image->size[0];
        const double value = isnan(image->value[i]) ? neighbour(image, column, row) : NAN;
        if (!isnan(value) &&
            !sim_window_contains(window, sim_image_coordinate(image, 0, (double)column + 0.5),
                                 sim_image_coordinate(image, 1, (double)row + 0.5)))
            wider->value[i] = value;
    }
    return wider;
}

bool sim_raster_draw(sim_figure *figure, const sim_panel *panel, const sim_image *image,
                     sim_error *err)
{
    const sim_window *window = panel->records->window;
    sim_image *own = NULL;
    for (int pass = 0; window && window->dim == 2 && pass < BLEED; pass++) {
        sim_image *wider = bleed(image, window, err);
        free(own);
        if (!(image = own = wider))
            return false;
    }
    const sim_frame whole = panel->frame;
    const double left = sim_scale_fraction(&panel->axis[0], image->lo[0]),
                 right = sim_scale_fraction(&panel->axis[0], image->hi[0]);
    const double bottom = sim_scale_fraction(&panel->axis[1], image->lo[1]),
                 top = sim_scale_fraction(&panel->axis[1], image->hi[1]);
    const sim_frame frame = {whole.left + left * whole.width, whole.top + (1 - top) * whole.height,
                             (right - left) * whole.width, (top - bottom) * whole.height};
    const bool ok = sim_canvas_image(&figure->canvas, frame, image,
                                     &figure->legend.bars[SIM_BAR_OF_IMAGES].scale, err);
    free(own);
    return ok;
}
