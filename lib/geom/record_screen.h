/* Finding the rows of a record that lie outside its window. A segment goes by its two ends. */
#ifndef SIM_GEOM_RECORD_SCREEN_H
#define SIM_GEOM_RECORD_SCREEN_H

#include "geom/record.h"

/* Of a block's rows from `first` on, drops those outside, and returns how many they were. The place
 * of the first of them goes in `example`. The block has the record's columns. */
size_t sim_drop_outside(const sim_record *record, sim_block *block, size_t first,
                        sim_point *example);

#endif
