#include "io/pixel_table.h"

#include "io/writers.h"

/* A centre may be this share of a pixel from its place, as it may have been rounded. A grid may
 * have this many pixels for each row of the table. */
#define SLACK 0.05
enum { MOST_PIXELS_PER_ROW = 1000 };

/* The centres along one axis: `count` of them, from `first`. A lone one has no step. */
typedef struct {
    double first, step, count;
} grid_axis;

static int compare_numbers(const void *first, const void *second)
{
    const double a = *(const double *)first, b = *(const double *)second;
    return (a > b) - (a < b);
}

/* Each gap between the coordinates is taken for a multiple of the least. */
static bool fit_axis(const double *coordinates, size_t count, grid_axis *axis, sim_error *err)
{
    double *v = SIM_NEW(double, count, err), least = INFINITY, steps = 0;
    if (!v)
        return false;
    qsort(memcpy(v, coordinates, count * sizeof *v), count, sizeof *v, compare_numbers);
    const double noise = 1e-9 * (v[count - 1] - v[0]);
    for (size_t i = 1; i < count; i++)
        least = v[i] - v[i - 1] > noise ? sim_min(least, v[i] - v[i - 1]) : least;
    for (size_t i = 1; i < count; i++)
        steps += round((v[i] - v[i - 1]) / least);
    *axis = (grid_axis){v[0], steps > 0 ? (v[count - 1] - v[0]) / steps : 0, steps + 1};
    free(v);
    return true;
}

static double place_on(grid_axis axis, double coordinate)
{
    return (coordinate - axis.first) / axis.step;
}

/* Sets `regular` if the points lie on a grid. One of a single row or column has square pixels. */
static bool fit_grid(const sim_block *rows, grid_axis grid[2], bool *regular, sim_error *err)
{
    *regular = false;
    if (rows->rows < 2)
        return true;
    if (!fit_axis(rows->column[0], rows->rows, &grid[0], err) ||
        !fit_axis(rows->column[1], rows->rows, &grid[1], err))
        return false;
    *regular = grid[0].count * grid[1].count <= MOST_PIXELS_PER_ROW * (double)rows->rows;
    for (int axis = 0; axis < 2; axis++) {
        grid[axis].step = grid[axis].step > 0 ? grid[axis].step : grid[1 - axis].step;
        for (size_t i = 0; *regular && i < rows->rows; i++) {
            const double place = place_on(grid[axis], rows->column[axis][i]);
            *regular = fabs(place - round(place)) <= SLACK;
        }
    }
    return true;
}

/* The plainest number within round-off of an edge, so that an image of the unit square comes back
 * to just that. */
static double tidy(double edge, double step)
{
    const double error = 1e-9 * step + 1e-14 * fabs(edge);
    for (int digits = 1; fabs(edge) > error && digits < 15; digits++)
        if (fabs(sim_as_written(edge, digits) - edge) <= error)
            return sim_as_written(edge, digits);
    return fabs(edge) > error ? edge : 0;
}

/* A new image whose pixels are all missing, or NULL. */
static sim_image *blank_image(const grid_axis grid[2], sim_error *err)
{
    double lo[2], hi[2];
    for (int i = 0; i < 2; i++) {
        lo[i] = tidy(grid[i].first - grid[i].step / 2, grid[i].step);
        hi[i] = tidy(grid[i].first + (grid[i].count - 0.5) * grid[i].step, grid[i].step);
    }
    sim_image *image = sim_image_new(grid[0].count, grid[1].count, lo, hi, err);
    for (size_t i = 0; image && i < sim_image_pixels(image); i++)
        image->value[i] = NAN;
    return image;
}

static double *pixel_of(sim_image *image, const sim_block *rows, size_t row)
{
    return &image->value[sim_image_bin(image, 1, rows->column[1][row]) * image->size[0] +
                         sim_image_bin(image, 0, rows->column[0][row])];
}

static bool paint(sim_image *image, const sim_record *table, size_t column, sim_error *err)
{
    const sim_block *rows = &table->rows;
    for (size_t i = 0; i < rows->rows; i++) {
        double *pixel = pixel_of(image, rows, i);
        const double cell = rows->column[column][i];
        if (!isnan(*pixel))
            return sim_fail(err, "row %zu repeats a pixel", i + 1);
        *pixel = sim_cell_plain(sim_cell_number(cell));
        if (!isfinite(*pixel) && !sim_cell_missing(cell))
            return sim_fail(err, "in row %zu, %.80s is not a number", i + 1,
                            table->columns.at[column]);
    }
    return true;
}

/* The only mark, or else the one named `value`; or SIZE_MAX. */
static size_t value_column(const sim_record *table)
{
    return table->columns.size == 3 ? 2 : sim_record_column(table, "value");
}

sim_image *sim_image_of_table(const sim_record *table, sim_error *err)
{
    const size_t column = value_column(table);
    grid_axis grid[2];
    bool regular;
    const bool ok = (column != SIZE_MAX || sim_fail(err, "it has no column \"value\"")) &&
                    fit_grid(&table->rows, grid, &regular, err) &&
                    (regular || sim_fail(err, "its points are not the centres of a grid"));
    sim_image *image = ok ? blank_image(grid, err) : NULL;
    if (image && paint(image, table, column, err))
        return image;
    free(image);
    return NULL;
}

static int sign_of(double value)
{
    return (value > 0) - (value < 0);
}

/* Whether the points run along lines of constant `across`, always in the same direction, and come
 * back to start a line at least once. The lines too must follow in one direction. */
static bool scans(const double *along, const double *across, size_t count)
{
    int forward = 0, onward = 0;
    size_t steps = 0, returns[3] = {0};
    for (size_t i = 1; i < count; i++) {
        const int step = sign_of(along[i] - along[i - 1]),
                  turn = sign_of(across[i] - across[i - 1]);
        int *direction = turn ? &onward : &forward;
        const int move = turn ? turn : step;
        if (move == 0 || move == -*direction)
            return false;
        *direction = move;
        steps += !turn;
        returns[1 + step] += turn != 0;
    }
    return 2 * steps >= count && returns[1 - forward] > 0;
}

/* Four bare points are more likely to be a rectangle's corners, in the wrong order. */
bool sim_mask_of_table(const sim_record *table, sim_image **mask, sim_error *err)
{
    const sim_block *rows = &table->rows;
    const size_t value = value_column(table), inside = sim_record_column(table, "inside");
    const size_t fewest =
        sim_record_column(table, "value") == SIZE_MAX && inside == SIZE_MAX ? 6 : 4;
    grid_axis grid[2];
    bool regular = false;
    *mask = NULL;
    if (rows->rows >= fewest &&
        (scans(rows->column[0], rows->column[1], rows->rows) ||
         scans(rows->column[1], rows->column[0], rows->rows)) &&
        !fit_grid(rows, grid, &regular, err))
        return false;
    if (regular && !(*mask = blank_image(grid, err)))
        return false;
    for (size_t i = 0; regular && i < rows->rows; i++)
        if ((value == SIZE_MAX || !sim_cell_missing(rows->column[value][i])) &&
            (inside == SIZE_MAX || sim_cell_number(rows->column[inside][i]) > 0))
            *pixel_of(*mask, rows, i) = 1;
    return true;
}
