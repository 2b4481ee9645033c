/* Windows and images as users name them. */
#ifndef SIM_IO_SPEC_H
#define SIM_IO_SPEC_H

#include "io/reader.h"

/* Sets record->window, and the crs if there is one, from `unit`, `square:SIDE`, `disc:R[,X,Y]`,
 * `xmin,xmax,ymin,ymax,...`, WKT or JSON text, or a file. */
bool sim_read_window(const char *spec, sim_read_options options, sim_record *record,
                     sim_error *err);
/* Reads a reader's next record, which must have a window or be an image. */
bool sim_next_window(sim_reader *reader, sim_record *record, sim_error *err);

/* Whether the text spells a window out, rather than naming a file. */
bool sim_spec_is_literal(const char *spec);

/* Gives an image's record a window, if it has none: the pixels that are not missing. */
bool sim_record_frame_image(sim_record *record, sim_error *err);

/* The image that is a file's first record, which the caller frees; or NULL. */
sim_image *sim_read_image(const char *path, sim_error *err);

/* Splits "1,2,3" into at most `most` numbers. Returns how many, or 0 if it is not such a list. */
size_t sim_parse_numbers(const char *text, double *numbers, size_t most);

#endif
