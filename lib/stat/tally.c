#include "stat/tally.h"

#include "core/numeric.h"
#include "core/pool.h"

/* Adding up the sums of a chunk takes time too, so wide sums get longer chunks. */
enum { LEAST_CHUNK = 256, SUMS_PER_POINT = 32, CHUNKS_PER_REPORT = 16 };

typedef struct {
    size_t first, end;
    double *sums;
} chunk;

typedef struct {
    sim_pipeline pipeline;
    const sim_tally *tally;
    chunk *chunks; /* by slot */
    size_t next, length;
    double *totals;
} summation;

static sim_claim claim(sim_pipeline *pipeline, size_t slot, sim_error *err)
{
    summation *self = (summation *)pipeline;
    chunk *task = &self->chunks[slot];
    if (!task->sums && !(task->sums = SIM_NEW(double, self->tally->width, err)))
        return SIM_CLAIM_FAILED;
    task->first = self->next;
    task->end = self->next = sim_min_size(self->next + self->length, self->tally->points);
    return self->next < self->tally->points ? SIM_CLAIM_MORE : SIM_CLAIM_LAST;
}

static bool work(sim_pipeline *pipeline, size_t slot, sim_error *err)
{
    const summation *self = (const summation *)pipeline;
    const chunk *task = &self->chunks[slot];
    return self->tally->add(self->tally, task->first, task->end, task->sums, err);
}

static bool deliver(sim_pipeline *pipeline, size_t slot, sim_error *err)
{
    const summation *self = (const summation *)pipeline;
    const chunk *task = &self->chunks[slot];
    for (size_t i = 0; i < self->tally->width; i++) {
        self->totals[i] += task->sums[i];
        task->sums[i] = 0;
    }
    if (task->end % (CHUNKS_PER_REPORT * self->length) == 0)
        sim_progress(err, "%zu of %zu points measured", task->end, self->tally->points);
    return true;
}

double *sim_tally_run(const sim_tally *tally, size_t threads, sim_error *err)
{
    const size_t slots = threads * SIM_SLOTS_PER_THREAD;
    summation self = {{claim, work, deliver},
                      tally,
                      SIM_NEW(chunk, slots, err),
                      .length = LEAST_CHUNK * (1 + tally->width / (LEAST_CHUNK * SUMS_PER_POINT)),
                      .totals = SIM_NEW(double, tally->width, err)};
    const bool ok = self.chunks && self.totals && sim_pipeline_run(&self.pipeline, threads, err);
    for (size_t i = 0; self.chunks && i < slots; i++)
        free(self.chunks[i].sums);
    free(self.chunks);
    if (ok)
        return self.totals;
    free(self.totals);
    return NULL;
}
