/* The processes that have functions of their own. Each names its tool directly, and not through
 * the registry, so a program that keeps to them needs no library but the C library's. */
#include "api/api.h"
#include "tool/registry.h"

/* A field, or if `number` is not NULL, a number. A list of them ends with {0}. */
typedef struct {
    const char *name, *text;
    const double *number;
} argument;

static bool give(sim_command *command, argument given, sim_problem *problem)
{
    sim_error err = {0};
    return given.number ? sim_command_set_number(command, given.name, *given.number, problem)
                        : sim_api_report(given.text || sim_misuse(&err, "%s is NULL", given.name),
                                         &err, problem) &&
                              sim_command_set(command, given.name, given.text, problem);
}

static sim_process *make(const sim_tool *tool, const sim_setting *setting,
                         const argument *arguments, sim_problem *problem)
{
    sim_error err = {0};
    sim_command *command = sim_api_report(SIM_REQUIRE(setting, &err), &err, problem)
                               ? sim_command_new(tool, problem)
                               : NULL;
    bool ok = command && sim_command_set_data(command, "window", setting->window, problem);
    for (; ok && arguments->name; arguments++)
        ok = give(command, *arguments, problem);
    if (ok)
        command->setting = setting;
    sim_process *process = ok ? sim_process_new(command, NULL, 0, problem) : NULL;
    sim_command_free(command);
    return process;
}

/* clang-format off */
#define FIELD(name) {#name, name}
#define NUMBER(name) {#name, .number = &(double){(double)(name)}}
/* clang-format on */
#define MAKE(tool, ...) \
    make(&sim_##tool##_tool, setting, (const argument[]){__VA_ARGS__, {0}}, problem)

sim_process *sim_rpoispp(const sim_setting *setting, const char *lambda, sim_problem *problem)
{
    return MAKE(rpoispp, FIELD(lambda));
}

sim_process *sim_runifpoint(const sim_setting *setting, size_t n, sim_problem *problem)
{
    return MAKE(runifpoint, NUMBER(n));
}

sim_process *sim_rpoint(const sim_setting *setting, size_t n, const char *f, sim_problem *problem)
{
    return MAKE(rpoint, NUMBER(n), FIELD(f));
}

sim_process *sim_rthomas(const sim_setting *setting, const char *kappa, double scale,
                         const char *mu, sim_problem *problem)
{
    return MAKE(rthomas, FIELD(kappa), NUMBER(scale), FIELD(mu));
}

sim_process *sim_rmatclust(const sim_setting *setting, const char *kappa, double scale,
                           const char *mu, sim_problem *problem)
{
    return MAKE(rmatclust, FIELD(kappa), NUMBER(scale), FIELD(mu));
}

sim_process *sim_rcauchy(const sim_setting *setting, const char *kappa, double scale,
                         const char *mu, sim_problem *problem)
{
    return MAKE(rcauchy, FIELD(kappa), NUMBER(scale), FIELD(mu));
}

sim_process *sim_rvargamma(const sim_setting *setting, const char *kappa, double scale,
                           const char *mu, double nu, sim_problem *problem)
{
    return MAKE(rvargamma, FIELD(kappa), NUMBER(scale), FIELD(mu), NUMBER(nu));
}

sim_process *sim_rmaterni(const sim_setting *setting, double kappa, double r, sim_problem *problem)
{
    return MAKE(rmaterni, NUMBER(kappa), NUMBER(r));
}

sim_process *sim_rmaternii(const sim_setting *setting, double kappa, double r, sim_problem *problem)
{
    return MAKE(rmaternii, NUMBER(kappa), NUMBER(r));
}

sim_process *sim_rhardcore(const sim_setting *setting, const char *beta, double r,
                           sim_problem *problem)
{
    return MAKE(rhardcore, FIELD(beta), NUMBER(r));
}

sim_process *sim_rstrauss(const sim_setting *setting, const char *beta, double gamma, double r,
                          sim_problem *problem)
{
    return MAKE(rstrauss, FIELD(beta), NUMBER(gamma), NUMBER(r));
}
