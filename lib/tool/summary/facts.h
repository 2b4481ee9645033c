/* The named results that go with a record, from plain values. */
#ifndef SIM_TOOL_SUMMARY_FACTS_H
#define SIM_TOOL_SUMMARY_FACTS_H

#include "core/buffer.h"
#include "geom/record.h"

/* Uses the buffer up. */
bool sim_add_json_fact(sim_record *record, const char *name, sim_buffer *json, sim_error *err);
bool sim_add_number_fact(sim_record *record, const char *name, double value, sim_error *err);
bool sim_add_text_fact(sim_record *record, const char *name, const char *text, sim_error *err);

#endif
