/* The neighbour search, which a chain spends most of its time in. A grid cell's side is twice the
 * search radius, so the four around a corner hold a site's neighbours, or in a box the eight. They
 * hold unpredictably many points, and a loop over each would be one mispredicted branch after
 * another. So points are taken in runs of four, whether a cell has that many or not. */
#include "process/gibbs/interaction/pattern.h"

enum { RUN = 4 };

typedef struct {
    const sim_grid_cell *at[1 << SIM_GIBBS_AXES];
} corner_cells;

/* Along one axis, the two cells on either side of the cell border that is nearest to `value`. */
static inline void two_cells(const sim_grid *grid, size_t axis, double value, size_t *index)
{
    const uint32_t size = grid->size[axis];
    const int64_t border = (int64_t)((value - grid->lo[axis]) * grid->density[axis] + 0.5);
    index[1] = sim_grid_wrap(border - (size & -(uint32_t)(border >= size)), size);
    index[0] = index[1] - 1 + (size & -(uint32_t)(index[1] == 0));
}

/* `dim` is a constant in the searches, which are compiled once for each. */
static inline corner_cells cells_around(const sim_grid *grid, const double *centre, size_t dim)
{
    size_t i[2], j[2], k[2] = {0};
    two_cells(grid, 0, centre[0], i);
    two_cells(grid, 1, centre[1], j);
    if (dim > 2)
        two_cells(grid, 2, centre[2], k);
    corner_cells cells = {0};
    for (size_t r = 0; r < 1U << (dim - 1); r++) {
        const sim_grid_cell *row =
            grid->cells + (k[r / 2] * grid->size[1] + j[r % 2]) * grid->size[0];
        cells.at[2 * r] = row + i[0];
        cells.at[2 * r + 1] = row + i[1];
    }
    return cells;
}

static inline void prefetch_corner(const sim_grid *grid, const double *centre, size_t dim,
                                   bool points)
{
    const corner_cells cells = cells_around(grid, centre, dim);
    for (size_t k = 0; k < 1U << dim; k++) {
        if (points) {
            __builtin_prefetch(grid->coordinates.at + dim * cells.at[k]->first);
            __builtin_prefetch(grid->ids.at + cells.at[k]->first);
        } else {
            __builtin_prefetch(cells.at[k]);
        }
    }
}

void sim_pattern_prefetch(const sim_pattern *pattern, const double *centre, bool points)
{
    if (pattern->grid.dim == 2)
        prefetch_corner(&pattern->grid, centre, 2, points);
    else
        prefetch_corner(&pattern->grid, centre, 3, points);
}

static inline double squared_gap(const sim_pattern *pattern, const double *a, const double *b,
                                 size_t axis)
{
    const double gap = fabs(a[axis] - b[axis]);
    return sim_square(sim_min(gap, pattern->period[axis] - gap));
}

/* First lists the cells' grid slots in neighbours->ids, then overwrites them with the ids of
 * the points that are near enough. Writing never overtakes reading. */
__attribute__((always_inline)) static inline size_t
search_scalar(const sim_pattern *pattern, sim_neighbourhood *neighbours, const double *centre,
              uint32_t except, double radius, size_t dim)
{
    const sim_grid *grid = &pattern->grid;
    const corner_cells cells = cells_around(grid, centre, dim);
    uint32_t *ids = neighbours->ids.at;
    size_t listed = 0, count = 0;
    for (size_t k = 0; k < 1U << dim; k++) {
        const sim_grid_cell cell = *cells.at[k];
        uint32_t done = 0;
        do {
            for (uint32_t i = 0; i < RUN; i++)
                ids[listed + done + i] = cell.first + done + i;
        } while ((done += RUN) < cell.size);
        listed += cell.size;
    }
    for (size_t k = 0; k < listed; k++) {
        const double *point = grid->coordinates.at + dim * ids[k];
        double squared = squared_gap(pattern, point, centre, 0);
        for (size_t axis = 1; axis < dim; axis++)
            squared += squared_gap(pattern, point, centre, axis);
        const uint32_t id = ids[count] = grid->ids.at[ids[k]];
        neighbours->squared.at[count] = squared;
        count += (squared < radius * radius) & (id != except);
    }
    return count;
}

