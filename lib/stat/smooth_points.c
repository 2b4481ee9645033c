/* The kernel estimate at the points themselves. They are cut into boxes until each needs only a
 * small lattice, so time and memory do not grow as sigma shrinks. */
#include "stat/gauss_lattice.h"

enum { MOST_NODES = 1 << 16, NODES_PER_POINT = 512 };
/* Points whose stencils meet are this many nodes apart, and a lattice has room for theirs. */
enum { REACH = SIM_STENCIL, MARGIN = REACH + SIM_STENCIL_REACH };
/* In sigmas. A kernel has under 1e-6 of its mass beyond a line that is this far away. */
#define MASS_REACH 4.8

typedef struct {
    double at[2];
    size_t id;
} site;

typedef struct {
    site *at;
    size_t count;
} sites;

typedef struct walk walk;
struct walk {
    /* Works on the targets, which are in the box; the sources are all the points in reach. */
    void (*visit)(walk *self, sites targets, sites sources);
    const sim_smoothing *smoothing;
    double spacing;
    double *weight, *result; /* by id */

    double lo[2], hi[2]; /* the box */
    size_t size[2];      /* its lattice */
    double *nodes;
};

static double place_of(const walk *self, double coordinate, int axis)
{
    return (coordinate - self->lo[axis]) / self->spacing + MARGIN;
}

static sim_footprint footprint(const walk *self, const site *point, double room[2][SIM_STENCIL])
{
    int64_t start[2];
    for (int axis = 0; axis < 2; axis++) {
        const double place = place_of(self, point->at[axis], axis);
        start[axis] = sim_stencil_start(place);
        sim_stencil(place, room[axis]);
    }
    return (sim_footprint){self->nodes + (size_t)start[1] * self->size[0] + (size_t)start[0],
                           self->size[0],
                           {SIM_STENCIL, SIM_STENCIL},
                           {room[0], room[1]}};
}

/* Moves to the front the sites from lo to hi on an axis, and returns those. */
static sites select_sites(sites all, int axis, double lo, double hi)
{
    size_t count = 0;
    for (size_t i = 0; i < all.count; i++) {
        const site next = all.at[i];
        all.at[i] = all.at[count];
        all.at[count] = next;
        count += (next.at[axis] >= lo) & (next.at[axis] <= hi);
    }
    return (sites){all.at, count};
}

static void descend(walk *self, sites targets, sites sources)
{
    double size[2];
    for (int axis = 0; axis < 2; axis++) {
        double lo = INFINITY, hi = -INFINITY;
        for (size_t i = 0; i < targets.count; i++) {
            lo = sim_min(lo, targets.at[i].at[axis]);
            hi = sim_max(hi, targets.at[i].at[axis]);
        }
        sources =
            select_sites(sources, axis, lo - REACH * self->spacing, hi + REACH * self->spacing);
        self->lo[axis] = lo;
        self->hi[axis] = hi;
        size[axis] = floor((hi - lo) / self->spacing) + 2 * MARGIN + 2;
    }
    if (size[0] * size[1] <= sim_min(MOST_NODES, NODES_PER_POINT * ((double)targets.count + 8))) {
        self->size[0] = (size_t)size[0];
        self->size[1] = (size_t)size[1];
        self->visit(self, targets, sources);
        return;
    }
    const int axis = size[1] > size[0];
    const sites lower =
        select_sites(targets, axis, -INFINITY, (self->lo[axis] + self->hi[axis]) / 2);
    descend(self, lower, sources);
    descend(self, (sites){targets.at + lower.count, targets.count - lower.count}, sources);
}

static void clear_nodes(const walk *self)
{
    memset(self->nodes, 0, self->size[0] * self->size[1] * sizeof *self->nodes);
}

/* By Green's theorem, the mass inside the window of the narrower kernel about the node (i, j) is
 * the integral of -Phi(i - x) phi(j - y) dy round the boundary. This adds the term for a step dy at
 * a place, as differences along each row. */
static void add_step(const walk *self, sim_point place, double dy)
{
    double up[SIM_STENCIL], before = 0;
    sim_stencil(place.y, up);
    const int64_t column = sim_stencil_start(place.x), row = sim_stencil_start(place.y);
    for (int64_t i = column < 0 ? 0 : column; before < 1 && i < (int64_t)self->size[0]; i++) {
        const double share =
            i < column + SIM_STENCIL
                ? sim_normal_below(((double)i - place.x) / sqrt(SIM_LATTICE_VARIANCE))
                : 1;
        for (int64_t j = row < 0 ? 0 : row; j < row + SIM_STENCIL && j < (int64_t)self->size[1];
             j++)
            self->nodes[j * (int64_t)self->size[0] + i] -= (share - before) * up[j - row] * dy;
        before = share;
    }
}

