/* ESRI ASCII grids, of images and of masks. Several records follow one another. */
#include "io/number/number.h"
#include "io/writers.h"

#define NODATA "-9999"

static bool reads_as_missing(double value, int digits)
{
    return value < -9998 && value > -10000 &&
           sim_as_written(value, sim_digits_for_mark(value, digits)) == -9999;
}

static bool accepts(const sim_chunk *chunk, const sim_record *record, sim_error *err)
{
    if (record->type == SIM_WINDOW && !record->window)
        return sim_fail(err,
                        "the window is empty, which the format asc cannot say; use `format` json");
    if (record->type == SIM_WINDOW)
        return record->window->mask || sim_window_is_rectangle(record->window) ||
               sim_misuse(err, "the format asc holds a window only as a mask; see ppwindow --mask");
    for (size_t i = 0; i < sim_image_pixels(record->image); i++)
        if (reads_as_missing(record->image->value[i], chunk->style.digits))
            return sim_fail(err,
                            "a pixel is " NODATA ", which in asc means missing; use `format` json");
    return true;
}

static void put_line(sim_buffer *out, const char *keyword, double value)
{
    sim_buffer_printf(out, "%s ", keyword);
    sim_buffer_number(out, value);
    sim_buffer_char(out, '\n');
}

/* Whether pixels of this side reach across the frame, to within round-off. */
static bool spans(const sim_image *frame, int axis, double step)
{
    const double lo = frame->lo[axis], hi = frame->hi[axis];
    return fabs(lo + step * (double)frame->size[axis] - hi) <= DBL_EPSILON * sim_max(-lo, hi);
}

/* The pixel's side with the fewest digits that still spans the frame, so that a grid's header is
 * written as it was read. */
static double shortest_step(const sim_image *frame, int axis)
{
    const double step = sim_image_step(frame, axis);
    for (int digits = 1; digits < 17; digits++)
        if (spans(frame, axis, sim_as_written(step, digits)))
            return sim_as_written(step, digits);
    return step;
}

/* Whether a pixel may overflow a 32-bit integer, as it is or once it is rounded. */
static bool has_large_pixels(const sim_image *image)
{
    for (size_t i = 0; i < sim_image_pixels(image); i++)
        if (fabs(image->value[i]) > 2e9)
            return true;
    return false;
}

/* GDAL reads a grid as 32-bit integers unless it finds a decimal point, so `large` puts one in. */
static void put_header(sim_buffer *out, const sim_image *frame, bool large)
{
    const double dx = shortest_step(frame, 0), dy = shortest_step(frame, 1);
    const bool square = spans(frame, 1, dx) || spans(frame, 0, dy);
    put_line(out, "ncols", (double)frame->size[0]);
    put_line(out, "nrows", (double)frame->size[1]);
    put_line(out, "xllcorner", frame->lo[0]);
    put_line(out, "yllcorner", frame->lo[1]);
    put_line(out, square ? "cellsize" : "dx", square && !spans(frame, 1, dx) ? dy : dx);
    if (!square)
        put_line(out, "dy", dy);
    sim_buffer_put(out, large ? "NODATA_value " NODATA ".0\n" : "NODATA_value " NODATA "\n");
}

static void put_mask(sim_buffer *out, const sim_image *mask)
{
    put_header(out, mask, false);
    for (size_t row = mask->size[1]; row-- > 0;)
        for (size_t column = 0; column < mask->size[0]; column++) {
            sim_buffer_put(out, isnan(mask->value[row * mask->size[0] + column]) ? NODATA : "1");
            sim_buffer_char(out, column + 1 < mask->size[0] ? ' ' : '\n');
        }
}

static void open_record(sim_chunk *chunk, const sim_record *record)
{
    const sim_window *window = record->window;
    if (record->type == SIM_IMAGE) {
        put_header(&chunk->text, record->image, has_large_pixels(record->image));
    } else if (window->mask) {
        put_mask(&chunk->text, window->mask);
    } else { /* a rectangle is one pixel */
        put_header(
            &chunk->text,
            &(sim_image){{1, 1}, {window->lo[0], window->lo[1]}, {window->hi[0], window->hi[1]}},
            false);
        sim_buffer_put(&chunk->text, "1\n");
    }
}

static void put_nonfinite(sim_chunk *chunk, double cell)
{
    (void)cell;
    sim_buffer_put(&chunk->text, NODATA);
}

static void put_pixels(sim_chunk *chunk, const sim_record *record, sim_rows pixels)
{
    sim_buffer *out = &chunk->text;
    while (pixels.count > 0) {
        double *values;
        const sim_rows run = sim_pixel_run(record->image, pixels, &values);
        sim_put_rows(chunk, run, &(sim_row_syntax){"", 0, ' ', ' ', put_nonfinite});
        if (!out->failed && run.first + run.count == record->image->size[0])
            out->bytes[out->size - 1] = '\n';
        pixels = sim_rows_slice(pixels, run.count, SIZE_MAX);
    }
}

const sim_format sim_asc_format = {
    .name = "asc",
    .extensions = ".asc.",
    .types = SIM_TYPE_BIT(SIM_IMAGE) | SIM_TYPE_BIT(SIM_WINDOW),
    .accepts = accepts,
    .open = open_record,
    .rows = put_pixels,
};
