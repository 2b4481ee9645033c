/* Simple sequential inhibition, or random sequential adsorption: independent proposals arrive one
 * by one, and each stays unless it is closer than r to one that has stayed. */
#ifndef SIM_PROCESS_INHIBIT_SSI_H
#define SIM_PROCESS_INHIBIT_SSI_H

#include "field/majorant.h"
#include "process/model.h"

typedef struct {
    double r;
    double n;         /* the points wanted in all, or infinity */
    double giveup;    /* the rejections in a row that end a run; infinity saturates the window */
    bool allow_fewer; /* ending with fewer than n points is no error */
    bool periodic;    /* distances are those on the torus of the window, which is a box */
    sim_intensity f;  /* the density of the proposals, up to a factor */
    /* Points to start from, with their marks; or NULL. Borrowed. Those outside are left out. */
    const sim_record *start;
} sim_ssi;

/* A model of the process, in a window of any dimension. Fails if n points cannot fit, unless fewer
 * are allowed. */
sim_model *sim_ssi_model(const sim_ssi *ssi, sim_window *window, sim_error *err);

#endif
