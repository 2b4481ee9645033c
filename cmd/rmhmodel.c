#include "cli/gibbs.h"
#include "cli/session.h"
#include "core/version.h"
#include "io/number/number.h"
#include "io/readers.h"
#include "io/writers.h"
#include "process/gibbs/mh/plan.h"

static sim_control control = SIM_CONTROL_DEFAULTS;

static const cli_option options[] = {
    {"m", "M", "report an expansion by M reaches; default 2", .number = &control.margin.reaches,
     .range = CLI_NOT_NEGATIVE},
    {"epsilon", "E", "the |log e| at which an infinite reach ends for that; default 1e-6",
     .number = &control.margin.tolerance, .range = CLI_POSITIVE},
    {0},
};

static void put_number(sim_buffer *out, const char *before, double value)
{
    sim_buffer_put(out, before);
    if (isfinite(value))
        sim_buffer_number(out, value);
    else
        sim_buffer_put(out, "null");
}

static void put_truth(sim_buffer *out, const char *before, bool value)
{
    sim_buffer_printf(out, "%s%s", before, value ? "true" : "false");
}

static void put_findings(sim_buffer *out, const sim_plan *plan)
{
    const sim_gibbs *gibbs = plan->gibbs;
    const double margin = sim_gibbs_margin(gibbs, control.margin);
    put_number(out, ",\"reach\":", gibbs->reach);
    put_truth(out, ",\"stationary\":", sim_gibbs_is_stationary(gibbs));
    put_truth(out, ",\"poisson\":", sim_gibbs_is_poisson(gibbs));
    put_number(out, ",\"expand\":", margin);
    put_truth(out, ",\"will_expand\":", margin > 0);
    put_number(out, ",\"control\":{\"p\":", plan->control.p);
    put_number(out, ",\"q\":", plan->control.q);
    put_number(out, ",\"nrep\":", (double)plan->steps);
    put_truth(out, ",\"periodic\":", plan->periodic);
    sim_buffer_put(out, ",\"window\":");
    sim_put_json_window(out, plan->domain);
    sim_buffer_char(out, '}');
}

/* A window that is only the default is not part of the model. */
static bool write_model(cli_session *session, const sim_plan *plan, const sim_window *window,
                        sim_error *err)
{
    const cli_input *input = &session->input;
    const bool known = input->reading || input->given.window || input->usual || input->image;
    sim_buffer out = {0};
    put_number(&out, "{\"pointsim\":", SIM_FORMAT_VERSION);
    sim_buffer_put(&out, ",\"type\":\"model\",");
    cli_gibbs_describe(plan->gibbs, &out);
    sim_buffer_put(&out, ",\"window\":");
    sim_put_json_window(&out, known ? window : NULL);
    put_findings(&out, plan);
    sim_buffer_put(&out, ",\"version\":\"" SIM_RELEASE "\"}\n");
    const bool ok = sim_buffer_check(&out, err) &&
                    sim_writer_bytes(&session->outputs[0].writer, out.bytes, out.size, err);
    sim_buffer_free(&out);
    return ok;
}

/* Planning a chain checks the trend too. The model that it returns is empty. */
static sim_model *build(cli_job *job, sim_error *err)
{
    const sim_gibbs *gibbs = cli_gibbs_model(job, err);
    sim_plan plan = {0};
    const bool ok = gibbs && sim_plan_init(&plan, gibbs, &control, job->window, err) &&
                    write_model(job->session, &plan, job->window, err);
    sim_plan_free(&plan);
    return ok ? SIM_NEW(sim_model, 1, err) : NULL;
}

static bool run(cli_session *session, sim_error *err)
{
    sim_record record = {0};
    bool ok, found;
    while ((ok = cli_input_next(&session->input, &record, &found, err)) && found) {
        cli_job *job = cli_job_new(session, &record, err);
        ok = job;
        cli_job_release(job);
        if (!ok)
            break;
    }
    sim_record_free(&record);
    return ok;
}

static const cli_tool tool = {
    .name = "rmhmodel",
    .summary = "Check a Gibbs model, and write it as JSON with its reach and rmh's defaults.",
    .example = "rmhmodel 'strauss(beta=100,gamma=0.5,r=0.07)' -w unit",
    .omits = CLI_RANDOM | CLI_REPLICATES | CLI_FORMATS,
    .options = {cli_gibbs_options, options},
    .configure = cli_gibbs_configure,
    .build = build,
    .run = run,
};

int main(int argc, char **argv)
{
    return cli_main(&tool, argc, argv);
}
