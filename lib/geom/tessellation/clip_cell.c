/* A tile's boundary is made of the window's edges that are strictly inside the cell, and the
 * stretches of the cell's perimeter that are in the window. Those stretches are found by keeping a
 * winding number from crossing to crossing round the perimeter, rather than by pairing crossings,
 * so the order of those that coincide does not matter. */
#include "geom/tessellation/clip_cell.h"

#include "geom/window/derive.h"

/* A side of a cell that is shorter than this many times the window's slack has no reliable
 * direction. */
#define SHORTEST_SIDE 64

bool sim_cell_clipper_init(sim_cell_clipper *clipper, sim_window *window, sim_error *err)
{
    *clipper = (sim_cell_clipper){sim_window_polygonal(window, err)};
    return clipper->window && sim_clipper_init(&clipper->boundary, clipper->window, err);
}

void sim_cell_clipper_free(sim_cell_clipper *clipper)
{
    sim_clipper_free(&clipper->boundary);
    sim_window_release(clipper->window);
    clipper->window = NULL;
}

void sim_clip_workspace_free(sim_clip_workspace *workspace)
{
    sim_arcs_free(&workspace->arcs);
    free(workspace->crossings.at);
    *workspace = (sim_clip_workspace){0};
}

static sim_segment side_of(const sim_convex *cell, size_t side)
{
    return (sim_segment){cell->at[side].at, cell->at[side + 1 < cell->size ? side + 1 : 0].at};
}

/* The Manhattan length, which is within a factor of sqrt(2) of the true one. */
static double rough_length(sim_segment segment)
{
    return fabs(segment.b.x - segment.a.x) + fabs(segment.b.y - segment.a.y);
}

/* Twice the area of the triangle of a side and a point, positive if the point is on the left, and 0
 * if that is within round-off. The two cells that share the side get the same magnitude. */
static double signed_area(sim_segment side, sim_point p, double slack)
{
    const bool forward = side.a.x < side.b.x || (side.a.x == side.b.x && side.a.y < side.b.y);
    const double twice =
        forward ? sim_twice_area(side.a, side.b, p) : -sim_twice_area(side.b, side.a, p);
    return fabs(twice) > slack * rough_length(side) ? twice : 0;
}

/* A search for the window's edges that may cross a cell. */
typedef struct {
    const sim_clipper *boundary;
    const sim_convex *cell;
    sim_bounds box;
    size_t node;
    sim_segment edge; /* the one just found */
} search;

static search edges_near(const sim_cell_clipper *clipper, const sim_convex *cell)
{
    search self = {&clipper->boundary, cell, {{INFINITY, INFINITY}, {-INFINITY, -INFINITY}}};
    for (size_t i = 0; i < cell->size; i++) {
        const sim_bounds corner = sim_bounds_between(cell->at[i].at, cell->at[i].at);
        self.box = sim_bounds_unite(&self.box, &corner);
    }
    return self;
}

/* Whether a box lies wholly outside one of the cell's sides. */
static bool beyond_a_side(const search *self, const sim_bounds *box)
{
    const double slack = self->boundary->window->slack;
    for (size_t i = 0; i < self->cell->size; i++) {
        const sim_segment side = side_of(self->cell, i);
        const sim_point deepest = {side.b.y < side.a.y ? box->hi[0] : box->lo[0],
                                   side.b.x > side.a.x ? box->hi[1] : box->lo[1]};
        if (signed_area(side, deepest, slack) < 0 && rough_length(side) > SHORTEST_SIDE * slack)
            return true;
    }
    return false;
}

static bool line_meets_cell(const search *self, sim_segment edge)
{
    bool left = false, right = false;
    for (size_t i = 0; i < self->cell->size; i++) {
        const double side = signed_area(edge, self->cell->at[i].at, self->boundary->window->slack);
        left |= side >= 0;
        right |= side <= 0;
    }
    return left && right;
}

static bool next_edge(search *self)
{
    const sim_boxtree *tree = &self->boundary->tree;
    while (self->node < tree->size) {
        const size_t i = self->node;
        const sim_bounds *box = &tree->nodes[i].box;
        const bool near = sim_bounds_intersect(box, &self->box) &&
                          (sim_bounds_cover(box, &self->box) || !beyond_a_side(self, box));
        self->node = sim_boxtree_next(tree, i, near);
        if (near && sim_boxtree_is_leaf(tree, i)) {
            self->edge = self->boundary->edges.at[tree->nodes[i].item];
            if (line_meets_cell(self, self->edge))
                return true;
        }
    }
    return false;
}

