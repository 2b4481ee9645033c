/* Each of rpsncp's parameters is a list, with an item for each type or one for all. */
#include "io/number/number.h"
#include "process/cox/psncp.h"
#include "random/variates.h"
#include "tool/cluster/kernel.h"
#include "tool/cox/matrix.h"
#include "tool/registry.h"

enum { USUAL_TYPES = 4 };

typedef struct {
    sim_field_text lambda;
    sim_number_list kappas, omegas;
    sim_strings kernels, nus, names;
    const char *alpha;
    double lmax, threshold;

    sim_strings lambdas;
    size_t types;
} psncp_values;

#define AT(member) SIM_AT(psncp_values, member)

static const sim_param params[] = {
    {"lambda", "F,...", "each type's points per unit area: fields", AT(lambda), .preset = "100"},
    {"kappa", "K,...", "each type's parents per unit area", AT(kappas), .preset = "25",
     .range = SIM_POSITIVE},
    {"omega", "W,...", "the scale of each type's kernel", AT(omegas), .preset = "0.03",
     .range = SIM_POSITIVE},
    {"alpha", "[[A,B],[C,D]]",
     "row j has the effects of j's parents on each type; by default, random", AT(alpha)},
    {"kernels", "NAME,...", SIM_KERNEL_NAMES, AT(kernels), .preset = "thomas"},
    {"nu", "NU,...", "the vargamma kernels' shapes, above 0", AT(nus)},
    {"types", "A,B", "the types' names; by default 1, 2 and onward", AT(names)},
    {"epsth", "E", "the share of a kernel's mass that is replaced by its mean effect",
     AT(threshold), .preset = "0.001"},
    {"lmax", "MAX", "a bound on the fields, where none can be proved", AT(lmax),
     .range = SIM_POSITIVE},
    {0},
};

/* The lists must agree on the number of types. Failing any, the matrix gives it. */
static bool count_types(psncp_values *given, const sim_call *call, sim_error *err)
{
    const struct {
        const char *name;
        size_t size;
    } lists[] = {{"types", given->names.size},     {"lambda", given->lambdas.size},
                 {"kappa", given->kappas.size},    {"omega", given->omegas.size},
                 {"kernels", given->kernels.size}, {"nu", given->nus.size}};
    size_t count = given->names.size;
    for (size_t i = 0; i < SIM_COUNT(lists); i++) {
        count = count == 0 && lists[i].size > 1 ? lists[i].size : count;
        if (lists[i].size > 1 && lists[i].size != count)
            return sim_misuse(err, "`%s` has %zu values, for %zu type%s", lists[i].name,
                              lists[i].size, count, count == 1 ? "" : "s");
    }
    size_t entries = 1;
    for (const char *c = given->alpha; c && *c; c++)
        entries += *c == ',';
    if (count == 0 && (entries > 1 || sim_given(call, "lambda")))
        count = (size_t)round(sqrt((double)entries));
    given->types = count ? count : USUAL_TYPES;
    return true;
}

static bool configure(void *values, sim_call *call, sim_error *err)
{
    psncp_values *given = values;
    if (given->threshold < 1e-100 || given->threshold >= 1)
        return sim_misuse(err, "`epsth` must be from 1e-100 to below 1, not %g", given->threshold);
    return sim_split_fields(given->lambda.text, &given->lambdas, &call->arena, err) &&
           count_types(given, call, err);
}

static bool read_kernel(const psncp_values *given, sim_job *job, size_t i, sim_kernel *kernel,
                        sim_error *err)
{
    int kind;
    double nu = NAN;
    if (!sim_read_choice(&(sim_param){"kernels", .models = SIM_KERNEL_NAMES},
                         sim_item(&given->kernels, i), &kind, err) ||
        (given->nus.size && kind == SIM_VARGAMMA &&
         !sim_call_number(job->call, "nu", sim_item(&given->nus, i), SIM_ANY_NUMBER, &nu, err)))
        return false;
    if (kind == SIM_VARGAMMA && !(nu > 0))
        return sim_misuse(err,
                          "a vargamma kernel needs `nu` above 0 here, to be finite at its centre");
    return sim_kernel_init(kernel, (sim_kernel_kind)kind, sim_number_item(given->omegas, i), nu,
                           &job->arena, err);
}

static const sim_psncp_type *read_types(const psncp_values *given, sim_job *job, sim_error *err)
{
    const double *names = sim_job_type_names(job, &given->names, err);
    sim_psncp_type *types = names ? SIM_JOB_TAKE(job, sim_psncp_type, given->types, err) : NULL;
    for (size_t i = 0; types && i < given->types; i++) {
        types[i] = (sim_psncp_type){given->names.size ? names[i] : (double)i + 1,
                                    .kappa = sim_number_item(given->kappas, i)};
        const sim_field_text lambda = {given->lambda.name, sim_item(&given->lambdas, i)};
        if (!sim_job_intensity(job, lambda, given->lmax, "lmax", &types[i].lambda, err) ||
            !read_kernel(given, job, i, &types[i].kernel, err))
            return NULL;
    }
    return types;
}

/* Uniform from -1 to 3, to two places, so that the note gives the very model that was used. */
static const double *draw_alpha(sim_job *job, size_t count, sim_error *err)
{
    job->uses_seed = true;
    sim_rng rng = sim_stream(sim_key_root(job->context.seed, "alpha"));
    double *matrix = SIM_JOB_TAKE(job, double, count *count, err);
    sim_buffer text = {0};
    for (size_t k = 0; matrix && k < count * count; k++) {
        const int hundredths = k % (count + 1) ? (int)sim_uniform_below(&rng, 400) - 99 : 0;
        matrix[k] = hundredths / 100.0;
        sim_buffer_put(&text, k == 0 ? "[[" : k % count ? "," : "],[");
        sim_buffer_number(&text, matrix[k]);
    }
    if (matrix && count > 1)
        sim_note(err, "there is no `alpha`, so it was drawn at random: %s]]",
                 sim_buffer_string(&text));
    sim_buffer_free(&text);
    return matrix;
}

static bool read_alpha(const char *text, sim_job *job, sim_psncp *psncp, sim_error *err)
{
    const size_t count = psncp->count;
    psncp->alpha =
        text ? sim_job_matrix(job, "alpha", text, count, err) : draw_alpha(job, count, err);
    for (size_t k = 0; psncp->alpha && k < count * count; k++)
        if (k % (count + 1) && psncp->alpha[k] <= -1)
            return sim_misuse(err, "`alpha` must be above -1, not %g in row %zu, column %zu",
                              psncp->alpha[k], k / count + 1, k % count + 1);
    return psncp->alpha;
}

static sim_model *build(const void *values, sim_job *job, sim_error *err)
{
    const psncp_values *given = values;
    sim_psncp psncp = {read_types(given, job, err), given->types, .threshold = given->threshold};
    return psncp.types && read_alpha(given->alpha, job, &psncp, err)
               ? sim_psncp_model(&psncp, job->window, err)
               : NULL;
}

const sim_tool sim_rpsncp_tool = {
    .name = "rpsncp",
    .summary = "Simulate a product shot-noise Cox process, whose types attract or repel.",
    .example = "rpsncp --lambda 250,300 --alpha '[[0,2],[-0.8,0]]' --types a,b -w unit -f csv",
    .size = sizeof(psncp_values),
    .params = params,
    .configure = configure,
    .build = build,
};
