#include "geom/polygon/sweep_status.h"

#include "core/numeric.h"

/* Revisions to reserve for each edge. Memory that is never touched costs less than reallocating. */
enum { USUAL_REVISIONS = 4 };

bool sim_sweep_status_init(sim_sweep_status *status, size_t count, sim_error *err)
{
    *status = (sim_sweep_status){
        .count = count,
        .edges = SIM_NEW(sim_sweep_edge, count + 1, err),
        .links = SIM_NEW(sim_treap_links, count + 1, err),
    };
    return status->edges && status->links &&
           SIM_RESERVE(status->revisions, USUAL_REVISIONS * count, err);
}

/* Sets a node's child, and records the change as a revision at the present height. */
static bool set_child(sim_sweep_status *status, uint32_t node, int side, uint32_t child,
                      sim_error *err)
{
    sim_treap_links *links = &status->links[node];
    links->child[side] = child;
    status->links[child].parent = node;
    const sim_treap_revision revision = {status->y, node, {links->child[0], links->child[1]}};
    if (links->revision && status->revisions.at[links->revision - 1].y == status->y) {
        status->revisions.at[links->revision - 1] = revision;
        return true;
    }
    links->revision = (uint32_t)status->revisions.size + 1;
    return SIM_PUSH(status->revisions, revision, err);
}

static int side_of(const sim_sweep_status *status, uint32_t node)
{
    return status->links[status->links[node].parent].child[1] == node;
}

static bool rotate_up(sim_sweep_status *status, uint32_t node, sim_error *err)
{
    const uint32_t parent = status->links[node].parent;
    const int side = side_of(status, node);
    return set_child(status, status->links[parent].parent, side_of(status, parent), node, err) &&
           set_child(status, parent, side, status->links[node].child[!side], err) &&
           set_child(status, node, !side, parent, err);
}

/* A node's priority in the treap is a hash of its number. */
static bool has_priority(uint32_t a, uint32_t b)
{
    return sim_mix(a) > sim_mix(b);
}

bool sim_sweep_status_insert(sim_sweep_status *status, uint32_t edge, uint32_t parent, int side,
                             sim_error *err)
{
    sim_treap_links *links = status->links;
    const uint32_t beyond = links[parent].neighbour[side];
    links[edge].neighbour[side] = beyond;
    links[edge].neighbour[!side] = parent;
    links[parent].neighbour[side] = links[beyond].neighbour[!side] = edge;
    bool ok = set_child(status, parent, side, edge, err);
    while (ok && links[edge].parent && has_priority(edge, links[edge].parent))
        ok = rotate_up(status, edge, err);
    return ok;
}

bool sim_sweep_status_remove(sim_sweep_status *status, uint32_t edge, sim_error *err)
{
    const sim_treap_links *gone = &status->links[edge];
    status->links[gone->neighbour[0]].neighbour[1] = gone->neighbour[1];
    status->links[gone->neighbour[1]].neighbour[0] = gone->neighbour[0];
    while (gone->child[0] && gone->child[1])
        if (!rotate_up(status, gone->child[has_priority(gone->child[1], gone->child[0])], err))
            return false;
    return set_child(status, gone->parent, side_of(status, edge), gone->child[0] | gone->child[1],
                     err);
}

/* A stable counting sort by node leaves each node's revisions together, and rising. */
bool sim_sweep_status_finish(sim_sweep_status *status, sim_error *err)
{
    free(status->links);
    status->links = NULL;
    const size_t count = status->revisions.size;
    uint32_t *first = status->first_revision = SIM_NEW(uint32_t, status->count + 3, err);
    sim_treap_revision *sorted = first ? SIM_NEW(sim_treap_revision, count, err) : NULL;
    if (!sorted)
        return false;
    for (size_t i = 0; i < count; i++)
        first[status->revisions.at[i].node + 2]++;
    for (size_t node = 2; node < status->count + 3; node++)
        first[node] += first[node - 1];
    for (size_t i = 0; i < count; i++)
        sorted[first[status->revisions.at[i].node + 1]++] = status->revisions.at[i];
    free(status->revisions.at);
    status->revisions.at = sorted;
    status->revisions.capacity = count;
    return true;
}

void sim_sweep_status_free(sim_sweep_status *status)
{
    free(status->edges);
    free(status->links);
    free(status->revisions.at);
    free(status->first_revision);
    *status = (sim_sweep_status){0};
}

static uint32_t child_at(const sim_sweep_status *status, uint32_t node, int side, double y)
{
    const sim_treap_revision *revision = status->revisions.at + status->first_revision[node];
    size_t count = status->first_revision[node + 1] - status->first_revision[node];
    if (count == 0 || y < revision->y)
        return 0;
    for (; count > 1; count -= count / 2)
        revision += revision[count / 2].y <= y ? count / 2 : 0;
    return revision->child[side];
}

/* Searches the order that held at height y for the nearest edge on the point's left. */
static bool contains_at(const sim_sweep_status *status, sim_point p, double y, double slack)
{
    bool inside = false;
    for (uint32_t node = child_at(status, 0, 0, y); node;) {
        const sim_sweep_edge *edge = &status->edges[node];
        const double dx = edge->top.x - edge->bottom.x, dy = edge->top.y - edge->bottom.y;
        const double cross = dy * (p.x - edge->bottom.x) - dx * (p.y - edge->bottom.y);
        if (fabs(cross) <= slack * (fabs(dx) + dy) &&
            fabs(p.x - (edge->bottom.x + dx / 2)) <= fabs(dx) / 2 + slack)
            return true;
        inside = cross > 0 ? edge->opens : inside;
        node = child_at(status, node, cross > 0, y);
    }
    return inside;
}

/* Searching just below and just above the point takes in horizontal edges and the tips
 * of corners. */
bool sim_sweep_status_contains(const sim_sweep_status *status, sim_point point, double slack)
{
    return contains_at(status, point, point.y - slack, slack) ||
           contains_at(status, point, point.y + slack, slack);
}
