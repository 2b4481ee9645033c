#include "cli/run/subject.h"

cli_subject *cli_subject_new(sim_error *err)
{
    cli_subject *subject = SIM_NEW(cli_subject, 1, err);
    if (subject)
        atomic_init(&subject->users, 1);
    return subject;
}

cli_subject *cli_subject_retain(cli_subject *subject)
{
    atomic_fetch_add(&subject->users, 1);
    return subject;
}

void cli_subject_release(cli_subject *subject)
{
    if (!subject || atomic_fetch_sub(&subject->users, 1) > 1)
        return;
    sim_job_release(subject->job);
    sim_record_free(&subject->record);
    free(subject);
}

/* The history's last line is this command, which ends with its seed. */
static void warn_of_same_seed(const sim_tool *tool, const sim_strings *history, sim_error *err)
{
    const char *command = history->at[history->size - 1], *seed = strrchr(command, ' ');
    const size_t name = strlen(tool->name) + 1;
    for (size_t i = 0; i + 1 < history->size; i++)
        if (strncmp(history->at[i], command, name) == 0 &&
            strcmp(strrchr(history->at[i], ' '), seed) == 0)
            sim_warn(err,
                     "the input has already been through %s with this seed, so the two are "
                     "not independent; give another",
                     tool->name);
}

bool cli_subject_build(cli_subject *subject, const sim_context *context, sim_job **shared,
                       sim_error *err)
{
    if (!*shared || !sim_job_serves(*shared, &subject->record)) {
        sim_job_release(*shared);
        if (!(*shared = sim_job_new(context, &subject->record, err)))
            return false;
    }
    subject->job = *shared;
    if (subject->job->single_use) /* it must not outlive the record */
        *shared = NULL;
    else
        sim_job_retain(subject->job);
    if (!sim_record_add_history(&subject->record, subject->job->command, err))
        return false;
    if (sim_job_is_random(subject->job))
        warn_of_same_seed(context->call->tool, &subject->record.history, err);
    return true;
}
