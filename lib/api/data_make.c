/* Making a sim_data: from arrays, from text or from a file. */
#include "api/api.h"
#include "io/mark.h"
#include "io/spec.h"

static bool has_labels(const sim_record *record)
{
    for (size_t c = record->dim; c < record->rows.width; c++)
        for (size_t i = 0; i < record->rows.rows; i++)
            if (sim_cell_label(record->rows.column[c][i]))
                return true;
    return false;
}

/* A caller's arrays must hold no label, which is a NaN that points into an arena. */
static bool find_numbers(sim_data *data, sim_error *err)
{
    const sim_block *rows = &data->record.rows;
    if (!has_labels(&data->record))
        return true;
    if (!sim_block_reset(&data->numbers, rows->width, err) ||
        !sim_block_append(&data->numbers, sim_rows_from(rows, 0), err))
        return false;
    for (size_t c = data->record.dim; c < rows->width; c++)
        for (size_t i = 0; i < rows->rows; i++)
            data->numbers.column[c][i] = sim_cell_number(rows->column[c][i]);
    return true;
}

sim_data *sim_data_of(sim_record *record, sim_error *err)
{
    sim_data *data = SIM_NEW(sim_data, 1, err);
    if (!data) {
        sim_record_free(record);
        return NULL;
    }
    data->record = *record;
    *record = (sim_record){0};
    atomic_init(&data->users, 1);
    if (find_numbers(data, err))
        return data;
    sim_data_free(data);
    return NULL;
}

sim_data *sim_data_retain(sim_data *data)
{
    atomic_fetch_add(&data->users, 1);
    return data;
}

void sim_data_free(sim_data *data)
{
    if (!data || atomic_fetch_sub(&data->users, 1) > 1)
        return;
    sim_record_free(&data->record);
    sim_block_free(&data->numbers);
    free(data);
}

static sim_data *finish(bool ok, sim_record *record, sim_error *err, sim_problem *problem)
{
    sim_data *data = ok ? sim_data_of(record, err) : NULL;
    sim_record_free(record);
    sim_api_report(data, err, problem);
    return data;
}

static bool copy_axes(sim_block *rows, size_t count, const double *const *axes, sim_error *err)
{
    for (size_t axis = 0; axis < rows->width; axis++) {
        if (count > 0 && !axes[axis])
            return sim_misuse(err, "axes[%zu] is NULL", axis);
        for (size_t i = 0; i < count; i++)
            if (!isfinite(rows->column[axis][i] = axes[axis][i]))
                return sim_misuse(err, "axes[%zu][%zu] is not a finite number", axis, i);
    }
    rows->rows = count;
    return true;
}

static sim_data *from_axes(sim_record_type type, size_t count, size_t dim,
                           const double *const *axes, sim_problem *problem)
{
    sim_error err = {0};
    sim_record record = {0};
    const bool ok =
        SIM_REQUIRE(axes, &err) &&
        ((dim >= 2 && dim <= SIM_MAX_DIM) ||
         sim_misuse(&err, "the dimension must be from 2 to %d, not %zu", SIM_MAX_DIM, dim)) &&
        sim_record_start(&record, type, dim, NULL, &err) &&
        sim_block_reset(&record.rows, dim, &err) && sim_block_reserve(&record.rows, count, &err) &&
        copy_axes(&record.rows, count, axes, &err);
    return finish(ok, &record, &err, problem);
}

sim_data *sim_data_points(size_t count, size_t dimension, const double *const *axes,
                          sim_problem *problem)
{
    return from_axes(SIM_POINTS, count, dimension, axes, problem);
}

sim_data *sim_data_segments(size_t count, const double *const *axes, sim_problem *problem)
{
    return from_axes(SIM_SEGMENTS, count, 4, axes, problem);
}

sim_data *sim_data_image(size_t columns, size_t rows, const double *frame, const double *values,
                         sim_problem *problem)
{
    sim_error err = {0};
    sim_record record = {SIM_IMAGE};
    const bool ok = SIM_REQUIRE(frame, &err) && SIM_REQUIRE(values, &err) &&
                    (record.image = sim_image_new((double)columns, (double)rows,
                                                  (const double[]){frame[0], frame[2]},
                                                  (const double[]){frame[1], frame[3]}, &err));
    for (size_t i = 0; ok && i < columns * rows; i++)
        record.image->value[i] = isfinite(values[i]) ? values[i] : (double)NAN;
    return finish(ok, &record, &err, problem);
}

