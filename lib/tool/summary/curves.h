/* Curves as any program writes them: tables, long or wide, and images. ppenvelope(1) gives the
 * rules. */
#ifndef SIM_TOOL_SUMMARY_CURVES_H
#define SIM_TOOL_SUMMARY_CURVES_H

#include "tool/input.h"

/* The caller embeds this first in a struct of its own. */
typedef struct sim_curve_reader sim_curve_reader;
struct sim_curve_reader {
    /* Receives an image, or a table of plain numbers: the argument, the value and perhaps the
     * theory. It may move the record away and leave {0}. `sim` is 0 unless the file numbers it. */
    bool (*take)(sim_curve_reader *self, sim_record *curve, sim_error *err);
    const char *column;  /* of the values, or NULL to find it */
    const char *likely;  /* a name that is preferred in finding it, or NULL */
    const char *keys[2]; /* columns that are keys wherever they stand, or NULL */
    bool several;        /* a lone table with several columns of values has a curve in each */
};

bool sim_read_curves(sim_curve_reader *reader, sim_input *input, sim_error *err);

/* Fails unless two curves have the same arguments, or two images the same pixels. */
bool sim_require_same_places(const sim_record *curve, const sim_record *other, sim_error *err);

static inline double *sim_curve_values(const sim_record *curve)
{
    return curve->image ? curve->image->value : curve->rows.column[1];
}

static inline size_t sim_curve_length(const sim_record *curve)
{
    return curve->image ? sim_image_pixels(curve->image) : curve->rows.rows;
}

#endif
