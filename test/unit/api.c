/* Prints replicate 3 of each process in sim.h, to compare with its tool's, and checks the errors.
 */
#include "sim.h"
#include "support/check.h"

#include <math.h>
#include <stdio.h>
#include <string.h>

static sim_problem problem;

static void print(sim_process *process)
{
    CHECK(process, "%s", problem.message);
    sim_points *points = sim_process_draw(process, 7, 3, &problem);
    CHECK(points && sim_points_dimension(points) == 2 && !sim_points_axis(points, 2), "%s",
          problem.message);
    for (size_t i = 0; i < sim_points_count(points); i++)
        printf("%.17g %.17g\n", sim_points_axis(points, 0)[i], sim_points_axis(points, 1)[i]);
    sim_points_free(points);
    sim_process_free(process);
}

static void refused(bool failed, const char *reason)
{
    CHECK(failed && strstr(problem.message, reason), "expected \"%s\", not \"%s\"", reason,
          problem.message);
}

int main(void)
{
    sim_setting *s = sim_setting_new("0,2,0,1", &problem);
    CHECK(s && sim_setting_area(s) == 2 && sim_setting_number(s, "a", 20, &problem) &&
              sim_setting_image(s, "v", "v.asc", &problem),
          "%s", problem.message);
    print(sim_rpoispp(s, "a*v*x", &problem));
    print(sim_runifpoint(s, 9, &problem));
    print(sim_rpoint(s, 9, "y", &problem));
    print(sim_rthomas(s, "5", 0.1, "4", &problem));
    print(sim_rmatclust(s, "5", 0.1, "4", &problem));
    print(sim_rcauchy(s, "5", 0.1, "4", &problem));
    print(sim_rvargamma(s, "5", 0.1, "4", 0.5, &problem));
    print(sim_rmaterni(s, 30, 0.1, &problem));
    print(sim_rmaternii(s, 30, 0.1, &problem));
    print(sim_rhardcore(s, "30", 0.1, &problem));
    print(sim_rstrauss(s, "30", 0.5, 0.1, &problem));

    refused(!sim_setting_new("disc:-1", &problem), "radius");
    refused(!sim_setting_image(s, "w", "absent.asc", &problem), "absent.asc");
    refused(!sim_rpoispp(s, "2*b", &problem), "\"b\"");
    refused(!sim_rpoispp(s, "1e12", &problem), "2e+12 points");
    refused(!sim_rthomas(s, "5", -1, "4", &problem), "scale");
    refused(!sim_rthomas(s, "5", NAN, "4", &problem), "scale");
    refused(!sim_rmaterni(s, 30, NAN, &problem), "r must");
    refused(!sim_rstrauss(s, "30", 1.5, 0.1, &problem), "gamma");
    CHECK(!sim_rpoispp(s, "-1", NULL), "a negative intensity was taken");
    refused(!sim_setting_number(s, "x", 1, &problem), "coordinate");
    refused(!sim_setting_number(s, NULL, 1, &problem), "name is NULL");
    refused(!sim_setting_number(NULL, "a", 1, &problem), "setting is NULL");
    refused(!sim_setting_image(s, "w", NULL, &problem), "path is NULL");
    refused(!sim_setting_new(NULL, &problem), "window is NULL");
    refused(!sim_rpoispp(NULL, "1", &problem), "setting is NULL");
    refused(!sim_rthomas(s, "5", 0.1, NULL, &problem), "mu is NULL");
    refused(!sim_process_draw(NULL, 1, 1, &problem), "process is NULL");
    refused(!sim_rpoispp(s, "1/x", &problem), "with `lmax`");
    sim_setting_free(s);
    return 0;
}
