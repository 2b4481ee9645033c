#include "stat/batch.h"

#ifdef SIM_AVX512
#include <immintrin.h>
#endif

enum { FIRST_ROOM = 256 };

/* Appends the points whose squared distance from the centre is at most `limit`. */
SIM_PORTABLE void append_near(sim_batch *batch, const sim_grid *grid, uint32_t first, size_t count,
                              double limit)
{
    const double *points = sim_grid_point(grid, first);
    const sim_point centre = batch->centre;
    size_t kept = batch->count;
    for (size_t i = 0; i < count; i++) {
        const double x = points[2 * i], y = points[2 * i + 1];
        const double squared = sim_square(x - centre.x) + sim_square(y - centre.y);
        batch->x[kept] = x;
        batch->y[kept] = y;
        batch->slots.at[kept] = (int64_t)(first + i);
        kept += squared <= limit;
    }
    batch->count = kept;
}

/* The same in space. */
static void append_near_in_space(sim_batch *batch, const sim_grid *grid, uint32_t first,
                                 uint32_t end, double limit)
{
    const double x = batch->centre.x, y = batch->centre.y, z = batch->centre_z;
    int64_t *slots = batch->slots.at;
    size_t kept = batch->count;
    for (size_t slot = first; slot < end; slot++) {
        const double *point = grid->coordinates.at + 3 * slot;
        slots[kept] = (int64_t)slot;
        kept +=
            sim_square(point[0] - x) + sim_square(point[1] - y) + sim_square(point[2] - z) <= limit;
    }
    for (size_t i = batch->count; i < kept; i++) {
        const double *point = grid->coordinates.at + 3 * slots[i];
        batch->x[i] = point[0];
        batch->y[i] = point[1];
        batch->z[i] = point[2];
    }
    batch->count = kept;
}

SIM_PORTABLE void find_distances(sim_batch *batch, bool in_space)
{
    const double *x = batch->x, *y = batch->y;
    double *distance = batch->distance;
    const sim_point centre = batch->centre;
    const double *z = batch->z, height = batch->centre_z;
    for (size_t i = 0, count = sim_batch_padded(batch); i < count; i++) {
        const double flat = sim_square(x[i] - centre.x) + sim_square(y[i] - centre.y);
        distance[i] = sqrt(in_space ? flat + sim_square(z[i] - height) : flat);
    }
}

/* Bins the distances among evenly spaced steps, of which only the nearest needs comparing. */
SIM_PORTABLE void bin_evenly(sim_batch *batch, const sim_steps *steps)
{
    const double *distance = batch->distance, step = steps->even, density = 1 / step;
    const double last = (double)steps->count - 1;
    int64_t *bin = batch->bins.at;
    for (size_t i = 0, count = sim_batch_padded(batch); i < count; i++) {
        const double nearest = (int32_t)sim_min(distance[i] * density + 0.5, last);
        bin[i] = (int32_t)(nearest + (nearest * step < distance[i] ? 1.0 : 0.0));
    }
}

/* The cosine of half the angle that a rectangle cuts off a circle about (x, y) of radius 1 /
 * curvature. Only the nearer side on each axis can cut it, by half-angles whose cosines are a and
 * b, and this is the cosine of their sum. */
SIM_PORTABLE double cut_cosine(const double *frame, double x, double y, double curvature)
{
    const double a = sim_min(fabs(sim_min(x - frame[0], frame[1] - x)) * curvature, 1);
    const double b = sim_min(fabs(sim_min(y - frame[2], frame[3] - y)) * curvature, 1);
    return a * b - sqrt((1 - a * a) * (1 - b * b));
}

/* Turns the results of cut_cosine into the shares of the circles that are inside the rectangle.
 * Past a right angle the corner is within the circle, and the two arcs overlap. */
SIM_PORTABLE void cosines_to_shares(double *values, size_t count)
{
    for (size_t i = 0; i < count; i++) {
        const double cut = sim_arc_cosine(fabs(values[i])) * (1 / SIM_PI);
        values[i] = values[i] < 0 ? 0.25 + cut / 2 : 1 - cut;
    }
}

/* Ripley's weights in a rectangle. The loops are kept short, so that the roots and quotients of
 * many vectors are under way at once. */
