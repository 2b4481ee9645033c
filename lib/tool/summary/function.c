#include "tool/summary/function.h"

#include "io/mark.h"
#include "tool/summary/facts.h"

#define AT(member) SIM_AT(sim_summary_values, member)

const sim_param sim_function_params[] = {
    {"function", SIM_SUMMARY_FUNCTIONS, "the summary function", AT(options.function),
     .operand = true},
    {0},
};

const sim_param sim_summary_params[] = {
    {"r", "R,...", "the distances; by default 513, evenly from 0", AT(distances),
     .excludes = "rmax"},
    {"rmax", "R", "the greatest distance; by default, to suit the pattern", AT(options.rmax),
     .range = SIM_POSITIVE},
    {"correction", SIM_CORRECTIONS, "for edge effects; by default isotropic, or km for G, F and J",
     AT(options.correction), .absent = SIM_USUAL_CORRECTION},
    {"from", "TYPE", "measure from the points of this type", AT(from)},
    {"to", "TYPE", "measure to the points of this type; by default, to all", AT(to)},
    {"pairs", NULL, "a curve for every ordered pair of types, with the keys from and to",
     AT(options.pairs), .excludes = "from,to"},
    {"column", "NAME", "the column of types, by default type; or of markcorr's marks",
     AT(options.column)},
    {"lambda", "F", "the intensity, if it varies: a field, a column, @image or @fit",
     AT(lambda.text)},
    {"bandwidth", "SD", "of the kernel of pcf or markcorr; by default, Stoyan's rule",
     AT(options.bandwidth), .range = SIM_POSITIVE},
    {"locations", "N", "about how many places F and J are measured from", AT(options.locations),
     .preset = "16384", .range = SIM_COUNT_FROM_1},
    {0},
};

static bool only_for(const sim_summary_options *options, const sim_call *call, const char *name,
                     sim_summary_function one, sim_summary_function other, sim_error *err)
{
    return options->function == one || options->function == other || !sim_given(call, name) ||
           sim_misuse(err, "`%s` is only for %s and %s", name, sim_summary_name(one),
                      sim_summary_name(other));
}

static bool read_type(const char *text, double *cell, const double **type, sim_call *call,
                      sim_error *err)
{
    *type = text ? cell : NULL;
    return !text || sim_mark_from_text(cell, text, strlen(text), false, &call->arena, err);
}

bool sim_summary_configure(void *values, sim_call *call, sim_error *err)
{
    sim_summary_values *given = values;
    sim_summary_options *options = &given->options;
    options->r = given->distances.at;
    options->r_count = given->distances.size;
    options->lambdas = given->lambda.text ? &given->lambda.source : NULL;
    return only_for(options, call, "bandwidth", SIM_PCF, SIM_MARKCORR, err) &&
           only_for(options, call, "locations", SIM_F, SIM_J, err) &&
           read_type(given->from, &given->types[0], &options->from, call, err) &&
           read_type(given->to, &given->types[1], &options->to, call, err) &&
           (!given->lambda.text || sim_lambda_init(&given->lambda, call, err));
}

void sim_summary_release(void *values)
{
    sim_lambda_free(&((sim_summary_values *)values)->lambda);
}

static bool add_text(sim_record *table, const char *name, const char *text, sim_error *err)
{
    return !text || sim_add_text_fact(table, name, text, err);
}

bool sim_summary_table(const sim_summary_values *given, const sim_summary *summary,
                       sim_record *table, sim_error *err)
{
    const char *name = sim_summary_name(given->options.function);
    return sim_record_start(table, SIM_TABLE, 0, NULL, err) &&
           sim_record_add_column(table, "r", err) && sim_record_add_column(table, name, err) &&
           sim_record_add_column(table, "theory", err) && add_text(table, "function", name, err) &&
           add_text(table, "correction", sim_summary_correction(summary), err) &&
           add_text(table, "from", given->from, err) && add_text(table, "to", given->to, err) &&
           add_text(table, "lambda", given->lambda.text, err);
}

bool sim_add_pair_keys(sim_record *record, const sim_block *curves, size_t row, sim_error *err)
{
    const bool some = row < curves->rows;
    return sim_record_add_key(record, "from", some ? curves->column[SIM_CURVE_FROM][row] : NAN,
                              err) &&
           sim_record_add_key(record, "to", some ? curves->column[SIM_CURVE_TO][row] : NAN, err);
}
