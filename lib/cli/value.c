/* The values of options. */
#include "cli/arguments.h"
#include "io/number/number.h"

static bool set_number(const cli_option *option, const char *text, sim_error *err)
{
    static const struct {
        double least, most;
        bool whole;
        const char *description;
    } ranges[] = {
        [CLI_ANY] = {-INFINITY, INFINITY, false, "a number"},
        [CLI_NOT_NEGATIVE] = {0, INFINITY, false, "a number, 0 or more"},
        [CLI_POSITIVE] = {1e-300, INFINITY, false, "a positive number"},
        [CLI_PROBABILITY] = {0, 1, false, "a number from 0 to 1"},
        [CLI_COUNT] = {0, SIM_MAX_WHOLE, true, "a whole number from 0 to 2^53"},
        [CLI_COUNT_FROM_1] = {1, SIM_MAX_WHOLE, true, "a whole number from 1 to 2^53"},
        [CLI_COUNT_FROM_2] = {2, SIM_MAX_WHOLE, true, "a whole number from 2 to 2^53"},
    };
    double value;
    if (!sim_parse_number(text, strlen(text), &value) || value < ranges[option->range].least ||
        value > ranges[option->range].most ||
        (ranges[option->range].whole && value != floor(value)))
        return sim_misuse(err, "%s%s must be %s, not \"%.80s\"", option->operand ? "" : "--",
                          option->name, ranges[option->range].description, text);
    *option->number = value;
    return true;
}

static bool set_choice(const cli_option *option, const char *text, sim_error *err)
{
    int index = 0;
    for (const char *word = option->value; *word; index++) {
        const size_t size = strcspn(word, "|");
        if (size == strlen(text) && memcmp(word, text, size) == 0) {
            *option->choice = index;
            return true;
        }
        word += size + (word[size] == '|');
    }
    return sim_misuse(err, "%s%s must be one of %s, not \"%.80s\"", option->operand ? "" : "--",
                      option->name, option->value, text);
}

static size_t item_size(const char *text)
{
    size_t size = 0;
    for (int open = 0; text[size] && (text[size] != ',' || open > 0); size++) {
        const char *close = text[size] == '"' ? strchr(text + size + 1, '"') : NULL;
        size = close ? (size_t)(close - text) : size;
        open += (text[size] == '(' || text[size] == '[') - (text[size] == ')' || text[size] == ']');
    }
    return size;
}

bool cli_split(const char *text, sim_strings *list, sim_arena *arena, sim_error *err)
{
    list->size = 0;
    do {
        text += strspn(text, " ");
        const size_t size = item_size(text);
        const char *item = sim_arena_string(arena, text, size, err);
        if (!item || !SIM_PUSH(*list, item, err))
            return false;
        text += size;
    } while (*text++);
    return true;
}

bool cli_set(const cli_option *option, const char *text, sim_arena *arena, sim_error *err)
{
    if (option->flag)
        *option->flag = true;
    if (option->text)
        *option->text = text;
    if (option->field)
        option->field->text = text;
    return option->number   ? set_number(option, text, err)
           : option->choice ? set_choice(option, text, err)
           : option->list   ? cli_split(text, option->list, arena, err)
           : option->repeat ? SIM_PUSH(*option->repeat, text, err)
                            : true;
}
