/* Well-known text: POLYGON, MULTIPOLYGON and collections of them. Several are united.
 * In a table, a POINT is a row's place. */
#include "io/number/number.h"
#include "io/readers.h"

#include <stdio.h>
#include <strings.h>

enum { MOST_DEPTH = 50 };

typedef struct {
    const char *at, *end;
    sim_shape *shape;
    sim_record *record;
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

static bool starts_geometry(const char *text, const char *word)
{
    if (strncasecmp(text, word, strlen(word)) != 0)
        return false;
    text += strlen(word);
    text += strspn(text, " \t\r\nzZmM");
    return *text == '(' || strncasecmp(text, "EMPTY", 5) == 0;
}

bool sim_looks_like_wkt_point(const char *text)
{
    if (strncasecmp(text, "SRID=", 5) == 0)
        text += 5 + strspn(text + 5, "-0123456789; ");
    return starts_geometry(text, "POINT");
}

bool sim_looks_like_wkt(const char *text)
{
    return starts_geometry(text, "POLYGON") || starts_geometry(text, "MULTIPOLYGON") ||
           starts_geometry(text, "GEOMETRYCOLLECTION") ||
           (strncasecmp(text, "SRID=", 5) == 0 && !sim_looks_like_wkt_point(text));
}

/* PostGIS's prefix SRID=N; gives an EPSG code, or with 0 or less, none. GeoJSON has its own name
 * for 4326, which puts longitude first. */
static bool srid(parser *self)
{
    double code;
    if (!accept(self, "SRID="))
        return true;
    const char *end = sim_scan_number(self->at, '.', &code);
    if (!end || code != floor(code) || code > 1e9)
        return refuse(self, "the number of an SRID");
    self->at = end;
    accept(self, ";");
    if (code <= 0)
        return true;
    char name[24] = "OGC:1.3:CRS84", crs[128];
    if (code != 4326)
        snprintf(name, sizeof name, "EPSG::%d", (int)code);
    snprintf(crs, sizeof crs,
             "{\"type\":\"name\",\"properties\":{\"name\":\"urn:ogc:def:crs:%s\"}}", name);
    sim_record *record = self->record;
    if (record->crs)
        return strcmp(record->crs, crs) == 0 ||
               sim_fail(self->err, "the SRID %d differs from one before it", (int)code);
    return (record->crs = sim_arena_string(&record->text, crs, strlen(crs), self->err));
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
    if (!srid(self))
        return false;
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

bool sim_scan_wkt(const char **at, const char *end, sim_shape *shape, sim_record *record,
                  sim_error *err)
{
    parser self = {*at, end, shape, record, .err = err};
    bool ok = true;
    while (ok && accept(&self, "") && self.at < end) {
        ok = geometry(&self, 0);
        accept(&self, ok ? ";" : "");
    }
    *at = self.at;
    return ok;
}

bool sim_scan_wkt_point(const char *at, const char *end, double xyz[static 3], sim_record *record,
                        sim_error *err)
{
    parser self = {at, end, .record = record, .err = err};
    xyz[0] = xyz[1] = xyz[2] = NAN;
    if (!srid(&self) || !expect(&self, "POINT", "POINT"))
        return false;
    const bool height = accept(&self, "Z"), measure = accept(&self, "M");
    if (accept(&self, "EMPTY"))
        return true;
    if (!expect(&self, "(", "(") ||
        !((number(&self, &xyz[0]) && number(&self, &xyz[1])) || refuse(&self, "a number")))
        return false;
    if (height || !measure)
        number(&self, &xyz[2]);
    number(&self, &(double){0});
    return expect(&self, ")", ")") && accept(&self, "") &&
           (self.at == end || refuse(&self, "the end"));
}

bool sim_next_wkt(sim_reader *reader, sim_record *record, bool *found, sim_error *err)
{
    sim_source *source = &reader->source;
    *found = reader->records == 1;
    if (!*found)
        return true;
    sim_shape shape = {0};
    record->type = SIM_WINDOW;
    const bool ok = sim_source_all(source, err) &&
                    (sim_scan_wkt(&source->at, source->end, &shape, record, err) ||
                     sim_source_within(source, source->at, err)) &&
                    ((record->window = sim_window_polygon(&shape, reader->options.repair, err)) ||
                     sim_fail_within(err, "%s", source->name));
    sim_shape_free(&shape);
    return ok;
}
