/* The pool delivers in order, and reports the first failure, however the threads are timed. */
#include "core/pool.h"
#include "core/numeric.h"
#include "support/check.h"

#include <sched.h>
#include <stdatomic.h>
#include <stdlib.h>

enum { TASKS = 3000, THREADS = 5 };

typedef struct {
    sim_pipeline pipeline;
    size_t claimed, delivered, first_bad;
    size_t task[THREADS * SIM_SLOTS_PER_THREAD];
} counting;

typedef struct {
    sim_loop loop;
    size_t threads;
    atomic_bool busy[THREADS + 1];
    atomic_size_t sum;
} summing;

static bool add_index(sim_loop *loop, size_t index, size_t thread, sim_error *err)
{
    summing *self = (summing *)loop;
    CHECK(thread < self->threads && !atomic_exchange(&self->busy[thread], true),
          "two threads have the number %zu", thread);
    if (index % 8 == 0)
        sched_yield();
    self->sum += index;
    self->busy[thread] = false;
    return index < 40 || sim_fail(err, "%zu", index);
}

/* A loop in a claim borrows the pipeline's threads, whether it wants fewer or more than those. */
static void run_guest_loops(const sim_pipeline *host, size_t threads)
{
    summing whole = {{add_index, host}, threads}, failing = {{add_index, host}, threads};
    sim_error err = {0};
    CHECK(sim_loop_run(&whole.loop, 40, threads, &err) && whole.sum == 39 * 40 / 2,
          "the indices come to %zu", (size_t)whole.sum);
    CHECK(!sim_loop_run(&failing.loop, 80, threads, &err) && strtoul(err.message, NULL, 10) == 40,
          "index %s was blamed", err.message);
}

static sim_claim claim(sim_pipeline *pipeline, size_t slot, sim_error *err)
{
    (void)err;
    counting *self = (counting *)pipeline;
    if (self->claimed % 101 == 0)
        run_guest_loops(pipeline, 1 + self->claimed % (THREADS + 1));
    self->task[slot] = self->claimed++;
    return self->task[slot] < TASKS ? SIM_CLAIM_MORE : SIM_CLAIM_NONE;
}

static bool work(sim_pipeline *pipeline, size_t slot, sim_error *err)
{
    const counting *self = (const counting *)pipeline;
    const size_t task = self->task[slot];
    if (sim_mix(task) % 64 == 0)
        sched_yield();
    if (task % 100 == 0) {
        if (!sim_pipeline_await_turn(pipeline, slot, err))
            return false;
        CHECK(self->delivered == task, "task %zu had its turn early", task);
    }
    return task < self->first_bad || sim_fail(err, "%zu", task);
}

static bool deliver(sim_pipeline *pipeline, size_t slot, sim_error *err)
{
    (void)err;
    counting *self = (counting *)pipeline;
    CHECK(self->task[slot] == self->delivered++, "task %zu is out of order", self->task[slot]);
    return true;
}

int main(void)
{
    for (size_t threads = 1; threads <= THREADS; threads++)
        for (size_t bad = 0; bad <= TASKS; bad += TASKS / 8) {
            counting self = {{claim, work, deliver}, .first_bad = bad};
            const bool ok = sim_pipeline_run(&self.pipeline, threads, &check_error);
            CHECK(ok == (bad == TASKS) && self.delivered == bad, "%zu of %zu were delivered",
                  self.delivered, bad);
            CHECK(ok || strtoul(check_error.message, NULL, 10) == bad, "task %s was blamed",
                  check_error.message);
        }
    return 0;
}
