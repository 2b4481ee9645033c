/* A pattern's searches, tallies and covered areas, against plain twins. */
#include "process/gibbs/interaction/pattern.h"
#include "random/variates.h"
#include "support/check.h"
#include "tool/gibbs/spec.h"

typedef struct {
    sim_arena arena;
    sim_gibbs gibbs;
    sim_window *window;
    sim_pattern pattern;
} fixture;

static void set_up(fixture *f, const char *model, double width, double height, bool periodic)
{
    sim_gibbs_spec spec = {0};
    *f = (fixture){0};
    MUST(sim_read_gibbs_formula(model, NULL, &spec, &f->arena, &check_error));
    MUST(sim_gibbs_spec_define(&spec, &f->arena, &check_error));
    MUST(sim_gibbs_init(&f->gibbs, spec.terms, spec.term_count, 0, &f->arena, &check_error));
    MUST(f->window = sim_window_box(2, (const double[]){0, 0}, (const double[]){width, height},
                                    &check_error));
    MUST(sim_pattern_init(&f->pattern, &f->gibbs, f->window, periodic, 0, 1, &check_error));
}

static void tear_down(fixture *f)
{
    sim_pattern_free(&f->pattern);
    sim_window_release(f->window);
    sim_arena_free(&f->arena);
}

/* On a lattice, points coincide, circles meet three at a time, and edges are hit exactly. */
static sim_site random_site(const fixture *f, sim_rng *rng, bool lattice)
{
    sim_site site = {0};
    for (size_t axis = 0; axis < 2; axis++) {
        const double value = sim_uniform(rng) * f->window->hi[axis];
        site.at[axis] = lattice ? round(2 * value) / 2 : value;
    }
    return site;
}

static size_t count_near(const sim_pattern *pattern, uint32_t id, double radius)
{
    size_t count = 0;
    for (size_t other = 0; other < pattern->sites.size; other++)
        count += other != id && sim_grid_squared(&pattern->grid, pattern->sites.at[id].at,
                                                 pattern->sites.at[other].at) < radius * radius;
    return count;
}

static void check_searches(sim_pattern *pattern, uint32_t id)
{
    const sim_site *site = &pattern->sites.at[id];
    const sim_neighbourhood *from = &pattern->from, *to = &pattern->to;
    const sim_path widest = pattern->path;
    pattern->path = SIM_PLAIN_PATH;
    sim_pattern_search(pattern, &pattern->to, site, id, pattern->gibbs->search_radius);
    for (sim_path path = SIM_PLAIN_PATH; path <= widest; path++) {
        pattern->path = path;
        sim_pattern_search(pattern, &pattern->from, site, id, pattern->gibbs->search_radius);
        CHECK(from->count == count_near(pattern, id, from->radius), "a search missed a point");
        CHECK(to->count == from->count, "the two searches differ in their counts");
        for (size_t k = 0; k < from->count; k++)
            CHECK(from->ids.at[k] == to->ids.at[k] && from->squared.at[k] == to->squared.at[k],
                  "the two searches differ");
    }
    for (size_t k = 0; k < pattern->gibbs->higher_order_count; k++) {
        const sim_higher_order *factor = &pattern->gibbs->higher_order[k];
        CHECK(sim_pattern_neighbour_count(pattern, id, factor) ==
                  count_near(pattern, id, factor->r),
              "a tally is wrong");
    }
}

static void test_changes(double width, double height, bool periodic, bool lattice)
{
    fixture f;
    set_up(&f, "badgey(beta=1,gamma=[2,2],r=[0.5,1],sat=2)", width, height, periodic);
    sim_pattern *pattern = &f.pattern;
    sim_rng rng = sim_stream(sim_key_root(1, "changes"));
    for (int step = 0; step < 1000; step++) {
        const sim_site site = random_site(&f, &rng, lattice);
        const uint64_t choice = pattern->sites.size ? sim_uniform_below(&rng, 4) : 3;
        const uint32_t id =
            choice < 2 ? (uint32_t)sim_uniform_below(&rng, pattern->sites.size) : SIM_NO_ID;
        if (id != SIM_NO_ID) {
            check_searches(pattern, id);
            sim_pattern_uncount(pattern, &pattern->from);
        }
        sim_pattern_search(pattern, &pattern->to, &site, id, 1);
        MUST(choice == 0   ? sim_pattern_remove(pattern, id, &check_error)
             : choice == 1 ? sim_pattern_move(pattern, id, &site, &check_error)
                           : sim_pattern_add(pattern, &site, &check_error));
    }
    tear_down(&f);
}

