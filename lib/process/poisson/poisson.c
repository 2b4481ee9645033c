#include "process/poisson/poisson.h"

#include "process/poisson/independent.h"

sim_model *sim_poisson_model(sim_intensity lambda, sim_window *window, sim_error *err)
{
    const sim_independent spec = {window, .intensities = &lambda, .intensity_count = 1};
    return sim_independent_model(&spec, err);
}
