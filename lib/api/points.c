/* The coordinates of a replicate, which is all that a simple caller needs. */
#include "api/result.h"

struct sim_points {
    sim_data *data;
};

sim_points *sim_process_draw(const sim_process *process, uint64_t seed, uint64_t replicate,
                             sim_problem *problem)
{
    sim_result *result = sim_process_run(process, seed, replicate, problem);
    if (!result)
        return NULL;
    sim_error err = {0};
    sim_data *data = sim_result_data(result, NULL, 0);
    sim_points *points = NULL;
    if (data && data->record.type == SIM_POINTS && !sim_result_data(result, NULL, 1))
        points = SIM_NEW(sim_points, 1, &err);
    else
        sim_misuse(&err, "the result is not one pattern of points; use sim_process_run");
    sim_api_report(points, &err, problem);
    if (points)
        points->data = sim_data_retain(data);
    sim_result_free(result);
    return points;
}

size_t sim_points_count(const sim_points *points)
{
    return points ? sim_data_rows(points->data) : 0;
}

size_t sim_points_dimension(const sim_points *points)
{
    return points ? points->data->record.dim : 0;
}

const double *sim_points_axis(const sim_points *points, size_t axis)
{
    return axis < sim_points_dimension(points) ? sim_data_numbers(points->data, axis) : NULL;
}

void sim_points_free(sim_points *points)
{
    if (points)
        sim_data_free(points->data);
    free(points);
}
