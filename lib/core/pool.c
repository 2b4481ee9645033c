#include "core/pool.h"

#include "core/memory.h"
#include "core/numeric.h"

#include <pthread.h>
#include <stdatomic.h>

enum { STACK_SIZE = 2 << 20, LOCK_SPINS = 2000, NEWS_SPINS = 100000 };

typedef enum { FREE, BUSY, DONE, FAILED } slot_state;

typedef struct {
    slot_state state;
    size_t ticket;
    sim_error err;
} task_slot;

typedef struct {
    struct sim_pool *pool;
    pthread_t thread;
} worker;

typedef struct {
    pthread_cond_t sleepers;
    atomic_uint count; /* of the times that it has happened, for those not yet asleep */
} event;

typedef struct sim_pool {
    sim_pipeline *pipeline;
    worker *workers;
    task_slot *slots;
    size_t *queue; /* the slot of each ticket under way, as a ring */
    size_t threads, slot_count;
    size_t started; /* changed only by the thread that is claiming */

    pthread_mutex_t lock;
    event advanced, claimable;
    size_t claimed, delivered;
    bool claiming, drained, delivering;
    const sim_error *failure;

    /* A pipeline that `claim` runs is a guest, and has the threads that wait to claim. */
    struct sim_pool *guest;
    size_t seats, lent; /* how many more may join it, and how many are at work there */
} sim_pool;

/* Locks are mostly held for far less time than a sleep would take. */
static void acquire(pthread_mutex_t *mutex)
{
    for (int i = 0; i < LOCK_SPINS; i++)
        if (pthread_mutex_trylock(mutex) == 0)
            return;
    pthread_mutex_lock(mutex);
}

/* Lets go of the lock until the event may have happened. Most waits are shorter than a sleep too.
 */
static void await(sim_pool *pool, event *news)
{
    const unsigned before = news->count;
    pthread_mutex_unlock(&pool->lock);
    for (int i = 0; i < NEWS_SPINS && news->count == before;)
        i++;
    acquire(&pool->lock);
    if (news->count == before)
        pthread_cond_wait(&news->sleepers, &pool->lock);
}

static void tell_one(event *news)
{
    news->count++;
    pthread_cond_signal(&news->sleepers);
}

static void tell_all(event *news)
{
    news->count++;
    pthread_cond_broadcast(&news->sleepers);
}

/* Waits until one of the worker's slots is free. False if there is no more work. */
static bool await_slot(sim_pool *pool, size_t index, size_t *slot)
{
    const size_t first = index * SIM_SLOTS_PER_THREAD, end = first + SIM_SLOTS_PER_THREAD;
    acquire(&pool->lock);
    *slot = end;
    while (!pool->drained) {
        for (*slot = first; *slot < end && pool->slots[*slot].state != FREE;)
            ++*slot;
        if (*slot < end)
            break;
        await(pool, &pool->advanced);
    }
    pthread_mutex_unlock(&pool->lock);
    return *slot < end;
}

static void *serve(void *argument);

/* The lock is held before and after. */
static void help_guest(sim_pool *pool)
{
    worker *seat = &pool->guest->workers[pool->seats--];
    pool->lent++;
    pthread_mutex_unlock(&pool->lock);
    serve(seat);
    acquire(&pool->lock);
    pool->lent--;
    tell_all(&pool->advanced);
}

/* Waits until nobody is claiming. False if there is no more work. The lock is held. */
static bool await_claim(sim_pool *pool)
{
    while (pool->claiming)
        if (pool->seats > 0)
            help_guest(pool);
        else
            await(pool, &pool->claimable);
    if (pool->drained)
        tell_all(&pool->claimable);
    return !pool->drained;
}

static bool take_ticket(sim_pool *pool, size_t slot)
{
    acquire(&pool->lock);
    const bool open = pool->claiming = await_claim(pool);
    if (open) {
        pool->slots[slot].state = BUSY;
        pool->slots[slot].ticket = pool->claimed;
        pool->queue[pool->claimed++ % pool->slot_count] = slot;
    }
    pthread_mutex_unlock(&pool->lock);
    return open;
}

