#include "cli/arguments/arguments.h"
#include "io/number/number.h"
#include "tool/value.h"

#include <errno.h>
#include <getopt.h>
#include <strings.h>
#include <unistd.h>

enum { FIRST_LONG = 256 };

typedef struct {
    sim_call *call;
    struct option *long_options;
    sim_buffer letters;
} parser;

static bool list_options(parser *self, sim_error *err)
{
    const sim_call *call = self->call;
    if (!(self->long_options = SIM_NEW(struct option, call->slots.size + 1, err)))
        return false;
    sim_buffer_put(&self->letters, "+:"); /* we see to operands and messages */
    for (size_t i = 0; i < call->slots.size; i++) {
        const sim_param *param = call->slots.at[i].param;
        self->long_options[i] =
            (struct option){param->name, param->value != NULL, NULL, FIRST_LONG + (int)i};
        if (param->letter)
            sim_buffer_add(&self->letters, (const char[]){param->letter, ':'},
                           param->value ? 2 : 1);
    }
    return sim_buffer_check(&self->letters, err);
}

static const sim_param *param_for(const sim_call *call, int code)
{
    if (code >= FIRST_LONG)
        return call->slots.at[code - FIRST_LONG].param;
    for (size_t i = 0; code > 0 && i < call->slots.size; i++)
        if (call->slots.at[i].param->letter == code)
            return call->slots.at[i].param;
    return NULL;
}

/* An abbreviation is refused: a script that used one would break when an option was added. */
static bool take_option(parser *self, int argc, char **argv, sim_error *err)
{
    const char *word = argv[optind];
    const int code =
        getopt_long(argc, argv, sim_buffer_string(&self->letters), self->long_options, NULL);
    const bool faulty = code == '?' || code == ':';
    const sim_param *param = param_for(self->call, faulty ? optopt : code);
    const int size = (int)sim_min_size(strcspn(word, "="), 80);
    if (!param || (word[1] == '-' && (size_t)size != 2 + strlen(param->name)))
        return sim_misuse(err, "there is no option %.*s; see %s --help", size, word,
                          self->call->tool->name);
    if (faulty)
        return sim_misuse(err, "--%s %s", param->name,
                          param->value ? "needs a value" : "takes no value");
    return sim_call_give(self->call, param, param->value ? optarg : "", err);
}

/* Negative numbers and most negated expressions are operands too. */
static bool is_option(const sim_call *call, const char *word)
{
    if (word[0] != '-' || word[1] == '\0' || strchr("0123456789.(", word[1]) ||
        strcasecmp(word, "-inf") == 0)
        return false;
    return word[1] == '-' || param_for(call, word[1]) || !strpbrk(word + 1, "()*/+^");
}

bool cli_parse_options(sim_call *call, int argc, char **argv, sim_strings *operands, sim_error *err)
{
    parser self = {call};
    bool ok = list_options(&self, err), options_over = false;
    while (ok && optind < argc && !cli_asks_about_tool(call)) {
        const char *word = argv[optind];
        if (!options_over && strcmp(word, "--") == 0) {
            options_over = true;
            optind++;
        } else if (options_over || !is_option(call, word)) {
            ok = SIM_PUSH(*operands, word, err);
            optind++;
        } else {
            ok = take_option(&self, argc, argv, err);
        }
    }
    free(self.long_options);
    sim_buffer_free(&self.letters);
    return ok;
}

static bool only_file_left(const sim_strings *operands, size_t used)
{
    if (used + 1 != operands->size)
        return used == operands->size;
    const char *word = operands->at[used];
    return strcmp(word, "-") == 0 ||
           (access(word, F_OK) == 0 && !sim_parse_number(word, strlen(word), &(double){0}));
}

static bool is_settled(const sim_call *call, const sim_param *param, const sim_strings *elsewhere)
{
    for (size_t i = 0; i < elsewhere->size; i++)
        if (strcmp(elsewhere->at[i], param->name) == 0)
            return true;
    return sim_given(call, param->name) || sim_given(call, param->unless);
}

/* How many of the words from `used` on go to an operand. One that need not be given leaves alone a
 * last word that names a file, and if it is a choice, what is no word at all. */
static size_t words_for(const sim_call *call, const sim_param *param, const sim_strings *operands,
                        size_t used)
{
    const size_t left = operands->size - used;
    if (param->repeats)
        return left - (left > 0 && call->tool->kind != SIM_STANDALONE &&
                       only_file_left(operands, operands->size - 1));
    if (sim_param_is_required(param))
        return 1;
    if (only_file_left(operands, used))
        return 0;
    const char *word = operands->at[used];
    return param->type != SIM_PARAM_CHOICE ||
           !word[strspn(word, "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ")];
}

bool cli_place_operands(sim_call *call, const sim_strings *operands, const sim_strings *elsewhere,
                        sim_error *err)
{
    size_t used = 0;
    for (size_t i = 0; i < call->slots.size; i++) {
        const sim_param *param = call->slots.at[i].param;
        if (!param->operand || is_settled(call, param, elsewhere))
            continue;
        if (sim_param_is_required(param) && used == operands->size)
            return sim_misuse(err, "%s is missing; see %s --help", param->name, call->tool->name);
        const size_t end = used + words_for(call, param, operands, used);
        while (used < end)
            if (!sim_call_give(call, param, operands->at[used++], err))
                return false;
    }
    if (used < operands->size && call->tool->kind != SIM_STANDALONE)
        call->source.path = operands->at[used++];
    return used == operands->size
               ? cli_check_input_name(call, err)
               : sim_misuse(err, "\"%.80s\" is one operand too many; see %s --help",
                            operands->at[used], call->tool->name);
}

bool cli_read_seed(const char *text, uint64_t *seed, sim_error *err)
{
    const size_t size = strlen(text);
    double number;
    errno = 0;
    if (size > 0 && strspn(text, "0123456789") == size)
        *seed = strtoull(text, NULL, 10);
    else if (sim_constant_of(text, NULL, &number) && number >= 0 && number < SIM_MAX_WHOLE &&
             number == floor(number))
        *seed = (uint64_t)number;
    else
        errno = EINVAL;
    return errno == 0 ||
           sim_misuse(err, "--seed must be a whole number from 0 to 2^64 - 1, not \"%.80s\"", text);
}
