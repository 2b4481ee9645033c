/* libsim: simulation of spatial point processes. See libsim(3).
 *
 * A call that fails returns NULL or false, and explains itself in `problem`. That may be NULL, but
 * no other argument may unless this says so. The library never prints or exits, and has no global
 * state. */
#ifndef SIM_H
#define SIM_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

typedef struct {
    char message[768];
} sim_problem;

const char *sim_version(void);

/* Data: a pattern of points or segments, a tessellation, an image, a window or a table.
 *
 * The functions that make it copy what they are given. Commands and processes keep the data that
 * they are given for as long as they need it, so it may be freed at any time. */
typedef struct sim_data sim_data;

/* axes[a][i] is coordinate a of point i. */
sim_data *sim_data_points(size_t count, size_t dimension, const double *const *axes,
                          sim_problem *problem);
/* The four axes are x0, y0, x1 and y1. */
sim_data *sim_data_segments(size_t count, const double *const *axes, sim_problem *problem);
/* `frame` is xmin, xmax, ymin, ymax. The values go by rows from the bottom, and NaN is missing. */
sim_data *sim_data_image(size_t columns, size_t rows, const double *frame, const double *values,
                         sim_problem *problem);
/* From "unit", "disc:2", "0,10,0,5", WKT, GeoJSON or a file's name. */
sim_data *sim_data_window(const char *spec, sim_problem *problem);
/* The first record of some bytes, or of a file, in any format that the tools read. */
sim_data *sim_data_parse(const char *bytes, size_t size, sim_problem *problem);
sim_data *sim_data_read(const char *path, sim_problem *problem);
void sim_data_free(sim_data *data);

/* These change data that nothing else holds. A column has a value for each row; NaN and NULL are
 * missing. */
bool sim_data_set_window(sim_data *data, const sim_data *window, sim_problem *problem);
bool sim_data_add_numbers(sim_data *data, const char *name, const double *values,
                          sim_problem *problem);
bool sim_data_add_text(sim_data *data, const char *name, const char *const *values,
                       sim_problem *problem);

/* "points", "segments", "tessellation", "image", "window" or "table". */
const char *sim_data_type(const sim_data *data);
size_t sim_data_rows(const sim_data *data);
/* The coordinates come first. The next three give NULL for a column that is not there. */
size_t sim_data_columns(const sim_data *data);
const char *sim_data_column_name(const sim_data *data, size_t column);
/* A number for each row, which is NaN where the cell has none. */
const double *sim_data_numbers(const sim_data *data, size_t column);
/* A cell's text, or NULL if it is missing or a plain number. */
const char *sim_data_text(const sim_data *data, size_t column, size_t row);
/* An image's values, as for sim_data_image; otherwise NULL. It fills in the two of `size` and the
 * four of `frame`, either of which may be NULL. */
const double *sim_data_pixels(const sim_data *data, size_t *size, double *frame);
/* The area or volume of its window, or NaN if it has none. */
double sim_data_area(const sim_data *data);
/* A further result of a table, such as a test's "p", as JSON; or NULL. */
const char *sim_data_fact(const sim_data *data, const char *name);
/* All of it, with its window and polygons, as "json", "csv" or another of the tools' formats. A NUL
 * follows the bytes, and free() ends them. `size` may be NULL. */
char *sim_data_format(const sim_data *data, const char *format, size_t *size, sim_problem *problem);

/* Tools: every one that the command line has. These two functions link them all; see libsim(3). */
typedef struct sim_tool sim_tool;

const sim_tool *sim_tool_find(const char *name, sim_problem *problem);
/* From 0, in alphabetical order. NULL past the last. */
const sim_tool *sim_tool_at(size_t index);
const char *sim_tool_name(const sim_tool *tool);
const char *sim_tool_summary(const sim_tool *tool);
/* "generator", "filter" or "standalone". */
const char *sim_tool_role(const sim_tool *tool);

typedef struct {
    const char *name, *help;
    const char *type;    /* as --describe gives it: "number", "field", "flag" and so on */
    const char *preset;  /* the default, or NULL */
    const char *choices; /* of a choice, as "one|two"; otherwise NULL */
    double least, most;  /* of a number */
    bool whole;
    bool required;
} sim_parameter_info;

/* Describes a parameter, counting from 0. False past the last. */
bool sim_tool_parameter(const sim_tool *tool, size_t index, sim_parameter_info *info);

/* A command is a tool with values for its parameters, which have the names of its long options. */
typedef struct sim_command sim_command;

sim_command *sim_command_new(const sim_tool *tool, sim_problem *problem);
/* The value is spelt as at a shell, and replaces any earlier one, unless the parameter may be
 * repeated. A flag takes "true" or "false", and so does an output, such as "save-parents". */
