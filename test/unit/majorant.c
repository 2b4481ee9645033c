/* Proposals below a piece's lower bound are never evaluated, so here the field is evaluated all
 * over the pieces instead. They must also add up to the window, however they have been cut. */
#include "field/majorant.h"

#include "random/variates.h"
#include "support/check.h"

enum { SIDE = 23, PROBES = 4 };

static void check_piece(const sim_majorant *majorant, size_t i, sim_rng *rng)
{
    const sim_trapezoid *piece = &majorant->pieces.at[i];
    const sim_piece_bounds *bounds = &majorant->bounds[i];
    for (int probe = 0; probe < PROBES; probe++) {
        double p[] = {sim_uniform(rng), sim_uniform(rng)};
        sim_trapezoid_place(piece, &p[0], &p[1]);
        const double value = sim_field_at(majorant->intensity.field, p, 2, NULL) *
                             sim_space_jacobian(&majorant->space, piece, p[1]);
        CHECK(sim_window_contains(majorant->window, p[0], p[1]), "(%g, %g) is outside", p[0], p[1]);
        CHECK(bounds->lower <= value && value <= bounds->upper, "%g at (%g, %g) is not in [%g, %g]",
              value, p[0], p[1], bounds->lower, bounds->upper);
    }
}

static void check_field(const char *text, const sim_scope *scope, sim_space space, sim_rng *rng)
{
    sim_field *field = sim_field_parse("f", text, scope, &check_error);
    MUST(field);
    const sim_patch patch = {{field}, space.window->pieces.at, space.window->pieces.size};
    sim_majorant majorant;
    MUST(sim_majorant_cover(&majorant, space, &patch, 1, &check_error));
    double area = 0;
    for (size_t i = 0; i < majorant.pieces.size; i++) {
        area += sim_trapezoid_area(&majorant.pieces.at[i]);
        check_piece(&majorant, i, rng);
    }
    CHECK(fabs(area / space.window->area - 1) < 1e-12, "%s: the pieces cover %.17g", text, area);
    CHECK(majorant.estimate > 0.39 * majorant.mass, "%s: the fit is loose", text);
    sim_majorant_free(&majorant);
    sim_field_free(field);
}

int main(void)
{
    static const char *const fields[] = {"exp(-x/9)*(y+90)", "(x>y)+sin(x)^2", "z", "z*x^2"};
    static const sim_point ring[] = {{-31, -70}, {44, -12}, {9, 3}, {38, 88}, {-40, 51}};
    sim_rng rng = sim_stream(sim_key_root(1, "majorant"));
    sim_image *image =
        sim_image_new(SIDE, SIDE, (double[]){-35, -80}, (double[]){50, 90}, &check_error);
    MUST(image);
    for (size_t i = 0; i < sim_image_pixels(image); i++)
        image->value[i] = i % 7 ? exp(2 * sim_normal(&rng)) : (double)NAN;
    sim_shape shape = {0};
    sim_record table = {0};
    MUST(sim_shape_add_ring(&shape, ring, SIM_COUNT(ring), false, &check_error));
    MUST(sim_record_start(&table, SIM_POINTS, 2, NULL, &check_error));
    MUST(table.window = sim_window_polygon(&shape, false, &check_error));
    const sim_scope scope = {&(sim_binding){"z", image}, 1, &table};
    for (size_t i = 0; i < 2 * SIM_COUNT(fields); i++)
        check_field(fields[i / 2], &scope, (sim_space){table.window, .spherical = i % 2}, &rng);
    sim_record_free(&table);
    free(image);
    return 0;
}
