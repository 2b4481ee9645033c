#include "cli/output/file.h"

#include "process/model.h"

#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <signal.h>
#include <stdio.h>
#include <sys/stat.h>
#include <unistd.h>

enum { PIPE_SIZE = 1 << 20, MOST_LINKS = 40, MOST_TRIES = 1000 };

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

/* The path of `name` in the folder of `path`. */
static char *beside(const char *path, const char *name)
{
    const char *slash = *name == '/' ? NULL : strrchr(path, '/');
    char *joined;
    return asprintf(&joined, "%.*s%s", slash ? (int)(slash + 1 - path) : 0, path, name) < 0
               ? NULL
               : joined;
}

static bool names_descriptor(const char *path)
{
    return strncmp(path, "/dev/std", 8) == 0 || strncmp(path, "/dev/fd/", 8) == 0 ||
           strncmp(path, "/proc/", 6) == 0;
}

/* Where symbolic links lead, whether or not a file is there. Writing to that keeps them links. */
static char *follow(const char *path)
{
    char *place = strdup(path), text[PATH_MAX];
    for (int links = 0; place && links < MOST_LINKS && !names_descriptor(place); links++) {
        const ssize_t size = readlink(place, text, sizeof text - 1);
        if (size < 0)
            break;
        text[size] = '\0';
        char *next = beside(place, text);
        free(place);
        place = next;
    }
    return place;
}

/* If we were started without a standard stream, the file must not take its place. */
static int open_to_write(const char *path, int flags)
{
    const int fd = open(path, flags | O_WRONLY | O_CLOEXEC, 0666);
    if (fd < 0 || fd > STDERR_FILENO)
        return fd;
    const int higher = fcntl(fd, F_DUPFD_CLOEXEC, STDERR_FILENO + 1);
    close(fd);
    return higher;
}

static bool create(cli_output *output, const char *name)
{
    if (*output->link)
        return linkat(AT_FDCWD, output->link, AT_FDCWD, name, AT_SYMLINK_FOLLOW) == 0;
    output->writer.fd = open_to_write(name, O_CREAT | O_EXCL);
    return output->writer.fd >= 0;
}

/* Gives the nameless file, or else a new one, a name beside its target. No signal comes between
 * that and the handler's knowing of it. */
static bool name_temporary(cli_output *output, sim_error *err)
{
    sigset_t signals, before;
    catch_signals(&signals);
    pthread_sigmask(SIG_BLOCK, &signals, &before);
    errno = EEXIST;
    for (int tries = 0; !output->temporary && errno == EEXIST && tries < MOST_TRIES; tries++) {
        char name[48];
        snprintf(name, sizeof name, ".pointsim-%ld-%d", (long)getpid(), tries);
        char *path = beside(output->target, name);
        if (path && create(output, path))
            replace_temporary(NULL, output->temporary = path);
        else
            free(path);
    }
    const bool ok = output->temporary || refuse(output, err);
    pthread_sigmask(SIG_SETMASK, &before, NULL);
    return ok;
}

static void release_nameless(cli_output *output)
{
    if (*output->link)
        close(output->keeper);
    *output->link = '\0';
}

/* A file with no name cannot be left behind, even by SIGKILL. Not every file system has them, and
 * naming one takes /proc. */
static bool open_nameless(cli_output *output)
{
    char *folder = beside(output->target, ".");
    output->keeper = folder ? open_to_write(folder, O_TMPFILE) : -1;
    free(folder);
    if (output->keeper < 0)
        return false;
    snprintf(output->link, sizeof output->link, "/proc/self/fd/%d", output->keeper);
    if (access(output->link, F_OK) == 0 &&
        (output->writer.fd = fcntl(output->keeper, F_DUPFD_CLOEXEC, STDERR_FILENO + 1)) >= 0)
        return true;
    release_nameless(output);
    return false;
}

/* A file that is replaced passes on its permissions, and its owners as far as we may give them. */
static bool open_temporary(cli_output *output, const struct stat *old, sim_error *err)
{
    if (old && access(output->target, W_OK) != 0)
        return refuse(output, err);
    if (!open_nameless(output) && !name_temporary(output, err))
        return false;
    const int fd = output->writer.fd;
    if (old) {
        const bool same_group =
            fchown(fd, old->st_uid, old->st_gid) == 0 || fchown(fd, (uid_t)-1, old->st_gid) == 0;
        fchmod(fd, old->st_mode & (same_group ? 0777 : 0707));
    }
    return true;
}

