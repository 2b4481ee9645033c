#include "cli/chain.h"

#include "cli/expansion.h"
#include "cli/snoop.h"
#include "process/gibbs/mh/metropolis.h"

static sim_metropolis settings = {.control = SIM_CONTROL_DEFAULTS};
static sim_strings n_start, ptypes, nsave;
static const char *x_start, *expand, *cond_pattern, *cond_points;
static bool periodic, free_boundary, snooping;
static sim_record pattern, points;
static cli_snoop snoop;
static size_t series; /* of the first model */

const cli_option cli_chain_options[] = {
    {"n-start", "N", "start with so many points, or so many of each type", .list = &n_start,
     .excludes = "x-start"},
    {"x-start", "FILE", "start from each pattern in this file, or -", .text = &x_start,
     .reads_input = true},
    {"p", "P", "the chance of a shift; default 0.9; 1 fixes the count",
     .number = &settings.control.p, .range = CLI_PROBABILITY},
    {"q", "Q", "failing that, the chance of a death; default 0.5", .number = &settings.control.q,
     .range = CLI_PROBABILITY},
    {"ptypes", "P,P", "the chance of proposing each type; default equal", .list = &ptypes},
    {"fixall", NULL, "with --p 1, fix the count of each type", .flag = &settings.control.fixall},
    {"expand", "HOW", "none, a distance, area=F, length=F or @window", .text = &expand},
    {"periodic", NULL, "join the expanded rectangle's opposite edges", .flag = &periodic,
     .excludes = "no-periodic"},
    {"no-periodic", NULL, "leave the boundary free", .flag = &free_boundary},
    {"cond-pattern", "FILE", "agree with this pattern inside its window", .text = &cond_pattern},
    {"cond-points", "FILE", "include these points", .text = &cond_points},
    {"nsave", "N", "also write the state every N steps; a list is recycled", .list = &nsave},
    {"nburn", "N", "from this step on; default the first of --nsave", .number = &settings.nburn,
     .range = CLI_COUNT},
    {"track", "FILE", "write each proposal here, as CSV", .channel = SIM_TRACK_CHANNEL,
     .incidental = true},
    {"snoop", NULL, "step through the proposals at the terminal", .flag = &snooping,
     .excludes = "nsim"},
    {0},
};

bool cli_chain_configure(cli_session *session, sim_error *err)
{
    if (cli_given(session, "nburn") && !cli_given(session, "nsave"))
        return sim_misuse(err, "--nburn needs --nsave");
    if (x_start && session->arguments.file)
        return sim_misuse(err, "with --x-start, give the window by -w, not as \"%.80s\"",
                          session->arguments.file);
    if (x_start) {
        session->arguments.file = x_start;
        session->input.keeps_windows = true;
    }
    settings.track = cli_given(session, "track");
    settings.control.boundary = periodic        ? SIM_BOUNDARY_PERIODIC
                                : free_boundary ? SIM_BOUNDARY_FREE
                                                : SIM_BOUNDARY_DEFAULT;
    return cli_gibbs_configure(session, err);
}

static bool read_condition(const char *path, sim_record *record, const sim_record **condition,
                           sim_error *err)
{
    *condition = path ? record : NULL;
    return !path || sim_read_first(path, cli_read_options(), record, err);
}

bool cli_chain_run(cli_session *session, sim_error *err)
{
    sim_control *control = &settings.control;
    sim_style *style = &session->outputs[SIM_TRACK_CHANNEL].style;
    style->format = style->format ? style->format : sim_format_named("csv");
    settings.snoop = snooping ? &snoop.watcher : NULL;
    const bool ok = cli_expansion(expand, &control->expansion, err) &&
                    read_condition(cond_pattern, &pattern, &control->cond_pattern, err) &&
                    read_condition(cond_points, &points, &control->cond_points, err) &&
                    (!snooping || cli_snoop_open(&snoop, session, err)) && cli_run(session, err);
    cli_snoop_close(&snoop);
    sim_window_release(control->expansion.window);
    sim_record_free(&pattern);
    sim_record_free(&points);
    return ok;
}

static bool read_numbers(cli_job *job, const char *name, const sim_strings *list, cli_range range,
                         sim_numbers *numbers, sim_error *err)
{
    double *values = sim_arena_take(&job->arena, list->size * sizeof *values, err);
    *numbers = (sim_numbers){SIM_LIST, list->size, list->size ? values : NULL};
    for (size_t i = 0; values && i < list->size; i++) {
        const cli_option item = {name, .number = &values[i], .range = range,
                                 .operand =
                                     cli_find(&job->session->arguments, name)->option->operand};
        if (!cli_set(&item, list->at[i], &job->arena, err))
            return false;
    }
    return values;
}

/* The result is clipped to the window that was asked for, which a start's own may exceed. */
static sim_window *choose_window(cli_job *job, sim_error *err)
{
    const cli_input *input = &job->session->input;
    if (!x_start)
        return job->window;
    if (!(settings.control.x_start = cli_pattern(job, err)))
        return NULL;
    sim_window *asked = input->given.window ? input->given.window : input->usual;
    return asked ? asked : cli_require_window(job, err) ? job->window : NULL;
}

sim_model *cli_chain_model(cli_job *job, const sim_strings *invtemp, const sim_strings *nrep,
                           sim_error *err)
{
    sim_control *control = &settings.control;
    if (!read_numbers(job, "invtemp", invtemp, CLI_POSITIVE, &control->invtemp, err) ||
        !read_numbers(job, "nrep", nrep, CLI_COUNT, &control->nrep, err) ||
        !read_numbers(job, "n-start", &n_start, CLI_COUNT, &control->n_start, err) ||
        !read_numbers(job, "ptypes", &ptypes, CLI_POSITIVE, &control->ptypes, err) ||
        !read_numbers(job, "nsave", &nsave, CLI_COUNT_FROM_1, &settings.nsave, err))
        return NULL;
    if (settings.nsave.at && !cli_given(job->session, "nburn"))
        settings.nburn = *settings.nsave.at;
    const sim_gibbs *gibbs = cli_gibbs_model(job, err);
    sim_window *window = gibbs ? choose_window(job, err) : NULL;
    sim_model *model = window ? sim_metropolis_model(gibbs, &settings, window, err) : NULL;
    if (!model)
        return NULL;
    series = series ? series : model->series;
    return sim_model_done(model, model->series == series ||
                                     sim_misuse(err, "the chains would differ in length, so their "
                                                     "states cannot be numbered; give --nrep"));
}
