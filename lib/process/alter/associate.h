/* Points that are associated with a reference pattern (Ceyhan 2014). Each picks a reference point
 * at random, and lands near it. */
#ifndef SIM_PROCESS_ALTER_ASSOCIATE_H
#define SIM_PROCESS_ALTER_ASSOCIATE_H

#include "process/model.h"

typedef enum {
    /* With the parameter as its probability, a point lands at a distance that is uniform up to its
     * reference point's nearest-neighbour distance. Otherwise it is uniform in the bounding box of
     * the reference points. */
    SIM_ASSOCIATION_I,
    SIM_ASSOCIATION_C, /* a distance uniform up to the parameter */
    SIM_ASSOCIATION_U, /* uniform in a disc, with the parameter as its radius */
    SIM_ASSOCIATION_G, /* isotropic normal, with the parameter as its standard deviation */
} sim_association_type;

typedef struct {
    sim_association_type type;
    double count, parameter;
    bool with_reference; /* the results begin with the reference points, and have a `type` */
} sim_association;

/* Draws `count` points about the reference pattern, which is borrowed with its rows. Each result's
 * window is a box that holds its points, the reference points, and their window. */
sim_model *sim_associate_model(sim_association association, const sim_record *reference,
                               sim_error *err);

#endif
