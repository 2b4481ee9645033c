/* Well-known text: POLYGON, MULTIPOLYGON and collections of them. Several are united. */
#include "io/number.h"
#include "io/readers.h"

#include <strings.h>

enum { MOST_DEPTH = 50 };

typedef struct {
    sim_source *source;
    sim_shape shape;
    int extras; /* values that may follow x and y */
    sim_error *err;
} parser;

static bool accept(parser *self, const char *word)
{
    const char **at = &self->source->at;
    *at += strspn(*at, " \t\r\n");
    const bool found = strncasecmp(*at, word, strlen(word)) == 0;
    *at += found ? strlen(word) : 0;
    return found;
}

static bool expect(parser *self, const char *word, const char *what)
{
    const sim_source *source = self->source;
    return accept(self, word) ||
           sim_source_fail(source, source->at, self->err, "bad WKT: expected %s %s%.20s%s", what,
                           *source->at ? "before \"" : "at its end", source->at,
                           *source->at ? "\"" : "");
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
    const char *end = sim_scan_number(self->source->at, '.', value);
    if (!end || isinf(*value) || (*end && !strchr(" \t\r\n,)", *end)))
        return false;
    self->source->at = end;
    return true;
}

static bool ring(parser *self, bool hole)
{
    bool ok = expect(self, "(", "(");
    for (bool more = ok; more; more = ok && accept(self, ",")) {
        double x = 0, y = 0, height;
        ok = ((number(self, &x) && number(self, &y)) || expect(self, "\n", "a number")) &&
             sim_shape_vertex(&self->shape, x, y, self->err);
        for (int extra = 0; extra < self->extras && number(self, &height);)
            extra++;
    }
    return ok && expect(self, ")", "a comma or )") &&
           sim_shape_close(&self->shape, hole, self->err);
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
        const char *end = sim_scan_number(self->source->at, '.', &srid);
        self->source->at = end ? end : self->source->at;
        accept(self, ";");
    }
    const list_kind kind = accept(self, "MULTIPOLYGON")                               ? POLYGONS
                           : depth < MOST_DEPTH && accept(self, "GEOMETRYCOLLECTION") ? GEOMETRIES
                                                                                      : RINGS;
    if (kind == RINGS && !expect(self, "POLYGON", "POLYGON or MULTIPOLYGON"))
        return false;
    const int named = accept(self, "Z") + accept(self, "M");
    self->extras = named ? named : 1; /* heights often come unannounced */
    return list(self, kind, depth);
}

bool sim_next_wkt(sim_reader *reader, sim_record *record, bool *found, sim_error *err)
{
    parser self = {.source = &reader->source, .err = err};
    *found = reader->records == 0;
    bool ok = sim_source_all(&reader->source, err);
    while (ok && accept(&self, "") && reader->source.at < reader->source.end)
        ok = geometry(&self, 0);
    record->type = SIM_WINDOW;
    if (ok && *found) {
        record->window = sim_window_polygon(&self.shape, reader->options.repair, err);
        ok = record->window || sim_fail_within(err, "%s", reader->source.name);
    }
    sim_shape_free(&self.shape);
    return ok;
}
