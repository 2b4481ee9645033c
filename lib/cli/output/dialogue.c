#include "cli/output/dialogue.h"

#include "cli/output/file.h"

#include <unistd.h>

static void say(sim_dialogue *dialogue, const char *text)
{
    (void)dialogue;
    while (*text) {
        char line[SIM_MESSAGE_SIZE];
        const size_t size = sim_min_size(strcspn(text, "\n"), sizeof line - 1);
        snprintf(line, size + 1, "%s", text);
        sim_replace_controls(line);
        fprintf(stderr, "%s%s", line, text[size] == '\n' ? "\n" : "");
        text += size + (text[size] == '\n');
    }
}

static char *ask(sim_dialogue *dialogue, const char *prompt)
{
    cli_dialogue *self = (cli_dialogue *)dialogue;
    if (dialogue->interactive)
        say(dialogue, prompt);
    return getline(&self->line, &self->room, self->answers) < 0 ? NULL : self->line;
}

static bool save(sim_dialogue *dialogue, const char *path, const sim_record *record, sim_error *err)
{
    (void)dialogue;
    const sim_format *format = sim_format_of_path(path);
    cli_output output = {.style.format = format ? format : sim_format_named("json")};
    const bool ok = cli_output_open(&output, path, err) &&
                    sim_write_record(&output.writer, output.style, record, err) &&
                    cli_output_finish(&output, err) && cli_output_publish(&output, err);
    cli_output_free(&output);
    return ok;
}

bool cli_dialogue_open(cli_dialogue *self, const char *option, bool stdin_taken, sim_error *err)
{
    self->answers = stdin_taken ? fopen("/dev/tty", "re") : stdin;
    if (!self->answers)
        return sim_fail(err, "--%s needs a terminal; or give -w, and commands on standard input",
                        option);
    self->dialogue = (sim_dialogue){isatty(fileno(self->answers)), say, ask, save};
    return true;
}

void cli_dialogue_close(cli_dialogue *self)
{
    if (self->answers && self->answers != stdin)
        fclose(self->answers);
    free(self->line);
}