SIM_PORTABLE void weigh(sim_batch *batch, const sim_window *rectangle, sim_pair_ends ends)
{
    const double frame[] = {rectangle->lo[0], rectangle->hi[0], rectangle->lo[1], rectangle->hi[1]};
    const double *x = batch->x, *y = batch->y, *distance = batch->distance;
    double *here = batch->weight, *there = batch->spare;
    const sim_point centre = batch->centre;
    const size_t count = sim_batch_padded(batch);
    const double clearance = sim_min(sim_min(centre.x - frame[0], frame[1] - centre.x),
                                     sim_min(centre.y - frame[2], frame[3] - centre.y));
    const bool clear = clearance > batch->reach;
    if (clearance > (ends == SIM_ONE_END ? 1 : 2) * batch->reach) {
        for (size_t i = 0; i < count; i++) {
            here[i] = ends == SIM_ENDS_SUMMED ? 2 : 1;
            there[i] = 1;
        }
        return;
    }
    for (size_t i = 0; i < count; i++)
        there[i] = 1 / distance[i];
    for (size_t i = 0; i < count; i++)
        here[i] = clear ? 1 : cut_cosine(frame, centre.x, centre.y, there[i]);
    cosines_to_shares(here, clear ? 0 : count);
    const size_t far_ends = ends == SIM_ONE_END ? 0 : count;
    for (size_t i = 0; i < far_ends; i++)
        there[i] = cut_cosine(frame, x[i], y[i], there[i]);
    cosines_to_shares(there, far_ends);
    for (size_t i = 0; ends == SIM_ENDS_SUMMED && i < count; i++)
        here[i] = (here[i] + there[i]) / (here[i] * there[i]);
    for (size_t i = 0; ends != SIM_ENDS_SUMMED && i < count; i++)
        here[i] = 1 / here[i];
    for (size_t i = 0; ends == SIM_ENDS_APART && i < count; i++)
        there[i] = 1 / there[i];
}

SIM_PORTABLE void invert_shares(sim_batch *batch)
{
    double *weight = batch->weight;
    for (size_t i = 0, count = batch->count; i < count; i++)
        weight[i] = 1 / sim_max(weight[i], 1 / SIM_MOST_WEIGHT);
}

#ifdef SIM_AVX512
/* The permutation of 32-bit halves that moves the lanes of a mask to the front. */
SIM_AVX2 static inline __m256i packing(int mask)
{
    static const uint64_t orders[16] = {
        0,          0x0100,         0x0302,         0x03020100,        0x0504,     0x05040100,
        0x05040302, 0x050403020100, 0x0706,         0x07060100,        0x07060302, 0x070603020100,
        0x07060504, 0x070605040100, 0x070605040302, 0x0706050403020100};
    return _mm256_cvtepu8_epi32(_mm_loadu_si64(&orders[mask]));
}

SIM_AVX2 static inline void store_packed(double *out, __m256d values, __m256i order)
{
    _mm256_storeu_pd(out, (__m256d)_mm256_permutevar8x32_epi32((__m256i)values, order));
}

SIM_AVX2 static void append_near_avx2(sim_batch *batch, const sim_grid *grid, uint32_t first,
                                      size_t count, double limit)
{
    const double *points = sim_grid_point(grid, first);
    int64_t *const slots = batch->slots.at;
    __m256i slot = _mm256_set_epi64x(3, 2, 1, 0) + first;
    const sim_point centre = batch->centre;
    double *const xs = batch->x, *const ys = batch->y;
    size_t kept = batch->count, i = 0;
    for (; i + 4 <= count; i += 4, slot += 4) {
        const __m256d even = _mm256_loadu2_m128d(points + 2 * i + 4, points + 2 * i);
        const __m256d odd = _mm256_loadu2_m128d(points + 2 * i + 6, points + 2 * i + 2);
        const __m256d x = _mm256_unpacklo_pd(even, odd), dx = x - centre.x;
        const __m256d y = _mm256_unpackhi_pd(even, odd), dy = y - centre.y;
        const int near = _mm256_movemask_pd((__m256d)(dx * dx + dy * dy <= limit));
        const __m256i order = packing(near);
        store_packed(xs + kept, x, order);
        store_packed(ys + kept, y, order);
        _mm256_storeu_si256((__m256i_u *)(slots + kept), _mm256_permutevar8x32_epi32(slot, order));
        kept += (size_t)__builtin_popcount((unsigned)near);
    }
    batch->count = kept;
    if (i < count)
        append_near(batch, grid, first + (uint32_t)i, count - i, limit);
}

