#include "tool/alter/row_field.h"

#include "process/alter/rowfield.h"

const sim_field *sim_job_row_field(sim_job *job, sim_field_text field, sim_error *err)
{
    sim_record table = {0};
    sim_scope scope = job->scope;
    scope.table = &table;
    const bool ok = sim_job_require_type(job, SIM_POINTS, SIM_SEGMENTS, err) &&
                    sim_row_scope(&table, job->input, err);
    const sim_field *compiled = ok ? sim_job_field(job, field, &scope, err) : NULL;
    sim_record_free(&table);
    return compiled;
}
