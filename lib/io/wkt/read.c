/* Well-known text: POLYGON, MULTIPOLYGON and collections of them. Several are united. */
#include "io/number/number.h"
#include "io/readers.h"

#include <strings.h>

enum { MOST_DEPTH = 50 };

typedef struct {
    const char *at, *end;
    sim_shape *shape;
    int extras; /* how many values, such as a height, may follow x and y */
    sim_error *err;
} parser;

static bool accept(parser *self, const char *word)
{
    self->at += strspn(self->at, " \t\r\n");
    const bool found = strncasecmp(self->at, word, strlen(word)) == 0;
    self->at += found ? strlen(word) : 0;
    return found;
}

static bool refuse(const parser *self, const char *what)
{
    return self->at == self->end
               ? sim_fail(self->err, "the WKT is cut off: expected %s at its end", what)
               : sim_fail(self->err, "bad WKT: expected %s before \"%.20s\"", what, self->at);
}

static bool expect(parser *self, const char *word, const char *what)
{
    return accept(self, word) || refuse(self, what);
}

bool sim_looks_like_wkt(const char *text)
{
    static const char words[][19] = {"POLYGON", "MULTIPOLYGON", "GEOMETRYCOLLECTION"};
    for (size_t i = 0; i < SIM_COUNT(words); i++) {
        const size_t size = strlen(words[i]);
        if (strncasecmp(text, words[i], size) != 0)
            continue;
        const char *rest = text + size + strspn(text + size, " \t\r\nzZmM");
        return *rest == '(' || strncasecmp(rest, "EMPTY", 5) == 0;
    }
    return strncasecmp(text, "SRID=", 5) == 0;
}

static bool number(parser *self, double *value)
{
    accept(self, "");
    const char *end = sim_scan_number(self->at, '.', value);
    if (!end || isinf(*value) || (*end && !strchr(" \t\r\n,)", *end)))
        return false;
    self->at = end;
    return true;
}

static bool ring(parser *self, bool hole)
{
    bool ok = expect(self, "(", "(");
    for (bool more = ok; more; more = ok && accept(self, ",")) {
        double x = 0, y = 0, height;
        ok = ((number(self, &x) && number(self, &y)) || refuse(self, "a number")) &&
             sim_shape_vertex(self->shape, x, y, self->err);
        for (int extra = 0; extra < self->extras && number(self, &height);)
            extra++;
    }
    return ok && expect(self, ")", "a comma or )") && sim_shape_close(self->shape, hole, self->err);
}

typedef enum { RINGS, POLYGONS, GEOMETRIES } list_kind;

static bool geometry(parser *self, int depth);

static bool list(parser *self, list_kind kind, int depth)
{
    if (accept(self, "EMPTY"))
        return true;
    bool ok = expect(self, "(", "(");
    for (bool first = true; ok && (first || accept(self, ",")); first = false)
        ok = kind == RINGS      ? ring(self, !first)
             : kind == POLYGONS ? list(self, RINGS, depth)
                                : geometry(self, depth + 1);
    return ok && expect(self, ")", "a comma or )");
}

static bool geometry(parser *self, int depth)
{
    double srid;
    if (accept(self, "SRID=")) {
        const char *end = sim_scan_number(self->at, '.', &srid);
        self->at = end ? end : self->at;
        accept(self, ";");
    }
    if (depth > MOST_DEPTH)
        return sim_fail(self->err, "the WKT is nested more than %d deep", MOST_DEPTH);
    const list_kind kind = accept(self, "MULTIPOLYGON")         ? POLYGONS
                           : accept(self, "GEOMETRYCOLLECTION") ? GEOMETRIES
                                                                : RINGS;
    if (kind == RINGS && !expect(self, "POLYGON", "POLYGON or MULTIPOLYGON"))
        return false;
    const int named = accept(self, "Z") + accept(self, "M");
    self->extras = named ? named : 1; /* a height often comes without a Z */
    return list(self, kind, depth);
}

bool sim_scan_wkt(const char **at, const char *end, sim_shape *shape, sim_error *err)
{
    parser self = {*at, end, shape, .err = err};
    bool ok = true;
    while (ok && accept(&self, "") && self.at < end) {
        ok = geometry(&self, 0);
        accept(&self, ok ? ";" : "");
    }
    *at = self.at;
    return ok;
}

bool sim_next_wkt(sim_reader *reader, sim_record *record, bool *found, sim_error *err)
{
    sim_source *source = &reader->source;
    *found = reader->records == 0;
    if (!*found)
        return true;
    sim_shape shape = {0};
    record->type = SIM_WINDOW;
    const bool ok = sim_source_all(source, err) &&
                    (sim_scan_wkt(&source->at, source->end, &shape, err) ||
                     sim_source_within(source, source->at, err)) &&
                    ((record->window = sim_window_polygon(&shape, reader->options.repair, err)) ||
                     sim_fail_within(err, "%s", source->name));
    sim_shape_free(&shape);
    return ok;
}
