#include "io/number/number.h"
#include "tool/gibbs/spec.h"

void sim_put_gibbs_numbers(sim_buffer *out, sim_numbers numbers)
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

static void put_term(sim_buffer *out, const sim_term *term)
{
    sim_buffer_printf(out, "%s(", term->cif->name);
    if (term->beta.at) {
        sim_buffer_put(out, "beta=");
        sim_put_gibbs_numbers(out, term->beta);
    }
    for (size_t k = 0; term->cif->parameters[k].name; k++) {
        sim_buffer_printf(out, "%s%s=", k > 0 || term->beta.at ? "," : "",
                          term->cif->parameters[k].name);
        sim_put_gibbs_numbers(out, term->values[k]);
    }
    sim_buffer_char(out, ')');
}

void sim_put_gibbs_formula(sim_buffer *out, const sim_term *terms, size_t count)
{
    for (size_t i = 0; i < count; i++) {
        sim_buffer_put(out, i ? "*" : "");
        put_term(out, &terms[i]);
    }
}
