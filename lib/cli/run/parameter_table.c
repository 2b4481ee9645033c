#include "cli/run/parameter_table.h"

#include "field/token.h"
#include "io/mark.h"
#include "tool/define.h"
#include "tool/value.h"

bool cli_blame_row(const char *table, size_t line, sim_error *err)
{
    err->status = SIM_FAILED;
    return sim_fail_within(err, "%s:%zu", table, line);
}

/* R and Python cannot have a hyphen in a name, so n.cond and n_cond are n-cond too. */
static bool names_param(const char *heading, const char *name)
{
    for (; *heading && *name; heading++, name++)
        if (*heading != *name && !(*name == '-' && strchr("._", *heading)))
            return false;
    return *heading == *name;
}

/* The input is opened once, and the rows share their outputs. */
static bool may_vary(const sim_call *command, const sim_slot *slot)
{
    const sim_param *param = slot->param;
    if (strcmp(param->name, "window") == 0)
        return command->tool->kind == SIM_GENERATOR;
    if (slot->common)
        return strcmp(param->name, "seed") == 0 || strcmp(param->name, "max-points") == 0;
    return !param->shell_only && !param->channel && param->input == SIM_LEAVES_INPUT;
}

static bool match_column(cli_parameter_table *self, size_t column, sim_error *err)
{
    const sim_call *command = self->command;
    const char *heading = self->table.columns.at[column];
    for (const sim_slot *slot = command->slots.at; slot < command->slots.at + command->slots.size;
         slot++) {
        const char *name = slot->param->name;
        if (!names_param(heading, name))
            continue;
        if (!may_vary(command, slot))
            return sim_misuse(
                err,
                "--%s cannot differ from row to row; rename the column, or move it to the command",
                name);
        if (sim_strings_find(&self->names, name) != SIZE_MAX)
            return sim_misuse(err, "two columns set --%s", name);
        if (sim_given(command, name) && !slot->param->repeats)
            return sim_misuse(err, "--%s is both a column and an option; leave one out", name);
        self->sets[column] = slot->param;
        return SIM_PUSH(self->names, name, err);
    }
    for (size_t i = 0; i < command->arguments.size; i++) {
        const sim_argument given = command->arguments.at[i];
        if (given.param->letter == 'D' && strcspn(given.text, "=") == strlen(heading) &&
            strncmp(given.text, heading, strlen(heading)) == 0)
            return sim_misuse(err, "%s is both a column and defined with -D; leave one out",
                              heading);
    }
    return true;
}

bool cli_parameter_table_open(cli_parameter_table *self, const sim_call *command, sim_error *err)
{
    *self = (cli_parameter_table){.command = command, .wanted = {1, UINT64_MAX}};
    const sim_argument *rows = sim_given(command, "rows");
    if (rows && !sim_read_run(rows->text, &self->wanted))
        return sim_misuse(
            err, "--rows takes a number from 1 or a rising range, as in 101-200, not \"%.80s\"",
            rows->text);
    if (!sim_plain_table_open(&self->table, sim_given(command, "params")->text, err) ||
        !(self->sets = SIM_NEW(const sim_param *, self->table.columns.size, err)))
        return false;
    for (size_t c = 0; c < self->table.columns.size; c++)
        if (!match_column(self, c, err))
            return sim_fail_within(err, "%s:%zu", self->table.name, self->table.line);
    return true;
}

/* Whether the name is a word of some argument, which may then be an expression that needs it. */
static bool is_mentioned(const sim_call *call, const char *name)
{
    const size_t size = strlen(name);
    for (size_t i = 0; i < call->arguments.size; i++) {
        const sim_argument given = call->arguments.at[i];
        if (given.param->shell_only || !strstr(given.text, name))
            continue;
        sim_token token = sim_token_at(given.text);
        for (; token.kind != SIM_TOKEN_END && token.kind != SIM_TOKEN_UNCLOSED;
             token = sim_token_at(token.end))
            if (token.kind == SIM_TOKEN_NAME && token.size == size &&
                memcmp(token.text, name, size) == 0 && !sim_token_is(sim_token_at(token.end), "="))
                return true;
    }
    return false;
}