/* A thread that cannot start is no error: the others do its share. */
static void start_thread(sim_pool *pool)
{
    pthread_attr_t attributes;
    if (pool->pipeline->slight || pool->started == pool->threads ||
        pthread_attr_init(&attributes) != 0)
        return;
    pthread_attr_setstacksize(&attributes, STACK_SIZE);
    worker *next = &pool->workers[pool->started];
    if (pthread_create(&next->thread, &attributes, serve, next) == 0)
        pool->started++;
    else
        pool->threads = pool->started;
    pthread_attr_destroy(&attributes);
}

static sim_claim claim(sim_pool *pool, size_t slot)
{
    if (!take_ticket(pool, slot))
        return SIM_CLAIM_NONE;
    const sim_claim result = pool->pipeline->claim(pool->pipeline, slot, &pool->slots[slot].err);
    if (result == SIM_CLAIM_MORE)
        start_thread(pool);
    acquire(&pool->lock);
    if (result == SIM_CLAIM_NONE)
        pool->slots[slot].state = FREE;
    if (result != SIM_CLAIM_MORE) {
        pool->drained = true;
        tell_all(&pool->advanced);
    }
    pool->claiming = false;
    tell_one(&pool->claimable);
    pthread_mutex_unlock(&pool->lock);
    return result;
}

/* Whoever finds finished tasks at the head of the queue delivers them. The lock is held. */
static void deliver_finished(sim_pool *pool)
{
    sim_pipeline *pipeline = pool->pipeline;
    pool->delivering = true;
    while (!pool->failure && pool->delivered < pool->claimed) {
        const size_t slot = pool->queue[pool->delivered % pool->slot_count];
        task_slot *task = &pool->slots[slot];
        if (task->state < DONE)
            break;
        bool ok = task->state == DONE;
        if (ok && pipeline->deliver) {
            pthread_mutex_unlock(&pool->lock);
            ok = pipeline->deliver(pipeline, slot, &task->err);
            acquire(&pool->lock);
        }
        if (ok) {
            task->state = FREE;
            pool->delivered++;
        } else {
            pool->failure = &task->err;
            pool->drained = true;
        }
        tell_all(&pool->advanced);
    }
    pool->delivering = false;
}

static void *serve(void *argument)
{
    const worker *self = argument;
    sim_pool *pool = self->pool;
    size_t slot;
    while (await_slot(pool, (size_t)(self - pool->workers), &slot)) {
        const sim_claim result = claim(pool, slot);
        if (result == SIM_CLAIM_NONE)
            break;
        const bool ok = result != SIM_CLAIM_FAILED &&
                        pool->pipeline->work(pool->pipeline, slot, &pool->slots[slot].err);
        acquire(&pool->lock);
        pool->slots[slot].state = ok ? DONE : FAILED;
        pool->drained |= !ok;
        if (!pool->delivering)
            deliver_finished(pool);
        pthread_mutex_unlock(&pool->lock);
    }
    return NULL;
}

/* Offers the guest so many of the host's threads. New ones would cost more, and
 * may be left waiting for a processor that the host's have just vacated. */
static void open_seats(sim_pool *pool, sim_pool *guest, size_t seats)
{
    acquire(&pool->lock);
    pool->guest = guest;
    pool->seats = seats;
    tell_all(&pool->claimable);
    pthread_mutex_unlock(&pool->lock);
}

static void close_seats(sim_pool *pool)
{
    acquire(&pool->lock);
    pool->seats = 0;
    while (pool->lent > 0)
        await(pool, &pool->advanced);
    pthread_mutex_unlock(&pool->lock);
}

