/* The formats behind writer.h. */
#ifndef SIM_IO_WRITERS_H
#define SIM_IO_WRITERS_H

#include "io/writer.h"

#define SIM_TYPE_BIT(type) (1U << (type))
#define SIM_ROW_TYPES \
    (SIM_TYPE_BIT(SIM_POINTS) | SIM_TYPE_BIT(SIM_SEGMENTS) | SIM_TYPE_BIT(SIM_TABLE))

extern const sim_format sim_json_format, sim_csv_format, sim_tsv_format, sim_bin_format;

/* A record's members up to `data`, after the opening brace. */
void sim_put_json_head(sim_chunk *chunk, const sim_record *record);
void sim_put_json_window(sim_buffer *out, const sim_window *window);
/* A GeoJSON Polygon or MultiPolygon. */
void sim_put_json_shape(sim_buffer *out, const sim_shape *shape);
/* The members xrange, yrange and dim. */
void sim_put_json_frame(sim_buffer *out, const sim_image *image);

/* How a text format spells its rows. */
typedef struct {
    const char *before; /* at most SIM_MAX_AFFIX bytes */
    char between, after;
    void (*odd_cell)(sim_chunk *chunk, double cell); /* for all but finite numbers */
} sim_row_syntax;

enum { SIM_MAX_AFFIX = 24 };

void sim_put_rows(sim_chunk *chunk, sim_rows rows, const sim_row_syntax *syntax);

#endif
