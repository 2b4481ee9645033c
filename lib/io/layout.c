#include "io/layout.h"

#include "core/buffer.h"
#include "core/levels.h"

#include <stdio.h>
#include <strings.h>

enum { SHORT_NAME = 40 };

/* What users call the coordinates, with alternatives parted by spaces. The first two sets are
 * our own. A file that has neither must match exactly one of the common sets, or failing those, one
 * of the rarer sets, which come from microscopy and forest plots. */
enum { POINT_NAMING, SEGMENT_NAMING, COMMON_NAMINGS, RARER_NAMINGS = 6 };
static const char *const namings[][4] = {
    {"x", "y"},
    {"x0", "y0", "x1", "y1"},
    {"x1", "y1", "x2", "y2"},
    {"lon long lng longitude decimallongitude", "lat latitude decimallatitude"},
    {"easting eastings east utme utmeasting utmx xutm",
     "northing northings north utmn utmnorthing utmy yutm"},
    {"xcoord xcoordinate coordx coordsx1 pointx posx xpos positionx gx",
     "ycoord ycoordinate coordy coordsx2 pointy posy ypos positiony gy"},
    {"centroidx xcentroid centerx centrex xcenter xcentre locationcenterx",
     "centroidy ycentroid centery centrey ycenter ycentre locationcentery"},
    {"xlocation locationx xloc xposition cellxposition",
     "ylocation locationy yloc yposition cellyposition"},
    {"px", "py"},
    {"xm", "ym"},
    {"pxlcolinfullres imagecol", "pxlrowinfullres imagerow"},
};

#define UNITS "m km cm mm um \u00b5m \u03bcm nm micron microns ft px pixel pixels deg dd"

bool sim_word_among(const char *word, size_t size, const char *list)
{
    for (size_t length; *list; list += length + (list[length] == ' '))
        if ((length = strcspn(list, " ")) == size && strncasecmp(list, word, size) == 0)
            return true;
    return false;
}

static bool among(const char *word, const char *list)
{
    return sim_word_among(word, strlen(word), list);
}

/* The name without its punctuation and its unit: "UTM_X (m)" and "utm.x.m." both give UTMX. A
 * long name gives the empty string. */
static const char *stem(const char *name, char out[static SHORT_NAME])
{
    size_t size = 0, last_word = 0;
    for (const char *at = name; *at && *at != '(' && *at != '['; at++) {
        if (size + 1 == SHORT_NAME)
            return "";
        if (strchr(" _.-/", *at))
            continue;
        last_word = at > name && strchr(" _.-/", at[-1]) ? size : last_word;
        out[size++] = *at;
    }
    out[size] = '\0';
    if (last_word > 0 && among(out + last_word, UNITS))
        out[last_word] = '\0';
    return out;
}

/* The index of the name, or SIZE_MAX. An exact match is preferred to one in another case. */
static size_t find(const sim_strings *names, const char *name)
{
    size_t found = SIZE_MAX;
    for (size_t i = 0; i < names->size; i++) {
        if (strcmp(names->at[i], name) == 0)
            return i;
        found = found == SIZE_MAX && strcasecmp(names->at[i], name) == 0 ? i : found;
    }
    return found;
}

size_t sim_find_column(const sim_strings *names, const char *spellings)
{
    size_t found = find(names, spellings);
    char room[SHORT_NAME];
    for (size_t i = 0; found == SIZE_MAX && i < names->size; i++)
        found = among(stem(names->at[i], room), spellings) ? i : found;
    return found;
}

size_t sim_column_number(const char *name)
{
    const size_t size = name ? strlen(name) : 0;
    return size > 0 && size <= 5 && strspn(name, "0123456789") == size ? strtoul(name, NULL, 10)
                                                                       : 0;
}

sim_layout_hints sim_layout_resolve(const sim_strings *names, sim_layout_hints hints)
{
    const char **const given[] = {&hints.x, &hints.y};
    const bool meant =
        !hints.as_window || !sim_layout_locate(names, (sim_layout_hints){0}, (size_t[2]){0});
    for (size_t axis = 0; meant && axis < 2; axis++) {
        const size_t number = sim_column_number(*given[axis]);
        if (number > 0 && number <= names->size && find(names, *given[axis]) == SIZE_MAX)
            *given[axis] = names->at[number - 1];
    }
    return hints;
}

size_t sim_find_shapes(const sim_strings *names)
{
    return sim_find_column(names, "wkt geometry geom thegeom wktgeom");
}

