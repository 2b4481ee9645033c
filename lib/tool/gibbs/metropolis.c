/* rmh and rtemper: a Metropolis-Hastings chain, at one temperature or at several. */
#include "process/gibbs/mh/metropolis.h"
#include "tool/expansion.h"
#include "tool/gibbs/model.h"
#include "tool/gibbs/snoop.h"
#include "tool/registry.h"

typedef struct {
    sim_gibbs_values gibbs;
    sim_metropolis chain;
    sim_number_list invtemp, nrep, n_start, ptypes, nsave;
    double steps; /* rmh's one nrep */
    const char *x_start, *expand;
    bool periodic, free_boundary, snoop;
} chain_values;

#define AT(member) SIM_AT(chain_values, member)

static const sim_param controls[] = {
    {"n-start", "N", "start with so many points, or so many of each type", AT(n_start),
     .range = SIM_COUNT_FROM_0, .excludes = "x-start"},
    {"x-start", "FILE", "start from each pattern in this file, or -", AT(x_start),
     .input = SIM_READS_INPUT},
    {"p", "P", "the chance of a shift, in a run with --nrep; 1 fixes the count",
     AT(chain.control.p), .preset = SIM_SPELL(SIM_USUAL_SHIFT_CHANCE), .range = SIM_PROBABILITY},
    {"q", "Q", "the chance that any other step is a death, not a birth", AT(chain.control.q),
     .preset = SIM_SPELL(SIM_USUAL_DEATH_CHANCE), .range = SIM_PROBABILITY},
    {"ptypes", "P,P", "the chance of proposing each type; by default, equal", AT(ptypes),
     .range = SIM_POSITIVE},
    {"fixall", NULL, "with --p 1, fix the count of each type", AT(chain.control.fixall)},
    {"expand", "HOW", "run in a larger window: none, distance=D, area=F, length=F or @window",
     AT(expand)},
    {"periodic", NULL, "join opposite edges of the expanded rectangle or box", AT(periodic),
     .excludes = "no-periodic"},
    {"no-periodic", NULL, "leave the boundary free", AT(free_boundary)},
    {"cond-pattern", "FILE", "agree with this pattern inside its window",
     AT(chain.control.cond_pattern)},
    {"cond-points", "FILE", "include these points", AT(chain.control.cond_points)},
    {"nsave", "N", "also write the state every N steps; a list is recycled", AT(nsave),
     .range = SIM_COUNT_FROM_1},
    {"nburn", "N", "the step of the first state written; by default, the first of --nsave",
     AT(chain.nburn), .range = SIM_COUNT_FROM_0},
    {"track", "FILE", "write each proposal here, as CSV", AT(chain.track),
     .channel = SIM_TRACK_CHANNEL, .format = "csv", .incidental = true},
    {"snoop", NULL, "step through the proposals at the terminal", AT(snoop),
     .excludes = "nsim,params", .interactive = true, .shell_only = true},
    {0},
};

static sim_numbers as_numbers(sim_number_list list)
{
    return (sim_numbers){SIM_LIST, list.size, list.at};
}

static void set_controls(chain_values *given, const sim_call *call)
{
    sim_control *control = &given->chain.control;
    control->margin = (sim_margin_rule){SIM_USUAL_MARGIN_REACHES, SIM_USUAL_MARGIN_TOLERANCE};
    control->boundary = given->periodic        ? SIM_BOUNDARY_PERIODIC
                        : given->free_boundary ? SIM_BOUNDARY_FREE
                                               : SIM_BOUNDARY_DEFAULT;
    control->invtemp = as_numbers(given->invtemp);
    control->nrep =
        as_numbers(!given->nrep.at && sim_given(call, "nrep") ? (sim_number_list){&given->steps, 1}
                                                              : given->nrep);
    control->n_start = as_numbers(given->n_start);
    control->ptypes = as_numbers(given->ptypes);
    control->own_proposals = sim_given(call, "p,q,ptypes");
    control->series = given->nsave.at;
    given->chain.nsave = as_numbers(given->nsave);
    if (given->nsave.at && !sim_given(call, "nburn"))
        given->chain.nburn = *given->nsave.at;
}

