/* rcell and rstrat, which fill the cells of a lattice. */
#include "process/poisson/lattice.h"
#include "tool/job.h"
#include "tool/registry.h"

typedef struct {
    sim_lattice lattice;
    double count; /* in every cell, or in a crowded one */
} lattice_values;

#define AT(member) SIM_AT(lattice_values, member)

static const sim_param cells[] = {
    {"nx", "N", "columns of cells", AT(lattice.count[0]), .range = SIM_COUNT_FROM_1},
    {"ny", "N", "rows of cells; by default as --nx", AT(lattice.count[1]),
     .range = SIM_COUNT_FROM_1},
    {"dx", "WIDTH", "the width of a cell, instead of --nx", AT(lattice.step[0]),
     .range = SIM_POSITIVE},
    {"dy", "HEIGHT", "the height of a cell; by default as --dx", AT(lattice.step[1]),
     .range = SIM_POSITIVE},
    {0},
};

static sim_model *build_cell(const void *values, sim_job *job, sim_error *err)
{
    const lattice_values *given = values;
    return sim_cell_model(given->lattice, given->count, job->window, err);
}

const sim_tool sim_rcell_tool = {
    .name = "rcell",
    .summary = "Simulate the Baddeley-Silverman cell process, whose K is that of a Poisson one.",
    .example = "rcell --nx 15 -w unit -f csv",
    .size = sizeof(lattice_values),
    .params =
        (const sim_param[]){
            {SIM_INCLUDE(cells)},
            {"nmax", "N", "the points in a crowded cell", AT(count),
             .preset = SIM_SPELL(SIM_USUAL_CELL_MAXIMUM), .range = SIM_COUNT_FROM_2},
            {0},
        },
    .build = build_cell,
};

static sim_model *build_stratified(const void *values, sim_job *job, sim_error *err)
{
    const lattice_values *given = values;
    return sim_stratified_model(given->lattice, given->count, job->window, err);
}

const sim_tool sim_rstrat_tool = {
    .name = "rstrat",
    .summary = "Place the same number of uniform points in each cell of a lattice.",
    .example = "rstrat --nx 5 --ny 4 --k 3 -w unit -f csv",
    .size = sizeof(lattice_values),
    .params =
        (const sim_param[]){
            {SIM_INCLUDE(cells)},
            {"k", "K", "the points in each cell", AT(count), .preset = "1",
             .range = SIM_COUNT_FROM_0},
            {0},
        },
    .build = build_stratified,
};
