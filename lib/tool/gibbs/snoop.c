#include "tool/gibbs/snoop.h"

#include "io/number/number.h"
#include "process/gibbs/mh/track.h"

#include <stdarg.h>
#include <stdio.h>
#include <strings.h>

static const char help[] = "next, or an empty line   go on to the next proposal\n"
                           "skip N                   go on by N proposals\n"
                           "birth, death, shift      go on to the next of that kind\n"
                           "overrule                 change this proposal's fate\n"
                           "dump FILE                write the state and the proposal\n"
                           "quit                     run to the end without stopping\n";

typedef struct {
    sim_watcher watcher;
    sim_dialogue *dialogue; /* NULL once the user has quit */
    double skip;            /* proposals to let pass */
    sim_move wanted;        /* the kind to stop at, or SIM_MOVES for any */
} snoop;

SIM_PRINTF(2, 3) static void say(const snoop *self, const char *format, ...)
{
    char text[SIM_MESSAGE_SIZE];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(text, sizeof text, format, arguments);
    va_end(arguments);
    self->dialogue->say(self->dialogue, text);
}

static void show_site(const snoop *self, const sim_pattern *pattern, const char *word,
                      const sim_site *site)
{
    const sim_gibbs *gibbs = pattern->gibbs;
    char text[SIM_SITE_TEXT];
    say(self, " %s %s", word, sim_site_text(site, pattern->domain->dim, 6, text));
    if (!gibbs->labels)
        return;
    const sim_label *label = sim_cell_label(gibbs->labels[site->type]);
    if (label)
        say(self, " of type %s", label->text);
    else
        say(self, " of type %g", gibbs->labels[site->type]);
}

static void show(const snoop *self, const sim_chain *chain, const sim_proposal *proposal)
{
    const sim_pattern *pattern = &chain->pattern;
    say(self, "step %llu, %zu points: %s", (unsigned long long)chain->step, pattern->sites.size,
        sim_move_names[proposal->move]);
    if (!proposal->possible) {
        say(self, ", void\n");
        return;
    }
    if (proposal->move != SIM_BIRTH)
        show_site(self, pattern, "from", &pattern->sites.at[proposal->id]);
    if (proposal->move != SIM_DEATH)
        show_site(self, pattern, "to", &proposal->site);
    say(self, ", ratio %.4g / %.4g, %s\n", proposal->numerator, proposal->denominator,
        proposal->accepted ? "accepted" : "rejected");
}

static bool add_site(const sim_gibbs *gibbs, const sim_site *site, const char *role,
                     sim_record *record, sim_error *err)
{
    double cell;
    return sim_cell_text(&cell, role, &record->text, err) &&
           sim_site_write(site, gibbs, cell, record, err);
}

static bool describe(const sim_chain *chain, const sim_proposal *proposal, sim_record *record,
                     sim_error *err)
{
    const sim_plan *plan = chain->plan;
    bool ok = sim_gibbs_start_record(plan->gibbs, record, plan->domain, err) &&
              sim_record_add_column(record, "role", err) &&
              sim_block_reset(&record->rows, record->columns.size, err);
    for (size_t id = 0; ok && id < chain->pattern.sites.size; id++) {
        const char *role = id < plan->fixed.size                      ? "fixed"
                           : proposal->possible && id == proposal->id ? "from"
                                                                      : "free";
        ok = add_site(plan->gibbs, &chain->pattern.sites.at[id], role, record, err);
    }
    return ok && (!proposal->possible || proposal->move == SIM_DEATH ||
                  add_site(plan->gibbs, &proposal->site, "to", record, err));
}

/* A mistyped path should not cost the run. */
static void dump(const snoop *self, const sim_chain *chain, const sim_proposal *proposal,
                 const char *path)
{
    sim_error err = {0};
    sim_record record = {0};
    if (!describe(chain, proposal, &record, &err) ||
        !self->dialogue->save(self->dialogue, path, &record, &err))
        say(self, "%s\n", err.message);
    sim_record_free(&record);
}

static void overrule(const snoop *self, const sim_chain *chain, sim_proposal *proposal)
{
    proposal->accepted = proposal->possible && !proposal->accepted;
    if (proposal->possible)
        show(self, chain, proposal);
    else
        say(self, "a void proposal cannot be accepted\n");
}

/* Sets where to stop next. `kind` is empty for any. */
static bool aim(snoop *self, const sim_chain *chain, const char *kind)
{
    self->wanted = SIM_BIRTH;
    while (self->wanted < SIM_MOVES && strcasecmp(kind, sim_move_names[self->wanted]) != 0)
        self->wanted++;
    const double p = chain->plan->control.p;
    if (self->wanted == SIM_MOVES && *kind)
        say(self, "%s", help);
    else if (self->wanted != SIM_MOVES && p == (self->wanted == SIM_SHIFT ? 0 : 1))
        say(self, "there are none, as --p is %g\n", p);
    else
        return true;
    return false;
}

static bool skip(snoop *self, const char *text)
{
    double count;
    if (!sim_parse_number(text, strlen(text), &count) || count < 1 || count != floor(count)) {
        say(self, "skip takes a whole number from 1\n");
        return false;
    }
    self->skip = count - 1;
    self->wanted = SIM_MOVES;
    return true;
}

/* Cuts the line into its first word and the rest. Its end counts as quit. */
static const char *read_command(snoop *self, const char **rest)
{
    *rest = "";
    char *line = self->dialogue->ask(self->dialogue, "snoop> ");
    if (!line)
        return "quit";
    for (size_t size = strlen(line); size > 0 && strchr(" \t\r\n", line[size - 1]);)
        line[--size] = '\0';
    char *word = line + strspn(line, " \t"), *end = word + strcspn(word, " \t");
    *rest = end + strspn(end, " \t");
    *end = '\0';
    return word;
}

/* Returns whether the chain is to go on. */
static bool obey(snoop *self, const sim_chain *chain, sim_proposal *proposal)
{
    const char *rest, *word = read_command(self, &rest);
    if (strcmp(word, "quit") == 0) {
        self->dialogue = NULL;
        return true;
    }
    if (strcmp(word, "skip") == 0)
        return skip(self, rest);
    if (strcmp(word, "overrule") == 0)
        overrule(self, chain, proposal);
    else if (strcmp(word, "dump") == 0 && *rest && strcmp(rest, "-") != 0)
        dump(self, chain, proposal, rest);
    else
        return aim(self, chain, strcmp(word, "next") == 0 ? rest : word);
    return false;
}

static bool see(sim_watcher *watcher, const sim_chain *chain, sim_proposal *proposal,
                sim_error *err)
{
    (void)err;
    snoop *self = (snoop *)watcher;
    if (!self->dialogue || self->skip-- > 0 ||
        (self->wanted != SIM_MOVES && self->wanted != proposal->move))
        return true;
    show(self, chain, proposal);
    while (!obey(self, chain, proposal))
        continue;
    return true;
}

sim_watcher *sim_snoop_new(sim_job *job, sim_error *err)
{
    snoop *self = SIM_JOB_TAKE(job, snoop, 1, err);
    if (!self)
        return NULL;
    *self = (snoop){{see}, job->context.dialogue, .wanted = SIM_MOVES};
    if (self->dialogue->interactive)
        say(self, "%s", help);
    return &self->watcher;
}
