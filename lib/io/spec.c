#include "io/spec.h"

#include "io/number/number.h"
#include "io/readers.h"

size_t sim_parse_numbers(const char *text, double *numbers, size_t most)
{
    for (size_t count = 0; count < most; text++) {
        text += strspn(text, " ");
        const size_t size = strcspn(text, ", ");
        if (!sim_parse_number(text, size, &numbers[count++]))
            return 0;
        text += size + strspn(text + size, " ");
        if (*text != ',')
            return *text ? 0 : count;
    }
    return 0;
}

bool sim_record_frame_image(sim_record *record, sim_error *err)
{
    return record->window || !record->image ||
           (record->window = sim_window_mask(record->image, err));
}

static const char *after_prefix(const char *text, const char *prefix)
{
    return strncmp(text, prefix, strlen(prefix)) == 0 ? text + strlen(prefix) : NULL;
}

static sim_window *refuse(const char *usage, sim_error *err)
{
    sim_fail(err, "expected %s", usage);
    return NULL;
}

static sim_window *from_numbers(const char *spec, sim_error *err)
{
    double v[2 * SIM_MAX_DIM] = {0}, lo[SIM_MAX_DIM], hi[SIM_MAX_DIM];
    const char *square = after_prefix(spec, "square:"), *disc = after_prefix(spec, "disc:");
    const size_t count = sim_parse_numbers(square ? square : disc ? disc : spec, v, SIM_COUNT(v));
    if (square)
        return count == 1 ? sim_window_box(2, v + 1, (const double[]){v[0], v[0]}, err)
                          : refuse("square:SIDE", err);
    if (disc)
        return count == 1 || count == 3 ? sim_window_disc((sim_point){v[1], v[2]}, v[0], err)
                                        : refuse("disc:R or disc:R,X,Y", err);
    if (count < 4 || count % 2)
        return refuse("xmin,xmax,ymin,ymax, and a further pair for each of up to 64 axes", err);
    for (size_t axis = 0; axis < count / 2; axis++) {
        lo[axis] = v[2 * axis];
        hi[axis] = v[2 * axis + 1];
    }
    return sim_window_box(count / 2, lo, hi, err);
}

bool sim_next_window(sim_reader *reader, sim_record *record, sim_error *err)
{
    bool found;
    return sim_reader_next(reader, record, &found, err) && sim_record_frame_image(record, err) &&
           (record->window || sim_fail(err, "%s holds no window", reader->source.name));
}

static bool is_box_or_disc(const char *spec)
{
    return (strchr(spec, ',') && !spec[strspn(spec, "0123456789+-.eE, ")]) ||
           strcmp(spec, "unit") == 0 || after_prefix(spec, "square:") ||
           after_prefix(spec, "disc:");
}

bool sim_spec_is_literal(const char *spec)
{
    const char *text = spec + strspn(spec, " \t\r\n");
    return is_box_or_disc(spec) || *text == '{' || sim_looks_like_wkt(text);
}

bool sim_read_window(const char *spec, sim_read_options options, sim_record *record, sim_error *err)
{
    if (is_box_or_disc(spec)) {
        record->type = SIM_WINDOW;
        record->window = strcmp(spec, "unit") == 0 ? sim_window_unit(err) : from_numbers(spec, err);
        return record->window || sim_misuse(err, "window \"%.80s\": %s", spec, err->message);
    }
    options.as_window = true;
    options.dim = 0;
    sim_reader reader;
    const bool ok =
        (sim_spec_is_literal(spec)
             ? sim_reader_of_text(&reader, spec, strlen(spec), "the window", options, err)
             : sim_reader_open(&reader, spec + (*spec == '@'), options, err)) &&
        sim_next_window(&reader, record, err);
    const bool opened = reader.source.name;
    sim_reader_close(&reader);
    return ok || (!opened && sim_fail(err,
                                      "%s; a window is a file, unit, square:SIDE, disc:R, "
                                      "xmin,xmax,ymin,ymax or WKT",
                                      err->message));
}

sim_image *sim_read_image(const char *path, sim_error *err)
{
    sim_record record = {0};
    sim_image *image = NULL;
    if (sim_read_first(path, (sim_read_options){.as_image = true}, &record, err) &&
        (record.image || sim_fail(err, "%s is not an image", path))) {
        image = record.image;
        record.image = NULL;
    }
    sim_record_free(&record);
    return image;
}
