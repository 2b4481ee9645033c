#include "cli/rows.h"

#include "process/alter/rowfield.h"

const sim_field *cli_row_field(cli_job *job, const cli_field *field, sim_error *err)
{
    sim_record table = {0};
    sim_scope scope = job->scope;
    scope.table = &table;
    const bool ok = cli_require_type(job, SIM_POINTS, SIM_SEGMENTS, err) &&
                    sim_row_scope(&table, job->input, err);
    const sim_field *compiled = ok ? cli_compile(job, field, &scope, err) : NULL;
    sim_record_free(&table);
    return compiled;
}
