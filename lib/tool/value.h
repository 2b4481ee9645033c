/* Values as text: numbers, choices, ranges and lists. Lists live in the arena. */
#ifndef SIM_TOOL_VALUE_H
#define SIM_TOOL_VALUE_H

#include "core/buffer.h"
#include "core/runs.h"
#include "field/field.h"
#include "tool/param.h"

/* Whether the text is a finite number, or arithmetic that gives one from the scope's names. The
 * scope may be NULL. */
bool sim_constant_of(const char *text, const sim_scope *scope, double *number);

/* These two fail with a message that names the parameter. */
bool sim_read_number(const sim_param *param, const char *text, const sim_scope *scope,
                     double *number, sim_error *err);
bool sim_read_choice(const sim_param *param, const char *text, int *index, sim_error *err);

/* Checks a value as far as it can be by itself. */
bool sim_check_value(const sim_param *param, const char *text, sim_error *err);

/* The place of the text among a parameter's choices, or -1. */
int sim_choice_index(const sim_param *param, const char *text);
/* The place of a model's name in "one|two|three", or -1. See sim_param's `models`. */
static inline int sim_model_index(const char *text, const char *models)
{
    return sim_choice_index(&(sim_param){.models = models}, text);
}

/* Reads TRUE or FALSE, as R, Python and spreadsheets spell them. */
bool sim_read_truth(const sim_param *param, const char *text, bool *truth, sim_error *err);

/* The size of a list's first item, which ends at one of `stops` outside brackets and quotes. */
size_t sim_item_size(const char *text, const char *stops);
bool sim_split(const char *text, sim_strings *list, sim_arena *arena, sim_error *err);
/* Splits a list of fields. It is left whole if it is @ and the path of a file, commas and all. */
bool sim_split_fields(const char *text, sim_strings *list, sim_arena *arena, sim_error *err);

/* A list's items as cells. Double quotes make one text, whatever it spells. */
const double *sim_read_cells(const sim_strings *list, sim_arena *arena, sim_error *err);

/* Reads a number from 1, or a range such as 5-9 or 20-. */
bool sim_read_run(const char *text, sim_run *run);

/* A parameter `digits` as the printers take it: 0 means as many as it takes. */
static inline int sim_digits_kept(double digits)
{
    return digits < 17 ? (int)digits : 0;
}

/* Appends a number and a line break. What is not finite is spelt as in R. */
void sim_put_value_line(sim_buffer *out, double value, int digits);

/* Item i of a list, or its only one. */
static inline const char *sim_item(const sim_strings *list, size_t i)
{
    return list->at[list->size > 1 ? i : 0];
}

static inline double sim_number_item(sim_number_list list, size_t i)
{
    return list.at[list.size > 1 ? i : 0];
}

#endif
