#include "cli/arguments.h"

#include "io/number/number.h"

#include <getopt.h>
#include <strings.h>
#include <unistd.h>

enum { FIRST_LONG = 256 };

typedef struct {
    cli_arguments *arguments;
    const cli_tool *tool;
    struct option *long_options;
    sim_buffer letters;
    sim_strings operands;
} parser;

static bool add_table(parser *self, const cli_option *table, sim_error *err)
{
    for (const cli_option *option = table; option && option->name; option++) {
        if (option->field)
            option->field->name = option->name;
        if (!(option->group & self->tool->omits) &&
            !SIM_PUSH(self->arguments->options, option, err))
            return false;
    }
    return true;
}

static bool list_options(parser *self, sim_error *err)
{
    cli_arguments *arguments = self->arguments;
    for (size_t i = 0; i < CLI_TABLES; i++)
        if (!add_table(self, self->tool->options[i], err))
            return false;
    arguments->own = arguments->options.size;
    if (!add_table(self, cli_common_options, err) ||
        !(self->long_options = SIM_NEW(struct option, arguments->options.size + 1, err)))
        return false;
    sim_buffer_put(&self->letters, "+:"); /* we see to operands and messages */
    for (size_t i = 0; i < arguments->options.size; i++) {
        const cli_option *option = arguments->options.at[i];
        self->long_options[i] =
            (struct option){option->name, option->value != NULL, NULL, FIRST_LONG + (int)i};
        if (option->letter)
            sim_buffer_printf(&self->letters, "%c%s", option->letter, option->value ? ":" : "");
    }
    return sim_buffer_check(&self->letters, err);
}

const cli_argument *cli_find(const cli_arguments *arguments, const char *names)
{
    for (const char *name = names; name && *name;) {
        const size_t size = strcspn(name, ",");
        for (size_t i = arguments->given.size; i-- > 0;) {
            const char *given = arguments->given.at[i].option->name;
            if (strncmp(given, name, size) == 0 && given[size] == '\0')
                return &arguments->given.at[i];
        }
        name += size + (name[size] == ',');
    }
    return NULL;
}

static bool give(cli_arguments *arguments, const cli_option *option, const char *text,
                 sim_error *err)
{
    return cli_set(option, text, &arguments->text, err) &&
           SIM_PUSH(arguments->given, ((cli_argument){option, text}), err);
}

static const cli_option *option_for(const cli_arguments *arguments, int code)
{
    if (code >= FIRST_LONG)
        return arguments->options.at[code - FIRST_LONG];
    for (size_t i = 0; code > 0 && i < arguments->options.size; i++)
        if (arguments->options.at[i]->letter == code)
            return arguments->options.at[i];
    return NULL;
}

/* An abbreviation is refused: a script that used one would break when an option was added. */
static bool take_option(parser *self, int argc, char **argv, sim_error *err)
{
    const char *word = argv[optind];
    const int code =
        getopt_long(argc, argv, sim_buffer_string(&self->letters), self->long_options, NULL);
    const bool faulty = code == '?' || code == ':';
    const cli_option *option = option_for(self->arguments, faulty ? optopt : code);
    const int size = (int)sim_min_size(strcspn(word, "="), 80);
    if (!option || (word[1] == '-' && (size_t)size != 2 + strlen(option->name)))
        return sim_misuse(err, "there is no option %.*s; see %s --help", size, word,
                          self->tool->name);
    if (faulty)
        return sim_misuse(err, "--%s %s", option->name,
                          option->value ? "needs a value" : "takes no value");
    return give(self->arguments, option, option->value ? optarg : "", err);
}

/* Negative numbers and most negated expressions are operands too. */
static bool is_option(const parser *self, const char *word)
{
    if (word[0] != '-' || word[1] == '\0' || strchr("0123456789.(", word[1]) ||
        strcasecmp(word, "-inf") == 0)
        return false;
    return word[1] == '-' || option_for(self->arguments, word[1]) || !strpbrk(word + 1, "()*/+^");
}

static bool scan(parser *self, int argc, char **argv, sim_error *err)
{
    bool ok = true, options_over = false;
    while (ok && optind < argc && !cli_common.help && !cli_common.version) {
        const char *word = argv[optind];
        if (!options_over && strcmp(word, "--") == 0) {
            options_over = true;
            optind++;
        } else if (options_over || !is_option(self, word)) {
            ok = SIM_PUSH(self->operands, word, err);
            optind++;
        } else {
            ok = take_option(self, argc, argv, err);
        }
    }
    return ok;
}

static bool only_file_left(const parser *self, size_t used)
{
    if (used + 1 != self->operands.size)
        return used == self->operands.size;
    const char *word = self->operands.at[used];
    return strcmp(word, "-") == 0 ||
           (access(word, F_OK) == 0 && !sim_parse_number(word, strlen(word), &(double){0}));
}

static bool place_operands(parser *self, sim_error *err)
{
    cli_arguments *arguments = self->arguments;
    size_t used = 0;
    for (size_t i = 0; i < arguments->own; i++) {
        const cli_option *option = arguments->options.at[i];
        if (!option->operand || cli_find(arguments, option->name) ||
            cli_find(arguments, option->unless))
            continue;
        while (option->repeat && used < self->operands.size)
            if (!give(arguments, option, self->operands.at[used++], err))
                return false;
        if (option->repeat)
            continue;
        if (option->optional && only_file_left(self, used))
            continue;
        if (used == self->operands.size)
            return sim_misuse(err, "%s is missing; see %s --help", option->name, self->tool->name);
        if (!give(arguments, option, self->operands.at[used++], err))
            return false;
    }
    if (used < self->operands.size && self->tool->kind != CLI_STANDALONE)
        arguments->file = self->operands.at[used++];
    return used == self->operands.size ||
           sim_misuse(err, "\"%.80s\" is one operand too many; see %s --help",
                      self->operands.at[used], self->tool->name);
}

static bool check_conflicts(const cli_arguments *arguments, sim_error *err)
{
    for (size_t i = 0; i < arguments->given.size; i++) {
        const cli_option *option = arguments->given.at[i].option;
        const cli_argument *other = cli_find(arguments, option->excludes);
        if (other || (other = cli_find(arguments, option->unless)))
            return sim_misuse(err, "--%s cannot go with --%s", option->name, other->option->name);
    }
    return true;
}

bool cli_parse(cli_arguments *arguments, const cli_tool *tool, int argc, char **argv,
               sim_error *err)
{
    parser self = {.arguments = arguments, .tool = tool};
    const bool ok = list_options(&self, err) && scan(&self, argc, argv, err) &&
                    (cli_common.help || cli_common.version ||
                     (place_operands(&self, err) && check_conflicts(arguments, err)));
    free(self.long_options);
    sim_buffer_free(&self.letters);
    free(self.operands.at);
    return ok;
}

void cli_arguments_free(cli_arguments *arguments)
{
    free(arguments->options.at);
    free(arguments->given.at);
    sim_arena_free(&arguments->text);
}
