#include "tool/cluster/kernel.h"
#include "tool/registry.h"

typedef struct {
    sim_kernel_kind kind;
    double scale, nu, thresh;
    sim_number_list at;
    bool radius, precision;
    sim_kernel kernel;
} kernel_values;

#define AT(member) SIM_AT(kernel_values, member)

static const sim_param params[] = {
    {"model", "MODEL", SIM_KERNEL_NAMES, AT(kind), .models = SIM_KERNEL_NAMES, .operand = true},
    {"scale", "SCALE", "the kernel's scale", AT(scale), .range = SIM_POSITIVE, .operand = true},
    {"at", "R,...", "print the density per unit area at these distances", AT(at),
     .range = SIM_NOT_NEGATIVE, .excludes = "radius,thresh,precision"},
    {"radius", NULL, "print the distance beyond which the kernel is negligible", AT(radius)},
    {"thresh", "P", "for --radius: the probability that an offspring goes farther", AT(thresh),
     .absent = NAN},
    {"precision", NULL, "after the radius, print the probability of staying within it",
     AT(precision)},
    {SIM_NEST(kernel_values, nu, sim_nu_params)},
    {0},
};

static bool configure(void *values, sim_call *call, sim_error *err)
{
    kernel_values *given = values;
    return sim_call_kernel(call, given->kind, given->scale, given->nu, &given->kernel, err) &&
           (sim_given(call, "at,radius,thresh,precision") ||
            sim_misuse(err, "ask for `at` R,... or `radius`"));
}

static bool put_radius(const kernel_values *given, sim_buffer *out, sim_error *err)
{
    double range;
    if (!sim_range_for_thresh(&given->kernel, given->thresh, &range, err))
        return false;
    sim_put_value_line(out, range, 0);
    if (given->precision)
        sim_put_value_line(out, 1 - given->kernel.tail(&given->kernel, range), 0);
    return true;
}

static bool run(const void *values, const sim_context *context, sim_error *err)
{
    const kernel_values *given = values;
    sim_buffer out = {0};
    for (size_t i = 0; i < given->at.size; i++)
        sim_put_value_line(&out, given->kernel.density(&given->kernel, sim_square(given->at.at[i])),
                           0);
    const bool ok =
        (given->at.at || put_radius(given, &out, err)) && sim_context_write(context, &out, err);
    sim_buffer_free(&out);
    return ok;
}

const sim_tool sim_clusterkernel_tool = {
    .name = "clusterkernel",
    .summary = "Print a cluster kernel's density, or its effective radius.",
    .example = "clusterkernel vargamma 0.1 --nu 2 --radius",
    .kind = SIM_STANDALONE,
    .omits = SIM_READING | SIM_RANDOMNESS | SIM_REPLICATES | SIM_FORMATS,
    .size = sizeof(kernel_values),
    .params = params,
    .configure = configure,
    .run = run,
};
