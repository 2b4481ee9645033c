#include "cli/perfect.h"

#include "cli/expansion.h"
#include "cli/session.h"
#include "process/gibbs/perfect/perfect.h"
#include "tool/gibbs/spec.h"

/* A longer word would not leave room for the rest of a message. */
enum { LONGEST_WORD = 200 };

static cli_field beta;
static const char *expand;
static sim_perfect gibbs = {.beta.limit_name = "betamax", .memory = SIM_USUAL_MEMORY};

const cli_option cli_beta_option[] = {
    {"beta", "BETA", "the intensity before inhibition: a field", .field = &beta, .operand = true},
    {0},
};

const cli_option cli_perfect_options[] = {
    {"expand", "HOW", "none, a distance, area=F, length=F, @window or inf", .text = &expand},
    {"periodic", NULL, "join the rectangle's opposite edges", .flag = &gibbs.periodic},
    {"betamax", "MAX", "a bound on BETA, where none can be proved", .number = &gibbs.beta.limit,
     .range = CLI_POSITIVE},
    {"memory", "MIB", "give up once a thread needs more; default 1024", .number = &gibbs.memory,
     .range = CLI_COUNT_FROM_1, .incidental = true},
    {0},
};

static void put_option(sim_buffer *out, const char *name, const char *value, const char *stand_in)
{
    sim_buffer_printf(out, " --%s%s", name, value ? " " : "");
    if (value)
        cli_quote(out, strlen(value) > LONGEST_WORD ? stand_in : value);
}

/* By default rmh expands as we do, but onto a torus, which is also its best for the whole plane. */
static void put_boundary(sim_buffer *out)
{
    if (gibbs.expansion.kind == SIM_EXPAND_PLANE)
        return;
    if (expand || gibbs.periodic)
        put_option(out, "expand", expand ? expand : "none", "HOW");
    put_option(out, gibbs.periodic ? "periodic" : "no-periodic", NULL, NULL);
}

static void put_rmh_command(const cli_arguments *arguments, sim_term term, sim_buffer *out)
{
    double level = 1;
    const bool constant = sim_field_constant(gibbs.beta.field, &level);
    term.beta = (sim_numbers){SIM_SCALAR, 1, &level};
    sim_buffer formula = {0};
    sim_put_gibbs_formula(&formula, &term, 1);
    sim_buffer_put(out, "rmh ");
    cli_quote(out, sim_buffer_string(&formula));
    out->failed |= formula.failed;
    sim_buffer_free(&formula);
    if (!constant)
        put_option(out, "trend", beta.text, "BETA");
    if (!constant && gibbs.beta.limit > 0)
        put_option(out, "trendmax", cli_find(arguments, "betamax")->text, "MAX");
    put_boundary(out);
    for (size_t i = 0; i < arguments->given.size; i++) {
        const cli_option *option = arguments->given.at[i].option;
        for (size_t k = arguments->own; k < arguments->options.size; k++)
            if (arguments->options.at[k] == option)
                put_option(out, option->name, option->value ? arguments->given.at[i].text : NULL,
                           option->value);
    }
    if (arguments->file) {
        sim_buffer_put(out, *arguments->file == '-' ? " -- " : " ");
        cli_quote(out, arguments->file);
    }
}

static bool advise(cli_job *job, const sim_term *term, sim_error *err)
{
    const cli_session *session = job->session;
    sim_buffer text = {0};
    sim_buffer_put(&text, session->input.reading && !session->arguments.file
                              ? "give the same input to: "
                              : "run instead: ");
    put_rmh_command(&session->arguments, *term, &text);
    gibbs.advice = sim_buffer_check(&text, err)
                       ? sim_arena_string(&job->arena, text.bytes, text.size, err)
                       : NULL;
    sim_buffer_free(&text);
    return gibbs.advice;
}

sim_model *cli_perfect_model(cli_job *job, const char *cif, const double *values, sim_error *err)
{
    sim_term term;
    sim_model *model = NULL;
    if (cli_expansion(expand, &gibbs.expansion, err) &&
        sim_term_of(&term, cif, values, &job->arena, err) &&
        cli_intensity(job, &beta, &gibbs.beta, err) && advise(job, &term, err)) {
        gibbs.pair = *term.pairs;
        model = sim_perfect_model(&gibbs, job->window, err);
    }
    sim_window_release(gibbs.expansion.window);
    return model;
}
