#include "process/inhibit/ssi.h"
#include "tool/job.h"
#include "tool/registry.h"

typedef struct {
    sim_ssi ssi;
    sim_field_text f;
    double fmax;
    bool saturate;
    const char *init;
} ssi_values;

#define AT(member) SIM_AT(ssi_values, member)

static const sim_param params[] = {
    {"r", "R", "the least distance between points", AT(ssi.r), .range = SIM_NOT_NEGATIVE,
     .operand = true},
    {"n", "N", "stop at this many points in all", AT(ssi.n), .absent = INFINITY,
     .range = SIM_COUNT_FROM_0},
    {"allow-fewer", NULL, "accept a pattern that falls short of N", AT(ssi.allow_fewer)},
    {"giveup", "N", "stop after so many rejections in a row", AT(ssi.giveup), .preset = "1000",
     .range = SIM_COUNT_FROM_1},
    {"saturate", NULL, "go on until no point can fit", AT(saturate), .excludes = "giveup"},
    {"periodic", NULL, "join the opposite sides of the rectangle or box", AT(ssi.periodic)},
    {"init", "FILE", "start from these points; - takes each record of the input", AT(init)},
    {"f", "F", "the density of the proposals, up to a factor: a field", AT(f), .preset = "1"},
    {"fmax", "MAX", "a bound on F, where none can be proved", AT(fmax), .range = SIM_POSITIVE},
    {0},
};

static const sim_record *read_start(sim_files *files, const char *path, size_t dim, sim_error *err)
{
    const sim_record *start = sim_files_record(files, path, dim, err);
    if (!start || start->type == SIM_POINTS)
        return start;
    sim_fail(err, "`init`: %s holds %s, not points", path, sim_record_type_name(start->type));
    return NULL;
}

/* Without `window` the file is read first, as its window is the default. */
static bool configure(void *values, sim_call *call, sim_error *err)
{
    ssi_values *given = values;
    given->ssi.giveup = given->saturate ? (double)INFINITY : given->ssi.giveup;
    call->source.rows = given->init && strcmp(given->init, "-") == 0;
    if (!given->init || call->source.rows || call->common.window)
        return true;
    const sim_record *start = read_start(&call->files, given->init, 0, err);
    call->source.usual = start ? start->window : NULL;
    return start;
}

static bool find_start(const char *init, sim_job *job, sim_ssi *ssi, sim_error *err)
{
    if (!job->call->source.rows)
        return !init || (ssi->start = read_start(&job->files, init, job->window->dim, err));
    return sim_job_require_points(job, err) && sim_job_require_window(job, err) &&
           (ssi->start = sim_job_pattern(job, err));
}

static sim_model *build(const void *values, sim_job *job, sim_error *err)
{
    const ssi_values *given = values;
    sim_ssi ssi = given->ssi;
    const bool ok = find_start(given->init, job, &ssi, err) &&
                    sim_job_intensity(job, given->f, given->fmax, "fmax", &ssi.f, err);
    return ok ? sim_ssi_model(&ssi, job->window, err) : NULL;
}

const sim_tool sim_rssi_tool = {
    .name = "rssi",
    .summary = "Add points one at a time, each at least R from those before.",
    .example = "rssi 0.07 --n 100 -w unit -f csv",
    .size = sizeof(ssi_values),
    .params = params,
    .configure = configure,
    .build = build,
};
