#include "io/layout.h"

#include "core/buffer.h"

#include <strings.h>

/* An exact match is preferred to one in another case. */
static size_t find(const sim_strings *names, const char *name)
{
    size_t found = SIZE_MAX;
    for (size_t i = names->size; i-- > 0;) {
        if (strcmp(names->at[i], name) == 0)
            return i;
        found = strcasecmp(names->at[i], name) == 0 ? i : found;
    }
    return found;
}

static bool refuse(const sim_strings *names, const char *name, size_t axis, sim_error *err)
{
    sim_buffer list = {0};
    for (size_t i = 0; i < names->size && list.size < 200; i++)
        sim_buffer_printf(&list, "%s%.40s", i ? ", " : "", names->at[i]);
    sim_fail(err, "there is no column \"%s\" among %s%s", name, sim_buffer_string(&list),
             axis < 2 ? "; name the coordinates with --x-col and --y-col" : "");
    sim_buffer_free(&list);
    return false;
}

static bool place_coordinates(sim_layout *layout, const sim_strings *names, sim_layout_hints hints,
                              sim_error *err)
{
    const bool segments = !hints.x && find(names, "x") == SIZE_MAX && find(names, "x0") != SIZE_MAX;
    hints.bare |= hints.may_be_bare && !hints.x && !segments && find(names, "x") == SIZE_MAX;
    const sim_record_type type = hints.bare ? SIM_TABLE : segments ? SIM_SEGMENTS : SIM_POINTS;
    const size_t dim = hints.bare ? 0 : segments ? 4 : hints.dim ? hints.dim : 2;
    if (!sim_record_start(&layout->head, type, dim, NULL, err))
        return false;
    for (size_t axis = 0; axis < dim; axis++) {
        const char *given = axis == 0 ? hints.x : axis == 1 ? hints.y : NULL;
        const char *name = given ? given : layout->head.columns.at[axis];
        const size_t column = find(names, name);
        if (column == SIZE_MAX)
            return refuse(names, name, axis, err);
        if (layout->target.at[column] != SIM_LAYOUT_SKIP)
            return sim_fail(err, "the column \"%s\" cannot be two coordinates", name);
        layout->target.at[column] = axis;
    }
    return true;
}

bool sim_layout_init(sim_layout *layout, const sim_strings *names, sim_layout_hints hints,
                     sim_error *err)
{
    sim_record_free(&layout->head);
    layout->target.size = 0;
    layout->numbered = false;
    if (names->size > SIM_MAX_COLUMNS)
        return sim_fail(err, "there are more than %d columns", SIM_MAX_COLUMNS);
    for (size_t i = 0; i < names->size; i++)
        if (!SIM_PUSH(layout->target, SIM_LAYOUT_SKIP, err))
            return false;
    if (!place_coordinates(layout, names, hints, err))
        return false;
    for (size_t i = 0; i < names->size; i++) {
        size_t *target = &layout->target.at[i];
        const bool row_names = hints.flat && i == 0 && names->at[i][0] == '\0';
        if (*target != SIM_LAYOUT_SKIP || row_names)
            continue;
        if (hints.flat && !layout->numbered && strcmp(names->at[i], "sim") == 0) {
            layout->numbered = true;
            *target = SIM_LAYOUT_SIM;
            continue;
        }
        *target = layout->head.columns.size;
        if (!sim_record_add_column(&layout->head, names->at[i], err))
            return false;
    }
    return true;
}

void sim_layout_free(sim_layout *layout)
{
    sim_record_free(&layout->head);
    free(layout->target.at);
    *layout = (sim_layout){0};
}

bool sim_replicate_number(double number, uint64_t *sim)
{
    const bool valid = number >= 1 && number < SIM_MAX_WHOLE && number == floor(number);
    *sim = valid ? (uint64_t)number : 0;
    return valid;
}
