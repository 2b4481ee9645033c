/* Behind sim.h, which stays as it is while the library's insides change. */
#ifndef SIM_API_API_H
#define SIM_API_API_H

#include "field/field.h"
#include "sim.h"
#include "tool/call.h"

/* It is shared by counting its users, and does not change once it has several. */
struct sim_data {
    sim_record record;
    /* The rows with every label as its number, or empty if there are no labels. */
    sim_block numbers;
    atomic_size_t users;
};

/* Takes the record over, even if it fails. */
sim_data *sim_data_of(sim_record *record, sim_error *err);
sim_data *sim_data_retain(sim_data *data);

struct sim_setting {
    sim_data *window;
    SIM_VECTOR(sim_binding) bindings;
    SIM_VECTOR(sim_image *) images;
    sim_arena names;
};

typedef struct {
    const sim_param *param;
    char *text;
    sim_data *data; /* that the text refers to as <NAME>, or NULL */
} sim_command_entry;

struct sim_command {
    sim_call *blank; /* with no arguments, for its list of parameters */
    SIM_VECTOR(sim_command_entry) entries;
    size_t repeats;             /* to number the data of parameters that may be repeated */
    const sim_setting *setting; /* borrowed, for its names; or NULL */
};

sim_command *sim_command_copy(const sim_command *command, sim_error *err);
/* A finished call, which the command must outlive. */
sim_call *sim_command_call(const sim_command *command, sim_error *err);

/* Passes on the error's message unless `ok`, which it returns. */
bool sim_api_report(bool ok, const sim_error *err, sim_problem *problem);
/* Fails, naming the argument, if it is NULL. */
#define SIM_REQUIRE(argument, err) ((argument) || sim_misuse(err, #argument " is NULL"))

#endif
