#include "field/token.h"
#include "process/alter/mark.h"
#include "tool/define.h"
#include "tool/job.h"
#include "tool/registry.h"

typedef struct {
    sim_strings assignments;
    sim_field_text *marks; /* one for each */
} mark_values;

static const sim_param params[] = {
    {"mark", "NAME=EXPR", "a column to add or replace; may be repeated",
     SIM_AT(mark_values, assignments), .operand = true, .repeats = true},
    {0},
};

static bool configure(void *values, sim_call *call, sim_error *err)
{
    mark_values *given = values;
    if (given->assignments.size == 0)
        return sim_misuse(err, "mark is missing; give NAME=EXPR");
    given->marks =
        sim_arena_take(&call->arena, given->assignments.size * sizeof *given->marks, err);
    for (size_t i = 0; given->marks && i < given->assignments.size; i++) {
        const char *text = given->assignments.at[i];
        const sim_token name = sim_token_at(text), sign = sim_token_at(name.end);
        if (name.kind != SIM_TOKEN_NAME || name.size == 0 || !sim_token_is(sign, "="))
            return sim_misuse(err, "\"%.80s\" is neither NAME=EXPR nor a file", text);
        given->marks[i] =
            (sim_field_text){sim_arena_string(&call->arena, name.text, name.size, err),
                             sign.end + strspn(sign.end, " ")};
        if (!given->marks[i].name ||
            (*given->marks[i].text == '@' && !sim_call_bind_image(call, given->marks[i].text, err)))
            return false;
    }
    return given->marks;
}

/* Compiles a mark in the scope's table, and finds or adds its column there and in the head. */
static bool add_rule(sim_job *job, sim_field_text mark, sim_record *table, sim_record *head,
                     sim_mark_rule *rule, sim_error *err)
{
    sim_scope scope = job->scope;
    scope.table = table;
    scope.random = true;
    sim_field *field = sim_job_field(job, mark, &scope, err);
    if (!field)
        return false;
    field->missing = NAN;
    job->draws_nothing &= !field->random;
    *rule = (sim_mark_rule){field, sim_record_column(head, mark.name)};
    if (sim_record_column(table, mark.name) < table->dim)
        return sim_misuse(err, "%s is a coordinate, so it cannot be a mark", mark.name);
    if (rule->column != SIZE_MAX)
        return true;
    rule->column = head->columns.size;
    return sim_record_add_column(head, mark.name, err) && SIM_PUSH(table->columns, mark.name, err);
}

static sim_model *build(const void *values, sim_job *job, sim_error *err)
{
    const mark_values *given = values;
    const size_t count = given->assignments.size;
    sim_mark_rule *rules = SIM_JOB_TAKE(job, sim_mark_rule, count, err);
    sim_record table = {0}, head = {0};
    job->draws_nothing = true;
    bool ok = rules && sim_job_require_type(job, SIM_POINTS, SIM_SEGMENTS, err) &&
              sim_mark_scope(&table, job->input, err) &&
              sim_record_start_like(&head, job->input, err);
    for (size_t i = 0; ok && i < count; i++)
        ok = add_rule(job, given->marks[i], &table, &head, &rules[i], err);
    sim_model *model = ok ? sim_mark_model(rules, count, job->input, &head, err) : NULL;
    sim_record_free(&table);
    sim_record_free(&head);
    return model;
}

const sim_tool sim_ppmark_tool = {
    .name = "ppmark",
    .summary = "Add marks from expressions, images, random draws or nearest-neighbour distances.",
    .example = "rpoispp 50 -w unit | ppmark d=nndist 'height=rgamma(2)+10*d' -f csv",
    .kind = SIM_FILTER,
    .size = sizeof(mark_values),
    .params = params,
    .configure = configure,
    .build = build,
};
