/* Expressions: R's values, and bounds that hold every value sampled from random expressions. */
#include "core/buffer.h"
#include "field/field.h"
#include "random/variates.h"
#include "support/check.h"

static sim_rng rng;
static sim_record plane;

static sim_field *parse(const char *text)
{
    sim_field *field = sim_field_parse("f", text, &(sim_scope){.table = &plane}, &check_error);
    MUST(field);
    return field;
}

/* As R 4.2 gives them, at x = 3 and y = -2. */
static void check_values(void)
{
    static const struct {
        const char *text;
        double value;
    } cases[] = {
        {"-x^2", -9},
        {"2^-y^2", 0.0625},
        {"2^x^2", 512},
        {"x**2", 9},
        {"x-y-1", 4},
        {"12/x/2", 2},
        {"-x %% 2", 1},
        {"2*x %% 2", 2},
        {"x %% y", -1},
        {"7 %/% y", -4},
        {"1 %/% 0.1", 9},
        {"1 %% 0.1", 0.09999999999999995},
        {"0.3 %/% 0.1", 2},
        {"x %% Inf + y %/% Inf", 2},
        {"x %% 0", NAN},
        {"round(x / 20, 1)", 0.1},
        {"round(0.25, 1) + round(-0.35, digits = 1)", -0.1},
        {"round(1250, y)", 1200},
        {"log(x, 2)", 1.584962500721156},
        {"log(base = 10, 1000)", 3},
        {"as.integer(y * 1.4)", -2},
        {"as.integer(3e9)", NAN},
        {"pnorm(x, 1, 2)", 0.8413447460685429},
        {"dgamma(x, 2.5, 2)", 0.05480924000176417},
        {"dgamma(x, 0.5, scale = 4) + dgamma(y, 1)", 0.07693316140272763},
        {"!x > 5", 1},
        {"!x & 0", 0},
        {"1 | x & 0", 1},
        {"x + 1 == 4", 1},
        {"x != 3", 0},
        {"x>=3 && y<=-2", 1},
        {"pmin(x, 7, y)", -2},
        {"pmax(x, y)", 3},
        {"ifelse(y < 0, 1, sqrt(y))", 1},
        {"ifelse(no = 5, x < 0, 6)", 5},
        {"sqrt(y) > 0 & FALSE", 0},
        {"sqrt(y) > 0", NAN},
        {"pmin(1, log(y))", NAN},
        {"round(x - .5)", 2},
        {"ceiling(y / x)", 0},
        {"1.5e1 + 5.e-1", 15.5},
        {"atan2(y, x)", -0.588002603547567},
        {"dnorm(x, sd = 2)", 0.0647587978329459},
        {"cos(pi * x) + abs(y)", 1},
        {"ifelse(x > 0, 'a', 'b') == \"a\"", 1},
    };
    for (size_t i = 0; i < SIM_COUNT(cases); i++) {
        sim_field *field = parse(cases[i].text);
        const double value = sim_field_at(field, (const double[]){3, -2}, 2, NULL);
        CHECK(isnan(cases[i].value) ? isnan(value) : fabs(value - cases[i].value) < 1e-14,
              "%s gave %.17g", cases[i].text, value);
        sim_field_free(field);
    }
}

static void write_expression(sim_buffer *out, int depth)
{
    /* The first six end the recursion. A # is an operand. No divisor is zero all over a region. */
    static const char *const forms[] = {
        "x",
        "y",
        "x",
        "y",
        "2",
        "0.5",
        "0",
        "(-3)",
        "(#+#)",
        "(#-#)",
        "(#*#)",
        "(#/(#+x))",
        "((#+y)^#)",
        "(#^2)",
        "(#^3)",
        "((#+x)^-1)",
        "(#^-2)",
        "(#%%#)",
        "(#%/%(#+y))",
        "(-#)",
        "(#<#)",
        "(#>=#)",
        "(#==#)",
        "(#!=#)",
        "(#&#)",
        "(#|#)",
        "(!#)",
        "ifelse(#,#,#)",
        "ifelse(#<#,#,#)",
        "exp(#)",
        "log(#)",
        "sqrt(#)",
        "abs(#)",
        "sin(#)",
        "cos(#)",
        "tan(#)",
        "atan2(#,#)",
        "floor(#)",
        "ceiling(#)",
        "round(#)",
        "pmin(#,#)",
        "pmax(#,#)",
        "dnorm(#,#,#)",
        "is.na(#)",
        "ifelse(#,'9','2.50')",
        "(ifelse(#,'a','b')=='a')",
        "tanh(#)",
        "round(#,1)",
        "round(#,#)",
        "log(#,#)",
        "as.integer(#)",
        "pnorm(#,#,#)",
        "dgamma(#,#,#)",
        "(#/7)",
        "((x+1e6)^2-2e6*x-1e12+#)",
    };
    for (const char *c = forms[sim_uniform_below(&rng, depth ? SIM_COUNT(forms) : 6)]; *c; c++)
        if (*c == '#')
            write_expression(out, depth - 1);
        else
            sim_buffer_char(out, *c);
}

static void check_bound(const sim_field *field, const char *text)
{
    enum { SAMPLES = 40 };
    double lo[2], hi[2], x[SAMPLES], y[SAMPLES], value[SAMPLES];
    for (int axis = 0; axis < 2; axis++) {
        lo[axis] =
            sim_uniform(&rng) < 0.3 ? (double)sim_uniform_below(&rng, 3) - 1 : 3 * sim_normal(&rng);
        hi[axis] = lo[axis] + ldexp(1, (int)sim_uniform_below(&rng, 8) - 4);
        sim_uniform_fill(&rng, lo[axis], hi[axis], axis ? y : x, SAMPLES);
    }
    const sim_interval range = sim_field_bound(field, 2, lo, hi, NULL);
    sim_field_evaluate(field, (sim_rows){(double *[]){x, y}, 2, 0, SAMPLES}, value);
    for (int i = 0; i < SAMPLES; i++)
        CHECK(isnan(value[i]) ? range.nan : value[i] >= range.lo && value[i] <= range.hi,
              "%s is %.17g at (%g, %g), outside [%.17g, %.17g] on [%g, %g] x [%g, %g]", text,
              value[i], x[i], y[i], range.lo, range.hi, lo[0], hi[0], lo[1], hi[1]);
}

/* In map coordinates the terms are near 1e9, and their sum is from -5 to 0. */
static void check_cancellation(void)
{
    sim_field *field = parse("-457713205+11.61*x+134.81*y-1e-5*x^2-1e-5*y^2");
    const sim_interval range = sim_field_bound(field, 2, (const double[]){580000, 6740000},
                                               (const double[]){581000, 6741000}, NULL);
    CHECK(range.lo <= -5 && range.hi >= 0 && range.hi - range.lo < 11, "[%g, %g]", range.lo,
          range.hi);
    sim_field_free(field);
}

int main(void)
{
    rng = sim_stream(sim_key_root(1, "interval"));
    MUST(sim_record_start(&plane, SIM_POINTS, 2, NULL, &check_error));
    check_values();
    check_cancellation();
    for (int trial = 0; trial < 40000; trial++) {
        sim_buffer text = {0};
        write_expression(&text, 1 + trial % 4);
        sim_field *field = parse(sim_buffer_string(&text));
        for (int box = 0; box < 5; box++)
            check_bound(field, text.bytes);
        sim_field_free(field);
        sim_buffer_free(&text);
    }
    sim_record_free(&plane);
    return 0;
}
