#include "cli/snoop.h"

#include "io/number/number.h"
#include "process/gibbs/mh/track.h"

#include <strings.h>
#include <unistd.h>

static const char help[] = "next, or an empty line   go on to the next proposal\n"
                           "skip N                   go on by N proposals\n"
                           "birth, death, shift      go on to the next of that kind\n"
                           "overrule                 change this proposal's fate\n"
                           "dump FILE                write the state and the proposal\n"
                           "quit                     run to the end without stopping\n";

static void show_site(const sim_gibbs *gibbs, const char *word, const sim_site *site)
{
    fprintf(stderr, " %s (%.6g, %.6g)", word, site->at[0], site->at[1]);
    if (!gibbs->labels)
        return;
    const sim_label *label = sim_cell_label(gibbs->labels[site->type]);
    if (label)
        fprintf(stderr, " of type %s", label->text);
    else
        fprintf(stderr, " of type %g", gibbs->labels[site->type]);
}

static void show(const sim_chain *chain, const sim_proposal *proposal)
{
    const sim_pattern *pattern = &chain->pattern;
    fprintf(stderr, "step %llu, %zu points: %s", (unsigned long long)chain->step,
            pattern->sites.size, sim_move_names[proposal->move]);
    if (!proposal->possible) {
        fputs(", void\n", stderr);
        return;
    }
    if (proposal->move != SIM_BIRTH)
        show_site(pattern->gibbs, "from", &pattern->sites.at[proposal->id]);
    if (proposal->move != SIM_DEATH)
        show_site(pattern->gibbs, "to", &proposal->site);
    fprintf(stderr, ", ratio %.4g / %.4g, %s\n", proposal->numerator, proposal->denominator,
            proposal->accepted ? "accepted" : "rejected");
}

static bool add_site(const sim_gibbs *gibbs, const sim_site *site, const char *role,
                     sim_record *record, sim_error *err)
{
    double row[] = {site->at[0], site->at[1], gibbs->labels ? gibbs->labels[site->type] : 0, 0};
    return sim_cell_text(&row[record->columns.size - 1], role, &record->text, err) &&
           sim_block_push(&record->rows, row, err);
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
static void dump(const sim_chain *chain, const sim_proposal *proposal, const char *path)
{
    sim_error err = {0};
    const sim_format *format = sim_format_of_path(path);
    sim_record record = {0};
    cli_output output = {.style.format = format ? format : sim_format_named("json")};
    if (!(describe(chain, proposal, &record, &err) && cli_output_open(&output, path, &err) &&
          cli_output_record(&output, &record, &err) && cli_output_finish(&output, &err) &&
          cli_output_publish(&output, &err)))
        fprintf(stderr, "%s\n", err.message);
    cli_output_free(&output);
    sim_record_free(&record);
}

static void overrule(const sim_chain *chain, sim_proposal *proposal)
{
    proposal->accepted = proposal->possible && !proposal->accepted;
    if (proposal->possible)
        show(chain, proposal);
    else
        fputs("a void proposal cannot be accepted\n", stderr);
}

/* Sets where to stop next. `kind` is empty for any. */
static bool aim(cli_snoop *self, const sim_chain *chain, const char *kind)
{
    self->wanted = SIM_BIRTH;
    while (self->wanted < SIM_MOVES && strcasecmp(kind, sim_move_names[self->wanted]) != 0)
        self->wanted++;
    const double p = chain->plan->control.p;
    if (self->wanted == SIM_MOVES && *kind)
        fputs(help, stderr);
    else if (self->wanted != SIM_MOVES && p == (self->wanted == SIM_SHIFT ? 0 : 1))
        fprintf(stderr, "there are none, as --p is %g\n", p);
    else
        return true;
    return false;
}

static bool skip(cli_snoop *self, const char *text)
{
    double count;
    if (!sim_parse_number(text, strlen(text), &count) || count < 1 || count != floor(count)) {
        fputs("skip takes a whole number from 1\n", stderr);
        return false;
    }
    self->skip = count - 1;
    self->wanted = SIM_MOVES;
    return true;
}

/* Cuts the line into its first word and the rest. Its end counts as quit. */
static const char *read_command(cli_snoop *self, const char **rest)
{
    if (isatty(fileno(self->commands)))
        fputs("snoop> ", stderr);
    *rest = "";
    ssize_t size = getline(&self->line, &self->room, self->commands);
    if (size < 0)
        return "quit";
    while (size > 0 && strchr(" \t\r\n", self->line[size - 1]))
        self->line[--size] = '\0';
    char *word = self->line + strspn(self->line, " \t"), *end = word + strcspn(word, " \t");
    *rest = end + strspn(end, " \t");
    *end = '\0';
    return word;
}

/* Returns whether the chain is to go on. */
static bool obey(cli_snoop *self, const sim_chain *chain, sim_proposal *proposal)
{
    const char *rest, *word = read_command(self, &rest);
    if (strcmp(word, "quit") == 0) {
        cli_snoop_close(self);
        return true;
    }
    if (strcmp(word, "skip") == 0)
        return skip(self, rest);
    if (strcmp(word, "overrule") == 0)
        overrule(chain, proposal);
    else if (strcmp(word, "dump") == 0 && *rest && strcmp(rest, "-") != 0)
        dump(chain, proposal, rest);
    else
        return aim(self, chain, strcmp(word, "next") == 0 ? rest : word);
    return false;
}

static bool see(sim_watcher *watcher, const sim_chain *chain, sim_proposal *proposal,
                sim_error *err)
{
    (void)err;
    cli_snoop *self = (cli_snoop *)watcher;
    if (!self->commands || self->skip-- > 0 ||
        (self->wanted != SIM_MOVES && self->wanted != proposal->move))
        return true;
    show(chain, proposal);
    while (!obey(self, chain, proposal))
        continue;
    return true;
}

bool cli_snoop_open(cli_snoop *snoop, cli_session *session, sim_error *err)
{
    const char *file = session->arguments.file;
    const bool taken = (session->input.reading && (!file || strcmp(file, "-") == 0)) ||
                       strcmp(cli_find(&session->arguments, "model")->text, "@-") == 0;
    *snoop = (cli_snoop){{see}, taken ? fopen("/dev/tty", "re") : stdin, .wanted = SIM_MOVES};
    if (!snoop->commands)
        return sim_fail(err,
                        "--snoop needs a terminal; or give -w, and commands on standard input");
    if (isatty(fileno(snoop->commands)))
        fputs(help, stderr);
    session->threads = 1;
    err->listener->progress = NULL;
    return true;
}

void cli_snoop_close(cli_snoop *snoop)
{
    if (snoop->commands && snoop->commands != stdin)
        fclose(snoop->commands);
    free(snoop->line);
    *snoop = (cli_snoop){snoop->watcher};
}
