/* The perfect samplers, which draw exactly from the law of a repulsive pairwise Gibbs process. */
#include "tool/gibbs/perfect.h"

#include "tool/expansion.h"
#include "tool/registry.h"

/* The variants, and their interactions. */
enum { HARDCORE, STRAUSS, STRAUSS_HARD, DIGGLE_GRATTON, DGS, PENTTINEN };
static const char *const cifs[] = {"hardcore", "strauss", "straush", "diggra", "dgs", "penttinen"};

#define AT(member) SIM_AT(sim_perfect_values, member)

static const sim_param beta[] = {
    {"beta", "BETA", "the intensity before inhibition: a field", AT(beta), .operand = true},
    {0},
};

static const sim_param sampler[] = {
    {"expand", "HOW", "run in a larger window: none, a distance, area=F, length=F, @window or inf",
     AT(expand)},
    {"periodic", NULL, "join the opposite sides of the rectangle or box", AT(sampler.periodic)},
    {"betamax", "MAX", "a bound on BETA, where none can be proved", AT(betamax),
     .range = SIM_POSITIVE},
    {"memory", "MIB", "give up once a thread needs more memory", AT(sampler.memory),
     .preset = "1024", .range = SIM_COUNT_FROM_1, .incidental = true},
    {0},
};

static bool configure(void *values, sim_call *call, sim_error *err)
{
    sim_perfect_values *given = values;
    if (!sim_read_expansion(call, given->expand, &given->sampler.expansion, err) ||
        !sim_term_of(&given->term, cifs[call->tool->variant], given->interaction, &call->arena,
                     err))
        return false;
    given->sampler.pair = *given->term.pairs;
    return true;
}

static sim_model *build(const void *values, sim_job *job, sim_error *err)
{
    const sim_perfect_values *given = values;
    sim_perfect gibbs = given->sampler;
    const bool ok =
        sim_job_intensity(job, given->beta, given->betamax, "betamax", &gibbs.beta, err) &&
        (gibbs.advice = sim_perfect_advice(given, gibbs.beta.field, job, err));
    return ok ? sim_perfect_model(&gibbs, job->window, err) : NULL;
}

/* Operands that are the interaction's parameter k. */
#define DISTANCE(k) AT(interaction[k]), .range = SIM_NOT_NEGATIVE, .operand = true
#define FACTOR(k) AT(interaction[k]), .range = SIM_PROBABILITY, .operand = true
#define PERFECT(cif) \
    .size = sizeof(sim_perfect_values), .variant = (cif), .configure = configure, .build = build

static const sim_param close_pairs[] = {
    {"gamma", "GAMMA", "the factor for each close pair, from 0 to 1", FACTOR(0), .preset = "1"},
    {"r", "R", "pairs nearer than this are close", DISTANCE(1), .preset = "0"},
    {0},
};

const sim_tool sim_rhardcore_tool = {
    .name = "rhardcore",
    .summary = "Simulate a hard core process exactly: no two points are nearer than R.",
    .example = "rhardcore 100 0.05 -w unit -f csv",
    .params =
        (const sim_param[]){
            {SIM_INCLUDE(beta)},
            {"r", "R", "no two points are nearer than this", DISTANCE(0), .preset = "0"},
            {SIM_INCLUDE(sampler)},
            {0},
        },
    PERFECT(HARDCORE),
};

const sim_tool sim_rstrauss_tool = {
    .name = "rstrauss",
    .summary = "Simulate a Strauss process exactly: pairs nearer than R are penalised.",
    .example = "rstrauss 100 0.5 0.05 -w unit -f csv",
    .params =
        (const sim_param[]){
            {SIM_INCLUDE(beta)},
            {SIM_INCLUDE(close_pairs)},
            {SIM_INCLUDE(sampler)},
            {0},
        },
    PERFECT(STRAUSS),
};

const sim_tool sim_rstrausshard_tool = {
    .name = "rstrausshard",
    .summary = "Simulate a Strauss process with a hard core, exactly.",
    .example = "rstrausshard 100 0.5 0.05 0.02 -w unit -f csv",
    .params =
        (const sim_param[]){
            {SIM_INCLUDE(beta)},
            {SIM_INCLUDE(close_pairs)},
            {"hc", "HC", "no two points are nearer than this, which is at most R", DISTANCE(2),
             .preset = "0"},
            {SIM_INCLUDE(sampler)},
            {0},
        },
    PERFECT(STRAUSS_HARD),
};

const sim_tool sim_rdigglegratton_tool = {
    .name = "rdigglegratton",
    .summary = "Simulate a Diggle-Gratton process exactly: a hard core, then fading inhibition.",
    .example = "rdigglegratton 100 0.02 0.07 --kappa 2 -w unit -f csv",
    .params =
        (const sim_param[]){
            {SIM_INCLUDE(beta)},
            {"delta", "DELTA", "no two points are nearer than this", DISTANCE(1)},
            {"rho", "RHO", "pairs nearer than this interact; at least DELTA", DISTANCE(2)},
            {"kappa", "K", "the power of the ramp from DELTA to RHO", AT(interaction[0]),
             .preset = "1", .range = SIM_NOT_NEGATIVE},
            {SIM_INCLUDE(sampler)},
            {0},
        },
    PERFECT(DIGGLE_GRATTON),
};

const sim_tool sim_rdgs_tool = {
    .name = "rdgs",
    .summary = "Simulate a Diggle-Gates-Stibbard process exactly: inhibition fades smoothly.",
    .example = "rdgs 100 0.08 -w unit -f csv",
    .params =
        (const sim_param[]){
            {SIM_INCLUDE(beta)},
            {"rho", "RHO", "pairs nearer than this interact", DISTANCE(0)},
            {SIM_INCLUDE(sampler)},
            {0},
        },
    PERFECT(DGS),
};

const sim_tool sim_rpenttinen_tool = {
    .name = "rpenttinen",
    .summary = "Simulate a Penttinen process exactly: discs are penalised for their overlap.",
    .example = "rpenttinen 100 0.2 0.03 -w unit -f csv",
    .params =
        (const sim_param[]){
            {SIM_INCLUDE(beta)},
            {"gamma", "GAMMA", "the factor for two discs or balls that coincide, from 0 to 1",
             FACTOR(0), .preset = "1"},
            {"r", "R", "the radius of each point's disc, or in space its ball", DISTANCE(1)},
            {SIM_INCLUDE(sampler)},
            {0},
        },
    PERFECT(PENTTINEN),
};
