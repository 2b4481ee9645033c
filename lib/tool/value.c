#include "tool/value.h"

#include "io/layout.h"
#include "io/mark.h"
#include "io/number/number.h"

#include <strings.h>
#include <unistd.h>

enum { SHORTEST_MODEL_NAME = 3 };

bool sim_constant_of(const char *text, const sim_scope *scope, double *number)
{
    if (sim_parse_number(text, strlen(text), number))
        return true;
    sim_field *field = sim_field_parse("", text, scope ? scope : &(sim_scope){0}, &(sim_error){0});
    const bool ok = field && sim_field_constant(field, number) && isfinite(*number);
    sim_field_free(field);
    return ok;
}

/* An operand goes by its bare name, as it need not have been typed as an option. */
static bool refuse(const sim_param *param, const char *before, const char *wanted, const char *text,
                   sim_error *err)
{
    const char *quote = param->operand ? "" : "`";
    return sim_misuse(err, "%s%s%s%s must be %s%s, not \"%.80s\"",
                      param->type == SIM_PARAM_NUMBERS ? "each item of " : "", quote, param->name,
                      quote, before, wanted, text);
}

bool sim_read_number(const sim_param *param, const char *text, const sim_scope *scope,
                     double *number, sim_error *err)
{
    const sim_limits limits = sim_range_limits(param->range);
    return (sim_constant_of(text, scope, number) && *number >= limits.least &&
            *number <= limits.most && (!limits.whole || *number == floor(*number))) ||
           refuse(param, "", limits.words, text, err);
}

int sim_choice_index(const sim_param *param, const char *text)
{
    const size_t size = strlen(text);
    const bool may_be_cut = param->models && size >= SHORTEST_MODEL_NAME;
    const char *word = sim_param_choices(param);
    for (int index = 0; *word; index++) {
        const size_t length = strcspn(word, "|");
        if ((size == length || (may_be_cut && size < length)) && strncasecmp(text, word, size) == 0)
            return index;
        word += length + (word[length] == '|');
    }
    return -1;
}

bool sim_read_choice(const sim_param *param, const char *text, int *index, sim_error *err)
{
    *index = sim_choice_index(param, text);
    return *index >= 0 || refuse(param, "one of ", sim_param_choices(param), text, err);
}

/* Arithmetic has to wait, as it may use names that are not defined yet. */
bool sim_check_value(const sim_param *param, const char *text, sim_error *err)
{
    double number;
    if (param->type == SIM_PARAM_NUMBER && sim_parse_number(text, strlen(text), &number))
        return sim_read_number(param, text, NULL, &number, err);
    return param->type != SIM_PARAM_CHOICE || sim_read_choice(param, text, &(int){0}, err);
}

bool sim_read_truth(const sim_param *param, const char *text, bool *truth, sim_error *err)
{
    const int index = sim_choice_index(&(sim_param){.value = "false|true|f|t|0|1|no|yes"}, text);
    *truth = index % 2 == 1;
    return index >= 0 || refuse(param, "", "TRUE or FALSE", text, err);
}

static bool read_end(const char *text, size_t size, uint64_t *end)
{
    double number;
    return sim_parse_number(text, size, &number) && sim_replicate_number(number, end);
}

bool sim_read_run(const char *text, sim_run *run)
{
    const size_t size = strcspn(text, "-");
    const char *last = text[size] ? text + size + 1 : text;
    run->last = UINT64_MAX;
    return read_end(text, size, &run->first) &&
           (!*last || read_end(last, strlen(last), &run->last)) && run->first <= run->last;
}

void sim_put_value_line(sim_buffer *out, double value, int digits)
{
    char *room = sim_buffer_room(out, SIM_NUMBER_ROOM);
    if (room && isfinite(value))
        out->size +=
            (size_t)(sim_print_number(room, value, sim_digits_for_mark(value, digits)) - room);
    else
        sim_buffer_put(out, isnan(value) ? "NA" : value > 0 ? "Inf" : "-Inf");
    sim_buffer_char(out, '\n');
}

size_t sim_item_size(const char *text, const char *stops)
{
    size_t size = 0;
    for (int open = 0; text[size] && (open > 0 || !strchr(stops, text[size])); size++) {
        const char *close = text[size] == '"' ? strchr(text + size + 1, '"') : NULL;
        size = close ? (size_t)(close - text) : size;
        open += (text[size] == '(' || text[size] == '[') - (text[size] == ')' || text[size] == ']');
    }
    return size;
}

static bool split_at(const char *stops, const char *text, sim_strings *list, sim_arena *arena,
                     sim_error *err)
{
    size_t most = 1;
    for (const char *c = text; *c; c++)
        most += *c == ',';
    *list = (sim_strings){sim_arena_take(arena, most * sizeof *list->at, err)};
    if (!list->at)
        return false;
    do {
        text += strspn(text, " ");
        const size_t size = sim_item_size(text, stops);
        if (!(list->at[list->size++] = sim_arena_string(arena, text, size, err)))
            return false;
        text += size;
    } while (*text++);
    return true;
}

bool sim_split(const char *text, sim_strings *list, sim_arena *arena, sim_error *err)
{
    return split_at(",", text, list, arena, err);
}

bool sim_split_fields(const char *text, sim_strings *list, sim_arena *arena, sim_error *err)
{
    const bool is_path = *text == '@' && access(text + 1, F_OK) == 0;
    return split_at(is_path ? "" : ",", text, list, arena, err);
}

const double *sim_read_cells(const sim_strings *list, sim_arena *arena, sim_error *err)
{
    double *cells = sim_arena_take(arena, list->size * sizeof *cells, err);
    for (size_t i = 0; cells && i < list->size; i++) {
        const char *text = list->at[i];
        const size_t size = strlen(text),
                     quoted = size > 1 && text[0] == '"' && text[size - 1] == '"';
        if (!sim_mark_from_text(&cells[i], text + quoted, size - 2 * quoted, quoted, arena, err))
            return NULL;
    }
    return cells;
}
