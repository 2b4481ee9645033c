/* ESRI ASCII grids: lines of a keyword and a number, then the pixels from the top row down. */
#include "io/number.h"
#include "io/readers.h"

#include <strings.h>

enum { COLUMNS, ROWS, X_CORNER, Y_CORNER, X_CENTRE, Y_CENTRE, DX, DY, SIZE, NODATA, KEYS };

#define SPACE " \t\r\n"

static size_t keyword(const char *text)
{
    static const char names[KEYS][13] = {"ncols",     "nrows",       "xllcorner", "yllcorner",
                                         "xllcenter", "yllcenter",   "dx",        "dy",
                                         "cellsize",  "nodata_value"};
    const size_t size = strcspn(text, SPACE);
    size_t key = 0;
    while (key < KEYS && (strlen(names[key]) != size || strncasecmp(text, names[key], size) != 0))
        key++;
    return key;
}

bool sim_looks_like_asc(const char *text)
{
    return keyword(text) == COLUMNS || keyword(text) == ROWS;
}

/* Passes the white space before a word, and has the whole word in the buffer. */
static bool find_word(sim_source *source, sim_error *err)
{
    size_t offset = 0;
    if (!sim_source_skip_space(source, &offset, err))
        return false;
    source->at += offset;
    return sim_source_need(source, 1024, err);
}

static bool read_value(sim_source *source, const char *what, double *value, sim_error *err)
{
    if (!find_word(source, err))
        return false;
    const char *text = source->at, *end = sim_scan_number(text, '.', value);
    if (!end && strncasecmp(text + (*text == '-'), "nan", 3) == 0) {
        end = text + 3 + (*text == '-');
        *value = NAN;
    }
    if (text == source->end)
        return sim_source_fail(source, text, err, "the grid is cut off");
    if (!end || isinf(*value) || (unsigned char)*end > ' ')
        return sim_source_fail(source, text, err, "%s is \"%.*s\", not a number", what,
                               (int)sim_min_size(strcspn(text, SPACE), 40), text);
    source->at = end;
    return true;
}

static bool read_header(sim_source *source, double *header, sim_error *err)
{
    for (size_t key = 0; key < KEYS; key++)
        header[key] = NAN;
    while (find_word(source, err)) {
        const size_t key = keyword(source->at);
        if (key == KEYS)
            return true;
        source->at += strcspn(source->at, SPACE);
        if (!read_value(source, "a value in the header", &header[key], err))
            break;
    }
    return false;
}

static sim_image *make_frame(const double *header, sim_error *err)
{
    double lo[2], hi[2];
    for (int axis = 0; axis < 2; axis++) {
        const double step = isnan(header[DX + axis]) ? header[SIZE] : header[DX + axis];
        lo[axis] = isnan(header[X_CORNER + axis]) ? header[X_CENTRE + axis] - step / 2
                                                  : header[X_CORNER + axis];
        hi[axis] = lo[axis] + step * header[COLUMNS + axis];
        if (isnan(hi[axis])) {
            sim_fail(err, "the header needs ncols, nrows, xllcorner, yllcorner and cellsize");
            return NULL;
        }
    }
    return sim_image_new(header[COLUMNS], header[ROWS], lo, hi, err);
}

bool sim_next_asc(sim_reader *reader, sim_record *record, bool *found, sim_error *err)
{
    sim_source *source = &reader->source;
    double header[KEYS];
    if (!find_word(source, err))
        return false;
    *found = source->at < source->end;
    if (!*found || !read_header(source, header, err))
        return !*found;
    reader->format = "asc";
    record->type = SIM_IMAGE;
    sim_image *image = record->image = make_frame(header, err);
    if (!image)
        return sim_source_within(source, source->at, err);
    for (size_t row = image->size[1]; row-- > 0;)
        for (size_t column = 0; column < image->size[0]; column++) {
            double *value = &image->value[row * image->size[0] + column];
            if (!read_value(source, "a pixel", value, err))
                return false;
            *value = *value == header[NODATA] ? (double)NAN : *value;
        }
    return find_word(source, err) &&
           (source->at == source->end || sim_looks_like_asc(source->at) ||
            sim_source_fail(source, source->at, err, "there are more than %zu x %zu pixels",
                            image->size[0], image->size[1]));
}