enum { MOST_DISCS = 12, IMAGES = 9, LINES = 1000 };

/* How much of the unit disc's chord at height y the discs cover. */
static double covered_chord(const sim_point *discs, size_t count, double y)
{
    double lo[MOST_DISCS * IMAGES], hi[MOST_DISCS * IMAGES];
    size_t chords = 0;
    for (size_t k = 0; k < count; k++) {
        const double squared = 1 - sim_square(y - discs[k].y), half = sqrt(sim_max(squared, 0));
        size_t place = chords;
        if (squared <= 0)
            continue;
        for (chords++; place > 0 && lo[place - 1] > discs[k].x - half; place--) {
            lo[place] = lo[place - 1];
            hi[place] = hi[place - 1];
        }
        lo[place] = discs[k].x - half;
        hi[place] = discs[k].x + half;
    }
    const double end = sqrt(1 - y * y);
    double done = -end, sum = 0;
    for (size_t k = 0; k < chords; k++) {
        sum += sim_max(sim_min(hi[k], end) - sim_max(lo[k], done), 0);
        done = sim_max(done, hi[k]);
    }
    return sum;
}

static double covered_share(const fixture *f, const sim_site *site, bool periodic)
{
    sim_point discs[MOST_DISCS * IMAGES] = {0};
    size_t count = 0;
    for (size_t k = 0; k < f->pattern.sites.size; k++)
        for (int i = -periodic; i <= periodic; i++)
            for (int j = -periodic; j <= periodic; j++) {
                const double *at = f->pattern.sites.at[k].at;
                discs[count] = (sim_point){at[0] - site->at[0] + i * f->window->hi[0],
                                           at[1] - site->at[1] + j * f->window->hi[1]};
                count += hypot(discs[count].x, discs[count].y) < 2;
            }
    double sum = 0;
    for (int line = 0; line < LINES; line++)
        sum += covered_chord(discs, count, (2 * line + 1.0) / LINES - 1);
    return sum * 2 / LINES / SIM_PI;
}

static void test_areas(double width, double height, bool periodic, bool lattice)
{
    sim_rng rng = sim_stream(sim_key_root(1, "areas"));
    for (int trial = 0; trial < 30; trial++) {
        fixture f;
        set_up(&f, "areaint(beta=1,eta=2,r=1)", width, height, periodic);
        for (int k = 0; k < MOST_DISCS; k++) {
            const sim_site site = random_site(&f, &rng, lattice);
            sim_pattern_search(&f.pattern, &f.pattern.to, &site, SIM_NO_ID, 2);
            const double ours = sim_pattern_log_interaction(&f.pattern, &f.pattern.to) / log(2),
                         plain = covered_share(&f, &site, periodic);
            CHECK(fabs(ours - plain) < 1e-4, "%g is covered, not %g", plain, ours);
            MUST(sim_pattern_add(&f.pattern, &site, &check_error));
        }
        tear_down(&f);
    }
}

static void test_names(void)
{
    sim_error err = {0};
    CHECK(sim_cif_named("AreaInt(", 7, &err) == &sim_areaint, "a name's case matters");
    CHECK(!sim_cif_named("AreaInt", 4, &err), "a part of a name was accepted");
}

int main(void)
{
    test_names();
    for (int kind = 0; kind < 4; kind++) {
        const bool periodic = kind & 1, lattice = kind & 2;
        test_changes(1.5, 30, periodic, lattice);
        test_changes(4.5, 7, periodic, lattice);
        test_changes(40, 25, periodic, lattice);
        test_areas(2.5, 5, periodic, lattice);
        test_areas(4, 4, periodic, lattice);
    }
    return 0;
}
