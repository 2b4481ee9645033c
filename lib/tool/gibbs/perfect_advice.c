#include "tool/gibbs/perfect.h"
#include "tool/gibbs/spec.h"
#include "tool/history.h"

/* A longer word would not leave room for the rest of a message. */
enum { LONGEST_WORD = 200 };

static void put_option(sim_buffer *out, const char *name, const char *value, const char *stand_in)
{
    sim_put_option(out, name, value && strlen(value) > LONGEST_WORD ? stand_in : value);
}

/* By default rmh expands as we do, but onto a torus, which is also its best for the whole plane. */
static void put_boundary(sim_buffer *out, const sim_perfect_values *given)
{
    if (given->sampler.expansion.kind == SIM_EXPAND_PLANE)
        return;
    if (given->expand || given->sampler.periodic)
        put_option(out, "expand", given->expand ? given->expand : "none", "HOW");
    sim_put_option(out, given->sampler.periodic ? "periodic" : "no-periodic", NULL);
}

static void put_model(sim_buffer *out, const sim_perfect_values *given, const sim_field *beta,
                      const sim_call *call)
{
    double level = 1;
    const bool constant = sim_field_constant(beta, &level);
    sim_term term = given->term;
    term.beta = (sim_numbers){SIM_SCALAR, 1, &level};
    sim_buffer formula = {0};
    sim_put_gibbs_formula(&formula, &term, 1);
    sim_put_shell_word(out, sim_buffer_string(&formula));
    out->failed |= formula.failed;
    sim_buffer_free(&formula);
    if (!constant)
        put_option(out, "trend", given->beta.text, "BETA");
    if (!constant && given->betamax > 0)
        put_option(out, "trendmax", sim_given(call, "betamax")->text, "MAX");
}

/* The command is for this one parameter set, so it leaves out any table of them. */
static void put_common_options(sim_buffer *out, const sim_call *call)
{
    for (size_t i = 0; i < call->arguments.size; i++) {
        const sim_param *param = call->arguments.at[i].param;
        if (param->group != SIM_SWEEPS && sim_call_slot(call, param->name)->common)
            put_option(out, param->name, param->value ? call->arguments.at[i].text : NULL,
                       param->value);
    }
    if (call->source.path) {
        sim_buffer_put(out, *call->source.path == '-' ? " -- " : " ");
        sim_put_shell_word(out, call->source.path);
    }
}

const char *sim_perfect_advice(const sim_perfect_values *given, const sim_field *beta, sim_job *job,
                               sim_error *err)
{
    const sim_call *call = job->call;
    if (job->window->dim > 2 && given->term.cif->planar)
        return "rmh can approximate it only in the plane";
    if (!call->from_shell)
        return "the tool rmh can approximate it";
    sim_buffer text = {0};
    sim_buffer_put(&text, job->context.input->reading && !call->source.path
                              ? "give the same input to: rmh "
                              : "run instead: rmh ");
    put_model(&text, given, beta, call);
    put_boundary(&text, given);
    put_common_options(&text, call);
    const char *advice = sim_buffer_check(&text, err)
                             ? sim_arena_string(&job->arena, text.bytes, text.size, err)
                             : NULL;
    sim_buffer_free(&text);
    return advice;
}
