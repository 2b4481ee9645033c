/* ESRI ASCII grids: lines of a keyword and a number, then the pixels from the top row down. */
#include "io/number/number.h"
#include "io/readers.h"

#include <strings.h>

enum { COLUMNS, ROWS, X_CORNER, Y_CORNER, X_CENTRE, Y_CENTRE, DX, DY, SIZE, NODATA, KEYS };

/* A keyword or a number must be shorter than LONGEST_WORD. Up to MOST_BYTES_CHECKED of a grid
 * must have arrived before memory is taken for its pixels. */
enum { LONGEST_WORD = 1024, MOST_BYTES_CHECKED = 1 << 20 };

#define SPACE " \t\r\n"

static bool is_word(const char *text, size_t size, const char *word)
{
    return strlen(word) == size && strncasecmp(text, word, size) == 0;
}

static size_t keyword(const char *text)
{
    static const struct {
        char name[13];
        size_t key;
    } words[] = {{"ncols", COLUMNS},
                 {"nrows", ROWS},
                 {"xllcorner", X_CORNER},
                 {"yllcorner", Y_CORNER},
                 {"xllcenter", X_CENTRE},
                 {"yllcenter", Y_CENTRE},
                 {"xllcentre", X_CENTRE},
                 {"yllcentre", Y_CENTRE},
                 {"dx", DX},
                 {"dy", DY},
                 {"cellsize", SIZE},
                 {"nodata_value", NODATA},
                 {"nodata", NODATA}};
    const size_t size = strcspn(text, SPACE);
    for (size_t i = 0; i < SIM_COUNT(words); i++)
        if (is_word(text, size, words[i].name))
            return words[i].key;
    return KEYS;
}

/* A table's first column may have a keyword for its name, but then no number follows. */
bool sim_looks_like_asc(const char *text)
{
    const char *rest = text + strcspn(text, SPACE);
    return keyword(text) < KEYS && strchr("+-.0123456789", rest[strspn(rest, " \t")]);
}

/* Skips the white space before a word, and reads until the whole word is in the buffer. */
static bool find_word(sim_source *source, sim_error *err)
{
    size_t offset = 0;
    if (!sim_source_skip_space(source, &offset, err))
        return false;
    source->at += offset;
    return sim_source_need(source, LONGEST_WORD, err);
}

/* Scans nan, NA, inf, or a number with a decimal comma, which ArcGIS writes in some locales.
 * Returns its end, or NULL. */
static const char *scan_special_value(const char *text, double *value)
{
    const size_t size = strcspn(text, SPACE), sign = *text == '-' || *text == '+';
    if (is_word(text + sign, size - sign, "nan") || is_word(text, size, "na")) {
        *value = NAN;
        return text + size;
    }
    if (is_word(text + sign, size - sign, "inf")) {
        *value = *text == '-' ? -INFINITY : INFINITY;
        return text + size;
    }
    return sim_scan_number(text, ',', value) == text + size ? text + size : NULL;
}

static bool refuse_value(const sim_source *source, const char *text, const char *what,
                         sim_error *err)
{
    return sim_source_fail(source, text, err, "%s is \"%.*s\", not a number", what,
                           (int)sim_min_size(strcspn(text, SPACE), 40), text);
}

/* Returns the place of the value, which may be NaN or infinite; or NULL. */
static const char *read_value(sim_source *source, const char *what, double *value, sim_error *err)
{
    if (!find_word(source, err))
        return NULL;
    const char *text = source->at, *end = sim_scan_number(text, '.', value);
    if (text == source->end) {
        sim_source_fail(source, text, err, "the grid is cut off");
        return NULL;
    }
    if (!end || (unsigned char)*end > ' ')
        end = scan_special_value(text, value);
    if (!end || end - text >= LONGEST_WORD) {
        refuse_value(source, text, what, err);
        return NULL;
    }
    source->at = end;
    return text;
}