/* A column that sets a parameter is a name too, if an expression uses it. So is one of @images. */
static bool define(cli_parameter_table *self, size_t column, double cell, sim_call *call,
                   sim_error *err)
{
    const char *name = self->table.columns.at[column], *text = self->table.cells[column].text;
    const bool numeric = !isnan(sim_cell_number(cell));
    if (!sim_is_definable(name, 2) || strchr(name, '`') || (!numeric && *text != '@') ||
        ((self->sets[column] || !numeric) && !is_mentioned(call, name)))
        return true;
    const sim_token word = sim_token_at(name);
    const char *quote = word.kind == SIM_TOKEN_NAME && word.size == strlen(name) ? "" : "`";
    self->text.size = 0;
    sim_buffer_printf(&self->text, "%s%s%s=%s", quote, name, quote, text);
    const char *definition = sim_buffer_string(&self->text);
    return sim_buffer_check(&self->text, err) &&
           sim_call_give(call, sim_call_slot(call, "define")->param, definition, err);
}

/* A key such as .05 is a number, though JSON cannot spell it so. One such as 007 stays text. */
static bool add_key(cli_parameter_set *set, const char *name, sim_plain_cell text, sim_error *err)
{
    double cell;
    if (!sim_mark_from_text(&cell, text.text, strlen(text.text), text.quoted, &set->keys.text, err))
        return false;
    const sim_label *label = sim_cell_label(cell);
    if (label && label->kind == SIM_LABEL_TEXT && !isnan(label->number) && *text.text <= '9' &&
        strpbrk(text.text, ".+eE"))
        cell = label->number;
    return sim_record_add_key(&set->keys, name, cell, err);
}

/* The row's names go before the command's own definitions, which may be worked out from them. */
static void move_to_front(sim_call *call, size_t first)
{
    for (size_t i = first; i < call->arguments.size; i++) {
        const sim_argument moved = call->arguments.at[i];
        memmove(call->arguments.at + i - first + 1, call->arguments.at + i - first,
                first * sizeof moved);
        call->arguments.at[i - first] = moved;
    }
}

/* A missing value leaves a parameter at its default. */
static bool read_set(cli_parameter_table *self, cli_parameter_set *set, sim_error *err)
{
    const sim_plain_table *table = &self->table;
    bool ok = (set->call = sim_call_copy(self->command, err));
    for (size_t c = 0; ok && c < table->columns.size; c++)
        ok = add_key(set, table->columns.at[c], table->cells[c], err) &&
             (!self->sets[c] || sim_cell_missing(set->keys.keys.at[c].cell) ||
              sim_call_set(set->call, self->sets[c], table->cells[c].text, err));
    const size_t settings = ok ? set->call->arguments.size : 0;
    for (size_t c = 0; ok && c < table->columns.size; c++)
        ok = define(self, c, set->keys.keys.at[c].cell, set->call, err);
    if (ok)
        move_to_front(set->call, settings);
    return ok || cli_blame_row(table->name, table->line, err);
}

bool cli_parameter_table_next(cli_parameter_table *self, cli_parameter_set *set, sim_error *err)
{
    bool found = self->rows < self->wanted.last;
    do {
        if (found && !sim_plain_table_next(&self->table, &found, err))
            return false;
        self->rows += found;
    } while (found && self->rows < self->wanted.first);
    set->number = self->rows;
    set->line = self->table.line;
    return !found || read_set(self, set, err);
}

void cli_parameter_table_close(cli_parameter_table *self)
{
    sim_plain_table_close(&self->table);
    free(self->sets);
    free(self->names.at);
    sim_buffer_free(&self->text);
}

void cli_parameter_set_free(cli_parameter_set *set)
{
    sim_call_release(set->call);
    sim_record_free(&set->keys);
    *set = (cli_parameter_set){0};
}
