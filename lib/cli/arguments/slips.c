/* Operands that were probably meant as something else. */
#include "cli/arguments/arguments.h"
#include "io/spec.h"
#include "tool/value.h"

#include <ctype.h>
#include <sys/stat.h>
#include <unistd.h>

static bool takes_number(const sim_call *call, const sim_param *param)
{
    const sim_param_type type = param->type;
    return (type == SIM_PARAM_NUMBER || type == SIM_PARAM_NUMBERS || type == SIM_PARAM_FIELD) &&
           !sim_given(call, param->name);
}

bool cli_check_input_name(const sim_call *call, sim_error *err)
{
    const char *word = call->source.path, *tool = call->tool->name;
    if (!word || access(word, F_OK) == 0)
        return true;
    if (sim_spec_is_literal(word))
        return sim_misuse(err, "there is no file \"%.80s\"; to give a window, write -w before it",
                          word);
    if (!sim_constant_of(word, NULL, &(double){0}))
        return true;
    for (const sim_slot *slot = call->slots.at; !slot->common; slot++)
        if (!slot->param->operand && takes_number(call, slot->param))
            return sim_misuse(
                err,
                "\"%.80s\" is one operand too many; name it, as in --%s %.80s, or see %s --help",
                word, slot->param->name, word, tool);
    return sim_misuse(err, "\"%.80s\" is one operand too many; see %s --help", word, tool);
}

static bool looks_like_a_file(const char *word)
{
    const char *dot = strrchr(word, '.');
    struct stat status;
    return dot && isalpha((unsigned char)dot[1]) && stat(word, &status) == 0 &&
           S_ISREG(status.st_mode);
}

void cli_explain_failure(const sim_call *call, const sim_strings *operands, sim_error *err)
{
    size_t next = 0;
    for (const sim_slot *slot = call->slots.at; !call->source.path && !slot->common; slot++) {
        const sim_param *param = slot->param;
        const sim_argument *given = param->operand ? sim_given(call, param->name) : NULL;
        if (!param->operand || param->repeats || next == operands->size ||
            (given && strcmp(given->text, operands->at[next]) != 0))
            continue;
        const char *word = operands->at[next++];
        if (param->type == SIM_PARAM_TEXT || !looks_like_a_file(word))
            continue;
        sim_misuse(err, "%s is missing, as \"%.80s\" is a file; give %s before it%s", param->name,
                   word, param->value,
                   param->type == SIM_PARAM_FIELD ? ", or write @ before an image" : "");
        return;
    }
}