/* A Poisson model needs no chain, unless there is to be one to watch. That is recorded as a choice
 * of `p`, as the history leaves `track` out and must still make the same result. */
static bool ask_for_watched_chain(const chain_values *given, sim_call *call, sim_error *err)
{
    const sim_gibbs_spec *spec = &given->gibbs.spec;
    sim_gibbs gibbs;
    return !sim_given(call, "track,snoop") || sim_given(call, "p") ||
           (sim_gibbs_init(&gibbs, spec->terms, spec->term_count, given->gibbs.types.size,
                           &call->arena, err) &&
            (!sim_gibbs_is_poisson(&gibbs) ||
             sim_call_set(call, sim_call_slot(call, "p")->param, SIM_SPELL(SIM_USUAL_SHIFT_CHANCE),
                          err)));
}

static bool configure(void *values, sim_call *call, sim_error *err)
{
    chain_values *given = values;
    if (sim_given(call, "nburn") && !given->nsave.at)
        return sim_misuse(err, "`nburn` needs `nsave`");
    if (given->x_start && call->source.path)
        return sim_misuse(err, "with `x-start`, give the window by `window`, not as \"%.80s\"",
                          call->source.path);
    if (given->x_start) {
        call->source.path = given->x_start;
        call->source.keeps_windows = true;
    }
    if (!sim_gibbs_configure(&given->gibbs, call, err) || !ask_for_watched_chain(given, call, err))
        return false;
    set_controls(given, call);
    return sim_read_expansion(call, given->expand, &given->chain.control.expansion, err);
}

/* The result is clipped to the window that was asked for, which a start's own may exceed. */
static sim_window *find_start(sim_job *job, sim_control *control, sim_error *err)
{
    if (!(control->x_start = sim_job_pattern(job, err)))
        return NULL;
    sim_window *asked = sim_context_window(&job->context, job->input);
    asked = asked ? asked : job->call->source.usual;
    return asked ? asked : sim_job_require_window(job, err) ? job->window : NULL;
}

static sim_model *build(const void *values, sim_job *job, sim_error *err)
{
    const chain_values *given = values;
    sim_metropolis chain = given->chain;
    const sim_gibbs *gibbs = sim_job_gibbs(&given->gibbs, job, err);
    if (!gibbs || (given->snoop && !(chain.snoop = sim_snoop_new(job, err))))
        return NULL;
    sim_window *window = given->x_start ? find_start(job, &chain.control, err) : job->window;
    return window ? sim_metropolis_model(gibbs, &chain, window, err) : NULL;
}

const sim_tool sim_rmh_tool = {
    .name = "rmh",
    .summary = "Simulate a Gibbs process by Metropolis-Hastings.",
    .example = "rmh 'geyer(beta=1.25,gamma=1.6,r=0.2,sat=4.5)' -w square:10 -f csv",
    .size = sizeof(chain_values),
    .params =
        (const sim_param[]){
            {SIM_NEST(chain_values, gibbs, sim_gibbs_params)},
            {"nrep", "N", "the number of steps; by default, until the chain has settled", AT(steps),
             .range = SIM_COUNT_FROM_0},
            {SIM_INCLUDE(controls)},
            {0},
        },
    .configure = configure,
    .build = build,
};

const sim_tool sim_rtemper_tool = {
    .name = "rtemper",
    .summary = "Simulate a Gibbs process through a series of temperatures, to anneal it.",
    .example = "rtemper 'strauss(beta=2,gamma=0.2,r=0.7)' 1,2,3 1e5 -w square:10 -f csv",
    .size = sizeof(chain_values),
    .params =
        (const sim_param[]){
            {SIM_NEST(chain_values, gibbs, sim_gibbs_params)},
            {"invtemp", "INVTEMP", "the powers to raise the density to, in turn: a list",
             AT(invtemp), .range = SIM_POSITIVE, .operand = true},
            {"nrep", "NREP", "the number of steps at each power: a list, or one for all", AT(nrep),
             .range = SIM_COUNT_FROM_0, .operand = true},
            {SIM_INCLUDE(controls)},
            {0},
        },
    .configure = configure,
    .build = build,
};
