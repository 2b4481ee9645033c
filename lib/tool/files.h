/* The files that parameters name. Each is read once, as it may be a pipe, and is then shared. */
#ifndef SIM_TOOL_FILES_H
#define SIM_TOOL_FILES_H

#include "io/reader.h"

/* It starts as {0}. What it returns lasts as long as it does, and is NULL on failure. */
typedef struct sim_files sim_files;
struct sim_files {
    /* Where to look first, or NULL. That one is only read, so threads may share it. */
    const sim_files *outer;
    sim_read_options options;
    bool took_stdin; /* so the tool's input cannot come from there */
    struct sim_file *newest;
    sim_arena arena;
};

/* Lets a borrowed record stand in for the file of this name. */
bool sim_files_lend(sim_files *files, const char *name, const sim_record *record, sim_error *err);
/* The record that was lent under this name, which may have an @ before it; or NULL. */
const sim_record *sim_files_lent(const sim_files *files, const char *name);

/* A file's first record. `dim` is that of the window it is meant for, or 0. */
const sim_record *sim_files_record(sim_files *files, const char *path, size_t dim, sim_error *err);
const sim_image *sim_files_image(sim_files *files, const char *path, sim_error *err);
/* A record with the window, and the crs if there is one. See sim_read_window. */
const sim_record *sim_files_window(sim_files *files, const char *spec, sim_error *err);
/* The pixels of an image that are not missing. */
sim_window *sim_files_domain(sim_files *files, const sim_image *image, sim_error *err);
/* A file's whole text, as UTF-8 with a NUL after it. */
const sim_buffer *sim_files_text(sim_files *files, const char *path, sim_error *err);

void sim_files_free(sim_files *files);

/* What messages call a file. */
static inline const char *sim_file_name(const char *path)
{
    return strcmp(path, "-") == 0 ? "standard input" : path;
}

#endif