static bool open_file(cli_output *output, const char *path, sim_error *err)
{
    struct stat status;
    const bool exists = stat(path, &status) == 0;
    if ((!exists && (errno != ENOENT || !*path)) || !(output->target = follow(path)))
        return refuse(output, err);
    if (!names_descriptor(output->target) && (!exists || S_ISREG(status.st_mode)))
        return open_temporary(output, exists ? &status : NULL, err);
    free(output->target);
    output->target = NULL;
    output->writer.fd = open_to_write(path, O_APPEND | O_NOCTTY);
    return output->writer.fd >= 0 || refuse(output, err);
}

bool cli_output_open(cli_output *output, const char *path, sim_error *err)
{
    signal(SIGXFSZ, SIG_IGN); /* so that a size limit is a write error */
    const bool standard = !path || strcmp(path, "-") == 0;
    output->writer = (sim_writer){.fd = STDOUT_FILENO, .name = standard ? "standard output" : path};
    output->open = standard ? fcntl(STDOUT_FILENO, F_GETFD) >= 0 || refuse(output, err)
                            : open_file(output, path, err);
    if (output->open && !output->target) {
        /* A closed pipe ends the tool quietly, even under Python or systemd, which ignore it. */
        signal(SIGPIPE, remove_and_die);
        fcntl(output->writer.fd, F_SETPIPE_SZ, PIPE_SIZE); /* fewer wake-ups, if it is a pipe */
    }
    return output->open;
}

/* The file that an output will replace or write in, or if there is none yet, its folder and name.
 */
static bool locate(const cli_output *output, struct stat *status, const char **name)
{
    *name = "";
    if (!output->target)
        return fstat(output->writer.fd, status) == 0 &&
               (!S_ISCHR(status->st_mode) || isatty(output->writer.fd));
    if (stat(output->target, status) == 0)
        return true;
    const char *slash = strrchr(output->target, '/');
    *name = slash ? slash + 1 : output->target;
    char *folder = beside(output->target, ".");
    const bool found = folder && stat(folder, status) == 0;
    free(folder);
    return found;
}

bool cli_outputs_collide(const cli_output *a, const cli_output *b)
{
    if (!a->open || !b->open)
        return false;
    if (!a->target && !b->target && a->writer.fd == b->writer.fd)
        return true;
    struct stat one, other;
    const char *names[2];
    return locate(a, &one, &names[0]) && locate(b, &other, &names[1]) &&
           one.st_dev == other.st_dev && one.st_ino == other.st_ino &&
           strcmp(names[0], names[1]) == 0;
}

/* A file is on the disk before it takes its name, or a crash could leave the name without the data.
 * EINVAL is from a file system that has no such thing. */
bool cli_output_finish(cli_output *output, sim_error *err)
{
    if (!output->open)
        return true;
    const int fd = output->writer.fd;
    return sim_writer_finish(&output->writer, err) &&
           (((!output->target || fsync(fd) == 0 || errno == EINVAL) && close(fd) == 0) ||
            refuse(output, err));
}

/* The file is whole under one name or the other, so a failure here is not worth an error. */
static void sync_folder(const char *path)
{
    char *folder = beside(path, ".");
    const int fd = folder ? open(folder, O_RDONLY | O_DIRECTORY | O_CLOEXEC) : -1;
    if (fd >= 0) {
        fsync(fd);
        close(fd);
    }
    free(folder);
}

/* A link cannot replace a file, so that takes a temporary name for an instant. */
bool cli_output_publish(cli_output *output, sim_error *err)
{
    if (*output->link && !create(output, output->target) && !name_temporary(output, err))
        return false;
    if (output->temporary && rename(output->temporary, output->target) != 0)
        return refuse(output, err);
    if (output->target)
        sync_folder(output->target);
    output->open = false;
    return true;
}

void cli_output_free(cli_output *output)
{
    if (output->temporary && output->open)
        unlink(output->temporary);
    replace_temporary(output->temporary, NULL);
    release_nameless(output);
    free(output->temporary);
    free(output->target);
    sim_writer_free(&output->writer);
    *output = (cli_output){0};
}
