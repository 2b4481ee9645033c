/* A segment is cut wherever it meets the boundary, and the middle of each part is tested. Unlike
 * counting crossings, this is not upset by a segment through a vertex or along an edge. */
#include "geom/window/segment.h"

static bool add_ring(sim_segments *edges, const sim_point *v, size_t count, sim_error *err)
{
    for (size_t i = 0, before = count - 1; i < count; before = i++)
        if (!SIM_PUSH(*edges, ((sim_segment){v[before], v[i]}), err))
            return false;
    return true;
}

static bool in_mask(const sim_image *mask, size_t column, size_t row)
{
    return column < mask->size[0] && row < mask->size[1] &&
           !isnan(mask->value[row * mask->size[0] + column]);
}

static sim_point pixel_corner(const sim_image *mask, size_t column, size_t row)
{
    return (sim_point){sim_image_coordinate(mask, 0, (double)column),
                       sim_image_coordinate(mask, 1, (double)row)};
}

/* Adds a pixel's bottom and left sides, where they are on the mask's boundary. The pixel may be
 * just outside the image. */
static bool add_pixel(sim_segments *edges, const sim_image *mask, size_t column, size_t row,
                      sim_error *err)
{
    const bool inside = in_mask(mask, column, row);
    for (size_t up = 0; up < 2; up++) {
        if (inside == in_mask(mask, column - up, row - !up))
            continue;
        const sim_point a = pixel_corner(mask, column, row),
                        b = pixel_corner(mask, column + !up, row + up);
        if (!SIM_PUSH(*edges, inside != up ? ((sim_segment){a, b}) : ((sim_segment){b, a}), err))
            return false;
    }
    return true;
}

bool sim_window_edges(const sim_window *window, sim_segments *edges, sim_error *err)
{
    const double *lo = window->lo, *hi = window->hi;
    const sim_point corners[] = {{lo[0], lo[1]}, {hi[0], lo[1]}, {hi[0], hi[1]}, {lo[0], hi[1]}};
    bool ok = window->kind != SIM_BOX || add_ring(edges, corners, 4, err);
    for (size_t r = 0; ok && r < window->shape.rings.size; r++) {
        const sim_ring ring = window->shape.rings.at[r];
        ok = add_ring(edges, window->shape.vertices.at + ring.first, ring.size, err);
    }
    for (size_t row = 0; window->mask && row <= window->mask->size[1]; row++)
        for (size_t column = 0; ok && column <= window->mask->size[0]; column++)
            ok = add_pixel(edges, window->mask, column, row, err);
    return ok;
}

bool sim_clipper_init(sim_clipper *clipper, const sim_window *window, sim_error *err)
{
    *clipper = (sim_clipper){.window = window};
    if (window->kind == SIM_DISC)
        return true;
    sim_bounds *boxes = sim_window_edges(window, &clipper->edges, err)
                            ? SIM_NEW(sim_bounds, clipper->edges.size, err)
                            : NULL;
    for (size_t i = 0; boxes && i < clipper->edges.size; i++) {
        const sim_segment edge = clipper->edges.at[i];
        boxes[i] = sim_bounds_grow(sim_bounds_between(edge.a, edge.b), 4 * window->slack);
    }
    const bool ok = boxes && sim_boxtree_init(&clipper->tree, boxes, clipper->edges.size, err);
    free(boxes);
    return ok;
}

void sim_clipper_free(sim_clipper *clipper)
{
    free(clipper->edges.at);
    free(clipper->tree.nodes);
    *clipper = (sim_clipper){0};
}

double sim_clipper_perimeter(const sim_clipper *clipper)
{
    double length = 2 * SIM_PI * clipper->window->radius;
    for (size_t i = 0; i < clipper->edges.size; i++) {
        const sim_segment edge = clipper->edges.at[i];
        length += hypot(edge.b.x - edge.a.x, edge.b.y - edge.a.y);
    }
    return length;
}

void sim_pieces_free(sim_pieces *pieces)
{
    free(pieces->inside.at);
    free(pieces->crossings.at);
    *pieces = (sim_pieces){0};
}

/* The segment that is being clipped. */
typedef struct {
    sim_point start, direction; /* a unit vector */
    double length, slack;
    sim_pieces *pieces;
} clipping;

static double along(const clipping *self, sim_point p)
{
    return self->direction.x * (p.x - self->start.x) + self->direction.y * (p.y - self->start.y);
}

/* How far the point is to the left of the segment's line. Round-off counts as none. */
static double offset_left(const clipping *self, sim_point p)
{
    const double offset =
        self->direction.x * (p.y - self->start.y) - self->direction.y * (p.x - self->start.x);
    return fabs(offset) > self->slack ? offset : 0;
}

static bool cut_at(const clipping *self, sim_point p, sim_error *err)
{
    const sim_crossing crossing = {along(self, p), p};
    return !(crossing.along > 0 && crossing.along < self->length) ||
           SIM_PUSH(self->pieces->crossings, crossing, err);
}

/* Records where an edge crosses the segment. The point is computed along the edge, so that it lies
 * in the window. */
static bool cut_by_edge(const clipping *self, sim_segment edge, sim_error *err)
{
    const double from = offset_left(self, edge.a), to = offset_left(self, edge.b);
    if (from == 0)
        return cut_at(self, edge.a, err);
    if (to == 0 || (from > 0) == (to > 0))
        return true;
    const double share = from / (from - to);
    return cut_at(self,
                  (sim_point){edge.a.x + share * (edge.b.x - edge.a.x),
                              edge.a.y + share * (edge.b.y - edge.a.y)},
                  err);
}

