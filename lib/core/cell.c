#include "core/cell.h"

bool sim_cell_new(double *cell, sim_label_kind kind, const char *text, size_t size, double number,
                  sim_arena *arena, sim_error *err)
{
    sim_label *label = sim_arena_take(arena, sizeof *label + size + 1, err);
    if (!label)
        return false;
    label->number = number;
    label->size = size;
    label->kind = kind;
    memcpy(label->text, text, size);
    label->text[size] = '\0';
    *cell = sim_double_of(SIM_LABEL_TAG | (uintptr_t)label >> 3);
    return true;
}

bool sim_cell_text(double *cell, const char *text, sim_arena *arena, sim_error *err)
{
    return sim_cell_new(cell, SIM_LABEL_TEXT, text, strlen(text), NAN, arena, err);
}

bool sim_cell_keep(double *cell, sim_arena *arena, sim_error *err)
{
    const sim_label *label = sim_cell_label(*cell);
    return !label ||
           sim_cell_new(cell, label->kind, label->text, label->size, label->number, arena, err);
}

bool sim_cell_missing(double cell)
{
    const sim_label *label = sim_cell_label(cell);
    return label ? label->kind == SIM_LABEL_MISSING : isnan(cell);
}

/* The label, if its spelling rather than its value tells the cell from others. Codes with leading
 * zeros go by spelling, and so do words such as TRUE, and identifiers too long for a double. */
static const sim_label *spelling(double cell)
{
    const sim_label *label = sim_cell_label(cell);
    if (!label || label->kind == SIM_LABEL_MISSING)
        return NULL;
    const bool code = label->text[0] == '0' && label->text[1] >= '0' && label->text[1] <= '9';
    const bool word = label->text[0] > '9';
    return fabs(label->number) < SIM_MAX_WHOLE && !code && !word ? NULL : label;
}

static uint64_t value_bits(double cell)
{
    return sim_bits_of(sim_cell_plain(sim_cell_number(cell)) + 0.0);
}

bool sim_cell_same(double a, double b)
{
    const sim_label *p = spelling(a), *q = spelling(b);
    if (p && q)
        return p->size == q->size && memcmp(p->text, q->text, p->size) == 0;
    return !p && !q && value_bits(a) == value_bits(b);
}

uint64_t sim_cell_hash(double cell)
{
    const sim_label *label = spelling(cell);
    return label ? sim_hash(label->text, label->size) : sim_mix(value_bits(cell));
}

int sim_cell_order(const void *one, const void *other)
{
    const double a = sim_cell_number(*(const double *)one),
                 b = sim_cell_number(*(const double *)other);
    if (a != b && !(isnan(a) && isnan(b)))
        return a < b || isnan(b) ? -1 : 1;
    const sim_label *p = sim_cell_label(*(const double *)one),
                    *q = sim_cell_label(*(const double *)other);
    return strcmp(p ? p->text : "", q ? q->text : "");
}
