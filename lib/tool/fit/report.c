#include "tool/fit/report.h"

#include "io/number/number.h"

bool sim_report_head(sim_record *head, sim_window *window, sim_error *err)
{
    return sim_record_start(head, SIM_TABLE, 0, window, err) &&
           sim_record_add_column(head, "parameter", err) &&
           sim_record_add_column(head, "estimate", err) && sim_record_add_column(head, "se", err);
}

sim_report sim_report_start(sim_record *table)
{
    sim_report report = {table, {cJSON_CreateObject()}};
    report.model =
        sim_document_add(&report.members, report.members.root, "model", cJSON_CreateObject());
    return report;
}

bool sim_report_finish(sim_report *report, sim_error *err)
{
    bool ok = !report->members.failed || sim_out_of_memory(err);
    sim_buffer json = {0};
    for (const cJSON *item = ok ? report->members.root->child : NULL; ok && item;
         item = item->next) {
        json.size = 0;
        ok = sim_document_put(item, &json, err) &&
             sim_record_add_fact(report->table, item->string, sim_buffer_string(&json), err) &&
             sim_buffer_check(&json, err);
    }
    ok = ok && sim_buffer_check(&report->doubts, err);
    sim_buffer_free(&json);
    sim_buffer_free(&report->doubts);
    cJSON_Delete(report->members.root);
    return ok;
}

void sim_report_row(sim_report *report, const char *parameter, double estimate, double se)
{
    sim_block *rows = &report->table->rows;
    double row[] = {NAN, isfinite(estimate) ? estimate : NAN, isfinite(se) ? se : NAN};
    sim_error err = {0};
    report->members.failed |=
        !sim_cell_text(row, parameter, &rows->labels, &err) || !sim_block_push(rows, row, &err);
}

void sim_report_text(sim_report *report, cJSON *object, const char *name, const char *text)
{
    sim_document_add(&report->members, object, name, cJSON_CreateString(text));
}

void sim_report_number(sim_report *report, cJSON *object, const char *name, double number)
{
    sim_document_add(&report->members, object, name, cJSON_CreateNumber(number));
}

void sim_report_buffer(sim_report *report, cJSON *object, const char *name, sim_buffer *text)
{
    sim_report_text(report, object, name, sim_buffer_string(text));
    report->members.failed |= text->failed;
    sim_buffer_free(text);
}

void sim_report_simulator(sim_report *report, const char *tool)
{
    sim_report_text(report, report->model, "tool", tool);
    report->arguments =
        sim_document_add(&report->members, report->model, "arguments", cJSON_CreateObject());
}

void sim_put_predictor(sim_buffer *out, const sim_strings *terms, const double *coefficient,
                       double constant)
{
    sim_buffer_number(out, coefficient[0] + constant);
    for (size_t j = 0; j < terms->size; j++) {
        sim_buffer_char(out, coefficient[j + 1] < 0 ? '-' : '+');
        sim_buffer_number(out, fabs(coefficient[j + 1]));
        sim_buffer_printf(out, "*%s", terms->at[j]);
    }
}

void sim_put_intensity(sim_buffer *out, const sim_strings *terms, const double *coefficient,
                       double constant)
{
    if (terms->size == 0) {
        sim_buffer_number(out, exp(coefficient[0] + constant));
        return;
    }
    sim_buffer_put(out, "exp(");
    sim_put_predictor(out, terms, coefficient, constant);
    sim_buffer_char(out, ')');
}

void sim_report_intensity(sim_report *report, cJSON *object, const char *name,
                          const sim_strings *terms, const double *coefficient, double constant)
{
    sim_buffer text = {0};
    sim_put_intensity(&text, terms, coefficient, constant);
    sim_report_buffer(report, object, name, &text);
}
