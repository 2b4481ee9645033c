#include "fit/gibbs/transects.h"

#include "geom/window/segment.h"

/* A window that is not a rectangle is crossed by at least so many lines. */
enum { LEAST_LINES = 512 };
/* The least and most lines that cross a point's disc. */
#define LEAST_CROSSINGS 5.0
#define MOST_CROSSINGS 300.0

typedef struct {
    uint64_t hash; /* of a node's cell, type and statistics, which it stands for; 0 if empty */
    size_t node;
} entry;

typedef struct {
    sim_statistics *statistics;
    const sim_trend *trend;
    const sim_window *region;
    sim_block *nodes;
    sim_breaks columns, rows; /* of the trend's cells */
    double spacing;           /* of the lines, and along them where the interaction is smooth */
    sim_clipper clipper;

    size_t row;       /* the present line's */
    double y, height; /* of the strip that it stands for */
    size_t first;     /* the first point that is not too far below it */
    sim_breaks cuts, unsorted;
    SIM_VECTOR(uint32_t) buckets;
    sim_pieces pieces;

    entry *table;
    size_t slots; /* a power of 2 */
} sweep;

bool sim_add_gibbs_row(sim_block *block, const sim_trend *trend, const sim_gibbs_family *family,
                       const sim_site *site, const double *statistics, sim_error *err)
{
    const size_t row = block->rows;
    if (!sim_block_push_xy(block, site->at[0], site->at[1], err))
        return false;
    block->column[SIM_NODE_WEIGHT][row] = 0;
    for (size_t type = 1; type < family->types; type++)
        block->column[sim_type_columns(trend) + type - 1][row] = site->type == type;
    for (size_t k = 0; k < family->coefficients.count; k++)
        block->column[sim_interaction_columns(trend, family) + k][row] = statistics[k];
    return true;
}

static entry *find_entry(const sweep *self, uint64_t hash)
{
    size_t slot = hash >> 8 & (self->slots - 1);
    while (self->table[slot].hash && self->table[slot].hash != hash)
        slot = (slot + 1) & (self->slots - 1);
    return &self->table[slot];
}

static bool grow_table(sweep *self, sim_error *err)
{
    entry *old = self->table;
    const size_t count = self->slots;
    self->slots = count ? 2 * count : 256;
    self->table = SIM_NEW(entry, self->slots, err);
    for (size_t i = 0; self->table && i < count; i++)
        if (old[i].hash)
            *find_entry(self, old[i].hash) = old[i];
    free(old);
    return self->table;
}

/* A smooth statistic is rounded to 10 bits, so that nodes merge. The errors mostly cancel. */
static double rounded(double value)
{
    const uint64_t unit = (uint64_t)1 << 42;
    return sim_double_of((sim_bits_of(value) + unit / 2) & -unit);
}

/* A new node lies at the centre of its cell, if that is in the region. */
static bool add_weight(sweep *self, size_t column, sim_site site, double *statistics, double weight,
                       sim_error *err)
{
    const sim_gibbs_family *family = self->statistics->family;
    uint64_t hash = sim_mix((self->row * self->columns.size + column) * family->types + site.type);
    for (size_t k = 0; k < family->coefficients.count; k++) {
        statistics[k] = self->statistics->stepped ? statistics[k] : rounded(statistics[k]);
        hash = sim_mix((hash + 1) ^ sim_bits_of(statistics[k]));
    }
    entry *known = find_entry(self, hash | 1);
    if (!known->hash) {
        const double x = (self->columns.at[column] + self->columns.at[column + 1]) / 2,
                     y = (self->rows.at[self->row] + self->rows.at[self->row + 1]) / 2;
        if (sim_window_contains(self->region, x, y))
            site = (sim_site){.at = {x, y}, .type = site.type};
        *known = (entry){hash | 1, self->nodes->rows};
        if (!sim_add_gibbs_row(self->nodes, self->trend, family, &site, statistics, err))
            return false;
    }
    self->nodes->column[SIM_NODE_WEIGHT][known->node] += weight;
    return 2 * self->nodes->rows < self->slots || grow_table(self, err);
}

