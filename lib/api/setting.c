#include "api/api.h"
#include "core/version.h"
#include "io/spec.h"
#include "tool/define.h"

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
    sim_setting *setting = SIM_REQUIRE(window, &err) ? SIM_NEW(sim_setting, 1, &err) : NULL;
    if (sim_api_report(setting, &err, problem) &&
        (setting->window = sim_data_window(window, problem)))
        return setting;
    sim_setting_free(setting);
    return NULL;
}

static bool check_name(const sim_setting *setting, const char *name, sim_error *err)
{
    return SIM_REQUIRE(setting, err) && SIM_REQUIRE(name, err) &&
           (sim_is_definable(name, setting->window->record.window->dim) ||
            sim_misuse(err, "the name \"%.80s\" is %s", name,
                       *name ? "that of a coordinate" : "empty"));
}

static bool define(sim_setting *setting, sim_binding binding, sim_error *err)
{
    binding.name = sim_arena_string(&setting->names, binding.name, strlen(binding.name), err);
    return binding.name && SIM_PUSH(setting->bindings, binding, err);
}

bool sim_setting_number(sim_setting *setting, const char *name, double value, sim_problem *problem)
{
    sim_error err = {0};
    const bool ok = check_name(setting, name, &err) &&
                    define(setting, (sim_binding){name, NULL, sim_cell_plain(value)}, &err);
    return sim_api_report(ok, &err, problem);
}

bool sim_setting_image(sim_setting *setting, const char *name, const char *path,
                       sim_problem *problem)
{
    sim_error err = {0};
    const bool ok = check_name(setting, name, &err) && SIM_REQUIRE(path, &err) &&
                    SIM_RESERVE(setting->images, setting->images.size + 1, &err);
    sim_image *image = ok ? sim_read_image(path, &err) : NULL;
    if (image)
        setting->images.at[setting->images.size++] = image;
    return sim_api_report(image && define(setting, (sim_binding){name, image, NAN}, &err), &err,
                          problem);
}

double sim_setting_area(const sim_setting *setting)
{
    return sim_data_area(setting ? setting->window : NULL);
}

void sim_setting_free(sim_setting *setting)
{
    if (!setting)
        return;
    for (size_t i = 0; i < setting->images.size; i++)
        free(setting->images.at[i]);
    free(setting->images.at);
    free(setting->bindings.at);
    sim_arena_free(&setting->names);
    sim_data_free(setting->window);
    free(setting);
}
