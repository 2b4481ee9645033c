#include "process/cluster/intensity.h"
#include "tool/cluster/kernel.h"
#include "tool/pixels.h"
#include "tool/registry.h"

typedef struct {
    sim_field_text model, mu;
    double scale, nu;
    sim_number_list dim;
    sim_kernel kernel;
    bool is_formula;
} field_values;

#define AT(member) SIM_AT(field_values, member)

static const sim_param params[] = {
    {"model", "MODEL", SIM_KERNEL_NAMES ", or an expression in x, y, r and scale", AT(model),
     .operand = true},
    {"scale", "SCALE", "the kernel's scale", AT(scale), .range = SIM_POSITIVE, .operand = true},
    {"mu", "F", "mean offspring of a parent: a field", AT(mu), .preset = "1"},
    {SIM_NEST(field_values, nu, sim_nu_params)},
    {SIM_NEST(field_values, dim, sim_dim_params)},
    {0},
};

static bool configure(void *values, sim_call *call, sim_error *err)
{
    field_values *given = values;
    const int kind = sim_model_index(given->model.text, SIM_KERNEL_NAMES);
    given->is_formula = kind < 0;
    return sim_call_kernel(call, kind < 0 ? SIM_THOMAS : (sim_kernel_kind)kind, given->scale,
                           given->nu, &given->kernel, err);
}

/* Fields see coordinates, and not the input's marks. A formula sees `r` and `scale` too. */
static bool compile(const field_values *given, sim_job *job, sim_cluster_field *field,
                    sim_error *err)
{
    sim_record names = {0};
    sim_scope outer = job->scope;
    outer.table = &names;
    const sim_scope inner = {&(sim_binding){"scale", .cell = given->scale}, 1, .outer = &outer};
    const bool ok =
        sim_record_start(&names, SIM_POINTS, 2, NULL, err) &&
        (field->mu.field = sim_job_field(job, given->mu, &outer, err)) &&
        sim_record_add_column(&names, "r", err) &&
        (!given->is_formula || (field->formula = sim_job_field(job, given->model, &inner, err)));
    sim_record_free(&names);
    return ok;
}

static sim_model *build(const void *values, sim_job *job, sim_error *err)
{
    const field_values *given = values;
    sim_cluster_field field = {given->kernel};
    const bool ok = (job->input->type == SIM_WINDOW || sim_job_require_parents(job, err)) &&
                    compile(given, job, &field, err) &&
                    sim_kernel_pixels(job, given->dim, given->scale, field.pixels, err);
    return ok ? sim_cluster_field_model(&field, job->window, err) : NULL;
}

const sim_tool sim_clusterfield_tool = {
    .name = "clusterfield",
    .summary = "Make an image of the intensity that the input's points give as cluster parents.",
    .example = "runifpoint 10 -w unit | clusterfield thomas 0.05 --mu 8 -f asc",
    .kind = SIM_FILTER,
    .optional_input = true,
    .omits = SIM_RANDOMNESS,
    .format = "json",
    .size = sizeof(field_values),
    .params = params,
    .configure = configure,
    .build = build,
};