/* Adds a piece of the line with the statistics at its middle, to each cell that it crosses. */
static bool add_piece(sweep *self, size_t column, double from, double to, sim_error *err)
{
    const double *edges = self->columns.at;
    for (size_t type = 0; type < self->statistics->family->types; type++) {
        double statistics[SIM_MAX_COEFFICIENTS];
        sim_site site = {.at = {(from + to) / 2, self->y}, .type = type};
        const double offset = sim_statistics_at(self->statistics, &site, statistics);
        const double height = offset == 0 ? self->height : self->height * exp(offset);
        for (size_t i = column; height > 0 && i + 1 < self->columns.size && edges[i] < to; i++) {
            const double left = sim_max(from, edges[i]), right = sim_min(to, edges[i + 1]);
            site.at[0] = (left + right) / 2;
            if (right > left &&
                !add_weight(self, i, site, statistics, height * (right - left), err))
                return false;
        }
    }
    return true;
}

/* Between two cuts, the same points are near all along. */
static bool add_stretch(sweep *self, size_t column, double from, double to, sim_error *err)
{
    sim_statistics *statistics = self->statistics;
    size_t steps = 1;
    if (!statistics->stepped && to - from > self->spacing) {
        const sim_site middle = {.at = {(from + to) / 2, self->y}};
        sim_statistics_at(statistics, &middle, (double[SIM_MAX_COEFFICIENTS]){0});
        if (sim_statistics_neighbours(statistics) > 0 || statistics->usual.scale > 0)
            steps = (size_t)ceil((to - from) / self->spacing);
    }
    const double step = (to - from) / (double)steps;
    bool ok = true;
    for (size_t i = 0; ok && i < steps; i++)
        ok = add_piece(self, column, from + (double)i * step, from + (double)(i + 1) * step, err);
    return ok;
}

/* The cuts are spread along the line, so a counting sort leaves little for an insertion sort. */
static bool sort_cuts(sweep *self, sim_error *err)
{
    const size_t count = self->unsorted.size, buckets = 2 * count + 1;
    if (!SIM_RESERVE(self->cuts, count + 1, err) || !SIM_RESERVE(self->buckets, buckets + 1, err))
        return false;
    const double lo = self->region->lo[0], density = (double)buckets / (self->region->hi[0] - lo);
    uint32_t *start = memset(self->buckets.at, 0, (buckets + 1) * sizeof *start);
    double *cuts = self->cuts.at;
    for (size_t i = 0; i < count; i++)
        start[1 + sim_bin((self->unsorted.at[i] - lo) * density, buckets)]++;
    for (size_t i = 1; i < buckets; i++)
        start[i] += start[i - 1];
    for (size_t i = 0; i < count; i++)
        cuts[start[sim_bin((self->unsorted.at[i] - lo) * density, buckets)]++] =
            self->unsorted.at[i];
    for (size_t i = 1, k; i < count; i++) {
        const double cut = cuts[i];
        for (k = i; k > 0 && cuts[k - 1] > cut; k--)
            cuts[k] = cuts[k - 1];
        cuts[k] = cut;
    }
    cuts[count] = INFINITY;
    return true;
}

static bool find_cuts(sweep *self, sim_error *err)
{
    const sim_statistics *statistics = self->statistics;
    const sim_sites *sites = &statistics->pattern.sites;
    self->unsorted.size = 0;
    for (size_t i = self->first;
         i < sites->size && sites->at[i].at[1] < self->y + statistics->radius; i++)
        for (size_t k = 0; k < statistics->jumps.size; k++) {
            const double *at = sites->at[i].at;
            const double square = sim_square(statistics->jumps.at[k]) - sim_square(at[1] - self->y);
            if (square > 0 && !(SIM_PUSH(self->unsorted, at[0] - sqrt(square), err) &&
                                SIM_PUSH(self->unsorted, at[0] + sqrt(square), err)))
                return false;
        }
    return sort_cuts(self, err);
}

