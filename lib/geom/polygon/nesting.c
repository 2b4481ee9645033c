/* Finds each loose ring's parent: the smallest larger ring that covers it. */
#include "geom/polygon/geos.h"
#include "geom/polygon/overlay.h"

#include <math.h>

typedef struct nested {
    GEOSGeometry *polygon;
    const GEOSPreparedGeometry *prepared;
    double area;
    struct nested *parent, *first_child, *sibling;
} nested;

typedef struct {
    sim_geos *geos;
    nested *ring;
} search;

static void consider(void *item, void *context)
{
    nested *candidate = item;
    const search *self = context;
    nested *ring = self->ring;
    if (candidate->area <= ring->area || (ring->parent && ring->parent->area <= candidate->area))
        return;
    if (!candidate->prepared)
        candidate->prepared = GEOS(self->geos, Prepare, candidate->polygon);
    if (candidate->prepared &&
        GEOS(self->geos, PreparedCovers, candidate->prepared, ring->polygon) == 1)
        ring->parent = candidate;
}

/* If `with_holes`, a shell stands for its whole polygon, and the holes are passed over. */
static bool find_parents(sim_geos *geos, const sim_shape *shape, bool with_holes, nested *rings,
                         sim_error *err)
{
    const size_t count = shape->rings.size;
    GEOSSTRtree *tree = GEOS(geos, STRtree_create, 10);
    bool ok = tree || sim_geos_fail(geos, err);
    for (size_t r = 0, end; ok && r < count; r = end) {
        end = with_holes ? sim_shape_part_end(shape, r) : r + 1;
        rings[r].area = fabs(sim_ring_area(shape, r));
        ok = (rings[r].polygon = sim_geos_polygon(geos, shape, r, end, err));
        if (ok)
            GEOS(geos, STRtree_insert, tree, rings[r].polygon, &rings[r]);
    }
    for (size_t r = 0; ok && r < count; r++)
        if (rings[r].polygon)
            GEOS(geos, STRtree_query, tree, rings[r].polygon, consider, &(search){geos, &rings[r]});
    GEOS(geos, STRtree_destroy, tree);
    for (size_t r = 0; r < count; r++) {
        GEOS(geos, PreparedGeom_destroy, rings[r].prepared);
        GEOS(geos, Geom_destroy, rings[r].polygon);
    }
    return ok;
}

static bool is_hole(const nested *ring)
{
    bool hole = false;
    while ((ring = ring->parent))
        hole = !hole;
    return hole;
}

static bool copy_ring(const sim_shape *from, size_t index, bool hole, sim_shape *to, sim_error *err)
{
    const sim_ring ring = from->rings.at[index];
    return sim_shape_add_ring(to, from->vertices.at + ring.first, ring.size, hole, err);
}

static bool arrange(sim_shape *shape, nested *rings, sim_error *err)
{
    for (size_t r = shape->rings.size; r-- > 0;)
        if (rings[r].parent) {
            rings[r].sibling = rings[r].parent->first_child;
            rings[r].parent->first_child = &rings[r];
        }
    sim_shape arranged = {0};
    bool ok = true;
    for (size_t r = 0; ok && r < shape->rings.size; r++) {
        if (is_hole(&rings[r]))
            continue;
        ok = copy_ring(shape, r, false, &arranged, err);
        for (const nested *hole = rings[r].first_child; ok && hole; hole = hole->sibling)
            ok = copy_ring(shape, (size_t)(hole - rings), true, &arranged, err);
    }
    sim_shape_free(shape);
    *shape = arranged;
    return ok;
}

/* A new array with an item for each ring, or NULL. */
static nested *family_tree(const sim_shape *shape, bool with_holes, sim_error *err)
{
    sim_geos geos;
    if (!sim_geos_open(&geos, err))
        return NULL;
    nested *rings = SIM_NEW(nested, shape->rings.size, err);
    if (rings && !find_parents(&geos, shape, with_holes, rings, err)) {
        free(rings);
        rings = NULL;
    }
    sim_geos_close(&geos);
    return rings;
}

bool sim_shape_nest(sim_shape *shape, sim_error *err)
{
    if (shape->rings.size < 2)
        return true;
    nested *rings = family_tree(shape, false, err);
    const bool ok = rings && arrange(shape, rings, err);
    free(rings);
    return ok;
}

bool sim_shape_warn_of_nesting(const sim_shape *shape, sim_error *err)
{
    nested *rings = family_tree(shape, true, err);
    if (!rings)
        return false;
    size_t r = 0;
    while (r < shape->rings.size && !rings[r].parent)
        r++;
    free(rings);
    if (r < shape->rings.size) {
        const sim_point place = shape->vertices.at[shape->rings.at[r].first];
        sim_warn(err,
                 "the polygon at (%.10g, %.10g) lies inside another, and adds nothing to it; a "
                 "hole must be a further ring of the polygon around it",
                 place.x, place.y);
    }
    return true;
}