static bool read_header(sim_source *source, double *header, sim_error *err)
{
    for (size_t key = 0; key < KEYS; key++)
        header[key] = NAN;
    while (find_word(source, err)) {
        const size_t key = keyword(source->at), size = strcspn(source->at, SPACE);
        if (key == KEYS)
            return true;
        if (!isnan(header[key]))
            return sim_source_fail(source, source->at, err, "the header gives %.*s twice",
                                   (int)size, source->at);
        source->at += size;
        if (!read_value(source, "a value in the header", &header[key], err))
            break;
    }
    return false;
}

/* Refuses a file that is too short for its header, before that can claim much memory. A pixel
 * takes two bytes at least. */
static bool check_length(sim_source *source, const double *header, sim_error *err)
{
    const double pixels = header[COLUMNS] * header[ROWS];
    if (!(pixels >= 1 && pixels <= SIM_MAX_PIXELS))
        return true; /* making the image will say what is wrong */
    const size_t least = sim_min_size(2 * (size_t)pixels - 1, MOST_BYTES_CHECKED);
    return sim_source_need(source, least, err) &&
           (sim_source_size(source) >= least ||
            sim_source_fail(source, source->end, err,
                            "the grid is cut off: the header promises %.0f x %.0f pixels",
                            header[COLUMNS], header[ROWS]));
}

static sim_image *make_frame(const double *header, sim_error *err)
{
    double lo[2], hi[2];
    for (int axis = 0; axis < 2; axis++) {
        const double step = isnan(header[DX + axis]) ? header[SIZE] : header[DX + axis];
        if (!isnan(header[X_CORNER + axis]) && !isnan(header[X_CENTRE + axis])) {
            sim_fail(err, "the header gives both a corner and a centre");
            return NULL;
        }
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

/* The most negative float often stands for no data, and the header and the pixels may round it
 * differently. */
static bool is_missing(double value, double nodata)
{
    return value == nodata || (fabs(nodata) > 1e38 && fabs(value / nodata - 1) < 1e-5);
}

/* When GDAL writes to a pipe, the files that it would put beside a grid follow its pixels: a .prj,
 * such as PROJCS[...], and perhaps an .aux.xml. */
static bool starts_sidecar(const char *text)
{
    const size_t word = strspn(text, "ABCDEFGHIJKLMNOPQRSTUVWXYZ_");
    return (word > 0 && text[word] == '[') || strncmp(text, "<PAMDataset", 11) == 0;
}

/* Skips them, as far as another grid or the end. */
static bool skip_sidecars(sim_source *source, sim_error *err)
{
    if (!starts_sidecar(source->at))
        return true;
    while (source->at < source->end && !sim_looks_like_asc(source->at)) {
        source->at++;
        if (!sim_source_need(source, LONGEST_WORD, err))
            return false;
    }
    return true;
}

static bool read_pixels(sim_source *source, double nodata, sim_image *image, sim_error *err)
{
    for (size_t row = image->size[1]; row-- > 0;)
        for (size_t column = 0; column < image->size[0]; column++) {
            double *value = &image->value[row * image->size[0] + column];
            const char *text = read_value(source, "a pixel", value, err);
            if (!text)
                return false;
            *value = is_missing(*value, nodata) ? (double)NAN : *value;
            if (isinf(*value))
                return refuse_value(source, text, "a pixel", err);
        }
    return find_word(source, err) && skip_sidecars(source, err) &&
           (source->at == source->end || sim_looks_like_asc(source->at) ||
            sim_source_fail(source, source->at, err, "there are more than %zu x %zu pixels",
                            image->size[0], image->size[1]));
}

bool sim_next_asc(sim_reader *reader, sim_record *record, bool *found, sim_error *err)
{
    sim_source *source = &reader->source;
    double header[KEYS];
    if (!find_word(source, err))
        return false;
    *found = source->at < source->end;
    if (!*found)
        return true;
    if (!read_header(source, header, err) || !check_length(source, header, err))
        return false;
    reader->format = "asc";
    record->type = SIM_IMAGE;
    record->image = make_frame(header, err);
    return record->image ? read_pixels(source, header[NODATA], record->image, err)
                         : sim_source_within(source, source->at, err);
}