typedef struct {
    size_t count; /* 2 for points, 4 for segments, 1 for polygons; or 0 */
    size_t column[4];
    bool guessed;
} geometry_columns;

/* Whether the names are spelt alike but for a leading x and y, as X_m and Y_m are. */
static bool are_twins(const char *x, const char *y)
{
    return (*x == 'x' || *x == 'X') && *y == *x + 1 && strcmp(x + 1, y + 1) == 0;
}

/* Several columns may pass for x or y, as R's row numbers X do beside x_m and y_m. If the two that
 * were found are spelt differently, and one has a twin, those twins are the coordinates. */
static void prefer_twins(const sim_strings *names, size_t column[static 2])
{
    const char *x = names->at[column[0]], *y = names->at[column[1]];
    for (size_t i = 0; i < names->size && !are_twins(x, y); i++)
        if (are_twins(x, names->at[i]))
            y = names->at[column[1] = i];
        else if (are_twins(names->at[i], y))
            x = names->at[column[0] = i];
}

/* Whether another column would do as well as one that was found by a loose spelling. */
static bool has_rival(const sim_strings *names, size_t column, const char *spellings)
{
    char room[SHORT_NAME];
    for (size_t i = 0; strcmp(names->at[column], spellings) != 0 && i < names->size; i++)
        if (i != column && among(stem(names->at[i], room), spellings))
            return true;
    return false;
}

static geometry_columns try_naming(const sim_strings *names, sim_layout_hints hints, size_t naming)
{
    const char *const given[4] = {hints.x, hints.y};
    geometry_columns found = {namings[naming][2] ? 4 : 2};
    if (found.count == 4 && (hints.x || hints.y))
        return (geometry_columns){0};
    for (size_t axis = 0; axis < found.count; axis++) {
        found.column[axis] =
            given[axis] ? find(names, given[axis]) : sim_find_column(names, namings[naming][axis]);
        if (found.column[axis] == SIZE_MAX)
            return (geometry_columns){0};
    }
    if (naming == POINT_NAMING && !hints.x && !hints.y)
        prefer_twins(names, found.column);
    for (size_t axis = 0; found.count == 2 && axis < 2; axis++)
        found.guessed |=
            !given[axis] && has_rival(names, found.column[axis], namings[naming][axis]);
    return found;
}

static bool has_word(const char *name, const char *words)
{
    for (size_t size; *name; name += size + (name[size] != '\0'))
        if ((size = strcspn(name, " _.-/:()[]")) > 0 && sim_word_among(name, size, words))
            return true;
    return false;
}

/* The first column, from `from` on, whose name has one of the words and may be a position. */
static size_t find_word(const sim_strings *names, const char *words, size_t from)
{
    static const char others[] = "size width length scale dim min max sd std sigma var error err "
                                 "precision uncertainty velocity speed shift offset drift delta";
    for (size_t i = from; i < names->size; i++)
        if (has_word(names->at[i], words) && !has_word(names->at[i], others))
            return i;
    return SIZE_MAX;
}

/* Names such as "Stage X" and "Stage Y", or site_lon and site_lat. */
static geometry_columns guess_coordinates(const sim_strings *names, geometry_columns *alternative)
{
    static const char *const words[] = {"x lon lng longitude easting", "y lat latitude northing"};
    geometry_columns first = {2, .guessed = true}, second = first;
    for (size_t axis = 0; axis < 2; axis++) {
        if ((first.column[axis] = find_word(names, words[axis], 0)) == SIZE_MAX)
            return (geometry_columns){0};
        const size_t next = find_word(names, words[axis], first.column[axis] + 1);
        second.column[axis] = next == SIZE_MAX ? first.column[axis] : next;
    }
    if (first.column[0] == first.column[1])
        return (geometry_columns){0};
    if (second.column[0] != first.column[0] || second.column[1] != first.column[1])
        *alternative = second;
    return first;
}