SIM_AVX512 static void append_near_avx512(sim_batch *batch, const sim_grid *grid, uint32_t first,
                                          size_t count, double limit)
{
    const double *points = sim_grid_point(grid, first);
    int64_t *const slots = batch->slots.at;
    __m512i slot = _mm512_set_epi64(7, 6, 5, 4, 3, 2, 1, 0) + first;
    const __m512i even = _mm512_set_epi64(14, 12, 10, 8, 6, 4, 2, 0), odd = even + 1;
    const sim_point centre = batch->centre;
    double *const xs = batch->x, *const ys = batch->y;
    size_t kept = batch->count;
    for (size_t i = 0; i < count; i += SIM_LANES) {
        const size_t lanes = sim_min_size(count - i, SIM_LANES);
        const unsigned present = (1U << 2 * lanes) - 1;
        const __m512d low = _mm512_maskz_loadu_pd((__mmask8)present, points + 2 * i);
        const __m512d high =
            _mm512_maskz_loadu_pd((__mmask8)(present >> SIM_LANES), points + 2 * i + SIM_LANES);
        const __m512d x = _mm512_permutex2var_pd(low, even, high), dx = x - centre.x;
        const __m512d y = _mm512_permutex2var_pd(low, odd, high), dy = y - centre.y;
        const __m512d squared = dx * dx + dy * dy;
        const __mmask8 near = _mm512_mask_cmp_pd_mask((__mmask8)((1U << lanes) - 1), squared,
                                                      _mm512_set1_pd(limit), _CMP_LE_OQ);
        _mm512_storeu_pd(xs + kept, _mm512_maskz_compress_pd(near, x));
        _mm512_storeu_pd(ys + kept, _mm512_maskz_compress_pd(near, y));
        _mm512_storeu_si512(slots + kept, _mm512_maskz_compress_epi64(near, slot));
        slot += SIM_LANES;
        kept += (size_t)__builtin_popcount(near);
    }
    batch->count = kept;
}
#endif

SIM_FOR_EVERY_PATH(find_distances, (sim_batch * batch, bool in_space), batch, in_space)
SIM_FOR_EVERY_PATH(bin_evenly, (sim_batch * batch, const sim_steps *steps), batch, steps)
SIM_FOR_EVERY_PATH(invert_shares, (sim_batch * batch), batch)
SIM_FOR_EVERY_PATH(weigh, (sim_batch * batch, const sim_window *rectangle, sim_pair_ends ends),
                   batch, rectangle, ends)

static bool make_room(sim_batch *batch, size_t more, sim_error *err)
{
    sim_block *room = &batch->room;
    if (batch->count + more + SIM_LANES <= room->capacity)
        return true;
    if (room->width == 0 && !sim_block_reset(room, 6, err))
        return false;
    room->rows = batch->count;
    if (!sim_block_reserve(room, more + SIM_LANES, err) ||
        !SIM_RESERVE(batch->slots, room->capacity, err) ||
        !SIM_RESERVE(batch->bins, room->capacity, err))
        return false;
    batch->x = room->column[0];
    batch->y = room->column[1];
    batch->z = room->column[5];
    batch->distance = room->column[2];
    batch->weight = room->column[3];
    batch->spare = room->column[4];
    return true;
}

static bool add_slots(sim_batch *batch, const sim_grid *grid, uint32_t first, uint32_t end,
                      double limit, sim_error *err)
{
    if (first >= end)
        return true;
    if (!make_room(batch, end - first, err))
        return false;
    if (grid->dim == 3)
        append_near_in_space(batch, grid, first, end, limit);
    else
        SIM_ON_PATH(batch->path, append_near, batch, grid, first, end - first, limit);
    return true;
}

bool sim_batch_gather(sim_batch *batch, const sim_grid *grid, const double *centre, double reach,
                      uint32_t first, uint32_t except, sim_error *err)
{
    /* A distance that rounds to the reach may have a square that is a little more. */
    const double radius = reach * (1 + 0x1p-48);
    batch->centre = (sim_point){centre[0], centre[1]};
    batch->centre_z = grid->dim == 3 ? centre[2] : 0;
    batch->count = 0;
    batch->reach = radius;
    if (!make_room(batch, FIRST_ROOM, err))
        return false;
    for (sim_near near = sim_grid_near(grid, centre, radius); sim_near_next_cells(&near);) {
        uint32_t slot = near.slot > first ? near.slot : first;
        if (slot <= except && except < near.end) {
            if (!add_slots(batch, grid, slot, except, near.limit, err))
                return false;
            slot = except + 1;
        }
        if (!add_slots(batch, grid, slot, near.end, near.limit, err))
            return false;
    }
    for (size_t i = batch->count; i < batch->count + SIM_LANES; i++)
        batch->x[i] = batch->y[i] = batch->z[i] = 0;
    SIM_ON_PATH(batch->path, find_distances, batch, grid->dim == 3);
    return true;
}

void sim_batch_weigh_in_rectangle(sim_batch *batch, const sim_window *rectangle, sim_pair_ends ends)
{
    SIM_ON_PATH(batch->path, weigh, batch, rectangle, ends);
}

void sim_batch_shares_to_weights(sim_batch *batch)
{
    SIM_ON_PATH(batch->path, invert_shares, batch);
}

void sim_batch_bin(sim_batch *batch, const sim_steps *steps)
{
    if (steps->even > 0)
        SIM_ON_PATH(batch->path, bin_evenly, batch, steps);
    else
        for (size_t i = 0; i < batch->count; i++)
            batch->bins.at[i] = (int64_t)sim_steps_below(steps, batch->distance[i]);
}

void sim_batch_free(sim_batch *batch)
{
    sim_block_free(&batch->room);
    free(batch->slots.at);
    free(batch->bins.at);
}