static bool centre_inside(const sim_window *window, const sim_convex *cell)
{
    sim_point sum = {0, 0};
    for (size_t i = 0; i < cell->size; i++)
        sum = (sim_point){sum.x + cell->at[i].at.x, sum.y + cell->at[i].at.y};
    return sim_window_contains(window, sum.x / (double)cell->size, sum.y / (double)cell->size);
}

int sim_cell_clipper_locate(const sim_cell_clipper *clipper, const sim_convex *cell)
{
    if (cell->size < 3)
        return SIM_OUTSIDE;
    if (clipper->window->kind == SIM_BOX)
        return SIM_INSIDE;
    search near = edges_near(clipper, cell);
    return next_edge(&near)                       ? SIM_BORDERLINE
           : centre_inside(clipper->window, cell) ? SIM_INSIDE
                                                  : SIM_OUTSIDE;
}

void sim_convex_outline(const sim_convex *cell, sim_shape *tile)
{
    for (size_t i = 0; i < cell->size; i++) {
        const sim_segment side = side_of(cell, i);
        if (!sim_point_equal(side.a, side.b))
            tile->vertices.at[tile->vertices.size++] = side.a;
    }
    if (tile->vertices.size >= 3)
        tile->rings.at[tile->rings.size++] = (sim_ring){0, tile->vertices.size};
}

/* There may be millions of tiles, so their vectors have no spare capacity. */
bool sim_convex_shape(const sim_convex *cell, sim_shape *tile, sim_error *err)
{
    *tile = (sim_shape){{SIM_NEW(sim_point, cell->size, err), 0, cell->size},
                        {SIM_NEW(sim_ring, 1, err), 0, 1}};
    if (!tile->vertices.at || !tile->rings.at)
        return false;
    sim_convex_outline(cell, tile);
    return true;
}

/* A tile in the making. */
typedef struct {
    const sim_convex *cell;
    double slack;
    sim_clip_workspace *workspace;
    double twice_area; /* swept by its arcs so far, about the cell's first corner */
} clipping;

/* An end of the part of an edge that is inside the cell. */
typedef struct {
    double share; /* of the way along the edge */
    size_t side;  /* that cuts it off, or SIZE_MAX */
} end;

/* Records a crossing of a side, after putting the point exactly on the side if that is horizontal
 * or vertical. A mere touch, whose `change` is 0, is recorded only between the side's ends. */
static bool add_crossing(const clipping *self, size_t index, sim_point *p, int change,
                         sim_error *err)
{
    const sim_segment side = side_of(self->cell, index);
    const double dx = side.b.x - side.a.x, dy = side.b.y - side.a.y;
    *p = (sim_point){dx == 0 ? side.a.x : p->x, dy == 0 ? side.a.y : p->y};
    const sim_perimeter_crossing crossing = {index, dx * (p->x - side.a.x) + dy * (p->y - side.a.y),
                                             *p, change};
    return (change == 0 && !(crossing.along > 0 && crossing.along < dx * dx + dy * dy)) ||
           SIM_PUSH(self->workspace->crossings, crossing, err);
}

static bool place_end(const clipping *self, sim_segment edge, end at, int change, sim_point *p,
                      sim_error *err)
{
    *p = at.share == 1 ? edge.b
                       : (sim_point){edge.a.x + at.share * (edge.b.x - edge.a.x),
                                     edge.a.y + at.share * (edge.b.y - edge.a.y)};
    return at.side == SIZE_MAX || add_crossing(self, at.side, p, change, err);
}

/* Adds the part of one of the window's edges that is inside the cell. A vertex that touches the
 * cell from outside becomes a vertex of the tile, as it is of the neighbouring tile. */
static bool add_edge(clipping *self, sim_segment edge, sim_error *err)
{
    end first = {0, SIZE_MAX}, last = {1, SIZE_MAX};
    for (size_t i = 0; i < self->cell->size; i++) {
        const sim_segment side = side_of(self->cell, i);
        if (rough_length(side) <= SHORTEST_SIDE * self->slack)
            continue;
        const double a = signed_area(side, edge.a, self->slack),
                     b = signed_area(side, edge.b, self->slack);
        if (a <= 0 && b <= 0)
            return a < 0 || add_crossing(self, i, &edge.a, 0, err);
        if (a <= 0 && a / (a - b) >= first.share)
            first = (end){a / (a - b), i};
        if (b <= 0 && a / (a - b) <= last.share)
            last = (end){a / (a - b), i};
    }
    if (first.side != SIZE_MAX && last.side != SIZE_MAX && first.share >= last.share)
        return true;
    sim_point from, to;
    if (!place_end(self, edge, first, -1, &from, err) || !place_end(self, edge, last, 1, &to, err))
        return false;
    self->twice_area += sim_twice_area(self->cell->at[0].at, from, to);
    return sim_arcs_add(&self->workspace->arcs, from, to, err);
}

