/* The sign of a 2 x 2 determinant. Where round-off could change it, the determinant is summed
 * exactly, as an expansion: doubles of rising size whose bits do not overlap (Shewchuk 1997). */
#include "geom/polygon/shape.h"

typedef struct {
    double term[12];
    int size;
} expansion;

static void add(expansion *sum, double value)
{
    for (int i = 0; i < sum->size; i++) {
        const double total = value + sum->term[i], taken = total - value;
        sum->term[i] = (value - (total - taken)) + (sum->term[i] - taken);
        value = total;
    }
    sum->term[sum->size++] = value;
}

static void add_product(expansion *sum, double a, double b)
{
    add(sum, fma(a, b, -(a * b)));
    add(sum, a * b);
}

int sim_exact_orientation(sim_point a, sim_point b, sim_point c)
{
    if (sim_point_equal(c, a) || sim_point_equal(c, b) || (a.x == b.x && a.x == c.x) ||
        (a.y == b.y && a.y == c.y))
        return 0;
    const sim_point ring[] = {a, b, c, a};
    expansion sum = {0};
    for (int i = 0; i < 3; i++) {
        add_product(&sum, ring[i].x, ring[i + 1].y);
        add_product(&sum, -ring[i].y, ring[i + 1].x);
    }
    for (int i = sum.size - 1; i >= 0; i--)
        if (sum.term[i] != 0)
            return sum.term[i] > 0 ? 1 : -1;
    return 0;
}