sim_data *sim_data_window(const char *spec, sim_problem *problem)
{
    sim_error err = {0};
    sim_record source = {0}, record = {0};
    const bool ok =
        SIM_REQUIRE(spec, &err) && sim_read_window(spec, (sim_read_options){0}, &source, &err) &&
        sim_record_copy_head(
            &record, &(sim_record){SIM_WINDOW, .window = source.window, .crs = source.crs}, &err);
    sim_record_free(&source);
    return finish(ok, &record, &err, problem);
}

sim_data *sim_data_parse(const char *bytes, size_t size, sim_problem *problem)
{
    sim_error err = {0};
    sim_record record = {0};
    sim_reader reader = {0};
    const bool ok = SIM_REQUIRE(bytes, &err) &&
                    sim_reader_of_text(&reader, bytes, size, "the text",
                                       (sim_read_options){.results = true}, &err) &&
                    sim_reader_whole(&reader, &record, &err);
    sim_reader_close(&reader);
    return finish(ok, &record, &err, problem);
}

sim_data *sim_data_read(const char *path, sim_problem *problem)
{
    sim_error err = {0};
    sim_record record = {0};
    const bool ok = SIM_REQUIRE(path, &err) &&
                    sim_read_first(path, (sim_read_options){.results = true}, &record, &err);
    return finish(ok, &record, &err, problem);
}

static bool may_change(const sim_data *data, sim_error *err)
{
    return SIM_REQUIRE(data, err) &&
           (atomic_load(&data->users) == 1 ||
            sim_misuse(err, "the data is in use by a command or a process, so it cannot change"));
}

bool sim_data_set_window(sim_data *data, const sim_data *window, sim_problem *problem)
{
    sim_error err = {0};
    const bool ok =
        may_change(data, &err) && SIM_REQUIRE(window, &err) &&
        (window->record.window || sim_misuse(&err, "the second argument has no window"));
    if (ok)
        sim_record_set_window(&data->record, window->record.window);
    return sim_api_report(ok, &err, problem);
}

/* Takes its cells from `numbers`, or if that is NULL, from `texts`. */
static bool add_marks(sim_data *data, const char *name, const double *numbers,
                      const char *const *texts, sim_error *err)
{
    sim_record *record = &data->record;
    if (record->type == SIM_IMAGE || record->type == SIM_WINDOW)
        return sim_misuse(err, "data of the type %s has no columns",
                          sim_record_type_name(record->type));
    sim_block wider = {0};
    const size_t column = record->columns.size;
    bool ok = sim_block_reset(&wider, column + 1, err) &&
              sim_block_adopt(&wider, sim_record_rows(record), record->dim, err);
    for (size_t i = 0; ok && i < wider.rows; i++) {
        double *cell = &wider.column[column][i];
        *cell = numbers ? sim_cell_plain(numbers[i]) : (double)NAN;
        ok = numbers || !texts[i] ||
             sim_mark_from_text(cell, texts[i], strlen(texts[i]), true, &wider.labels, err);
    }
    ok = ok && sim_record_add_column(record, name, err);
    sim_block_free(ok ? &record->rows : &wider);
    if (ok)
        record->rows = wider;
    return ok && find_numbers(data, err);
}

bool sim_data_add_numbers(sim_data *data, const char *name, const double *values,
                          sim_problem *problem)
{
    sim_error err = {0};
    const bool ok = may_change(data, &err) && SIM_REQUIRE(name, &err) &&
                    SIM_REQUIRE(values, &err) && add_marks(data, name, values, NULL, &err);
    return sim_api_report(ok, &err, problem);
}

bool sim_data_add_text(sim_data *data, const char *name, const char *const *values,
                       sim_problem *problem)
{
    sim_error err = {0};
    const bool ok = may_change(data, &err) && SIM_REQUIRE(name, &err) &&
                    SIM_REQUIRE(values, &err) && add_marks(data, name, NULL, values, &err);
    return sim_api_report(ok, &err, problem);
}
