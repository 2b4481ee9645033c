#include "cli/psncp.h"

#include "cli/kernel.h"
#include "cli/lists.h"
#include "cli/names.h"
#include "cli/session.h"
#include "io/number/number.h"
#include "process/cox/psncp.h"
#include "random/variates.h"

enum { USUAL_TYPES = 4 };

static cli_field lambda = {.text = "100"};
static sim_strings lambdas, kappas, omegas, kernels, nus, names;
static const char *alpha;
static double limit, threshold = 1e-3;

const cli_option cli_psncp_options[] = {
    {"lambda", "F,...", "each type's points per unit area: fields; default 100", .field = &lambda},
    {"kappa", "K,...", "its parents per unit area; default 25", .list = &kappas},
    {"omega", "W,...", "its kernel's scale; default 0.03", .list = &omegas},
    {"alpha", "[[A,B],[C,D]]", "row j has the effects of j's parents on each type; default random",
     .text = &alpha},
    {"kernels", "NAME,...", CLI_KERNEL_NAMES "; default thomas", .list = &kernels},
    {"nu", "NU,...", "the vargamma kernels' shapes, above 0", .list = &nus},
    {"types", "A,B", "the types' names; by default 1, 2 and onward", .list = &names},
    {"epsth", "E", "a kernel's reach ends at this share of its peak; default 0.001",
     .number = &threshold},
    {"lmax", "MAX", "a bound on the fields, where none can be proved", .number = &limit,
     .range = CLI_POSITIVE},
    {0},
};

/* A list has one item for each type, or one for all. Names cannot be shared. */
static bool count_types(const cli_job *job, size_t *count, sim_error *err)
{
    const struct {
        const char *name;
        size_t size;
    } lists[] = {{"types", names.size},  {"lambda", lambdas.size},  {"kappa", kappas.size},
                 {"omega", omegas.size}, {"kernels", kernels.size}, {"nu", nus.size}};
    *count = names.size;
    for (size_t i = 0; i < SIM_COUNT(lists); i++) {
        *count = *count == 0 && lists[i].size > 1 ? lists[i].size : *count;
        if (lists[i].size > 1 && lists[i].size != *count)
            return sim_misuse(err, "--%s has %zu values, for %zu type%s", lists[i].name,
                              lists[i].size, *count, *count == 1 ? "" : "s");
    }
    size_t entries = 1;
    for (const char *c = alpha; c && *c; c++)
        entries += *c == ',';
    if (*count == 0 && (entries > 1 || cli_given(job->session, "lambda")))
        *count = (size_t)round(sqrt((double)entries));
    *count = *count ? *count : USUAL_TYPES;
    return true;
}

static bool read_kernel(cli_job *job, size_t i, sim_kernel *kernel, sim_error *err)
{
    int kind = SIM_THOMAS;
    double omega = 0.03, nu = NAN;
    if ((kernels.size &&
         !cli_name("--kernels", cli_item(&kernels, i), CLI_KERNEL_NAMES, &kind, err)) ||
        (omegas.size &&
         !cli_item_number("omega", cli_item(&omegas, i), CLI_POSITIVE, &omega, err)) ||
        (nus.size && kind == SIM_VARGAMMA &&
         !cli_item_number("nu", cli_item(&nus, i), CLI_ANY, &nu, err)))
        return false;
    if (kind == SIM_VARGAMMA && !(nu > 0))
        return sim_misuse(err,
                          "a vargamma kernel needs --nu above 0 here, to be finite at its centre");
    return sim_kernel_init(kernel, (sim_kernel_kind)kind, omega, nu, &job->arena, err);
}

static bool read_type(cli_job *job, size_t i, sim_psncp_type *type, sim_error *err)
{
    *type = (sim_psncp_type){(double)i + 1, {.limit = limit, .limit_name = "lmax"}, .kappa = 25};
    return cli_intensity(job, &(cli_field){lambda.name, cli_item(&lambdas, i)}, &type->lambda,
                         err) &&
           (!kappas.size ||
            cli_item_number("kappa", cli_item(&kappas, i), CLI_POSITIVE, &type->kappa, err)) &&
           read_kernel(job, i, &type->kernel, err);
}

static bool name_types(cli_job *job, sim_psncp_type *types, sim_error *err)
{
    const double *cells = cli_type_names(job, &names, err);
    for (size_t i = 0; cells && i < names.size; i++)
        types[i].name = cells[i];
    return cells;
}

/* Uniform from -1 to 3, to two places, so that the note gives the very model that was used. */
static double *draw_alpha(cli_job *job, size_t count, sim_error *err)
{
    sim_rng rng = sim_stream(sim_key_root(job->session->seed, "alpha"));
    sim_buffer text = {0};
    for (size_t k = 0; k < count * count; k++) {
        const int hundredths = k % (count + 1) ? (int)sim_uniform_below(&rng, 400) - 99 : 0;
        sim_buffer_put(&text, k == 0 ? "[[" : k % count ? "," : "],[");
        sim_buffer_number(&text, hundredths / 100.0);
    }
    sim_buffer_put(&text, "]]");
    const char *spelt = sim_buffer_string(&text);
    double *matrix =
        sim_buffer_check(&text, err) ? cli_matrix(job, "alpha", spelt, count, err) : NULL;
    if (matrix && count > 1)
        sim_note(err, "there is no --alpha, so it was drawn at random: %s", spelt);
    sim_buffer_free(&text);
    return matrix;
}

static bool read_alpha(cli_job *job, sim_psncp *psncp, sim_error *err)
{
    const size_t count = psncp->count;
    psncp->alpha =
        alpha ? cli_matrix(job, "alpha", alpha, count, err) : draw_alpha(job, count, err);
    for (size_t k = 0; psncp->alpha && k < count * count; k++)
        if (k % (count + 1) && psncp->alpha[k] <= -1)
            return sim_misuse(err, "--alpha must be above -1, not %g in row %zu, column %zu",
                              psncp->alpha[k], k / count + 1, k % count + 1);
    return psncp->alpha;
}

sim_model *cli_psncp_model(cli_job *job, sim_error *err)
{
    sim_psncp psncp = {.threshold = threshold};
    sim_psncp_type *types = NULL;
    bool ok = ((threshold >= 1e-100 && threshold < 1) ||
               sim_misuse(err, "--epsth must be from 1e-100 to below 1, not %g", threshold)) &&
              cli_split_fields(lambda.text, &lambdas, &job->arena, err) &&
              count_types(job, &psncp.count, err) &&
              (psncp.types = types = sim_arena_take(&job->arena, psncp.count * sizeof *types, err));
    for (size_t i = 0; ok && i < psncp.count; i++)
        ok = read_type(job, i, &types[i], err);
    ok = ok && name_types(job, types, err) && read_alpha(job, &psncp, err);
    return ok ? sim_psncp_model(&psncp, job->window, err) : NULL;
}