static int compare_crossings(const void *left, const void *right)
{
    const sim_perimeter_crossing *a = left, *b = right;
    return a->side != b->side     ? (a->side > b->side) - (a->side < b->side)
           : a->along != b->along ? (a->along > b->along) - (a->along < b->along)
                                  : a->change - b->change;
}

static sim_segment stretch_after(const sim_clip_workspace *workspace, size_t crossing)
{
    return (sim_segment){workspace->crossings.at[crossing].at,
                         workspace->crossings.at[(crossing + 1) % workspace->crossings.size].at};
}

/* The winding number at the cell's first corner. It is the whole number that makes the tile's area
 * a share from 0 to 1 of the cell's. If both 0 and 1 would do, the cell's centre decides. */
static int first_winding(const clipping *self, const sim_window *window)
{
    double swept = self->twice_area, whole = 0, perimeter = 0;
    int winding = 0;
    for (size_t i = 0; i < self->workspace->crossings.size; i++) {
        const sim_segment stretch = stretch_after(self->workspace, i);
        const double twice = sim_twice_area(self->cell->at[0].at, stretch.a, stretch.b);
        winding += self->workspace->crossings.at[i].change;
        swept += winding * twice;
        whole += twice;
        perimeter += rough_length(stretch);
    }
    const double share = sim_clamp(swept / whole, -1e6, 1e6);
    if (fabs(share - round(share)) * whole <= 4 * self->slack * perimeter)
        return centre_inside(window, self->cell) - (int)round(share);
    return -(int)floor(share);
}

/* Adds the stretches of the cell's perimeter that are in the window. The corners join the
 * crossings, with no change. Round-off can make a winding number 2 or -1, but only over a stretch
 * so short that its ends are one vertex, or nearly. */
static bool add_perimeter(clipping *self, const sim_window *window, sim_error *err)
{
    sim_clip_workspace *workspace = self->workspace;
    for (size_t i = 0; i < self->cell->size; i++)
        if (!SIM_PUSH(workspace->crossings,
                      ((sim_perimeter_crossing){i, -INFINITY, self->cell->at[i].at, 0}), err))
            return false;
    qsort(workspace->crossings.at, workspace->crossings.size, sizeof *workspace->crossings.at,
          compare_crossings);
    int winding = first_winding(self, window);
    for (size_t i = 0; i < workspace->crossings.size; i++) {
        const sim_segment s = stretch_after(workspace, i);
        winding += workspace->crossings.at[i].change;
        for (int n = abs(winding); n > 0; n--)
            if (!sim_arcs_add(&workspace->arcs, winding > 0 ? s.a : s.b, winding > 0 ? s.b : s.a,
                              err))
                return false;
    }
    return true;
}

static bool is_sliver(const sim_convex *cell, double slack)
{
    double twice_area = 0, perimeter = 0;
    for (size_t i = 0; i < cell->size; i++) {
        const sim_segment side = side_of(cell, i);
        twice_area += sim_twice_area(cell->at[0].at, side.a, side.b);
        perimeter += rough_length(side);
    }
    return twice_area <= SHORTEST_SIDE * slack * perimeter;
}

/* A cell that is too thin to clip is kept or dropped whole, by whether its centre is in
 * the window. */
bool sim_clip_cell(const sim_cell_clipper *clipper, const sim_convex *cell,
                   sim_clip_workspace *workspace, sim_shape *tile, sim_error *err)
{
    const sim_window *window = clipper->window;
    const int place = sim_cell_clipper_locate(clipper, cell);
    if (place != SIM_BORDERLINE)
        return place == SIM_OUTSIDE || sim_convex_shape(cell, tile, err);
    if (is_sliver(cell, window->slack))
        return !centre_inside(window, cell) || sim_convex_shape(cell, tile, err);
    clipping self = {cell, window->slack, workspace};
    workspace->crossings.size = 0;
    bool ok = sim_arcs_clear(&workspace->arcs, window->slack, err);
    for (search near = edges_near(clipper, cell); ok && next_edge(&near);)
        ok = add_edge(&self, near.edge, err);
    return ok && add_perimeter(&self, window, err) && sim_arcs_trace(&workspace->arcs, tile, err);
}
