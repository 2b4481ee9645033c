/* The share of a sphere that lies in a box, by inclusion and exclusion: the whole, less the caps
 * beyond the faces, plus what two caps share beyond an edge, less what three share beyond a corner.
 * The caps of opposite faces never meet. On the unit sphere, with faces at distances a, b and c,
 * the Gauss-Bonnet theorem gives these areas, where a' is sqrt(1 - a^2):
 *
 *     cap(a)          = 2 pi (1 - a)
 *     lens(a, b)      = 2 (acos(a b / (a' b')) - a acos(b / a') - b acos(a / b'))
 *     corner(a, b, c) = (lens(a, b) + lens(a, c) + lens(b, c)) / 2 - pi + pi (a + b + c) / 2
 */
#include "stat/isotropic.h"

/* The area of a lens, over 2. It is 0 if the edge misses the sphere. */
SIM_PORTABLE double half_lens(double a, double b)
{
    const double over_a = 1 / sqrt(sim_max(1 - a * a, 0x1p-200));
    const double over_b = 1 / sqrt(sim_max(1 - b * b, 0x1p-200));
    const double area = sim_arc_cosine(a * b * over_a * over_b) - a * sim_arc_cosine(b * over_a) -
                        b * sim_arc_cosine(a * over_b);
    return a * a + b * b < 1 ? area : 0;
}

/* Each of these changes the shares for faces at the given distances. `spare` holds 1 over the
 * radii. */
SIM_PORTABLE void take_cap(sim_batch *batch, double a)
{
    for (size_t i = 0, count = sim_batch_padded(batch); i < count; i++)
        batch->weight[i] -= sim_max(1 - a * batch->spare[i], 0) / 2;
}

/* A corner takes off half of each of its three lenses. So a lens counts for less where the sphere
 * holds a corner at an end of its edge; `ends` has their squared distances. */
SIM_PORTABLE void add_lens(sim_batch *batch, double a, double b, const double ends[static 2])
{
    const double first = ends[0], second = ends[1];
    for (size_t i = 0, count = sim_batch_padded(batch); i < count; i++) {
        const double scale = batch->spare[i], squared = sim_square(batch->distance[i]);
        const double halves = (first < squared ? 0.0 : 1.0) + (second < squared ? 0.0 : 1.0);
        batch->weight[i] += halves * half_lens(a * scale, b * scale) * (1 / (4 * SIM_PI));
    }
}

/* The rest of a corner's area, from its squared distance and the sum of those to its faces. */
SIM_PORTABLE void take_corner(sim_batch *batch, double squared, double sum)
{
    for (size_t i = 0, count = sim_batch_padded(batch); i < count; i++)
        batch->weight[i] -=
            squared < sim_square(batch->distance[i]) ? sum * batch->spare[i] / 8 - 0.25 : 0;
}

/* `gap` has the distances to the faces, by axis and then side. A corner's number has a bit for its
 * side on each axis. */
SIM_PORTABLE void find_shares(sim_batch *batch, const double *gap)
{
    const double limit = sim_square(batch->reach);
    double corners[8];
    for (size_t i = 0, count = sim_batch_padded(batch); i < count; i++) {
        batch->weight[i] = 1;
        batch->spare[i] = 1 / batch->distance[i];
    }
    for (unsigned face = 0; face < 6; face++)
        if (gap[face] < batch->reach)
            take_cap(batch, gap[face]);
    for (unsigned k = 0; k < 8; k++) {
        const double a = gap[k & 1], b = gap[2 + (k >> 1 & 1)], c = gap[4 + (k >> 2)];
        if ((corners[k] = a * a + b * b + c * c) < limit)
            take_corner(batch, corners[k], a + b + c);
    }
    for (unsigned along = 0; along < 3; along++)
        for (unsigned k = 0; k < 8; k++) {
            const unsigned u = (along + 1) % 3, v = (along + 2) % 3;
            const double a = gap[2 * u + (k >> u & 1)], b = gap[2 * v + (k >> v & 1)];
            if (!(k >> along & 1) && a * a + b * b < limit)
                add_lens(batch, a, b, (const double[]){corners[k], corners[k | 1U << along]});
        }
}

SIM_FOR_EVERY_PATH(find_shares, (sim_batch * batch, const double *gap), batch, gap)

void sim_weigh_spheres(const sim_window *box, sim_batch *batch)
{
    const double centre[] = {batch->centre.x, batch->centre.y, batch->centre_z};
    double gap[6];
    for (size_t axis = 0; axis < 3; axis++) {
        gap[2 * axis] = sim_max(centre[axis] - box->lo[axis], 0);
        gap[2 * axis + 1] = sim_max(box->hi[axis] - centre[axis], 0);
    }
    SIM_ON_PATH(batch->path, find_shares, batch, gap);
    for (size_t i = 0; i < batch->count; i++)
        batch->weight[i] = batch->distance[i] > 0 ? batch->weight[i] : 1;
    sim_batch_shares_to_weights(batch);
}
