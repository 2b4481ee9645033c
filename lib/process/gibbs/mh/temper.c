/* The right scale is the trend's maximum, and an error in it is raised to the power alpha too. So
 * the power rises by steps, and the mean of each power gives a better scale for the next. */
#include "process/gibbs/mh/temper.h"

#define SAFE_LOG 200 /* a power whose log is within this of 0 can be integrated */
#define POWER_STEP 4

/* Appends a binary operator with a constant right operand to a field's program. */
static bool apply(sim_field *field, const char *name, double operand, sim_error *err)
{
    const sim_step constant = {SIM_CONSTANT, .cell = operand},
                   step = {SIM_APPLY, .op = sim_operator_find(name, strlen(name), 2)};
    return SIM_PUSH(field->steps, constant, err) && SIM_PUSH(field->steps, step, err);
}

/* Makes the field (pmax(trend, 0) / scale)^alpha, which borrows the trend's labels and images. */
static bool raise_field(const sim_field *trend, double scale, double alpha, sim_field **power,
                        sim_error *err)
{
    double value = 0;
    const bool constant = sim_field_constant(trend, &value);
    sim_field *field = *power = sim_field_of(trend->name, pow(value / scale, alpha), err);
    if (!field || constant)
        return field;
    field->steps.size = 0;
    field->depth = trend->depth + 1;
    for (size_t i = 0; i < trend->steps.size; i++)
        if (!SIM_PUSH(field->steps, trend->steps.at[i], err))
            return false;
    const sim_step to_number = {SIM_APPLY, .op = &sim_to_number};
    return SIM_PUSH(field->steps, to_number, err) && apply(field, "pmax", 0, err) &&
           apply(field, "/", scale, err) && apply(field, "^", alpha, err);
}

/* The trend's own majorant comes first, which also checks it, as pmax would hide a negative value.
 */
bool sim_temper(sim_intensity trend, double alpha, sim_window *domain, sim_majorant *majorant,
                sim_field **power, double *scale, sim_error *err)
{
    *scale = 1;
    bool ok = sim_majorant_init(majorant, trend, domain, err);
    for (double reached = 1; ok && reached != alpha;) {
        const double mean = majorant->estimate / domain->area;
        const double size = sim_max(fabs(log(mean)), fabs(log(majorant->peak))) / reached;
        const bool safe = mean == 0 || alpha * size < SAFE_LOG;
        *scale *= safe ? 1 : pow(mean, 1 / reached);
        reached = safe || majorant->uniform ? alpha : sim_min(alpha, POWER_STEP * reached);
        sim_majorant_free(majorant);
        sim_field_free(*power);
        const double limit = pow(trend.limit / *scale, reached);
        ok = raise_field(trend.field, *scale, reached, power, err) &&
             sim_majorant_init(majorant, (sim_intensity){*power, limit, trend.limit_name}, domain,
                               err);
    }
    return ok;
}
