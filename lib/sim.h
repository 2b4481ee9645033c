/* libsim: simulation of spatial point processes. See libsim(3).
 *
 * A call that fails returns NULL or false, and explains itself in `problem`, which may be NULL. The
 * library never prints or exits, and has no global state. */
#ifndef SIM_H
#define SIM_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

typedef struct {
    char message[768];
} sim_problem;

const char *sim_version(void);

/* A window, and the names that fields may use in it. It must outlive the processes made in it. */
typedef struct sim_setting sim_setting;

/* The window is as for the tools' -w: "unit", "disc:2", "0,10,0,5", WKT or a file's name. */
sim_setting *sim_setting_new(const char *window, sim_problem *problem);
bool sim_setting_number(sim_setting *setting, const char *name, double value, sim_problem *problem);
bool sim_setting_image(sim_setting *setting, const char *name, const char *path,
                       sim_problem *problem);
double sim_setting_area(const sim_setting *setting);
void sim_setting_free(sim_setting *setting);

/* Each is the process of the tool of that name. A parameter that is a string is a field: a number,
 * an expression, or an image's name. */
typedef struct sim_process sim_process;

sim_process *sim_rpoispp(const sim_setting *setting, const char *lambda, sim_problem *problem);
sim_process *sim_runifpoint(const sim_setting *setting, size_t n, sim_problem *problem);
sim_process *sim_rpoint(const sim_setting *setting, size_t n, const char *f, sim_problem *problem);

sim_process *sim_rthomas(const sim_setting *setting, const char *kappa, double scale,
                         const char *mu, sim_problem *problem);
sim_process *sim_rmatclust(const sim_setting *setting, const char *kappa, double scale,
                           const char *mu, sim_problem *problem);
sim_process *sim_rcauchy(const sim_setting *setting, const char *kappa, double scale,
                         const char *mu, sim_problem *problem);
sim_process *sim_rvargamma(const sim_setting *setting, const char *kappa, double scale,
                           const char *mu, double nu, sim_problem *problem);

sim_process *sim_rmaterni(const sim_setting *setting, double kappa, double r, sim_problem *problem);
sim_process *sim_rmaternii(const sim_setting *setting, double kappa, double r,
                           sim_problem *problem);
sim_process *sim_rhardcore(const sim_setting *setting, const char *beta, double r,
                           sim_problem *problem);
sim_process *sim_rstrauss(const sim_setting *setting, const char *beta, double gamma, double r,
                          sim_problem *problem);

void sim_process_free(sim_process *process);

typedef struct sim_points sim_points;

/* The points that the tool gives for this seed and replicate, counting from 1. Any number of
 * threads may draw from one process at once. */
sim_points *sim_process_draw(const sim_process *process, uint64_t seed, uint64_t replicate,
                             sim_problem *problem);

size_t sim_points_count(const sim_points *points);
size_t sim_points_dimension(const sim_points *points);
/* Their coordinates on an axis: 0 is x, and 1 is y. NULL if there is no such axis. */
const double *sim_points_axis(const sim_points *points, size_t axis);
void sim_points_free(sim_points *points);

#ifdef __cplusplus
}
#endif

#endif
