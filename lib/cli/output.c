#include "cli/output.h"

#include "process/model.h"

#include <errno.h>
#include <fcntl.h>
#include <signal.h>
#include <stdio.h>
#include <sys/stat.h>
#include <unistd.h>

enum { PIPE_SIZE = 1 << 20 };

static const int fatal_signals[] = {SIGHUP, SIGINT, SIGQUIT, SIGPIPE, SIGTERM, SIGXCPU};

/* For the signal handler to remove. */
static _Atomic(const char *) temporaries[SIM_CHANNELS];

static void remove_and_die(int number)
{
    for (size_t i = 0; i < SIM_CHANNELS; i++) {
        const char *path = atomic_load(&temporaries[i]);
        if (path)
            unlink(path);
    }
    signal(number, SIG_DFL);
    raise(number);
}

/* A signal that our parent chose to ignore, as nohup does, stays ignored. */
static void catch_signals(sigset_t *set)
{
    sigemptyset(set);
    for (size_t i = 0; i < SIM_COUNT(fatal_signals); i++) {
        sigaddset(set, fatal_signals[i]);
        if (signal(fatal_signals[i], remove_and_die) == SIG_IGN)
            signal(fatal_signals[i], SIG_IGN);
    }
}

static void replace_temporary(const char *old, const char *fresh)
{
    for (size_t i = 0; i < SIM_CHANNELS; i++)
        if (atomic_load(&temporaries[i]) == old) {
            atomic_store(&temporaries[i], fresh);
            return;
        }
}

static bool refuse(const cli_output *output, sim_error *err)
{
    return sim_fail(err, "cannot write %s: %s", output->writer.name, strerror(errno));
}

static mode_t usual_mode(void)
{
    const mode_t mask = umask(0);
    umask(mask);
    return 0666 & ~mask;
}

/* The temporary lies beside the file that the path leads to, so a symbolic link stays one. */
static bool open_temporary(cli_output *output, const char *path, const struct stat *old,
                           sim_error *err)
{
    output->target = old ? realpath(path, NULL) : strdup(path);
    if (!output->target || (old && access(path, W_OK) != 0))
        return refuse(output, err);
    const char *slash = strrchr(output->target, '/');
    sim_buffer name = {0};
    sim_buffer_printf(&name, "%.*s.pointsim-XXXXXX", slash ? (int)(slash + 1 - output->target) : 0,
                      output->target);
    output->temporary = name.bytes;
    if (!sim_buffer_check(&name, err))
        return false;
    sigset_t signals, before;
    catch_signals(&signals);
    pthread_sigmask(SIG_BLOCK, &signals, &before);
    output->writer.fd = mkostemp(output->temporary, O_CLOEXEC);
    const bool ok = output->writer.fd >= 0 || refuse(output, err);
    if (ok) {
        replace_temporary(NULL, output->temporary);
        fchmod(output->writer.fd, old ? old->st_mode & 0777 : usual_mode());
    }
    pthread_sigmask(SIG_SETMASK, &before, NULL);
    return ok;
}

static bool names_descriptor(const char *path)
{
    return strncmp(path, "/dev/std", 8) == 0 || strncmp(path, "/dev/fd/", 8) == 0 ||
           strncmp(path, "/proc/", 6) == 0;
}

bool cli_output_open(cli_output *output, const char *path, sim_error *err)
{
    signal(SIGXFSZ, SIG_IGN); /* so that a size limit is a write error */
    const bool standard = !path || strcmp(path, "-") == 0;
    output->writer = (sim_writer){.fd = STDOUT_FILENO, .name = standard ? "standard output" : path};
    struct stat status;
    if (standard) {
        signal(SIGPIPE, SIG_DFL); /* a closed pipe ends us quietly, even under Python or systemd */
        fcntl(STDOUT_FILENO, F_SETPIPE_SZ, PIPE_SIZE); /* fewer wake-ups, if it is a pipe */
        output->open = fcntl(STDOUT_FILENO, F_GETFD) >= 0 || refuse(output, err);
    } else if (stat(path, &status) != 0) {
        output->open = errno == ENOENT && *path ? open_temporary(output, path, NULL, err)
                                                : refuse(output, err);
    } else if (S_ISREG(status.st_mode) && !names_descriptor(path)) {
        output->open = open_temporary(output, path, &status, err);
    } else {
        output->writer.fd = open(path, O_WRONLY | O_APPEND | O_CLOEXEC);
        output->open = output->writer.fd >= 0 || refuse(output, err);
    }
    return output->open;
}

bool cli_output_finish(cli_output *output, sim_error *err)
{
    return !output->open || (sim_writer_finish(&output->writer, err) &&
                             (close(output->writer.fd) == 0 || refuse(output, err)));
}

bool cli_output_publish(cli_output *output, sim_error *err)
{
    if (output->temporary && rename(output->temporary, output->target) != 0)
        return refuse(output, err);
    output->open = false;
    return true;
}

void cli_output_free(cli_output *output)
{
    if (output->temporary && output->open)
        unlink(output->temporary);
    replace_temporary(output->temporary, NULL);
    free(output->temporary);
    free(output->target);
    sim_writer_free(&output->writer);
    *output = (cli_output){0};
}