static bool add_line(sweep *self, sim_error *err)
{
    const sim_segment line = {{self->region->lo[0], self->y}, {self->region->hi[0], self->y}};
    if (!find_cuts(self, err) || !sim_clip_segment(&self->clipper, line, &self->pieces, err))
        return false;
    const double *cut = self->cuts.at;
    size_t column = 0;
    for (size_t i = 0; i < self->pieces.inside.size; i++) {
        const sim_segment inside = self->pieces.inside.at[i];
        double from = inside.a.x;
        while (from < inside.b.x) {
            while (*cut <= from)
                cut++;
            while (column + 2 < self->columns.size && self->columns.at[column + 1] <= from)
                column++;
            const double to = sim_min(*cut, inside.b.x);
            if (!add_stretch(self, column, from, to, err))
                return false;
            from = to;
        }
    }
    return true;
}

/* One line serves a strip that no point's disc meets, however tall the window's shape allows. */
static bool add_row(sweep *self, sim_error *err)
{
    const sim_sites *sites = &self->statistics->pattern.sites;
    const double radius = self->statistics->radius, top = self->rows.at[self->row + 1];
    const double tallest = (self->region->hi[1] - self->region->lo[1]) /
                           (sim_window_is_rectangle(self->region) ? 1 : LEAST_LINES);
    for (double bottom = self->rows.at[self->row]; bottom < top - self->region->slack;) {
        while (self->first < sites->size && sites->at[self->first].at[1] + radius <= bottom)
            self->first++;
        const double clear =
            self->first < sites->size ? sites->at[self->first].at[1] - radius - bottom : INFINITY;
        const double most = sim_min(sim_max(clear, self->spacing), tallest);
        self->height = clear > most ? sim_min(most, top - bottom)
                                    : (top - bottom) / ceil((top - bottom) / most - 1e-6);
        self->y = bottom + self->height / 2;
        if (!add_line(self, err))
            return false;
        bottom += self->height;
    }
    return true;
}

/* Errors at different points are independent, so a larger pattern needs fewer lines for each. The
 * count is irrational, so that coordinates on a grid do not meet the lines in step. */
static double choose_spacing(const sim_statistics *statistics, const sim_window *region,
                             double effort)
{
    const double each = effort / (double)statistics->pattern.sites.size;
    const double crossings =
        sim_clamp(statistics->stepped ? each / 2 : sqrt(each), LEAST_CROSSINGS, MOST_CROSSINGS);
    const double detail =
        sim_clamp(statistics->detail, statistics->radius / 16, statistics->radius);
    const double spacing = 2 * detail / (crossings * sqrt(1.1));
    return spacing > 0 ? sim_max(spacing, 16 * region->slack) : INFINITY;
}

bool sim_gibbs_quadrature(sim_statistics *statistics, const sim_trend *trend,
                          const sim_window *region, double effort, sim_block *nodes, sim_error *err)
{
    sweep self = {statistics, trend, region, nodes,
                  .spacing = choose_spacing(statistics, region, effort)};
    const size_t cells = sim_trend_has_coordinates(trend) ? (size_t)sqrt(effort) : 1;
    bool ok = sim_trend_breaks(trend, region, 0, cells, &self.columns, err) &&
              sim_trend_breaks(trend, region, 1, cells, &self.rows, err) &&
              sim_clipper_init(&self.clipper, region, err) && grow_table(&self, err);
    for (; ok && self.row + 1 < self.rows.size; self.row++)
        ok = add_row(&self, err);
    free(self.columns.at);
    free(self.rows.at);
    free(self.cuts.at);
    free(self.unsorted.at);
    free(self.buckets.at);
    free(self.table);
    sim_pieces_free(&self.pieces);
    sim_clipper_free(&self.clipper);
    return ok;
}
