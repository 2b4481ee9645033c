#include "tool/summary/hypothesis.h"

static bool runs(const char *command, const char *tool)
{
    return strncmp(command, tool, strlen(tool)) == 0 && command[strlen(tool)] == ' ';
}

/* Whether the command's intensities are plain numbers, or are left to the input. */
static bool is_homogeneous(const char *command)
{
    const char *option = " --lambda ", *value = strstr(command, option);
    value = value ? value + strlen(option) : "";
    return strspn(value, "0123456789.,eE+-/") == strcspn(value, " ");
}

static bool is_between_types(const sim_record *result)
{
    const double *from = sim_record_find_key(result, "from"),
                 *to = sim_record_find_key(result, "to");
    const char *one = sim_record_fact(result, "from"), *other = sim_record_fact(result, "to");
    return from && to ? !sim_cell_same(*from, *to) : one && other && strcmp(one, other) != 0;
}

/* `before` is the command that made this one's input, or empty. For rfitted it is ppfit. */
static bool has_theory(const char *command, const char *before, const sim_record *result)
{
    const char *function = result->columns.at[1];
    const bool marks = strcmp(function, "D") == 0 || strcmp(function, "markcorr") == 0;
    if (runs(command, "rlabel"))
        return marks;
    if (runs(command, "rshift"))
        return is_between_types(result) && !marks && strcmp(function, "G") != 0;
    if (strstr(command, " --on-lines"))
        return false;
    if (runs(command, "rpoispp") || runs(command, "rmpoispp"))
        return is_homogeneous(command) || sim_record_fact(result, "lambda");
    if (runs(command, "rfitted"))
        return strcasestr(before, " --model poi") &&
               (!strstr(before, " --trend ") || sim_record_fact(result, "lambda"));
    return runs(command, "runifpoint");
}

bool sim_judge_theory(sim_record *result, sim_error *err)
{
    const char *const *history = result->history.at;
    size_t count = result->history.size;
    while (count > 0 &&
           (runs(history[count - 1], "ppstat") || runs(history[count - 1], "ppconvert")))
        count--;
    const char *command = count > 0 ? history[count - 1] : "";
    const char *before = count > 1 ? history[count - 2] : "";
    const bool unknown = count == 0 || runs(command, "rpoint") ||
                         (runs(command, "rfitted") && !runs(before, "ppfit"));
    return sim_record_column(result, "theory") == SIZE_MAX ||
           sim_record_add_fact(result, "theory_is_null",
                               unknown                               ? "null"
                               : has_theory(command, before, result) ? "true"
                                                                     : "false",
                               err);
}
