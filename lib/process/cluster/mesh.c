/* Many shots under a smooth kernel can be replaced by fewer, at the nodes of a square mesh. Each
 * shares its weight among the nodes about it by Lagrange's polynomials, so the sum is that of the
 * kernel as interpolated between them. The error is below 1e-5 of a kernel's peak. */
#include "process/cluster/shot.h"

/* A shot goes to ORDER nodes along each axis, of which BEFORE precede its own cell. */
enum { ORDER = 8, BEFORE = ORDER / 2 - 1, NODES_A_CORE = 8 };

/* The polynomials of the nodes 0 to ORDER - 1 at u, from the products before and after each. */
static void lagrange(double u, double *weight)
{
    static const double divisor[ORDER] = {-5040, 720, -240, 144, -144, 240, -720, 5040};
    double before = 1, after = 1;
    for (int i = 0; i < ORDER; i++) {
        weight[i] = before * (1 / divisor[i]);
        before *= u - i;
    }
    for (int i = ORDER; i-- > 0;) {
        weight[i] *= after;
        after *= u - i;
    }
}

/* The mesh's nodes are the centres of an image's pixels. False if the shot is too near its edge. */
static bool spread(sim_image *mesh, sim_shot shot)
{
    const double at[] = {shot.at.x, shot.at.y};
    double weight[2][ORDER];
    size_t first[2];
    for (int axis = 0; axis < 2; axis++) {
        const double u = (at[axis] - mesh->lo[axis]) / sim_image_step(mesh, axis) - 0.5;
        if (!(u >= BEFORE && u < (double)(mesh->size[axis] - ORDER + BEFORE + 1)))
            return false;
        first[axis] = (size_t)u - BEFORE;
        lagrange(u - (double)first[axis], weight[axis]);
    }
    for (size_t j = 0; j < ORDER; j++) {
        double *node = mesh->value + (first[1] + j) * mesh->size[0] + first[0];
        for (size_t i = 0; i < ORDER; i++)
            node[i] += shot.weight * weight[1][j] * weight[0][i];
    }
    return true;
}

static bool list_nodes(const sim_image *mesh, sim_shots *out, sim_error *err)
{
    const double *value = mesh->value;
    for (size_t row = 0; row < mesh->size[1]; row++)
        for (size_t column = 0; column < mesh->size[0]; column++, value++) {
            const sim_point at = {sim_image_coordinate(mesh, 0, (double)column + 0.5),
                                  sim_image_coordinate(mesh, 1, (double)row + 0.5)};
            if (*value != 0 && !SIM_PUSH(*out, ((sim_shot){at, *value}), err))
                return false;
        }
    return true;
}

bool sim_shots_coarsen(const sim_shots *shots, const sim_kernel *kernel, const sim_image *frame,
                       sim_shots *out, sim_error *err)
{
    const double step = kernel->core / NODES_A_CORE;
    double size[2], lo[2], hi[2];
    for (int axis = 0; axis < 2; axis++) {
        size[axis] = ceil((frame->hi[axis] - frame->lo[axis]) / step) + ORDER + 1;
        lo[axis] = frame->lo[axis] - step * ORDER / 2;
        hi[axis] = lo[axis] + step * size[axis];
    }
    if (!(2 * size[0] * size[1] < (double)shots->size))
        return true;
    sim_image *mesh = sim_image_new(size[0], size[1], lo, hi, err);
    bool ok = mesh;
    for (size_t i = 0; ok && i < shots->size; i++)
        ok = spread(mesh, shots->at[i]) || SIM_PUSH(*out, shots->at[i], err);
    ok = ok && list_nodes(mesh, out, err);
    free(mesh);
    return ok;
}