/* Sets `alternative` if a second set of columns could equally be the coordinates. */
static geometry_columns find_coordinates(const sim_strings *names, sim_layout_hints hints,
                                         geometry_columns *alternative)
{
    const geometry_columns points = try_naming(names, hints, POINT_NAMING);
    const geometry_columns segments = points.count && points.column[0] == 0
                                          ? (geometry_columns){0}
                                          : try_naming(names, hints, SEGMENT_NAMING);
    /* Points may have marks named as a segment's ends are, or the reverse: the leftmost win. */
    if (points.count || segments.count)
        return !segments.count || (points.count && points.column[0] < segments.column[0])
                   ? points
                   : segments;
    geometry_columns found = {0};
    for (size_t i = COMMON_NAMINGS; i < SIM_COUNT(namings) && !(i == RARER_NAMINGS && found.count);
         i++) {
        const geometry_columns next = try_naming(names, hints, i);
        if (next.count)
            *(found.count ? alternative : &found) = next;
    }
    return found;
}

static geometry_columns find_geometry(const sim_strings *names, sim_layout_hints hints,
                                      geometry_columns *alternative)
{
    const geometry_columns found =
        hints.shapes ? (geometry_columns){0} : find_coordinates(names, hints, alternative);
    if (found.count || ((hints.x || hints.y) && !hints.as_window))
        return found;
    const size_t shapes = hints.may_be_shapes ? sim_find_shapes(names) : SIZE_MAX;
    if (shapes != SIZE_MAX)
        return (geometry_columns){1, {shapes}};
    const geometry_columns usual = find_coordinates(names, (sim_layout_hints){0}, alternative);
    return usual.count || !hints.guess ? usual : guess_coordinates(names, alternative);
}

bool sim_layout_locate(const sim_strings *names, sim_layout_hints hints, size_t pair[2])
{
    const geometry_columns found = find_geometry(names, hints, &(geometry_columns){0});
    for (size_t axis = 0; axis < 2; axis++)
        pair[axis] = found.count > 1 ? found.column[axis] : SIZE_MAX;
    return found.count > 0;
}

static bool refuse_missing(const sim_strings *names, const char *name, bool planar, sim_error *err)
{
    sim_buffer list = {0};
    for (size_t i = 0; i < names->size && list.size < 200; i++)
        sim_buffer_printf(&list, "%s%.40s", i ? ", " : "", names->at[i]);
    sim_fail(err, "there is no column \"%.80s\" among %s%s", name, sim_buffer_string(&list),
             planar ? "; name the coordinates with `x-col` and `y-col`" : "");
    sim_buffer_free(&list);
    return false;
}

/* The coordinate to name in the message, when they were not both found. */
static const char *missing_name(const sim_strings *names, sim_layout_hints hints)
{
    const char *x = hints.x ? hints.x : "x";
    if (hints.y && find(names, hints.y) == SIZE_MAX && !(hints.x && find(names, x) == SIZE_MAX))
        return hints.y;
    return find(names, x) == SIZE_MAX ? x : "y";
}

static bool place_coordinates(sim_layout *layout, const sim_strings *names, geometry_columns found,
                              size_t dim, sim_error *err)
{
    const bool segments = found.count == 4;
    layout->degrees = strcasestr(names->at[found.column[1]], "latitude") ||
                      strncasecmp(names->at[found.column[1]], "lat", 3) == 0;
    if (!sim_record_start(&layout->head, segments ? SIM_SEGMENTS : SIM_POINTS,
                          segments || dim < 2 ? found.count : dim, NULL, err))
        return false;
    for (size_t axis = 0; axis < layout->head.dim; axis++) {
        const char *name = layout->head.columns.at[axis];
        const size_t column =
            axis < found.count ? found.column[axis] : sim_find_column(names, name);
        if (column == SIZE_MAX)
            return refuse_missing(names, name, false, err);
        if (layout->target.at[column] != SIM_LAYOUT_SKIP)
            return sim_fail(err, "the column \"%.80s\" cannot be two coordinates",
                            names->at[column]);
        layout->target.at[column] = axis;
        name = names->at[column];
        if (!(layout->spelt[axis] = sim_arena_string(&layout->head.text, name, strlen(name), err)))
            return false;
    }
    if (found.guessed)
        sim_note(err, "x and y are taken from the columns \"%.80s\" and \"%.80s\"",
                 layout->spelt[0], layout->spelt[1]);
    return true;
}

