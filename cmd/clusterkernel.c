#include "cli/kernel.h"
#include "cli/names.h"
#include "cli/session.h"
#include "io/number/number.h"

static const char *model;
static double scale, thresh = NAN;
static sim_strings distances;
static bool radius, precision;

static const cli_option options[] = {
    {"model", "MODEL", CLI_KERNEL_NAMES, .text = &model, .operand = true},
    {"scale", "SCALE", "the kernel's scale", .number = &scale, .range = CLI_POSITIVE,
     .operand = true},
    {"at", "R,...", "print the density per unit area at these distances", .list = &distances,
     .excludes = "radius,thresh,precision"},
    {"radius", NULL, "print the distance beyond which the kernel is negligible", .flag = &radius},
    {"thresh", "P", "the probability of going beyond that radius", .number = &thresh},
    {"precision", NULL, "then print the probability of staying within it", .flag = &precision},
    {0},
};

static void put(sim_buffer *out, double value)
{
    if (isinf(value))
        sim_buffer_put(out, "Inf");
    else
        sim_buffer_number(out, value);
    sim_buffer_char(out, '\n');
}

static bool put_densities(const sim_kernel *kernel, sim_buffer *out, sim_error *err)
{
    for (size_t i = 0; i < distances.size; i++) {
        const char *text = distances.at[i];
        double r;
        if (!sim_parse_number(text, strlen(text), &r) || r < 0)
            return sim_misuse(err, "--at takes distances, 0 or more, not \"%.80s\"", text);
        put(out, kernel->density(kernel, r * r));
    }
    return true;
}

static bool put_radius(const sim_kernel *kernel, sim_buffer *out, sim_error *err)
{
    double range;
    if (!cli_kernel_range(kernel, thresh, &range, err))
        return false;
    put(out, range);
    if (precision)
        put(out, 1 - kernel->tail(kernel, range));
    return true;
}

static bool run(cli_session *session, sim_error *err)
{
    int kind;
    sim_kernel kernel;
    sim_buffer out = {0};
    const bool ok = cli_name("model", model, CLI_KERNEL_NAMES, &kind, err) &&
                    cli_kernel(session, (sim_kernel_kind)kind, scale, &kernel, err) &&
                    (cli_given(session, "at,radius,thresh,precision") ||
                     sim_misuse(err, "ask for --at R,... or --radius")) &&
                    (distances.size ? put_densities : put_radius)(&kernel, &out, err) &&
                    sim_buffer_check(&out, err) &&
                    sim_writer_bytes(&session->outputs[0].writer, out.bytes, out.size, err);
    sim_buffer_free(&out);
    return ok;
}

static const cli_tool tool = {
    .name = "clusterkernel",
    .summary = "Print a cluster kernel's density, or its effective radius.",
    .example = "clusterkernel vargamma 0.1 --nu 2 --radius",
    .kind = CLI_STANDALONE,
    .omits = CLI_WINDOWS | CLI_RANDOM | CLI_REPLICATES | CLI_FORMATS | CLI_DEFINES,
    .options = {options, cli_nu_option},
    .run = run,
};

int main(int argc, char **argv)
{
    return cli_main(&tool, argc, argv);
}
