/* Expressions, which are also evaluated and bounded; and Gibbs models, which are also set up. */
#include "field/field.h"
#include "fuzz/fuzz.h"
#include "tool/gibbs/model.h"
#include "tool/registry.h"

static void evaluate(const sim_field *field, sim_rows row)
{
    static const double lo[] = {-1, 0}, hi[] = {1, 2};
    sim_rng rng = sim_stream(sim_key_root(1, "fuzz"));
    double value;
    sim_field_draw_numbers(field, row, &rng, &value);
    if (field->random || sim_field_uses(field, 2))
        return;
    const sim_interval bound = sim_field_bound(field, 2, lo, hi, NULL);
    CHECK(!(value < bound.lo || value > bound.hi), "%.17g is outside [%.17g, %.17g]", value,
          bound.lo, bound.hi);
}

static void try_expression(const char *text)
{
    sim_error err = {0};
    sim_record table = {0};
    double row[] = {0.25, 1.5, 0};
    MUST(sim_record_start(&table, SIM_POINTS, 2, NULL, &check_error) &&
         sim_record_add_column(&table, "type", &check_error) &&
         sim_cell_text(&row[2], "oak", &table.text, &check_error) &&
         sim_block_reset(&table.rows, SIM_COUNT(row), &check_error) &&
         sim_block_push(&table.rows, row, &check_error));
    const sim_binding binding = {"a", .cell = 3};
    const sim_scope scope = {&binding, 1, &table, .random = true};
    sim_field *field = sim_field_parse("field", text, &scope, &err);
    if (fuzz_explained(field, &err))
        evaluate(field, sim_rows_from(&table.rows, 0));
    sim_field_free(field);
    sim_record_free(&table);
}

/* A model may be a formula or JSON, and rmhmodel's call reads both. */
static void try_model(const char *text)
{
    sim_error err = {0};
    sim_call *call = sim_call_new(&sim_rmhmodel_tool, &err);
    const sim_gibbs_values *given = call->values;
    sim_gibbs gibbs = {0};
    fuzz_explained(sim_call_give(call, sim_call_slot(call, "model")->param, text, &err) &&
                       sim_call_finish(call, &err) &&
                       sim_gibbs_init(&gibbs, given->spec.terms, given->spec.term_count, 0,
                                      &call->arena, &err),
                   &err);
    sim_call_release(call);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    char *text = fuzz_string(data, size);
    try_expression(text);
    if (!strchr(text, '@') && !strstr(text, "\"w")) /* which could name a file */
        try_model(text);
    free(text);
    return 0;
}
