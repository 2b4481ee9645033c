#include "process/pack/container.h"

#include "random/variates.h"

enum { SPARE_POINTS = 256, MOST_TRIES = 1000000 };

bool sim_container_init(sim_container *container, const sim_window *window, bool periodic,
                        sim_error *err)
{
    *container = (sim_container){window, periodic};
    return window->kind == SIM_BOX || sim_clipper_init(&container->outline, window, err);
}

void sim_container_free(sim_container *container)
{
    sim_clipper_free(&container->outline);
}

/* The distance from one point to another, and its direction. */
static double separation(sim_point from, sim_point to, double *direction)
{
    const double distance = sqrt(sim_square(to.x - from.x) + sim_square(to.y - from.y));
    direction[0] = distance > 0 ? (to.x - from.x) / distance : 1;
    direction[1] = distance > 0 ? (to.y - from.y) / distance : 0;
    return distance;
}

static sim_point nearest_on(sim_segment edge, sim_point p)
{
    const double dx = edge.b.x - edge.a.x, dy = edge.b.y - edge.a.y;
    const double share =
        sim_clamp(((p.x - edge.a.x) * dx + (p.y - edge.a.y) * dy) / (dx * dx + dy * dy), 0, 1);
    return (sim_point){edge.a.x + share * dx, edge.a.y + share * dy};
}

double sim_wall_distance(const sim_container *container, uint32_t wall, const double *at,
                         double *normal)
{
    const sim_window *window = container->window;
    const sim_point p = {at[0], at[1]};
    normal[0] = normal[1] = normal[2] = 0;
    if (window->kind == SIM_DISC)
        return window->radius - separation(p, window->centre, normal);
    if (window->kind != SIM_BOX)
        return separation(nearest_on(container->outline.edges.at[wall], p), p, normal);
    const size_t axis = wall / 2;
    normal[axis] = wall % 2 ? -1 : 1;
    return wall % 2 ? window->hi[axis] - at[axis] : at[axis] - window->lo[axis];
}

static bool add_if_near(const sim_container *container, uint32_t wall, const double *at,
                        double reach, sim_walls *walls, sim_error *err)
{
    double normal[3];
    return sim_wall_distance(container, wall, at, normal) >= reach || SIM_PUSH(*walls, wall, err);
}

bool sim_walls_near(const sim_container *container, const double *at, double reach,
                    sim_walls *walls, sim_error *err)
{
    const sim_window *window = container->window;
    const size_t faces = window->kind == SIM_BOX && !container->periodic ? 2 * window->dim
                                                                         : window->kind == SIM_DISC;
    bool ok = true, near;
    walls->size = 0;
    for (uint32_t wall = 0; ok && wall < faces; wall++)
        ok = add_if_near(container, wall, at, reach, walls, err);
    const sim_boxtree *tree = &container->outline.tree;
    for (size_t i = 0; ok && i < tree->size; i = sim_boxtree_next(tree, i, near)) {
        near =
            sim_squared_to_bounds(&tree->nodes[i].box, (sim_point){at[0], at[1]}) < reach * reach;
        if (near && sim_boxtree_is_leaf(tree, i))
            ok = add_if_near(container, tree->nodes[i].item, at, reach, walls, err);
    }
    return ok;
}

static bool too_large(const sim_particle *particle, sim_error *err)
{
    return sim_fail(err, "there is no room in the window for a radius of %g", particle->radius);
}

/* On a torus, a particle that is wider than the box would overlap itself. */
static bool place_in_box(sim_placer *placer, sim_particle *particle, sim_error *err)
{
    const sim_window *box = placer->container->window;
    const double margin = placer->container->periodic ? 0 : particle->radius;
    for (size_t axis = 0; axis < box->dim; axis++) {
        if (2 * particle->radius > box->hi[axis] - box->lo[axis])
            return too_large(particle, err);
        particle->at[axis] =
            sim_uniform_in(&placer->rng, box->lo[axis] + margin, box->hi[axis] - margin);
    }
    return true;
}

static bool place_in_disc(sim_placer *placer, sim_particle *particle, sim_error *err)
{
    const sim_window *disc = placer->container->window;
    const double room = disc->radius - particle->radius;
    sim_point unit;
    sim_uniform_disc(&placer->rng, &unit.x, &unit.y);
    particle->at[0] = disc->centre.x + room * unit.x;
    particle->at[1] = disc->centre.y + room * unit.y;
    return room >= 0 || too_large(particle, err);
}

static bool place_in_outline(sim_placer *placer, sim_particle *particle, sim_error *err)
{
    sim_block *spare = &placer->spare;
    for (size_t tries = 0; tries < MOST_TRIES; tries++) {
        if (spare->rows == 0 &&
            !(sim_block_reset(spare, 2, err) &&
              sim_window_sample(placer->container->window, &placer->rng, SPARE_POINTS, spare, err)))
            return false;
        particle->at[0] = spare->column[0][--spare->rows];
        particle->at[1] = spare->column[1][spare->rows];
        if (!sim_walls_near(placer->container, particle->at, particle->radius, &placer->walls, err))
            return false;
        if (placer->walls.size == 0)
            return true;
    }
    return too_large(particle, err);
}

bool sim_place_particle(sim_placer *placer, sim_particle *particle, sim_error *err)
{
    const sim_window_kind kind = placer->container->window->kind;
    return kind == SIM_BOX    ? place_in_box(placer, particle, err)
           : kind == SIM_DISC ? place_in_disc(placer, particle, err)
                              : place_in_outline(placer, particle, err);
}

void sim_placer_free(sim_placer *placer)
{
    sim_block_free(&placer->spare);
    free(placer->walls.at);
}