/* Integrates along an edge, by Gauss's rule of two points on each half spacing. */
static void add_edge(const walk *self, sim_point a, sim_point b)
{
    if (a.y == b.y || sim_max(a.y, b.y) < 0 || sim_min(a.y, b.y) > (double)self->size[1] ||
        sim_min(a.x, b.x) > (double)self->size[0])
        return;
    if (sim_max(a.x, b.x) < -SIM_STENCIL)
        a.x = b.x = -SIM_STENCIL;
    const sim_point middle = {(a.x + b.x) / 2, (a.y + b.y) / 2}, step = {b.x - a.x, b.y - a.y};
    if (sim_square(step.x) + sim_square(step.y) > 0.25) {
        add_edge(self, a, middle);
        add_edge(self, middle, b);
        return;
    }
    for (int side = -1; side <= 1; side += 2) {
        const double share = side / sqrt(12);
        add_step(self, (sim_point){middle.x + share * step.x, middle.y + share * step.y},
                 step.y / 2);
    }
}

static sim_point vertex_place(const walk *self, sim_point vertex)
{
    return (sim_point){place_of(self, vertex.x, 0), place_of(self, vertex.y, 1)};
}

static void divide_by_masses(walk *self, sites targets, sites sources)
{
    (void)sources;
    const sim_shape *outline = self->smoothing->outline;
    clear_nodes(self);
    for (size_t r = 0; r < outline->rings.size; r++) {
        const sim_point *ring = outline->vertices.at + outline->rings.at[r].first;
        const size_t count = outline->rings.at[r].size;
        const double below = self->lo[1] - MARGIN * self->spacing;
        const double above = self->hi[1] + MARGIN * self->spacing;
        for (size_t i = 0, last = count - 1; i < count; last = i++)
            if (sim_max(ring[last].y, ring[i].y) > below &&
                sim_min(ring[last].y, ring[i].y) < above)
                add_edge(self, vertex_place(self, ring[last]), vertex_place(self, ring[i]));
    }
    for (size_t j = 0; j < self->size[1]; j++)
        for (size_t i = j * self->size[0] + 1; i < (j + 1) * self->size[0]; i++)
            self->nodes[i] += self->nodes[i - 1];
    double room[2][SIM_STENCIL];
    for (const site *point = targets.at; point < targets.at + targets.count; point++)
        self->weight[point->id] /=
            sim_max(sim_footprint_gather(footprint(self, point, room)), 1e-30);
}

static double mass_in_rectangle(const sim_smoothing *smoothing, const site *point)
{
    double mass = 1;
    for (int axis = 0; axis < 2; axis++) {
        const double below = (point->at[axis] - smoothing->window->lo[axis]) / smoothing->sigma;
        const double above = (smoothing->window->hi[axis] - point->at[axis]) / smoothing->sigma;
        mass *= ((below < MASS_REACH ? erf(below * M_SQRT1_2) : 1) +
                 (above < MASS_REACH ? erf(above * M_SQRT1_2) : 1)) /
                2;
    }
    return mass;
}

/* Moves to the front the sites that the boundary may be in reach of, as far as a coarse grid of the
 * cells that it passes near can tell. Returns those. */
static sites near_boundary(const sim_smoothing *smoothing, sites all, sim_error *err)
{
    const sim_window *window = smoothing->window;
    const sim_shape *outline = smoothing->outline;
    const double side = floor(sqrt((double)all.count)) + 1, reach = MASS_REACH * smoothing->sigma;
    const double width = window->hi[0] - window->lo[0], height = window->hi[1] - window->lo[1];
    sim_image *near =
        sim_image_new(floor(sim_clamp(width / reach, 1, side)),
                      floor(sim_clamp(height / reach, 1, side)), window->lo, window->hi, err);
    for (size_t r = 0; near && r < outline->rings.size; r++) {
        const sim_point *ring = outline->vertices.at + outline->rings.at[r].first;
        const size_t count = outline->rings.at[r].size;
        for (size_t v = 0, last = count - 1; v < count; last = v++) {
            const sim_point a = ring[last], b = ring[v];
            const size_t right = sim_image_bin(near, 0, sim_max(a.x, b.x) + reach);
            const size_t top = sim_image_bin(near, 1, sim_max(a.y, b.y) + reach);
            for (size_t j = sim_image_bin(near, 1, sim_min(a.y, b.y) - reach); j <= top; j++)
                for (size_t i = sim_image_bin(near, 0, sim_min(a.x, b.x) - reach); i <= right; i++)
                    near->value[j * near->size[0] + i] = 1;
        }
    }
    sites found = {near ? all.at : NULL};
    for (size_t i = 0; near && i < all.count; i++) {
        const site next = all.at[i];
        all.at[i] = all.at[found.count];
        all.at[found.count] = next;
        found.count += sim_image_at(near, next.at[0], next.at[1]) != 0;
    }
    free(near);
    return found;
}

