/* Short text that is safe to draw, whatever it was made from. */
#ifndef SIM_PLOT_CAPTION_H
#define SIM_PLOT_CAPTION_H

#include "core/buffer.h"

enum { SIM_CAPTION_SIZE = 120 };

typedef struct {
    unsigned at[SIM_CAPTION_SIZE]; /* printable code points */
    size_t size;
} sim_caption;

/* Formats a caption as printf does. Bad UTF-8 and control characters become U+FFFD. Text that is
 * too long ends in an ellipsis. */
sim_caption sim_caption_of(const char *format, ...) SIM_PRINTF(1, 2);
/* Appends another caption, after the separator unless this one is empty. */
void sim_caption_join(sim_caption *caption, const char *separator, sim_caption more);
bool sim_caption_same(const sim_caption *a, const sim_caption *b);
/* Shortens a caption, with an ellipsis, to at most `size` characters, which is 1 or more. */
void sim_caption_shorten(sim_caption *caption, size_t size);
/* Appends a caption as UTF-8; if `xml`, with markup escaped. */
void sim_caption_put(sim_buffer *out, const sim_caption *caption, bool xml);

#endif