/* These stay out of line, so that the choice among them costs no more than a jump. */
__attribute__((noinline)) static size_t search_plane(const sim_pattern *pattern,
                                                     sim_neighbourhood *neighbours,
                                                     const double *centre, uint32_t except,
                                                     double radius)
{
    return search_scalar(pattern, neighbours, centre, except, radius, 2);
}

__attribute__((noinline)) static size_t search_box(const sim_pattern *pattern,
                                                   sim_neighbourhood *neighbours,
                                                   const double *centre, uint32_t except,
                                                   double radius)
{
    return search_scalar(pattern, neighbours, centre, except, radius, 3);
}

#ifdef SIM_AVX512
#include <immintrin.h>

SIM_AVX512 static size_t search_plane_avx512(const sim_pattern *pattern,
                                             sim_neighbourhood *neighbours, const double *centre,
                                             uint32_t except, double radius)
{
    static const uint8_t points[] = {0, 0x1, 0x3, 0x7, 0xf}, pairs[] = {0, 0x3, 0xf, 0x3f, 0xff};
    const sim_grid *grid = &pattern->grid;
    const corner_cells cells = cells_around(grid, centre, 2);
    const __m512d middle = _mm512_broadcast_f64x2(_mm_loadu_pd(centre)),
                  period = _mm512_broadcast_f64x2(_mm_loadu_pd(pattern->period));
    const __m512i evens = _mm512_setr_epi64(0, 2, 4, 6, 0, 0, 0, 0);
    const __m256d limit = _mm256_set1_pd(radius * radius);
    const __m128i unwanted = _mm_set1_epi32((int)except);
    const double *coordinates = grid->coordinates.at;
    const uint32_t *all_ids = grid->ids.at;
    double *found_squared = neighbours->squared.at;
    uint32_t *found_ids = neighbours->ids.at;
    size_t count = 0;
#pragma GCC unroll 4
    for (size_t k = 0; k < 4; k++) {
        size_t slot = cells.at[k]->first, left = cells.at[k]->size;
        do {
            const size_t run = sim_min_size(left, RUN);
            const __m512d gap =
                _mm512_abs_pd(_mm512_maskz_loadu_pd(pairs[run], coordinates + 2 * slot) - middle);
            const __m512d shorter = _mm512_min_pd(gap, period - gap), square = shorter * shorter;
            const __m256d squared = _mm512_castpd512_pd256(
                _mm512_permutexvar_pd(evens, square + _mm512_permute_pd(square, 0x55)));
            const __m128i ids = _mm_maskz_loadu_epi32(points[run], all_ids + slot);
            const __mmask8 near = _mm256_mask_cmp_pd_mask(
                _mm_mask_cmpneq_epi32_mask(points[run], ids, unwanted), squared, limit, _CMP_LT_OQ);
            _mm256_storeu_pd(found_squared + count, _mm256_maskz_compress_pd(near, squared));
            _mm_storeu_epi32(found_ids + count, _mm_maskz_compress_epi32(near, ids));
            count += (size_t)__builtin_popcount(near);
            slot += run;
            left -= run;
        } while (left > 0);
    }
    return count;
}

/* The squared gaps along each axis from the centre to two points, of which those in `wanted`
 * exist. */
SIM_AVX2 static inline __m256d squared_gaps(const double *points, __m256i wanted, __m256d centre,
                                            __m256d period)
{
    const __m256d gap =
        _mm256_andnot_pd(_mm256_set1_pd(-0.0), _mm256_maskload_pd(points, wanted) - centre);
    const __m256d shorter = _mm256_min_pd(gap, period - gap);
    return shorter * shorter;
}

/* AVX2 cannot compress a vector, so a table gives, for each set of lanes, their numbers in bytes.
 */
