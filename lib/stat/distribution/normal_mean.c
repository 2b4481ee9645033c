/* The adaptive rule covers all of the line where the normal density does not underflow. It halves
 * the panel with the largest error, which is taken as the gap between the Clenshaw-Curtis rule on
 * the panel and on its halves. That rule has nodes at the ends, so no jump falls between panels. */
#include "stat/distribution/normal_mean.h"

#include <gsl/gsl_integration.h>

enum { FIRST_PANELS = 20, MOST_PANELS = 2000 };

/* The lower end of the range, in standard deviations. It is not round, so that no node falls on a
 * pole at a round number. */
#define FIRST_NODE (-39.2718281828)
#define FIRST_WIDTH 4.0
#define LEAST_WIDTH 0x1p-44
/* The error that is aimed at, and the most that is accepted, relative to the mean of the
 * integrand's absolute value. */
#define AIM 1e-13
#define TOLERANCE 1e-8

bool sim_normal_rule_init(sim_normal_rule *rule, double mu, double sd, size_t order, sim_error *err)
{
    *rule = (sim_normal_rule){mu, sd, order};
    if (order == 0) {
        sim_chebyshev_init(&rule->panel);
        return true;
    }
    if (order > SIM_MAX_HERMITE_ORDER)
        return sim_misuse(err, "the order is %zu, but can be at most %d", order,
                          SIM_MAX_HERMITE_ORDER);
    gsl_integration_fixed_workspace *table =
        gsl_integration_fixed_alloc(gsl_integration_fixed_hermite, order, 0, 0.5, 0, 0);
    if (!table)
        return sim_out_of_memory(err);
    double total = 0;
    for (size_t i = 0; i < order; i++)
        total += table->weights[i];
    for (size_t i = 0, mirror = order - 1; i < order; i++, mirror--) {
        rule->node[i] = (table->x[i] - table->x[mirror]) / 2;
        rule->weight[i] = (table->weights[i] + table->weights[mirror]) / 2 / total;
    }
    gsl_integration_fixed_free(table);
    return true;
}

typedef struct {
    double value, size; /* the integrals of the function and of its absolute value */
    bool missed_peak;   /* the nodes may have missed a peak */
} estimate;

typedef struct {
    const sim_normal_rule *rule;
    const sim_integrand *integrand;
    sim_error *err;
} task;

static bool weigh(const task *self, const double *node, const double *weight, size_t count,
                  estimate *out)
{
    const sim_integrand *f = self->integrand;
    double x[SIM_MAX_HERMITE_ORDER], values[SIM_MAX_HERMITE_ORDER];
    for (size_t i = 0; i < count; i++)
        x[i] = self->rule->mu + self->rule->sd * node[i];
    sim_field_evaluate(f->field, (sim_rows){(double *[]){x, x}, 2, 0, count}, values);
    *out = (estimate){.missed_peak = f->transform && f->transform(f, values, count)};
    for (size_t i = 0; i < count; i++) {
        if (weight[i] == 0)
            continue;
        if (!isfinite(values[i]))
            return sim_fail(self->err, "%s is %s at x = %.10g", f->field->name,
                            isnan(values[i]) ? "not a number" : "infinite", x[i]);
        out->value += weight[i] * values[i];
        out->size += weight[i] * fabs(values[i]);
    }
    return true;
}

static bool integrate(const task *self, double from, double width, estimate *out)
{
    const sim_chebyshev *rule = &self->rule->panel;
    double node[SIM_CHEBYSHEV_NODES], weight[SIM_CHEBYSHEV_NODES];
    for (int i = 0; i < SIM_CHEBYSHEV_NODES; i++) {
        node[i] = from + width * rule->node[i];
        weight[i] = width * (double)rule->weight[SIM_CHEBYSHEV_NODES - 1][i] / sqrt(2 * SIM_PI) *
                    exp(-node[i] * node[i] / 2);
    }
    return weigh(self, node, weight, SIM_CHEBYSHEV_NODES, out);
}

typedef struct {
    double from, width, error;
    estimate half[2];
} panel;

static bool make_panel(const task *self, double from, double width, estimate whole, panel *out)
{
    *out = (panel){from, width};
    if (!integrate(self, from, width / 2, &out->half[0]) ||
        !integrate(self, from + width / 2, width / 2, &out->half[1]))
        return false;
    out->error = (out->half[0].missed_peak || out->half[1].missed_peak) && width > LEAST_WIDTH
                     ? INFINITY
                     : fabs(out->half[0].value + out->half[1].value - whole.value);
    return true;
}

typedef struct {
    double value, size, error;
    size_t worst;
} summary;

static summary summarise(const panel *panels, size_t count)
{
    summary all = {0};
    for (size_t i = 0; i < count; i++) {
        all.value += panels[i].half[0].value + panels[i].half[1].value;
        all.size += panels[i].half[0].size + panels[i].half[1].size;
        all.error += panels[i].error;
        all.worst = panels[i].error > panels[all.worst].error ? i : all.worst;
    }
    return all;
}

static bool adapt(const task *self, panel *panels, double *mean)
{
    size_t count = 0;
    for (estimate whole; count < FIRST_PANELS; count++) {
        const double from = FIRST_NODE + FIRST_WIDTH * (double)count;
        if (!integrate(self, from, FIRST_WIDTH, &whole) ||
            !make_panel(self, from, FIRST_WIDTH, whole, &panels[count]))
            return false;
    }
    summary all = summarise(panels, count);
    while (all.error > AIM * all.size + 1e-318 && count < MOST_PANELS) {
        const panel old = panels[all.worst];
        const double width = old.width / 2;
        if (!make_panel(self, old.from, width, old.half[0], &panels[all.worst]) ||
            !make_panel(self, old.from + width, width, old.half[1], &panels[count++]))
            return false;
        all = summarise(panels, count);
    }
    *mean = all.value;
    return all.error <= TOLERANCE * all.size + 1e-318 ||
           sim_fail(self->err, "the integral over %s does not settle; it may not exist",
                    self->integrand->field->name);
}

double sim_normal_mean(const sim_normal_rule *rule, const sim_integrand *integrand, sim_error *err)
{
    const task self = {rule, integrand, err};
    estimate whole = {0};
    if (rule->order > 0)
        return weigh(&self, rule->node, rule->weight, rule->order, &whole) ? whole.value : NAN;
    panel *panels = SIM_NEW(panel, MOST_PANELS, err);
    const bool ok = panels && adapt(&self, panels, &whole.value);
    free(panels);
    return ok ? whole.value : NAN;
}
