/* Finding the step that coordinates were rounded to. Each axis has a unit, which is its last
 * decimal place. The step is the greatest multiple of that which divides all the differences
 * between the coordinates, unless they are so few that it might do so by chance. */
#include "process/alter/unround.h"

enum { MOST_DIGITS = 12, FEW = 12 };

/* A common divisor is believed if chance would give one as great this rarely. */
#define ODDS 100.0

/* What some differences, in whole units, have in common. */
typedef struct {
    uint64_t divisor;
    size_t count; /* of those that differ, up to FEW */
    uint64_t seen[FEW];
} differences;

static void add_difference(differences *self, uint64_t difference)
{
    size_t k = 0;
    while (k < self->count && self->seen[k] != difference)
        k++;
    if (k == self->count && k < FEW && difference > 0)
        self->seen[self->count++] = difference;
    while (self->divisor) {
        const uint64_t rest = difference % self->divisor;
        difference = self->divisor;
        self->divisor = rest;
    }
    self->divisor = difference;
}

/* m numbers have a common divisor of g or more with a chance of about g^(1 - m). */
static bool is_telling(uint64_t divisor, size_t count)
{
    return count == FEW || (count > 0 && pow((double)divisor, (double)count - 1) >= ODDS);
}

static double largest_of(const double *value, size_t count)
{
    double largest = 0;
    for (size_t i = 0; i < count; i++)
        largest = sim_max(largest, fabs(value[i]));
    return largest;
}

/* The least power of ten that makes the values whole, or 0 if they have too many digits. */
static double decimal_scale(const double *value, size_t count)
{
    const double largest = largest_of(value, count);
    double scale = 1;
    for (size_t i = 0; i < count && largest * scale < pow(10, MOST_DIGITS);)
        if (fabs(value[i] * scale - rint(value[i] * scale)) <= 8 * DBL_EPSILON * largest * scale)
            i++;
        else
            scale *= 10;
    return largest * scale < pow(10, MOST_DIGITS) && scale < (double)INFINITY ? scale : 0;
}

/* A step that is no short decimal, such as a minute of arc, by Euclid's algorithm with a bound on
 * the round-off in each remainder. Returns 0 if the step is lost in that, or if there are only two
 * values, which any step of their difference fits. */
static double inexact_step(const double *value, size_t count)
{
    const double noise = 16 * DBL_EPSILON * largest_of(value, count);
    double step = 0, error = 0;
    differences multiples = {0};
    for (size_t i = 1; i < count; i++) {
        const double difference = fabs(value[i] - value[0]);
        double other = difference, other_error = noise;
        while (step > error) {
            const double rest = fabs(remainder(other, step));
            const double rest_error = other_error + rint(other / step) * error;
            other = step, other_error = error;
            step = rest, error = rest_error;
        }
        step = other, error = other_error;
        if (difference <= noise)
            continue;
        const double multiple = rint(difference / step);
        if (!(error * multiple < step / 1e4))
            return 0;
        add_difference(&multiples, (uint64_t)multiple);
        if (noise / multiple < error) /* a long difference measures the step better */
            step = difference / multiple, error = noise / multiple;
    }
    return multiples.count > 1 ? step : 0;
}

bool sim_rounding_steps(const sim_record *pattern, double *step, sim_error *err)
{
    const size_t count = pattern->rows.rows;
    double scale = 1;
    for (size_t axis = 0; axis < pattern->dim; axis++) {
        const double own = count ? decimal_scale(pattern->rows.column[axis], count) : 1;
        scale = sim_max(scale, own);
        step[axis] = own > 0 ? 0 : inexact_step(pattern->rows.column[axis], count);
        char name[8];
        if (own == 0 && step[axis] == 0)
            return sim_fail(err, "%s does not seem to be rounded; give `step`",
                            sim_axis_name(axis, name));
    }
    differences pooled = {0};
    size_t pooled_count = 0;
    for (size_t axis = 0; count && axis < pattern->dim; axis++) {
        const double *value = pattern->rows.column[axis];
        if (step[axis] > 0)
            continue;
        differences own = {0};
        for (size_t i = 1; i < count; i++)
            add_difference(&own,
                           (uint64_t)sim_min(rint(fabs(value[i] - value[0]) * scale), 0x1p62));
        add_difference(&pooled, own.divisor);
        pooled_count = sim_min_size(pooled_count + own.count, FEW);
        step[axis] = is_telling(own.divisor, own.count) ? (double)own.divisor / scale : 0;
    }
    const double shared = is_telling(pooled.divisor, pooled_count) ? (double)pooled.divisor : 1;
    for (size_t axis = 0; axis < pattern->dim; axis++)
        step[axis] = step[axis] > 0 ? step[axis] : shared / scale;
    return true;
}
