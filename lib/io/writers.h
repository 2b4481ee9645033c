/* What writer.c shares with the writers of each format. */
#ifndef SIM_IO_WRITERS_H
#define SIM_IO_WRITERS_H

#include "core/cpu.h"
#include "io/number/number.h"
#include "io/writer.h"

#define SIM_TYPE_BIT(type) (1U << (type))
#define SIM_ALL_TYPES (SIM_TYPE_BIT(SIM_RECORD_TYPES) - 1)

extern const sim_format sim_json_format, sim_csv_format, sim_tsv_format, sim_bin_format,
    sim_geojson_format, sim_asc_format;

/* These two give the flat view of a record and of its rows, which lasts until the next call. In
 * it a tile is a row that starts with its geometry, as WKT in a delimited table and otherwise as
 * JSON. A delimited table also has a row for each pixel, or each vertex of a window. Other
 * records are their own view. */
bool sim_flat_head(sim_chunk *chunk, const sim_record *record, sim_record *view, sim_error *err);
bool sim_flat_rows(sim_chunk *chunk, const sim_record *record, sim_rows *rows, sim_error *err);

/* The leading run of `pixels` that lies within one row of the image, as a table of one column.
 * Pixels count from the top left. `values` is room for the column's pointer. */
sim_rows sim_pixel_run(sim_image *image, sim_rows pixels, double **values);

/* A record's opening brace, and its members before `data`. */
void sim_put_json_head(sim_chunk *chunk, const sim_record *record);
/* A window with all its digits, or null. */
void sim_put_json_window(sim_buffer *out, const sim_window *window);
/* The value of a record's member `window`: its JSON, "same", a gap for the writer to fill, or if
 * the window is NULL, the text `none`. */
void sim_put_record_window(sim_chunk *chunk, sim_window *window, const char *none);
/* Writes the window that the chunk has left a gap for, or "same". */
bool sim_writer_fill_gap(const sim_writer *writer, const sim_chunk *chunk, sim_error *err);
/* Tells the writer of the windows in a chunk that it has written, and has the chunk forget them. */
void sim_writer_take_windows(sim_writer *writer, sim_chunk *chunk, const sim_error *err);
void sim_window_json_release(sim_window_json *json);
/* A GeoJSON Polygon or MultiPolygon. */
void sim_put_json_shape(sim_buffer *out, const sim_shape *shape, sim_path path);
/* The members xrange, yrange and dim. */
void sim_put_json_frame(sim_buffer *out, const sim_image *image);

/* The digits to which a cell in this column of the record is rounded, or 0. */
static inline int sim_cell_digits(const sim_chunk *chunk, const sim_record *record, size_t column,
                                  double cell)
{
    const int digits = chunk->style.digits;
    return column < record->dim ? digits : sim_digits_for_mark(cell, digits);
}

/* The cell's number as it would read back from text with so many digits, or all of them if 0. */
double sim_as_written(double cell, int digits);

/* How a text format spells its rows. */
typedef struct {
    const char *before; /* what starts each row */
    size_t before_size;
    char between, after; /* what parts the cells, and what ends the row */
    void (*put_nonfinite)(sim_chunk *chunk, double cell); /* for text, missing and infinite cells */
    size_t dim; /* how many of the columns are coordinates */
} sim_row_syntax;

/* Appends the rows to the chunk's text. */
void sim_put_rows(sim_chunk *chunk, sim_rows rows, const sim_row_syntax *syntax);

#endif
