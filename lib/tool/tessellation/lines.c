/* rpoisline and rpoislinetess: Poisson lines, and the tiles that they make. */
#include "process/tessellation/lines.h"
#include "tool/job.h"
#include "tool/registry.h"

typedef struct {
    double lambda;
    bool polar, save_lines;
} line_values;

#define AT(member) SIM_AT(line_values, member)

static const sim_param lambda[] = {
    {"lambda", "LAMBDA", "the mean number of lines that meet a convex region, over its perimeter",
     AT(lambda), .range = SIM_NOT_NEGATIVE, .operand = true},
    {0},
};

static sim_model *build_lines(const void *values, sim_job *job, sim_error *err)
{
    const line_values *given = values;
    return sim_line_model(given->lambda, given->polar, job->window, err);
}

const sim_tool sim_rpoisline_tool = {
    .name = "rpoisline",
    .summary = "Simulate a Poisson line process, clipped to the window.",
    .example = "rpoisline 10 -w disc:1 -f csv",
    .size = sizeof(line_values),
    .params =
        (const sim_param[]){
            {SIM_INCLUDE(lambda)},
            {"polar", NULL, "add each line's equation, as the columns theta and p", AT(polar)},
            {0},
        },
    .build = build_lines,
};

static sim_model *build_tiles(const void *values, sim_job *job, sim_error *err)
{
    const line_values *given = values;
    return sim_line_tessellation_model(given->lambda, given->save_lines, job->window, err);
}

const sim_tool sim_rpoislinetess_tool = {
    .name = "rpoislinetess",
    .summary = "Cut the window into tiles with a Poisson line process.",
    .example = "rpoislinetess 3 -w unit -f geojson",
    .size = sizeof(line_values),
    .params =
        (const sim_param[]){
            {SIM_INCLUDE(lambda)},
            {"save-lines", "FILE", "write the lines here, as segments", AT(save_lines),
             .channel = SIM_LINES_CHANNEL, .incidental = true},
            {0},
        },
    .build = build_tiles,
};
