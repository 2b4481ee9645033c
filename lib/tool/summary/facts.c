#include "tool/summary/facts.h"

#include "io/mark.h"

bool sim_add_json_fact(sim_record *record, const char *name, sim_buffer *json, sim_error *err)
{
    const bool ok = sim_record_add_fact(record, name, sim_buffer_string(json), err) &&
                    sim_buffer_check(json, err);
    sim_buffer_free(json);
    return ok;
}

bool sim_add_number_fact(sim_record *record, const char *name, double value, sim_error *err)
{
    sim_buffer json = {0};
    sim_put_json_cell(&json, value, 0);
    return sim_add_json_fact(record, name, &json, err);
}

bool sim_add_text_fact(sim_record *record, const char *name, const char *text, sim_error *err)
{
    sim_buffer json = {0};
    sim_put_json_string(&json, text, strlen(text));
    return sim_add_json_fact(record, name, &json, err);
}
