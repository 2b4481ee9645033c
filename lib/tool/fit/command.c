/* What a fit must remember if it is to be simulated later and elsewhere: the names that its trend
 * uses, and its window. */
#include "field/token.h"
#include "io/mark.h"
#include "io/number/number.h"
#include "tool/fit/fitted_intensity.h"
#include "tool/fit/fitter.h"
#include "tool/history.h"

/* Frees the buffer. */
static const char *keep(sim_buffer *text, sim_arena *arena, sim_error *err)
{
    const char *bytes = sim_buffer_string(text);
    const char *copy =
        sim_buffer_check(text, err) ? sim_arena_string(arena, bytes, text->size, err) : NULL;
    sim_buffer_free(text);
    return copy;
}

/* A term may be a name by itself, without the quotes that it would need in an expression. */
static bool mentions(const char *term, const char *name)
{
    if (strcmp(term, name) == 0)
        return true;
    for (sim_token token = sim_token_at(term);
         token.kind != SIM_TOKEN_END && token.kind != SIM_TOKEN_UNCLOSED;
         token = sim_token_at(token.end))
        if (token.kind == SIM_TOKEN_NAME && token.size == strlen(name) &&
            memcmp(token.text, name, token.size) == 0)
            return true;
    return false;
}

/* An image that is a term by itself is named @path. So is each one that `define` reads. */
static bool is_used(const sim_call *call, const sim_strings *terms, size_t index)
{
    const char *name = call->bindings.at[index].name;
    for (size_t later = index + 1; later < call->bindings.size; later++)
        if (strcmp(call->bindings.at[later].name, name) == 0)
            return false;
    for (size_t j = 0; j < terms->size; j++)
        if (mentions(terms->at[j], name))
            return true;
    return false;
}

static const char *path_of(const sim_call *call, const sim_image *image)
{
    const sim_binding *first = call->bindings.at;
    while (first->image != image)
        first++;
    return first->name + 1;
}

static void put_image(sim_buffer *json, const char *path, const sim_image *image)
{
    char *absolute = realpath(path, NULL), checksum[17];
    sim_buffer_put(json, "{\"path\":");
    sim_put_json_string(json, path, strlen(path));
    if (absolute) {
        sim_buffer_put(json, ",\"absolute\":");
        sim_put_json_string(json, absolute, strlen(absolute));
    }
    sim_buffer_printf(json, ",\"checksum\":\"%s\"}", sim_image_checksum(image, checksum));
    free(absolute);
}

static bool is_plain_name(const char *text)
{
    const sim_token token = sim_token_at(text);
    return token.kind == SIM_TOKEN_NAME && !*token.end;
}

static void put_definition(sim_buffer *json, sim_buffer *options, const sim_call *call,
                           sim_binding binding)
{

    sim_buffer option = {0};
    sim_buffer_printf(&option, is_plain_name(binding.name) ? "%s=" : "`%s`=", binding.name);
    sim_buffer_put(json, json->size > 1 ? "," : "");
    sim_put_json_string(json, binding.name, strlen(binding.name));
    sim_buffer_char(json, ':');
    if (binding.image) {
        put_image(json, path_of(call, binding.image), binding.image);
        sim_buffer_printf(&option, "@%s", path_of(call, binding.image));
    } else {
        sim_put_json_cell(json, binding.cell, 0);
        sim_put_json_cell(&option, binding.cell, 0);
    }
    sim_put_option(options, "define", sim_buffer_string(&option));
    options->failed |= option.failed;
    sim_buffer_free(&option);
}

static bool read_images(const sim_strings *terms, sim_call *call, sim_error *err)
{
    for (size_t j = 0; j < terms->size; j++) {
        if (*terms->at[j] != '@')
            continue;
        const sim_binding binding = {terms->at[j],
                                     sim_files_image(&call->files, terms->at[j] + 1, err), NAN};
        if (!binding.image || !SIM_PUSH(call->bindings, binding, err))
            return false;
    }
    return true;
}

static bool spell_factors(sim_fit_values *given, sim_call *call, sim_error *err)
{
    const sim_strings *terms = &given->trend;
    const char **factors = sim_arena_take(&call->arena, (terms->size + 1) * sizeof *factors, err);
    given->factors = (sim_strings){factors, terms->size};
    for (size_t j = 0; factors && j < terms->size; j++) {
        bool named = false;
        for (size_t i = 0; i < call->bindings.size; i++)
            named |= strcmp(call->bindings.at[i].name, terms->at[j]) == 0;
        sim_buffer text = {0};
        sim_buffer_printf(&text,
                          is_plain_name(terms->at[j]) ? "%s"
                          : named                     ? "`%s`"
                                                      : "(%s)",
                          terms->at[j]);
        if (!(factors[j] = keep(&text, &call->arena, err)))
            return false;
    }
    return factors;
}

bool sim_fit_find_names(sim_fit_values *given, sim_call *call, sim_error *err)
{
    if (!read_images(&given->trend, call, err) || !spell_factors(given, call, err))
        return false;
    sim_buffer json = {0}, options = {0};
    sim_buffer_char(&json, '{');
    for (size_t i = 0; i < call->bindings.size; i++)
        if (is_used(call, &given->trend, i))
            put_definition(&json, &options, call, call->bindings.at[i]);
    sim_buffer_char(&json, '}');
    given->definitions = keep(&json, &call->arena, err);
    given->options = keep(&options, &call->arena, err);
    return given->definitions && given->options;
}

/* Any other window is too long to spell. The command then reads it from the fit itself. */
const char *sim_fit_window_option(sim_job *job, sim_error *err)
{
    const sim_window *window = job->window;
    const bool disc = window->kind == SIM_DISC;
    const double box[] = {window->lo[0], window->hi[0], window->lo[1], window->hi[1]},
                 circle[] = {window->radius, window->centre.x, window->centre.y};
    sim_buffer text = {0};
    if (disc || window->kind == SIM_BOX) {
        sim_buffer_put(&text, disc ? " --window disc:" : " --window ");
        for (size_t i = 0; i < (disc ? SIM_COUNT(circle) : SIM_COUNT(box)); i++) {
            sim_buffer_put(&text, i ? "," : "");
            sim_buffer_number(&text, disc ? circle[i] : box[i]);
        }
    } else {
        const char *spec = job->call->common.window;
        sim_put_option(&text, "window",
                       spec && job->call->window && job->call->window->window == window ? spec
                                                                                        : "-");
    }
    return keep(&text, &job->arena, err);
}

void sim_report_command(sim_report *report, const sim_fitter *fitter)
{
    if (!report->arguments || report->members.failed)
        return;
    sim_buffer command = {0};
    sim_buffer_put(&command, cJSON_GetObjectItem(report->model, "tool")->valuestring);
    for (const cJSON *argument = report->arguments->child; argument; argument = argument->next) {
        sim_put_option(&command, argument->string, argument->valuestring);
        if (argument->valuestring)
            continue;
        sim_buffer_char(&command, ' ');
        sim_buffer_number(&command, argument->valuedouble);
    }
    sim_buffer_printf(&command, "%s%s", fitter->given->options, fitter->window_option);
    sim_report_buffer(report, report->members.root, "command", &command);
}
