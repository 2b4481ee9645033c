#include "cli/session.h"
#include "process/inhibit/ssi.h"

static sim_ssi ssi = {.n = INFINITY, .giveup = 1000, .f.limit_name = "fmax"};
static cli_field f = {.text = "1"};
static bool saturate;
static const char *init;
static sim_record start;

enum { INIT_OPTION = 5 };

static cli_option options[] = {
    {"r", "R", "the least distance between points", .number = &ssi.r, .range = CLI_NOT_NEGATIVE,
     .operand = true},
    {"n", "N", "stop at this many points in all", .number = &ssi.n, .range = CLI_COUNT},
    {"allow-fewer", NULL, "accept a pattern that falls short of N", .flag = &ssi.allow_fewer},
    {"giveup", "N", "stop after so many rejections in a row; default 1000", .number = &ssi.giveup,
     .range = CLI_COUNT_FROM_1},
    {"saturate", NULL, "go on until no point can fit", .flag = &saturate, .excludes = "giveup"},
    [INIT_OPTION] = {"init", "FILE", "start from these points; - takes each record of the input",
                     .text = &init},
    {"f", "F", "the density of the proposals, up to a factor: a field", .field = &f},
    {"fmax", "MAX", "a bound on F, where none can be proved", .number = &ssi.f.limit,
     .range = CLI_POSITIVE},
    {0},
};

static bool read_start(size_t dim, sim_error *err)
{
    sim_read_options how = cli_read_options();
    how.dim = dim;
    ssi.start = &start;
    return sim_read_first(init, how, &start, err) &&
           (start.type == SIM_POINTS || sim_fail(err, "--init: %s holds %s, not points", init,
                                                 sim_record_type_name(start.type)));
}

/* Without -w the file is read first, as its window is the default. */
static bool configure(cli_session *session, sim_error *err)
{
    ssi.giveup = saturate ? (double)INFINITY : ssi.giveup;
    options[INIT_OPTION].reads_input = init && strcmp(init, "-") == 0;
    if (!init || options[INIT_OPTION].reads_input || cli_common.window)
        return true;
    if (!read_start(0, err))
        return false;
    session->input.usual = sim_window_retain(start.window);
    return true;
}

static bool find_start(cli_job *job, sim_error *err)
{
    if (!options[INIT_OPTION].reads_input)
        return !init || ssi.start || read_start(job->window->dim, err);
    return cli_require_type(job, SIM_POINTS, SIM_POINTS, err) && cli_require_window(job, err) &&
           (ssi.start = cli_pattern(job, err));
}

static sim_model *build(cli_job *job, sim_error *err)
{
    return find_start(job, err) && cli_intensity(job, &f, &ssi.f, err)
               ? sim_ssi_model(&ssi, job->window, err)
               : NULL;
}

static const cli_tool tool = {
    .name = "rssi",
    .summary = "Add points one at a time, each at least R from those before.",
    .example = "rssi 0.07 --n 100 -w unit -f csv",
    .options = {options},
    .configure = configure,
    .build = build,
};

int main(int argc, char **argv)
{
    const int status = cli_main(&tool, argc, argv);
    sim_record_free(&start);
    return status;
}
