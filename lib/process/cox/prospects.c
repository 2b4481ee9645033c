/* The mass can be extreme in two ways: the field as a whole is high or low, which makes the log of
 * the mass about normal, or it has one tall peak. A count is hopeless if the two together, each as
 * extreme as any trial will see, leave it far out in the Poisson distribution's tail. */
#include "process/cox/prospects.h"

#include "process/conditioning.h"

enum { LEAST_TRIALS = 8 };

/* Added to a mass, whose estimate may be 0, before its logarithm is taken. */
#define OFFSET 0.25

void sim_prospects_add(sim_prospects *prospects, double mass)
{
    const double trials = (double)++prospects->trials;
    const double deviation = log(mass + OFFSET) - prospects->log_mean;
    prospects->mass += (mass - prospects->mass) / trials;
    prospects->log_mean += deviation / trials;
    prospects->log_sum_of_squares += deviation * deviation * (1 - 1 / trials);
}

/* The standard deviations that so many normal variates are most unlikely to pass. */
static double extreme(double variates)
{
    return sqrt(2 * log(variates / SIM_HOPELESS));
}

/* The mass that the tallest peak adds, summed over rings about it. Given that the field is a at one
 * place, the mean intensity where the correlation is c grows by exp(a c - variance c^2 / 2). */
static double peak_mass(const sim_prospects *self)
{
    const sim_gaussian *field = self->field;
    const double variance = field->covariance.variance;
    if (variance == 0)
        return 0;
    const double pixels = (double)field->size[0] * (double)field->size[1];
    const double height = sqrt(variance) * extreme(pixels * (double)self->max_trials);
    const double width = sim_min(field->step[0], field->step[1]);
    double sum = 0, covered = 0;
    for (size_t ring = 0; covered < self->extent; ring += 1 + ring / 64) {
        const double r = (double)ring * width;
        const double c = sim_min(sim_correlation(&field->covariance, r), height / variance);
        const double area =
            sim_min(SIM_PI * (r + field->step[0]) * (r + field->step[1]), self->extent);
        sum += (area - covered) * expm1(height * c - variance * c * c / 2);
        covered = area;
    }
    return self->peak * sum;
}

/* It looks after each doubling of the trials, and allows for the error in their spread. */
bool sim_prospects_hopeless(const sim_prospects *prospects, double count)
{
    if (prospects->extent == 0)
        return count > 0;
    const size_t trials = prospects->trials;
    if (trials < LEAST_TRIALS || (trials & (trials - 1)) != 0)
        return false;
    const double z = extreme((double)prospects->max_trials);
    const double spread = z * (1 + 3.0 * LEAST_TRIALS / (double)trials) *
                          sqrt(prospects->log_sum_of_squares / (double)(trials - 1));
    const double least = exp(prospects->log_mean - spread);
    const double most = exp(prospects->log_mean + spread) + peak_mass(prospects);
    return count < least - z * sqrt(least) || count > most + z * sqrt(most) + z * z / 2;
}