static bool line_meets(const clipping *self, const sim_bounds *box)
{
    const sim_point centre = {(box->lo[0] + box->hi[0]) / 2, (box->lo[1] + box->hi[1]) / 2};
    return 2 * fabs(offset_left(self, centre)) <=
           fabs(self->direction.x) * (box->hi[1] - box->lo[1]) +
               fabs(self->direction.y) * (box->hi[0] - box->lo[0]);
}

static bool cut_by_edges(const clipping *self, const sim_clipper *clipper, sim_bounds reach,
                         sim_error *err)
{
    const sim_boxtree *tree = &clipper->tree;
    bool near;
    for (size_t i = 0; i < tree->size; i = sim_boxtree_next(tree, i, near)) {
        const sim_boxtree_node *node = &tree->nodes[i];
        near = sim_bounds_intersect(&node->box, &reach) && line_meets(self, &node->box);
        if (near && sim_boxtree_is_leaf(tree, i) &&
            !cut_by_edge(self, clipper->edges.at[node->item], err))
            return false;
    }
    return true;
}

static bool cut_by_circle(const clipping *self, sim_point centre, double radius, sim_error *err)
{
    const double offset = sim_clamp(offset_left(self, centre), -radius, radius);
    const double half = sqrt((radius - offset) * (radius + offset));
    const sim_point d = self->direction, foot = {centre.x + offset * d.y, centre.y - offset * d.x};
    return cut_at(self, (sim_point){foot.x - half * d.x, foot.y - half * d.y}, err) &&
           cut_at(self, (sim_point){foot.x + half * d.x, foot.y + half * d.y}, err);
}

/* Ties are broken, so that the result does not depend on how qsort works. */
static int compare_crossings(const void *left, const void *right)
{
    const sim_crossing *a = left, *b = right;
    const double order = a->along != b->along ? a->along - b->along
                         : a->at.x != b->at.x ? a->at.x - b->at.x
                                              : a->at.y - b->at.y;
    return (order > 0) - (order < 0);
}

/* Keeps the parts between crossings whose midpoints are in the window, and joins those that adjoin.
 * A part as short as round-off extends a piece, but does not start one. */
static bool keep_inside(const clipping *self, const sim_window *window, sim_error *err)
{
    sim_pieces *pieces = self->pieces;
    sim_crossing from = {0, self->start};
    bool open = false;
    for (size_t i = 0; i < pieces->crossings.size; i++) {
        const sim_crossing to = pieces->crossings.at[i];
        const bool negligible = to.along - from.along <= self->slack && pieces->crossings.size > 1;
        const bool inside = negligible ? open
                                       : sim_window_contains(window, (from.at.x + to.at.x) / 2,
                                                             (from.at.y + to.at.y) / 2);
        if (inside && open)
            pieces->inside.at[pieces->inside.size - 1].b = to.at;
        else if (inside && !SIM_PUSH(pieces->inside, ((sim_segment){from.at, to.at}), err))
            return false;
        open = inside;
        from = negligible && !open ? from : to;
    }
    return true;
}

bool sim_clip_segment(const sim_clipper *clipper, sim_segment segment, sim_pieces *pieces,
                      sim_error *err)
{
    const sim_window *window = clipper->window;
    const double dx = segment.b.x - segment.a.x, dy = segment.b.y - segment.a.y;
    const double length = sqrt(dx * dx + dy * dy);
    const clipping self = {
        segment.a, {dx / length, dy / length}, length, window->slack / 2, pieces};
    pieces->inside.size = pieces->crossings.size = 0;
    if (length > 0 &&
        !(window->kind == SIM_DISC
              ? cut_by_circle(&self, window->centre, window->radius, err)
              : cut_by_edges(&self, clipper, sim_bounds_between(segment.a, segment.b), err)))
        return false;
    if (pieces->crossings.size > 1)
        qsort(pieces->crossings.at, pieces->crossings.size, sizeof(sim_crossing),
              compare_crossings);
    return SIM_PUSH(pieces->crossings, ((sim_crossing){length, segment.b}), err) &&
           keep_inside(&self, window, err);
}

static void append_piece(sim_block *out, sim_segment piece, sim_rows rows, size_t row)
{
    const double ends[] = {piece.a.x, piece.a.y, piece.b.x, piece.b.y};
    for (size_t c = 0; c < rows.width; c++)
        out->column[c][out->rows] = c < SIM_COUNT(ends) ? ends[c] : sim_rows_column(rows, c)[row];
    out->rows++;
}

bool sim_clip_segment_rows(const sim_clipper *clipper, sim_rows rows, sim_block *out,
                           sim_error *err)
{
    sim_pieces pieces = {0};
    bool ok = true;
    for (size_t i = 0; ok && i < rows.count; i++) {
        ok = sim_clip_segment(clipper, sim_segment_of_row(rows, i), &pieces, err) &&
             sim_block_reserve(out, pieces.inside.size, err);
        for (size_t k = 0; ok && k < pieces.inside.size; k++)
            append_piece(out, pieces.inside.at[k], rows, i);
    }
    sim_pieces_free(&pieces);
    return ok;
}
