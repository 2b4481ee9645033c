/* The Dirichlet (Voronoi) tessellation of some points, its sites. Each cell starts as the window's
 * bounding box, and is cut by the bisectors between its site and the others, roughly from the
 * nearest outwards. Another site can cut a cell only if it is nearer to one of the corners than the
 * cell's own site is, which rules out all but a few branches of a tree of the sites. Cells do not
 * depend on each other, so threads share them out. In a large pattern, most come more quickly from
 * geom/tessellation/voronoi_cell.h. */
#include "core/pool.h"
#include "geom/index/distinct.h"
#include "geom/index/point_tree.h"
#include "geom/tessellation/voronoi_cell.h"
#include "process/tessellation/tessellation.h"

enum { NODES_A_TASK = 4096, FEW_NODES = 15, SITE_EFFORT = 40 };

/* In a tree of so many nodes or more, the sites under a branch of at most so many share candidates.
 */
enum { MANY_NODES = 2000, GROUP_NODES = 63 };

/* In units of the window's slack: a cell with a side this short, or a corner this near the bounding
 * box, is left to the cuts, which allow for round-off. */
#define CLEARANCE 1024

/* A draw's state is an array of these, one for each site. A tile that fits borrows its site's,
 * which saves two allocations, and shows it by having no capacity. */
typedef struct sim_draw_state {
    sim_ring ring;
    sim_point vertices[8];
} tile_room;

typedef struct {
    sim_loop loop;
    const sim_cell_clipper *clipper;
    const double *x, *y;
    sim_boxtree tree;
    sim_shape *tiles; /* by site */
    tile_room *rooms;
} diagram;

/* One thread's state, as it makes one cell after another. */
typedef struct {
    sim_corner_finder finder;
    const diagram *all;
    int64_t index;
    sim_point site;
    sim_convex cell, spare;
    double reach; /* the squared distance within which another site may cut the cell */
    sim_clip_workspace scratch;
    sim_candidates candidates;
} worker;

static double squared_distance(sim_point a, sim_point b)
{
    return sim_square(a.x - b.x) + sim_square(a.y - b.y);
}

/* The perpendicular bisector of a and b, with its normal towards b. */
static sim_line bisector(sim_point a, sim_point b)
{
    const double squared = squared_distance(a, b);
    const double length = squared > 1e-290 ? sqrt(squared) : hypot(b.x - a.x, b.y - a.y);
    return (sim_line){{(a.x + b.x) / 2, (a.y + b.y) / 2},
                      {(b.x - a.x) / length, (b.y - a.y) / length}};
}

static sim_point site_at(const diagram *all, int64_t index)
{
    return (sim_point){all->x[index], all->y[index]};
}

/* The centre of the circle through three sites. The bisectors of the triangle's two shorter sides
 * give it most accurately. */
static sim_point circumcentre(const sim_point v[static 3])
{
    const double opposite[] = {squared_distance(v[1], v[2]), squared_distance(v[2], v[0]),
                               squared_distance(v[0], v[1])};
    const unsigned last = opposite[2] > sim_max(opposite[0], opposite[1]);
    const unsigned apex = 2 * last + (!last & (opposite[1] > opposite[0]));
    const sim_line a = bisector(v[apex], v[(apex + 1) % 3]),
                   b = bisector(v[apex], v[(apex + 2) % 3]);
    return sim_line_intersection(&a, &b);
}

/* The vertex where the bisectors with two other sites meet; a negative number is a side of the
 * bounding box. The three sites are taken in the order of their numbers, so that all their cells
 * get the same vertex, to the last bit. */
static sim_point vertex_of(const sim_corner_finder *finder, int64_t first, int64_t second)
{
    const worker *self = (const worker *)finder;
    const diagram *all = self->all;
    if (first < 0) {
        const sim_window *window = all->clipper->window;
        const sim_line side = sim_box_side(window->lo, window->hi, first),
                       other = bisector(self->site, site_at(all, second));
        return sim_line_intersection(&side, &other);
    }
    const int64_t own = self->index, lowest = own < first ? own : first,
                  highest = own < second ? second : own,
                  middle = own + first + second - lowest - highest;
    return circumcentre(
        (const sim_point[]){site_at(all, lowest), site_at(all, middle), site_at(all, highest)});
}

/* A site can cut the cell only if it is within twice the distance of the farthest corner. */
static void measure_reach(worker *self)
{
    self->reach = 0;
    for (size_t i = 0; i < self->cell.size; i++)
        self->reach = sim_max(self->reach, 4 * squared_distance(self->cell.at[i].at, self->site));
}

