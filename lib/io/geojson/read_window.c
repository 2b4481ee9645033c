/* Reads the members that say where a record is: its window, in any of the JSON formats, and its
 * crs. */
#include "io/geojson/geojson.h"
#include "io/geojson/readers.h"

static bool read_ranges(sim_json object, double *lo, double *hi, sim_error *err)
{
    for (int axis = 0; axis < 2; axis++) {
        const char *name = axis ? "yrange" : "xrange";
        double range[2];
        if (!sim_json_numbers(sim_json_member(object, name), range, 2))
            return sim_fail(err, "\"%s\" must be two numbers", name);
        lo[axis] = range[0];
        hi[axis] = range[1];
    }
    return true;
}

sim_image *sim_frame_from_json(sim_json object, sim_error *err)
{
    double lo[2], hi[2], size[2];
    const bool ok = read_ranges(object, lo, hi, err) &&
                    (sim_json_numbers(sim_json_member(object, "dim"), size, 2) ||
                     sim_fail(err, "\"dim\" must be the numbers of columns and rows"));
    return ok ? sim_image_new(size[0], size[1], lo, hi, err) : NULL;
}

static sim_window *read_rectangle(sim_json json, sim_error *err)
{
    double lo[2], hi[2];
    return read_ranges(json, lo, hi, err) ? sim_window_box(2, lo, hi, err) : NULL;
}

static sim_window *read_box(sim_json json, sim_error *err)
{
    double lo[SIM_MAX_DIM], hi[SIM_MAX_DIM], range[2];
    size_t dim = 0;
    sim_json item = sim_json_first(sim_json_member(json, "ranges"));
    for (; dim < SIM_MAX_DIM && sim_json_numbers(item, range, 2); item = sim_json_next(item)) {
        lo[dim] = range[0];
        hi[dim++] = range[1];
    }
    if (!item && dim > 0)
        return sim_window_box(dim, lo, hi, err);
    sim_fail(err, "a box needs \"ranges\": up to %d pairs of numbers", SIM_MAX_DIM);
    return NULL;
}

static sim_window *read_disc(sim_json json, sim_error *err)
{
    double centre[2] = {0, 0}, radius;
    const sim_json given = sim_json_member(json, "centre");
    if (sim_json_number(sim_json_member(json, "radius"), &radius) &&
        sim_json_numbers(given, centre, 2))
        return sim_window_disc((sim_point){centre[0], centre[1]}, radius, err);
    sim_fail(err, "a disc needs a \"radius\", and a \"centre\" of two numbers");
    return NULL;
}

/* Decodes a mask's run lengths, which are outside and inside by turns, along the rows from the
 * top left. False if they do not add up to its pixels. */
static bool paint_runs(sim_image *mask, sim_json runs)
{
    const size_t pixels = sim_image_pixels(mask), width = mask->size[0];
    size_t done = 0;
    bool inside = false;
    for (sim_json run = sim_json_first(runs); run; run = sim_json_next(run), inside = !inside) {
        double length;
        if (!sim_json_number(run, &length) || length != floor(length) || length < 0 ||
            length > (double)(pixels - done))
            return false;
        for (const size_t end = done + (size_t)length; done < end; done++)
            mask->value[pixels - (done / width + 1) * width + done % width] = inside ? 1 : NAN;
    }
    return done == pixels;
}

static sim_window *read_mask(sim_json json, sim_error *err)
{
    sim_image *mask = sim_frame_from_json(json, err);
    const bool ok = mask && (paint_runs(mask, sim_json_member(json, "runs")) ||
                             sim_fail(err, "a mask's \"runs\" must add up to its pixels"));
    sim_window *window = ok ? sim_window_mask(mask, err) : NULL;
    free(mask);
    return window;
}

sim_window *sim_window_from_json(const sim_reader *reader, sim_json json, sim_error *err)
{
    const sim_json type = sim_json_member(json, "type");
    sim_window *window = NULL;
    sim_shape shape = {0};
    if (sim_json_equals(type, "rectangle")) {
        window = read_rectangle(json, err);
    } else if (sim_json_equals(type, "box")) {
        window = read_box(json, err);
    } else if (sim_json_equals(type, "disc")) {
        window = read_disc(json, err);
    } else if (sim_json_equals(type, "mask")) {
        window = read_mask(json, err);
    } else if (!sim_geojson_shape(&json, &shape, err)) {
        sim_shape_free(&shape);
    } else if (shape.rings.size == 0) {
        sim_fail(err, "there is no polygon in it to serve as a window");
    } else {
        window = sim_window_polygon(&shape, reader->options.repair, err);
    }
    if (!window)
        sim_reader_within(reader, json, err);
    return window;
}

bool sim_read_crs(sim_json crs, sim_record *record, sim_error *err)
{
    if (sim_json_is_null(crs))
        return true;
    sim_buffer text = {0};
    sim_json_compact(crs, &text);
    const bool ok = sim_buffer_check(&text, err) &&
                    (record->crs = sim_arena_string(&record->text, text.bytes, text.size, err));
    sim_buffer_free(&text);
    return ok;
}
