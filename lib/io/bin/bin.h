/* The binary format. A record is its JSON header on one line, with "data":"bin", and then blocks:
 *
 *     the counts below
 *     the doubles, a column at a time; a text cell is NaN
 *     if any cell has a spelling to keep, a JSON array with an item for each column: null, or all
 *     its cells
 *
 * A block of no rows ends the record. Everything is little-endian. */
#ifndef SIM_IO_BIN_BIN_H
#define SIM_IO_BIN_BIN_H

#include <stdint.h>

typedef struct {
    uint64_t rows, text_size;
} sim_bin_counts;

enum { SIM_MAX_BIN_BLOCK = 1 << 30 }; /* bytes, of either kind */

#endif