static bool may_cut(const worker *self, const sim_bounds *box)
{
    bool may = false;
    for (size_t i = 0; i < self->cell.size; i++) {
        const sim_point corner = self->cell.at[i].at;
        may |= sim_squared_to_bounds(box, corner) <=
               squared_distance(corner, self->site) * (1 + 1e-14);
    }
    return may;
}

static bool cut_by(worker *self, const sim_boxtree_node *leaf, sim_error *err)
{
    const sim_point other = {leaf->box.lo[0], leaf->box.lo[1]};
    if (leaf->item == self->index)
        return true;
    const double slack = self->all->clipper->window->slack;
    const sim_line line = bisector(self->site, other);
    if (!sim_convex_extends_past(&self->cell, &line, slack))
        return true;
    const sim_convex whole = self->cell;
    const bool ok = sim_convex_cut(&whole, &line, leaf->item, slack, &self->spare, err);
    self->cell = self->spare;
    self->spare = whole;
    measure_reach(self);
    return ok;
}

/* Cuts the cell by the sites under a node of the tree, the nearer branch first. `gap` is the
 * squared distance from the cell's site to the node's box. */
static bool visit(worker *self, size_t index, double gap, sim_error *err)
{
    const sim_boxtree *tree = &self->all->tree;
    const sim_boxtree_node *node = &tree->nodes[index];
    if (gap > self->reach)
        return true;
    if (sim_boxtree_is_leaf(tree, index))
        return cut_by(self, node, err);
    if (gap > 0 && node->end - index > FEW_NODES && !may_cut(self, &node->box))
        return true;
    const size_t child[] = {index + 1, node[1].end};
    const double gaps[] = {sim_squared_to_bounds(&node[1].box, self->site),
                           sim_squared_to_bounds(&tree->nodes[child[1]].box, self->site)};
    const int near = gaps[1] < gaps[0];
    return visit(self, child[near], gaps[near], err) && visit(self, child[!near], gaps[!near], err);
}

static bool clip_to_window(worker *self, sim_error *err)
{
    const diagram *all = self->all;
    sim_shape *tile = &all->tiles[self->index];
    tile_room *room = &all->rooms[self->index];
    if (self->cell.size > SIM_COUNT(room->vertices) ||
        sim_cell_clipper_locate(all->clipper, &self->cell) != SIM_INSIDE)
        return sim_clip_cell(all->clipper, &self->cell, &self->scratch, tile, err);
    *tile = (sim_shape){{room->vertices}, {&room->ring}};
    sim_convex_outline(&self->cell, tile);
    return true;
}

static void disown_room(sim_shape *tile)
{
    if (tile->vertices.capacity == 0 && tile->rings.capacity == 0)
        *tile = (sim_shape){0};
}

static bool make_tile(worker *self, const sim_boxtree_node *leaf, sim_error *err)
{
    const diagram *all = self->all;
    const sim_window *window = all->clipper->window;
    self->index = leaf->item;
    self->site = (sim_point){leaf->box.lo[0], leaf->box.lo[1]};
    self->reach = INFINITY;
    __builtin_prefetch(&all->tiles[leaf->item]); /* the sites come in the tree's order */
    __builtin_prefetch(&all->rooms[leaf->item].ring);
    __builtin_prefetch(&all->rooms[leaf->item].vertices[4]);
    const double clearance = CLEARANCE * window->slack;
    const sim_bounds frame = sim_bounds_grow(
        (sim_bounds){{window->lo[0], window->lo[1]}, {window->hi[0], window->hi[1]}}, -clearance);
    if (!SIM_RESERVE(self->cell, SIM_MOST_WRAPPED, err))
        return false;
    if (!sim_voronoi_wrap(&self->candidates, self->site, &frame, clearance, &self->cell) &&
        !(sim_convex_of_box(&self->cell, window->lo, window->hi, err) && visit(self, 0, 0, err)))
        return false;
    sim_convex_recompute_corners(&self->cell, &self->finder, window->slack);
    return clip_to_window(self, err);
}

/* The corners will be computed from the sites by their numbers, which lie scattered in memory. */
static void find_candidates(worker *self, size_t node)
{
    sim_candidates_find(&self->candidates, &self->all->tree, node);
    for (size_t i = 0; i < self->candidates.count; i++) {
        __builtin_prefetch(&self->all->x[self->candidates.item[i]]);
        __builtin_prefetch(&self->all->y[self->candidates.item[i]]);
    }
}

