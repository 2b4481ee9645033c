/* Behind sim.h, which stays as it is while the library's insides change. */
#ifndef SIM_API_API_H
#define SIM_API_API_H

#include "field/majorant.h"
#include "process/model.h"
#include "sim.h"

struct sim_setting {
    sim_record frame; /* the window, and its coordinates as columns */
    SIM_VECTOR(sim_binding) bindings;
    SIM_VECTOR(sim_image *) images;
};

struct sim_process {
    const char *tool;
    const sim_setting *setting;
    sim_model *model;
    SIM_VECTOR(sim_field *) fields;
    sim_arena arena;
};

/* Passes on the error's message unless `ok`, which it returns. */
bool sim_api_report(bool ok, const sim_error *err, sim_problem *problem);

/* A constructor starts a process, makes its model, and finishes it. A NULL process or model is a
 * failure, which is passed along to the end. */
sim_process *sim_process_start(const sim_setting *setting, const char *tool, sim_error *err);
sim_process *sim_process_finish(sim_process *process, sim_model *model, sim_error *err,
                                sim_problem *problem);

/* The process owns the field. */
bool sim_process_intensity(sim_process *process, const char *name, const char *text,
                           sim_intensity *intensity, sim_error *err);

#endif