SIM_AVX2 static size_t search_plane_avx2(const sim_pattern *pattern, sim_neighbourhood *neighbours,
                                         const double *centre, uint32_t except, double radius)
{
    static const int lanes_of[] = {0, 0,     1,     0x100,   2,     0x200,   0x201,   0x20100,
                                   3, 0x300, 0x301, 0x30100, 0x302, 0x30200, 0x30201, 0x3020100};
    const sim_grid *grid = &pattern->grid;
    const corner_cells cells = cells_around(grid, centre, 2);
    const __m256d middle = _mm256_loadu2_m128d(centre, centre),
                  period = _mm256_loadu2_m128d(pattern->period, pattern->period);
    const double *coordinates = grid->coordinates.at;
    const uint32_t *all_ids = grid->ids.at;
    double *found_squared = neighbours->squared.at;
    uint32_t *found_ids = neighbours->ids.at;
    size_t count = 0;
#pragma GCC unroll 4
    for (size_t k = 0; k < 4; k++) {
        size_t slot = cells.at[k]->first;
        int left = (int)cells.at[k]->size;
        do {
            const __m256i there = _mm256_set1_epi32(left);
            const __m256i first =
                              _mm256_cmpgt_epi32(there, _mm256_setr_epi32(0, 0, 0, 0, 1, 1, 1, 1)),
                          second =
                              _mm256_cmpgt_epi32(there, _mm256_setr_epi32(2, 2, 2, 2, 3, 3, 3, 3));
            const __m128i wanted =
                _mm_cmpgt_epi32(_mm_set1_epi32(left), _mm_setr_epi32(0, 1, 2, 3));
            const __m256d squared = _mm256_permute4x64_pd(
                _mm256_hadd_pd(squared_gaps(coordinates + 2 * slot, first, middle, period),
                               squared_gaps(coordinates + 2 * slot + 4, second, middle, period)),
                _MM_SHUFFLE(3, 1, 2, 0));
            const __m128i ids = _mm_maskload_epi32((const int *)all_ids + slot, wanted);
            const int near = _mm256_movemask_pd(_mm256_cmp_pd(
                                 squared, _mm256_set1_pd(radius * radius), _CMP_LT_OQ)) &
                             _mm_movemask_ps((__m128)_mm_andnot_si128(
                                 _mm_cmpeq_epi32(ids, _mm_set1_epi32((int)except)), wanted));
            const __m128i lanes = _mm_cvtepu8_epi32(_mm_cvtsi32_si128(lanes_of[near]));
            const __m256i low = 2 * _mm256_cvtepu32_epi64(lanes), halves = low | (low + 1) << 32;
            _mm256_storeu_pd(found_squared + count,
                             (__m256d)_mm256_permutevar8x32_ps((__m256)squared, halves));
            _mm_storeu_si128((__m128i *)(found_ids + count),
                             (__m128i)_mm_permutevar_ps((__m128)ids, lanes));
            count += (size_t)__builtin_popcount((unsigned)near);
            slot += RUN;
        } while ((left -= RUN) > 0);
    }
    return count;
}
#endif

__attribute__((noinline)) static size_t search_any_radius(const sim_pattern *pattern,
                                                          sim_neighbourhood *neighbours,
                                                          const double *centre, uint32_t except,
                                                          double radius)
{
    size_t count = 0;
    for (sim_near near = sim_grid_near(&pattern->grid, centre, radius); sim_near_next(&near);) {
        neighbours->ids.at[count] = near.id;
        neighbours->squared.at[count] = near.squared;
        count += near.id != except;
    }
    return count;
}

void sim_pattern_search(const sim_pattern *pattern, sim_neighbourhood *neighbours,
                        const sim_site *site, uint32_t except, double radius)
{
    neighbours->site = *site;
    neighbours->radius = radius;
    neighbours->count = radius > pattern->corner_radius
                            ? search_any_radius(pattern, neighbours, site->at, except, radius)
                        : pattern->grid.dim > 2
                            ? search_box(pattern, neighbours, site->at, except, radius)
                            : SIM_ON_PATH(pattern->path, search_plane, pattern, neighbours,
                                          site->at, except, radius);
}
