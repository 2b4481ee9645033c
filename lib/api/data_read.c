/* Reading a sim_data. */
#include "api/api.h"
#include "tool/context.h"

const char *sim_data_type(const sim_data *data)
{
    return data ? sim_record_type_name(data->record.type) : NULL;
}

size_t sim_data_rows(const sim_data *data)
{
    return data && data->record.type != SIM_IMAGE ? sim_record_rows(&data->record).count : 0;
}

size_t sim_data_columns(const sim_data *data)
{
    return data && data->record.type != SIM_IMAGE ? data->record.columns.size : 0;
}

const char *sim_data_column_name(const sim_data *data, size_t column)
{
    return column < sim_data_columns(data) ? data->record.columns.at[column] : NULL;
}

const double *sim_data_numbers(const sim_data *data, size_t column)
{
    if (column >= sim_data_columns(data) || column >= data->record.rows.width)
        return NULL;
    return (data->numbers.column ? &data->numbers : &data->record.rows)->column[column];
}

const char *sim_data_text(const sim_data *data, size_t column, size_t row)
{
    if (column >= sim_data_columns(data) || row >= data->record.rows.rows)
        return NULL;
    const sim_label *label = sim_cell_label(data->record.rows.column[column][row]);
    return label && label->kind != SIM_LABEL_MISSING ? label->text : NULL;
}

const double *sim_data_pixels(const sim_data *data, size_t *size, double *frame)
{
    const sim_image *image = data && data->record.type == SIM_IMAGE ? data->record.image : NULL;
    for (size_t axis = 0; image && axis < 2; axis++) {
        if (size)
            size[axis] = image->size[axis];
        if (frame) {
            frame[2 * axis] = image->lo[axis];
            frame[2 * axis + 1] = image->hi[axis];
        }
    }
    return image ? image->value : NULL;
}

double sim_data_area(const sim_data *data)
{
    return data && data->record.window ? data->record.window->area : (double)NAN;
}

const char *sim_data_fact(const sim_data *data, const char *name)
{
    return data && name ? sim_record_fact(&data->record, name) : NULL;
}

char *sim_data_format(const sim_data *data, const char *format, size_t *size, sim_problem *problem)
{
    sim_error err = {0};
    sim_buffer bytes = {0};
    sim_writer writer = {.name = "memory", .memory = &bytes};
    const sim_style style = {format ? sim_format_named(format) : NULL};
    bool ok = SIM_REQUIRE(data, &err) && SIM_REQUIRE(format, &err) &&
              (style.format || sim_misuse(&err, "there is no format \"%.80s\"", format)) &&
              sim_write_record(&writer, style, &data->record, &err) &&
              sim_writer_finish(&writer, &err);
    sim_writer_free(&writer);
    sim_buffer_string(&bytes);
    if (!sim_api_report(ok && sim_buffer_check(&bytes, &err), &err, problem))
        sim_buffer_free(&bytes);
    if (size)
        *size = bytes.size;
    return bytes.bytes;
}
