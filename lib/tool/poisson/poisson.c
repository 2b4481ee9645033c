/* rpoispp, runifpoint and rpoint, and their multitype forms rmpoispp and rmpoint. */
#include "tool/poisson/independent.h"
#include "tool/registry.h"

#define AT(member) SIM_AT(sim_independent_values, member)

static const sim_param giveup[] = {
    {"giveup", "N", "fail after N proposals for each point", AT(giveup), .preset = "1000",
     .range = SIM_COUNT_FROM_1},
    {0},
};

static const sim_param types[] = {
    {"types", "A,B", "the types' names; by default 1, 2 and onward", AT(types)},
    {"column", "NAME", "the column of types that --like reads; by default, type or marks",
     AT(column)},
    {0},
};

static const sim_param places[] = {
    {"on-lines", NULL, "put the points on the input's segments or GeoJSON lines", AT(on_lines),
     .input = SIM_READS_INPUT, .excludes = "like,per-tile"},
    {"per-tile", NULL, "fill each of the input's tiles or GeoJSON features", AT(per_tile),
     .input = SIM_READS_INPUT, .excludes = "like"},
    {"geographic", NULL, "x and y are longitude and latitude, and lengths are in km",
     AT(geographic)},
    {0},
};

/* Lines may leave the window, as the model clips them. */
static bool configure(void *values, sim_call *call, sim_error *err)
{
    sim_independent_values *given = values;
    call->source.unscreened = given->on_lines;
    if (!given->intensity.name)
        given->intensity = (sim_field_text){"the density", "1"};
    return !given->column || given->like || sim_misuse(err, "`column` goes only with `like`");
}

#define INDEPENDENT(kind)                                                              \
    .size = sizeof(sim_independent_values), .variant = (kind), .configure = configure, \
    .build = sim_independent_build

const sim_tool sim_rpoispp_tool = {
    .name = "rpoispp",
    .summary = "Simulate a Poisson process.",
    .example = "rpoispp '200*exp(-3*x)' -w unit -f csv",
    .params =
        (const sim_param[]){
            {"lambda", "LAMBDA", "points per unit area: a field", AT(intensity), .operand = true,
             .unless = "like"},
            {"lmax", "MAX", "a bound on LAMBDA, where none can be proved", AT(limits),
             .range = SIM_POSITIVE},
            {"like", NULL, "take the intensity and the window from the input pattern", AT(like),
             .input = SIM_READS_INPUT},
            {SIM_INCLUDE(places)},
            {0},
        },
    INDEPENDENT(0),
};

const sim_tool sim_runifpoint_tool = {
    .name = "runifpoint",
    .summary = "Place a fixed number of independent uniform points.",
    .example = "runifpoint 100 -w disc:1 -f csv",
    .params =
        (const sim_param[]){
            {"n", "N", "the number of points", AT(count), .operand = true, .unless = "like"},
            {"like", NULL, "take the number and the window from the input pattern", AT(like),
             .input = SIM_READS_INPUT},
            {SIM_INCLUDE(giveup)},
            {SIM_INCLUDE(places)},
            {0},
        },
    INDEPENDENT(SIM_FIXED_COUNT),
};

const sim_tool sim_rpoint_tool = {
    .name = "rpoint",
    .summary = "Place a fixed number of independent points with a given density.",
    .example = "rpoint 100 'x^2+y^2' -w unit -f csv",
    .params =
        (const sim_param[]){
            {"n", "N", "the number of points", AT(count), .operand = true, .unless = "like"},
            {"f", "F", "the density, up to a factor: a field", AT(intensity), .operand = true},
            {"fmax", "MAX", "a bound on F, where none can be proved", AT(limits),
             .range = SIM_POSITIVE},
            {"like", NULL, "take the number and the window from the input pattern", AT(like),
             .input = SIM_READS_INPUT},
            {SIM_INCLUDE(giveup)},
            {SIM_INCLUDE(places)},
            {0},
        },
    INDEPENDENT(SIM_FIXED_COUNT),
};

const sim_tool sim_rmpoispp_tool = {
    .name = "rmpoispp",
    .summary = "Simulate a Poisson process with several types.",
    .example = "rmpoispp 30,70 --types a,b -w unit -f csv",
    .params =
        (const sim_param[]){
            {"lambda", "LAMBDA", "points of each type per unit area: a field, or a list",
             AT(intensity), .operand = true, .unless = "like"},
            {"lmax", "MAX", "a bound on LAMBDA, where none can be proved", AT(limits),
             .range = SIM_POSITIVE},
            {"like", NULL, "take each type's intensity and the window from the input", AT(like),
             .input = SIM_READS_INPUT},
            {SIM_INCLUDE(types)},
            {SIM_INCLUDE(places)},
            {0},
        },
    INDEPENDENT(SIM_MULTITYPE),
};

const sim_tool sim_rmpoint_tool = {
    .name = "rmpoint",
    .summary = "Place a fixed number of independent points with several types.",
    .example = "rmpoint 12,8,4 1 --types a,b,c -w unit -f csv",
    .params =
        (const sim_param[]){
            {"n", "N", "the number of points, or a list with one for each type", AT(count),
             .operand = true, .unless = "like"},
            {"f", "F", "the density, up to a factor: a field, or a list", AT(intensity),
             .preset = "1", .operand = true},
            {"fmax", "MAX", "a bound on F, where none can be proved", AT(limits),
             .range = SIM_POSITIVE},
            {"ptypes", "P,Q", "draw the types with these weights, whatever F is", AT(ptypes),
             .range = SIM_NOT_NEGATIVE, .excludes = "like"},
            {"like", NULL, "take each type's number and the window from the input", AT(like),
             .input = SIM_READS_INPUT},
            {SIM_INCLUDE(types)},
            {SIM_INCLUDE(giveup)},
            {SIM_INCLUDE(places)},
            {0},
        },
    INDEPENDENT(SIM_FIXED_COUNT | SIM_MULTITYPE),
};
