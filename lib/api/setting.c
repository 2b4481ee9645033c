#include "api/api.h"
#include "core/version.h"
#include "io/spec.h"

#include <stdio.h>

const char *sim_version(void)
{
    return SIM_RELEASE;
}

bool sim_api_report(bool ok, const sim_error *err, sim_problem *problem)
{
    if (!ok && problem)
        snprintf(problem->message, sizeof problem->message, "%s", err->message);
    return ok;
}

sim_setting *sim_setting_new(const char *window, sim_problem *problem)
{
    sim_error err = {0};
    sim_record source = {0};
    sim_setting *setting = SIM_NEW(sim_setting, 1, &err);
    const bool ok =
        setting && sim_read_window(window, (sim_read_options){0}, &source, &err) &&
        sim_record_start(&setting->frame, SIM_POINTS, source.window->dim, source.window, &err);
    sim_record_free(&source);
    if (sim_api_report(ok, &err, problem))
        return setting;
    sim_setting_free(setting);
    return NULL;
}

static bool define(sim_setting *setting, sim_binding binding, sim_error *err)
{
    binding.name = sim_arena_string(&setting->frame.text, binding.name, strlen(binding.name), err);
    return binding.name && SIM_PUSH(setting->bindings, binding, err);
}

bool sim_setting_number(sim_setting *setting, const char *name, double value, sim_problem *problem)
{
    sim_error err = {0};
    return sim_api_report(define(setting, (sim_binding){name, NULL, sim_cell_plain(value)}, &err),
                          &err, problem);
}

bool sim_setting_image(sim_setting *setting, const char *name, const char *path,
                       sim_problem *problem)
{
    sim_error err = {0};
    sim_image *image = NULL;
    if (SIM_RESERVE(setting->images, setting->images.size + 1, &err))
        image = setting->images.at[setting->images.size++] = sim_read_image(path, &err);
    return sim_api_report(image && define(setting, (sim_binding){name, image, NAN}, &err), &err,
                          problem);
}

double sim_setting_area(const sim_setting *setting)
{
    return setting->frame.window->area;
}

void sim_setting_free(sim_setting *setting)
{
    if (!setting)
        return;
    for (size_t i = 0; i < setting->images.size; i++)
        free(setting->images.at[i]);
    free(setting->images.at);
    free(setting->bindings.at);
    sim_record_free(&setting->frame);
    free(setting);
}