static bool run(sim_pool *pool, sim_error *err)
{
    for (size_t slot = 0; slot < pool->slot_count; slot++)
        pool->slots[slot].err.listener = err->listener;
    for (size_t i = 0; i < pool->threads; i++)
        pool->workers[i].pool = pool;
    sim_pool *lender = pool->pipeline->host ? pool->pipeline->host->pool : NULL;
    const size_t first_own = pool->started =
        lender ? sim_min_size(lender->started, pool->threads) : 1;
    if (lender)
        open_seats(lender, pool, first_own - 1);
    serve(&pool->workers[0]);
    acquire(&pool->lock);
    await_claim(pool); /* whoever is claiming may still start a thread */
    pthread_mutex_unlock(&pool->lock);
    for (size_t i = first_own; i < pool->started; i++)
        pthread_join(pool->workers[i].thread, NULL);
    if (lender)
        close_seats(lender);
    if (pool->failure)
        *err = *pool->failure;
    return !pool->failure;
}

bool sim_pipeline_run(sim_pipeline *pipeline, size_t threads, sim_error *err)
{
    const size_t slot_count = threads * SIM_SLOTS_PER_THREAD;
    sim_pool pool = {
        .pipeline = pipeline,
        .workers = SIM_NEW(worker, threads, err),
        .slots = SIM_NEW(task_slot, slot_count, err),
        .queue = SIM_NEW(size_t, slot_count, err),
        .threads = threads,
        .slot_count = slot_count,
        .lock = PTHREAD_MUTEX_INITIALIZER,
        .advanced = {PTHREAD_COND_INITIALIZER},
        .claimable = {PTHREAD_COND_INITIALIZER},
    };
    pipeline->pool = &pool;
    const bool ok = pool.workers && pool.slots && pool.queue && run(&pool, err);
    pipeline->pool = NULL;
    free(pool.workers);
    free(pool.slots);
    free(pool.queue);
    return ok;
}

bool sim_pipeline_has_turn(sim_pipeline *pipeline, size_t slot)
{
    sim_pool *pool = pipeline->pool;
    acquire(&pool->lock);
    const bool turn = pool->delivered == pool->slots[slot].ticket;
    pthread_mutex_unlock(&pool->lock);
    return turn;
}

bool sim_pipeline_await_turn(sim_pipeline *pipeline, size_t slot, sim_error *err)
{
    sim_pool *pool = pipeline->pool;
    acquire(&pool->lock);
    while (!pool->failure && pool->delivered != pool->slots[slot].ticket)
        await(pool, &pool->advanced);
    const bool ok = !pool->failure;
    pthread_mutex_unlock(&pool->lock);
    return ok || sim_fail(err, "an earlier task failed");
}

typedef struct {
    sim_pipeline pipeline;
    sim_loop *loop;
    size_t next, count;
    size_t *index; /* by slot */
} loop_pipeline;

static sim_claim claim_index(sim_pipeline *pipeline, size_t slot, sim_error *err)
{
    (void)err;
    loop_pipeline *self = (loop_pipeline *)pipeline;
    if (self->next == self->count)
        return SIM_CLAIM_NONE;
    self->index[slot] = self->next++;
    return self->next < self->count ? SIM_CLAIM_MORE : SIM_CLAIM_LAST;
}

static bool run_body(sim_pipeline *pipeline, size_t slot, sim_error *err)
{
    const loop_pipeline *self = (const loop_pipeline *)pipeline;
    return self->loop->body(self->loop, self->index[slot], slot / SIM_SLOTS_PER_THREAD, err);
}

bool sim_loop_run(sim_loop *loop, size_t count, size_t threads, sim_error *err)
{
    loop_pipeline self = {
        .pipeline = {.claim = claim_index, .work = run_body, .host = loop->host},
        .loop = loop,
        .count = count,
        .index = SIM_NEW(size_t, SIM_SLOTS_PER_THREAD * threads, err),
    };
    const bool ok = self.index && sim_pipeline_run(&self.pipeline, threads, err);
    free(self.index);
    return ok;
}
