#include "geom/polygon/sweep_status.h"

#include "core/numeric.h"

/* For each wall. Room that is never touched costs less than moving to more. */
enum { USUAL_REVISIONS = 4 };

bool sim_walls_init(sim_walls *walls, size_t count, sim_error *err)
{
    *walls = (sim_walls){
        .count = count,
        .wall = SIM_NEW(sim_wall, count + 1, err),
        .links = SIM_NEW(sim_wall_links, count + 1, err),
    };
    return walls->wall && walls->links &&
           SIM_RESERVE(walls->revisions, USUAL_REVISIONS * count, err);
}

static bool adopt(sim_walls *walls, uint32_t node, int side, uint32_t child, sim_error *err)
{
    sim_wall_links *links = &walls->links[node];
    links->child[side] = child;
    walls->links[child].parent = node;
    const sim_wall_revision revision = {walls->y, node, {links->child[0], links->child[1]}};
    if (links->revision && walls->revisions.at[links->revision - 1].y == walls->y) {
        walls->revisions.at[links->revision - 1] = revision;
        return true;
    }
    links->revision = (uint32_t)walls->revisions.size + 1;
    return SIM_PUSH(walls->revisions, revision, err);
}

static int side_of(const sim_walls *walls, uint32_t node)
{
    return walls->links[walls->links[node].parent].child[1] == node;
}

static bool rotate_up(sim_walls *walls, uint32_t node, sim_error *err)
{
    const uint32_t parent = walls->links[node].parent;
    const int side = side_of(walls, node);
    return adopt(walls, walls->links[parent].parent, side_of(walls, parent), node, err) &&
           adopt(walls, parent, side, walls->links[node].child[!side], err) &&
           adopt(walls, node, !side, parent, err);
}

static bool outranks(uint32_t a, uint32_t b)
{
    return sim_mix(a) > sim_mix(b);
}

bool sim_walls_insert(sim_walls *walls, uint32_t wall, uint32_t parent, int side, sim_error *err)
{
    sim_wall_links *links = walls->links;
    const uint32_t beyond = links[parent].neighbour[side];
    links[wall].neighbour[side] = beyond;
    links[wall].neighbour[!side] = parent;
    links[parent].neighbour[side] = links[beyond].neighbour[!side] = wall;
    bool ok = adopt(walls, parent, side, wall, err);
    while (ok && links[wall].parent && outranks(wall, links[wall].parent))
        ok = rotate_up(walls, wall, err);
    return ok;
}

bool sim_walls_remove(sim_walls *walls, uint32_t wall, sim_error *err)
{
    const sim_wall_links *gone = &walls->links[wall];
    walls->links[gone->neighbour[0]].neighbour[1] = gone->neighbour[1];
    walls->links[gone->neighbour[1]].neighbour[0] = gone->neighbour[0];
    while (gone->child[0] && gone->child[1])
        if (!rotate_up(walls, gone->child[outranks(gone->child[1], gone->child[0])], err))
            return false;
    return adopt(walls, gone->parent, side_of(walls, wall), gone->child[0] | gone->child[1], err);
}

/* A stable counting sort by node leaves each node's revisions together, and rising. */
bool sim_walls_seal(sim_walls *walls, sim_error *err)
{
    free(walls->links);
    walls->links = NULL;
    const size_t count = walls->revisions.size;
    uint32_t *first = walls->first_revision = SIM_NEW(uint32_t, walls->count + 3, err);
    sim_wall_revision *sorted = first ? SIM_NEW(sim_wall_revision, count, err) : NULL;
    if (!sorted)
        return false;
    for (size_t i = 0; i < count; i++)
        first[walls->revisions.at[i].node + 2]++;
    for (size_t node = 2; node < walls->count + 3; node++)
        first[node] += first[node - 1];
    for (size_t i = 0; i < count; i++)
        sorted[first[walls->revisions.at[i].node + 1]++] = walls->revisions.at[i];
    free(walls->revisions.at);
    walls->revisions.at = sorted;
    walls->revisions.capacity = count;
    return true;
}

void sim_walls_free(sim_walls *walls)
{
    free(walls->wall);
    free(walls->links);
    free(walls->revisions.at);
    free(walls->first_revision);
    *walls = (sim_walls){0};
}

static uint32_t child_at(const sim_walls *walls, uint32_t node, int side, double y)
{
    const sim_wall_revision *revision = walls->revisions.at + walls->first_revision[node];
    size_t count = walls->first_revision[node + 1] - walls->first_revision[node];
    if (count == 0 || y < revision->y)
        return 0;
    for (; count > 1; count -= count / 2)
        revision += revision[count / 2].y <= y ? count / 2 : 0;
    return revision->child[side];
}

/* Searches the order that held at height y for the nearest wall on the point's left. */
static bool enclose_at(const sim_walls *walls, sim_point p, double y, double slack)
{
    bool inside = false;
    for (uint32_t node = child_at(walls, 0, 0, y); node;) {
        const sim_wall *wall = &walls->wall[node];
        const double dx = wall->top.x - wall->bottom.x, dy = wall->top.y - wall->bottom.y;
        const double cross = dy * (p.x - wall->bottom.x) - dx * (p.y - wall->bottom.y);
        if (fabs(cross) <= slack * (fabs(dx) + dy) &&
            fabs(p.x - (wall->bottom.x + dx / 2)) <= fabs(dx) / 2 + slack)
            return true;
        inside = cross > 0 ? wall->opens : inside;
        node = child_at(walls, node, cross > 0, y);
    }
    return inside;
}

/* Looking just below and just above takes in level edges and the tips of corners. */
bool sim_walls_enclose(const sim_walls *walls, sim_point point, double slack)
{
    return enclose_at(walls, point, point.y - slack, slack) ||
           enclose_at(walls, point, point.y + slack, slack);
}
