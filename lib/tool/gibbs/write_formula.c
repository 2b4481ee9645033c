/* Gibbs models, in the two forms that read back. */
#include "io/number/number.h"
#include "tool/gibbs/spec.h"

static void put_numbers(sim_buffer *out, sim_numbers numbers)
{
    static const char *const opening[] = {"", "[", "[["}, *const closing[] = {"", "]", "]]"};
    const size_t count = numbers.size * (numbers.rank == SIM_MATRIX ? numbers.size : 1);
    for (size_t i = 0; i < count; i++) {
        sim_buffer_put(out, i == 0 ? opening[numbers.rank] : i % numbers.size ? "," : "],[");
        if (isfinite(numbers.at[i]))
            sim_buffer_number(out, numbers.at[i]);
        else
            sim_buffer_put(out, isnan(numbers.at[i]) ? "null" : "\"Inf\"");
    }
    sim_buffer_put(out, closing[numbers.rank]);
}

static void put_parameters(sim_buffer *out, const sim_term *term, bool json)
{
    if (term->beta.at) {
        sim_buffer_put(out, json ? "\"beta\":" : "beta=");
        put_numbers(out, term->beta);
    }
    for (size_t k = 0; term->cif->parameters[k].name; k++) {
        sim_buffer_printf(out, json ? "%s\"%s\":" : "%s%s=", k > 0 || term->beta.at ? "," : "",
                          term->cif->parameters[k].name);
        put_numbers(out, term->values[k]);
    }
}

void sim_put_gibbs_formula(sim_buffer *out, const sim_term *terms, size_t count)
{
    for (size_t i = 0; i < count; i++) {
        sim_buffer_printf(out, "%s%s(", i ? "*" : "", terms[i].cif->name);
        put_parameters(out, &terms[i], false);
        sim_buffer_char(out, ')');
    }
}

void sim_put_gibbs_json(sim_buffer *out, const sim_term *terms, size_t count)
{
    const char *opening = count > 1 ? "[" : "", *closing = count > 1 ? "]" : "";
    sim_buffer_printf(out, "\"cif\":%s", opening);
    for (size_t i = 0; i < count; i++)
        sim_buffer_printf(out, "%s\"%s\"", i ? "," : "", terms[i].cif->name);
    sim_buffer_printf(out, "%s,\"par\":%s", closing, opening);
    for (size_t i = 0; i < count; i++) {
        sim_buffer_put(out, i ? ",{" : "{");
        put_parameters(out, &terms[i], true);
        sim_buffer_char(out, '}');
    }
    sim_buffer_put(out, closing);
}