bool sim_command_set(sim_command *command, const char *name, const char *value,
                     sim_problem *problem);
bool sim_command_set_number(sim_command *command, const char *name, double value,
                            sim_problem *problem);
/* Data in place of a file: a window, a pattern, or an image as a field. */
bool sim_command_set_data(sim_command *command, const char *name, sim_data *data,
                          sim_problem *problem);
/* Gives an image a name for expressions. For a number, set "define" to "NAME=VALUE". */
bool sim_command_define_image(sim_command *command, const char *name, sim_data *image,
                              sim_problem *problem);
bool sim_command_unset(sim_command *command, const char *name, sim_problem *problem);
void sim_command_free(sim_command *command);

/* A process is a command with its input, ready to run. It does not depend on the command. */
typedef struct sim_process sim_process;

/* The inputs stand for the records of standard input. A generator may have none. */
sim_process *sim_process_new(const sim_command *command, sim_data *const *inputs, size_t count,
                             sim_problem *problem);
void sim_process_free(sim_process *process);

typedef struct sim_result sim_result;

/* What the tool gives for this seed with --first at this replicate, which counts from 1. Any number
 * of threads may run one process at once. */
sim_result *sim_process_run(const sim_process *process, uint64_t seed, uint64_t replicate,
                            sim_problem *problem);
/* A record, counting from 0, which the result owns; NULL past the last. `output` is NULL for the
 * main one, or a name such as "save-parents". */
sim_data *sim_result_data(const sim_result *result, const char *output, size_t index);
/* What a tool writes that makes no records, such as a picture; otherwise NULL. A NUL follows the
 * bytes. `size` may be NULL. */
const char *sim_result_bytes(const sim_result *result, size_t *size);
/* A note or a warning, counting from 0; NULL past the last. A warning starts with "warning: ". */
const char *sim_result_note(const sim_result *result, size_t index);
void sim_result_free(sim_result *result);

/* The rest is a shorter way to the commonest models.
 *
 * A setting is a window, and the names that fields may use in it. It must outlive the processes
 * made in it. */
typedef struct sim_setting sim_setting;

/* The window is as for the tools' -w: "unit", "disc:2", "0,10,0,5", WKT or a file's name. */
sim_setting *sim_setting_new(const char *window, sim_problem *problem);
bool sim_setting_number(sim_setting *setting, const char *name, double value, sim_problem *problem);
bool sim_setting_image(sim_setting *setting, const char *name, const char *path,
                       sim_problem *problem);
double sim_setting_area(const sim_setting *setting);
void sim_setting_free(sim_setting *setting);

/* Each is the process of the tool of that name. A parameter that is a string is a field: a number,
 * an expression, or an image's name. */
sim_process *sim_rpoispp(const sim_setting *setting, const char *lambda, sim_problem *problem);
sim_process *sim_runifpoint(const sim_setting *setting, size_t n, sim_problem *problem);
sim_process *sim_rpoint(const sim_setting *setting, size_t n, const char *f, sim_problem *problem);

sim_process *sim_rthomas(const sim_setting *setting, const char *kappa, double scale,
                         const char *mu, sim_problem *problem);
sim_process *sim_rmatclust(const sim_setting *setting, const char *kappa, double scale,
                           const char *mu, sim_problem *problem);
sim_process *sim_rcauchy(const sim_setting *setting, const char *kappa, double scale,
                         const char *mu, sim_problem *problem);
sim_process *sim_rvargamma(const sim_setting *setting, const char *kappa, double scale,
                           const char *mu, double nu, sim_problem *problem);

sim_process *sim_rmaterni(const sim_setting *setting, double kappa, double r, sim_problem *problem);
sim_process *sim_rmaternii(const sim_setting *setting, double kappa, double r,
                           sim_problem *problem);
sim_process *sim_rhardcore(const sim_setting *setting, const char *beta, double r,
                           sim_problem *problem);
sim_process *sim_rstrauss(const sim_setting *setting, const char *beta, double gamma, double r,
                          sim_problem *problem);

typedef struct sim_points sim_points;

/* The points that the tool gives for this seed and replicate, counting from 1. Any number of
 * threads may draw from one process at once. */
sim_points *sim_process_draw(const sim_process *process, uint64_t seed, uint64_t replicate,
                             sim_problem *problem);

size_t sim_points_count(const sim_points *points);
size_t sim_points_dimension(const sim_points *points);
/* Their coordinates on an axis: 0 is x, and 1 is y. NULL if there is no such axis. */
const double *sim_points_axis(const sim_points *points, size_t axis);
void sim_points_free(sim_points *points);

#ifdef __cplusplus
}
#endif

#endif