static bool place_geometry(sim_layout *layout, const sim_strings *names, sim_layout_hints hints,
                           sim_error *err)
{
    geometry_columns alternative = {0};
    const bool tiles =
        hints.no_coordinates && names->size > 0 && strcmp(names->at[0], "geometry") == 0;
    const geometry_columns found = hints.no_coordinates ? (geometry_columns){tiles}
                                                        : find_geometry(names, hints, &alternative);
    if (alternative.count)
        return sim_fail(err,
                        "the coordinates could be %s and %s, or %s and %s; name them with `x-col` "
                        "and `y-col`",
                        names->at[found.column[0]], names->at[found.column[1]],
                        names->at[alternative.column[0]], names->at[alternative.column[1]]);
    if (found.count > 1)
        return place_coordinates(layout, names, found, hints.dim, err);
    layout->head.type = SIM_TABLE;
    layout->shapes = found.count == 1;
    if (layout->shapes) {
        layout->target.at[found.column[0]] = 0;
        return sim_record_add_column(&layout->head, names->at[found.column[0]], err);
    }
    return hints.no_coordinates || (hints.coordinates_optional && !hints.x && !hints.y) ||
           refuse_missing(names, missing_name(names, hints), true, err);
}

/* The name's index among those seen so far, to which it is added if it is new. SIM_NONE means
 * failure. */
static size_t intern(sim_levels *seen, const char *name, sim_error *err)
{
    double cell;
    return sim_cell_text(&cell, name, &seen->labels, err) ? sim_levels_add(seen, cell, err)
                                                          : SIM_NONE;
}

/* A mark that is named as a coordinate is, such as x when the file's own x is "easting", becomes
 * x.1. */
static bool add_mark(sim_layout *layout, const sim_strings *names, const char *name,
                     sim_levels *seen, sim_error *err)
{
    sim_record *head = &layout->head;
    const size_t known = seen->cells.size;
    size_t level = intern(seen, name, err);
    char room[16];
    if (level < head->dim && layout->target.at[find(names, name)] != level) {
        snprintf(room, sizeof room, "%.8s.1", name);
        name = room;
        level = intern(seen, name, err);
    }
    if (level < known)
        return sim_fail(err, "there are two columns named \"%.80s\"; rename one", name);
    name = level == SIM_NONE ? NULL : sim_arena_string(&head->text, name, strlen(name), err);
    return name && SIM_PUSH(head->columns, name, err);
}

/* Makes marks of the columns that are left. In a flat file, one with no name is R's row names or
 * is empty, and is skipped. The column of polygons loses its name, so a property may have the
 * same. */
static bool place_marks(sim_layout *layout, const sim_strings *names, bool flat, sim_error *err)
{
    sim_levels seen = {0};
    bool ok = true;
    for (size_t c = 0; ok && c < layout->head.dim; c++)
        ok = intern(&seen, layout->head.columns.at[c], err) != SIM_NONE;
    for (size_t i = 0; ok && i < names->size; i++) {
        size_t *target = &layout->target.at[i];
        const char *name = names->at[i];
        if (*target != SIM_LAYOUT_SKIP || (flat && !*name))
            continue;
        if (flat && !layout->numbered && (i == 0 ? strcasecmp : strcmp)(name, "sim") == 0) {
            layout->numbered = true;
            *target = SIM_LAYOUT_SIM;
            continue;
        }
        name += flat && *name == '\'' && sim_name_is_reserved(name);
        ok = add_mark(layout, names, name, &seen, err);
        *target = layout->head.columns.size - 1;
    }
    sim_levels_free(&seen);
    return ok;
}

bool sim_layout_init(sim_layout *layout, const sim_strings *names, sim_layout_hints hints,
                     sim_error *err)
{
    sim_layout_free(layout);
    if (names->size > SIM_MAX_COLUMNS)
        return sim_fail(err, "there are more than %d columns", SIM_MAX_COLUMNS);
    if (!(layout->target.at = SIM_NEW(size_t, names->size, err)))
        return false;
    layout->target.size = layout->target.capacity = names->size;
    for (size_t i = 0; i < names->size; i++)
        layout->target.at[i] = SIM_LAYOUT_SKIP;
    hints = sim_layout_resolve(names, hints);
    hints.guess = !hints.coordinates_optional;
    return place_geometry(layout, names, hints, err) && place_marks(layout, names, hints.flat, err);
}

void sim_layout_free(sim_layout *layout)
{
    sim_record_free(&layout->head);
    free(layout->target.at);
    *layout = (sim_layout){0};
}

bool sim_name_is_reserved(const char *name)
{
    return strcmp(name + strspn(name, "'"), "sim") == 0;
}

bool sim_replicate_number(double number, uint64_t *sim)
{
    const bool valid = number >= 1 && number < SIM_MAX_WHOLE && number == floor(number);
    *sim = valid ? (uint64_t)number : 0;
    return valid;
}