/* Makes the tiles of the sites among one task's nodes. In the tree's order, each site is near the
 * last. */
static bool make_tiles(sim_loop *loop, size_t task, size_t thread, sim_error *err)
{
    (void)thread;
    const diagram *all = (const diagram *)loop;
    worker self = {{vertex_of}, all};
    const size_t end = sim_min_size((task + 1) * NODES_A_TASK, all->tree.size);
    bool ok = true;
    for (size_t i = task * NODES_A_TASK, group_end = 0; ok && i < end; i++) {
        if (all->tree.size >= MANY_NODES && i >= group_end &&
            all->tree.nodes[i].end - i <= GROUP_NODES) {
            group_end = all->tree.nodes[i].end;
            find_candidates(&self, i);
        }
        ok = !sim_boxtree_is_leaf(&all->tree, i) || make_tile(&self, &all->tree.nodes[i], err);
    }
    sim_progress(err, "%zu of %zu tiles", (end + 1) / 2, (all->tree.size + 1) / 2);
    free(self.cell.at);
    free(self.spare.at);
    sim_clip_workspace_free(&self.scratch);
    return ok;
}

static bool index_sites(diagram *self, sim_rows sites, size_t threads, sim_error *err)
{
    uint32_t *distinct = SIM_NEW(uint32_t, sites.count, err);
    size_t found = 0;
    const bool ok =
        distinct && sim_find_distinct(sites, 2, distinct, &found, err) &&
        sim_boxtree_init_points(&self->tree, self->x, self->y, distinct, found, threads, err);
    free(distinct);
    return ok;
}

static bool drop_empty_tiles(sim_record *result, sim_error *err)
{
    const size_t count = result->tiles.size;
    bool *keep = SIM_NEW(bool, count, err);
    if (!keep)
        return false;
    result->tiles.size = 0;
    for (size_t i = 0; i < count; i++) {
        keep[i] = result->tiles.at[i].rings.size > 0;
        if (keep[i]) {
            result->tiles.at[result->tiles.size++] = result->tiles.at[i];
        } else {
            disown_room(&result->tiles.at[i]);
            sim_shape_free(&result->tiles.at[i]);
        }
    }
    sim_block_retain(&result->rows, 0, keep);
    free(keep);
    if (result->tiles.size < count)
        sim_warn(
            err,
            "no tile for %zu of the %zu points: each repeats an earlier one, or is the nearest "
            "to no part of the window",
            count - result->tiles.size, count);
    return true;
}

static bool begin(const sim_model *model, sim_draw *draw, sim_error *err)
{
    const sim_rows sites = sim_rows_from(&draw->input->rows, 0);
    sim_record *result = &draw->result;
    if (sites.count == 0)
        return true;
    if (!sim_tessellator_check_count((double)sites.count, err) ||
        !(draw->state = SIM_NEW(tile_room, sites.count, err)) ||
        !(result->tiles.at = SIM_NEW(sim_shape, sites.count, err)))
        return false;
    result->tiles.size = result->tiles.capacity = sites.count;
    diagram self = {{make_tiles},
                    &((const sim_tessellator *)model)->clipper,
                    sim_rows_column(sites, 0),
                    sim_rows_column(sites, 1),
                    .tiles = result->tiles.at,
                    .rooms = draw->state};
    const bool ok = index_sites(&self, sites, draw->threads, err) &&
                    sim_loop_run(&self.loop, self.tree.size / NODES_A_TASK + 1, draw->threads, err);
    free(self.tree.nodes);
    return ok && sim_block_append(&result->rows, sites, err) && drop_empty_tiles(result, err);
}

static void end_draw(sim_draw *draw)
{
    for (size_t i = 0; i < draw->result.tiles.size; i++)
        disown_room(&draw->result.tiles.at[i]);
    free(draw->state);
}

sim_model *sim_dirichlet_model(const sim_record *input, sim_window *window, sim_error *err)
{
    sim_tessellator *self = SIM_NEW(sim_tessellator, 1, err);
    if (!self)
        return NULL;
    sim_record *head = &self->model.head;
    self->model = (sim_model){
        .uses = SIM_USES_RECORD, .effort_per_row = SITE_EFFORT, .begin = begin, .end = end_draw};
    bool ok = sim_tessellator_init(self, window, err) &&
              sim_record_add_column(head, "site_x", err) &&
              sim_record_add_column(head, "site_y", err);
    for (size_t c = 2; ok && c < input->columns.size; c++)
        ok = sim_record_add_column(head, input->columns.at[c], err);
    return sim_model_done(&self->model, ok);
}
