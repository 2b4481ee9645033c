#include "cli/kernel.h"
#include "cli/names.h"
#include "cli/pixels.h"
#include "process/cluster/intensity.h"

static cli_field model, mu = {.text = "1"};
static double scale;
static sim_cluster_field field;

static const cli_option options[] = {
    {"model", "MODEL", CLI_KERNEL_NAMES ", or an expression in x, y, r and scale", .field = &model,
     .operand = true},
    {"scale", "SCALE", "the kernel's scale", .number = &scale, .range = CLI_POSITIVE,
     .operand = true},
    {"mu", "F", "mean offspring of a parent: a field; default 1", .field = &mu},
    {0},
};

/* Fields see coordinates, and not the input's marks. A formula sees `r` and `scale` too. */
static bool compile(cli_job *job, bool formula, sim_error *err)
{
    sim_record names = {0};
    sim_scope outer = job->scope;
    outer.table = &names;
    const sim_scope inner = {&(sim_binding){"scale", .cell = scale}, 1, .outer = &outer};
    const bool ok = sim_record_start(&names, SIM_POINTS, 2, NULL, err) &&
                    (field.mu.field = cli_compile(job, &mu, &outer, err)) &&
                    sim_record_add_column(&names, "r", err) &&
                    (!formula || (field.formula = cli_compile(job, &model, &inner, err)));
    sim_record_free(&names);
    return ok;
}

static bool configure(cli_session *session, sim_error *err)
{
    const int kind = cli_name_index(model.text, CLI_KERNEL_NAMES);
    return cli_kernel(session, kind < 0 ? SIM_THOMAS : (sim_kernel_kind)kind, scale, &field.kernel,
                      err);
}

static sim_model *build(cli_job *job, sim_error *err)
{
    const bool ok = (job->input->type == SIM_WINDOW || cli_require_parents(job, err)) &&
                    compile(job, cli_name_index(model.text, CLI_KERNEL_NAMES) < 0, err) &&
                    cli_kernel_pixels(job, scale, field.pixels, err);
    return ok ? sim_cluster_field_model(&field, job->window, err) : NULL;
}

static const cli_tool tool = {
    .name = "clusterfield",
    .summary = "Add up a cluster kernel about each point, as an image.",
    .example = "runifpoint 10 -w unit | clusterfield thomas 0.05 --mu 8 -f asc",
    .kind = CLI_FILTER,
    .optional_input = true,
    .omits = CLI_RANDOM,
    .format = "json",
    .options = {options, cli_nu_option, cli_pixel_options},
    .configure = configure,
    .build = build,
};

int main(int argc, char **argv)
{
    return cli_main(&tool, argc, argv);
}
