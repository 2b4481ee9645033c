#include "cli/output/console.h"

#include "core/clock.h"

#include <stdio.h>
#include <unistd.h>

enum { MOST_REMARKS = 20 };

#define CLEAR_LINE "\r\033[K"

/* The option for a parameter, by its letter if that is how people know it. */
static int spell_option(char *out, const char *name, int size)
{
    static const char *const lettered[][2] = {{"window", "-w"}, {"format", "-f"}, {"define", "-D"}};
    for (size_t i = 0; i < SIM_COUNT(lettered); i++)
        if (strncmp(name, lettered[i][0], (size_t)size) == 0 && !lettered[i][0][size])
            return sprintf(out, "%s", lettered[i][1]);
    return sprintf(out, "--%.*s", size, name);
}

/* Turns each `parameter` into an option, which is never longer. Users' text is in double quotes,
 * and stays as it is. */
static void spell_options(const char *text, char *out)
{
    for (bool quoted = false; *text;) {
        const size_t size = strspn(text + 1, "abcdefghijklmnopqrstuvwxyz0123456789-");
        if (*text == '`' && !quoted && size > 0 && text[size + 1] == '`') {
            out += spell_option(out, text + 1, (int)size);
            text += size + 2;
        } else {
            quoted ^= *text == '"';
            *out++ = *text++;
        }
    }
    *out = '\0';
}

static void say(cli_console *self, const char *message)
{
    char text[SIM_MESSAGE_SIZE];
    spell_options(message, text);
    fprintf(stderr, "%s%s: %s\n", self->line_open ? CLEAR_LINE : "", self->tool, text);
    self->line_open = false;
}

static void note(sim_listener *listener, const char *text)
{
    cli_console *self = (cli_console *)listener;
    sim_error ignored;
    pthread_mutex_lock(&self->lock);
    const size_t count = self->said.cells.size;
    const double hash = (double)(sim_hash(text, strlen(text)) >> 11);
    if (count <= MOST_REMARKS && sim_levels_add(&self->said, hash, &ignored) >= count)
        say(self, count < MOST_REMARKS ? text : "further notes and warnings are not shown");
    pthread_mutex_unlock(&self->lock);
}

/* A terminal gets one line, rewritten. A log gets a line now and then. */
static void progress(sim_listener *listener, const char *text)
{
    cli_console *self = (cli_console *)listener;
    pthread_mutex_lock(&self->lock);
    const double time = sim_seconds();
    if (time >= self->next_progress) {
        self->next_progress = time + (self->terminal ? 0.2 : 2);
        if (self->terminal)
            fprintf(stderr, CLEAR_LINE "%s: %s", self->tool, text);
        else
            say(self, text);
        self->line_open = self->terminal;
    }
    pthread_mutex_unlock(&self->lock);
}

void cli_console_open(cli_console *console, const char *tool)
{
    *console = (cli_console){.tool = tool, .lock = PTHREAD_MUTEX_INITIALIZER};
}

void cli_console_configure(cli_console *console, bool quiet, bool progress_wanted)
{
    console->terminal = isatty(STDERR_FILENO);
    console->next_progress = progress_wanted ? 0 : sim_seconds() + 2;
    if (!quiet)
        console->listener.note = note;
    if (progress_wanted || (console->terminal && !quiet))
        console->listener.progress = progress;
}

void cli_console_close(cli_console *console, const char *error)
{
    if (error)
        say(console, error);
    else if (console->line_open)
        fputs(CLEAR_LINE, stderr);
    sim_levels_free(&console->said);
}