static bool correct_edges(walk *self, sites all, sim_error *err)
{
    if (sim_window_is_rectangle(self->smoothing->window)) {
        for (size_t i = 0; i < all.count; i++)
            self->weight[all.at[i].id] /= mass_in_rectangle(self->smoothing, &all.at[i]);
        return true;
    }
    const sites near = near_boundary(self->smoothing, all, err);
    self->visit = divide_by_masses;
    if (near.count > 0)
        descend(self, near, (sites){0});
    return near.at;
}

static double sum_of_squares(const double *stencil)
{
    double sum = 0;
    for (size_t k = 0; k < SIM_STENCIL; k++)
        sum += sim_square(stencil[k]);
    return sum;
}

/* A point's own term is taken out just as the lattice put it in. A sum in the tails is left NaN. */
static void sum_others(walk *self, sites targets, sites sources)
{
    double room[2][SIM_STENCIL], greatest = 0;
    clear_nodes(self);
    for (const site *point = sources.at; point < sources.at + sources.count; point++) {
        sim_footprint_spread(footprint(self, point, room), self->weight[point->id]);
        greatest = sim_max(greatest, self->weight[point->id]);
    }
    const double least = SIM_LATTICE_TAIL * greatest / (4 * SIM_PI * SIM_LATTICE_VARIANCE);
    const double log_cell = 2 * log(self->spacing);
    for (const site *point = targets.at; point < targets.at + targets.count; point++) {
        double sum = sim_footprint_gather(footprint(self, point, room));
        sum -= self->weight[point->id] * sum_of_squares(room[0]) * sum_of_squares(room[1]);
        self->result[point->id] = sum > least ? log(sum) - log_cell : NAN;
    }
}

static bool load_tails(sim_tails *tails, sim_error *err)
{
    const sim_smoothing *smoothing = tails->smoothing;
    const sim_rows points = smoothing->points;
    bool ok = sim_grid_init(&tails->grid, sim_window_domain(smoothing->window),
                            2 * smoothing->sigma, (double)points.count, false, err);
    for (size_t i = 0; ok && i < points.count; i++)
        ok = tails->weight[i] == 0 ||
             sim_grid_insert(
                 &tails->grid, (uint32_t)i,
                 (double[]){sim_rows_column(points, 0)[i], sim_rows_column(points, 1)[i]}, err);
    return ok;
}

/* Terms are scaled by the nearest point's, so none underflows. Those below e^-16 of it are left
 * out. */
bool sim_tail_sum(sim_tails *tails, sim_point place, uint32_t except, double *log_sum,
                  sim_error *err)
{
    if (!tails->grid.cells && !load_tails(tails, err))
        return false;
    const double centre[SIM_MAX_DIM] = {place.x, place.y};
    const double spread = 2 * sim_square(tails->smoothing->sigma);
    const double nearest = sim_grid_nearest(&tails->grid, centre, except);
    double sum = 0;
    if (isfinite(nearest))
        for (sim_near near =
                 sim_grid_near(&tails->grid, centre, sqrt(nearest * (1 + 1e-12) + 16 * spread));
             sim_near_next(&near);)
            sum += near.id == except
                       ? 0
                       : tails->weight[near.id] * exp((nearest - near.squared) / spread);
    *log_sum = log(sum / (SIM_PI * spread)) - nearest / spread;
    return true;
}

bool sim_smooth_at_points(const sim_smoothing *smoothing, double *log_intensity, sim_error *err)
{
    const size_t count = smoothing->points.count;
    if (count == 0)
        return true;
    const double *x = sim_rows_column(smoothing->points, 0),
                 *y = sim_rows_column(smoothing->points, 1);
    walk self = {NULL,
                 smoothing,
                 SIM_LATTICE_SPACING * smoothing->sigma,
                 SIM_NEW(double, count, err),
                 log_intensity,
                 .nodes = SIM_NEW(double, MOST_NODES, err)};
    sim_tails tails = {smoothing, self.weight};
    site *all = SIM_NEW(site, 2 * count, err);
    bool ok = all && self.weight && self.nodes;
    for (size_t i = 0; ok && i < count; i++) {
        all[i] = all[count + i] = (site){{x[i], y[i]}, i};
        self.weight[i] = smoothing->weight[i];
    }
    ok = ok && correct_edges(&self, (sites){all, count}, err);
    self.visit = sum_others;
    if (ok)
        descend(&self, (sites){all, count}, (sites){all + count, count});
    for (size_t i = 0; ok && i < count; i++) {
        const size_t id = all[i].id;
        ok = !isnan(log_intensity[id]) ||
             sim_tail_sum(&tails, (sim_point){x[id], y[id]}, (uint32_t)id, &log_intensity[id], err);
    }
    free(all);
    free(self.weight);
    free(self.nodes);
    sim_grid_free(&tails.grid);
    return ok;
}
