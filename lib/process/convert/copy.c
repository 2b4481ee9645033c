/* The model that passes its input on. Points and segments stream; other records are copied
 * whole. */
#include "geom/window/segment.h"
#include "process/convert/convert.h"

typedef struct {
    sim_model model;
    sim_clipper clipper;
} copier;

static bool fill(const sim_model *model, const sim_draw *draw, sim_part *part, sim_block *out,
                 sim_error *err)
{
    (void)draw;
    const sim_clipper *clipper = &((const copier *)model)->clipper;
    return clipper->window ? sim_clip_segment_rows(clipper, part->input, out, err)
                           : sim_block_append(out, part->input, err);
}

static bool copy_whole(const sim_model *model, sim_draw *draw, sim_error *err)
{
    (void)model;
    const sim_record *input = draw->input;
    sim_record *result = &draw->result;
    result->facts.size = 0; /* drops the head's, which are those of the first record */
    bool ok = input->image ? (result->image = sim_image_copy(input->image, err)) != NULL
                           : sim_block_append(&result->rows, sim_rows_from(&input->rows, 0), err);
    for (size_t i = 0; ok && i < input->facts.size; i++)
        ok = SIM_PUSH(result->facts, input->facts.at[i], err);
    for (size_t i = 0; ok && i < input->tiles.size; i++)
        ok = SIM_PUSH(result->tiles, (sim_shape){0}, err) &&
             sim_shape_append(&result->tiles.at[i], &input->tiles.at[i], err);
    return ok;
}

static void destroy(sim_model *model)
{
    sim_clipper_free(&((copier *)model)->clipper);
}

sim_model *sim_copy_model(const sim_record *input, sim_window *clip, sim_error *err)
{
    copier *self = SIM_NEW(copier, 1, err);
    if (!self)
        return NULL;
    self->model = input->dim > 0 ? (sim_model){.uses = SIM_USES_BLOCKS, .fill = fill}
                                 : (sim_model){.uses = SIM_USES_RECORD, .begin = copy_whole};
    self->model.destroy = destroy;
    bool ok = sim_record_start_like(&self->model.head, input, err);
    if (ok && clip) {
        sim_record_set_window(&self->model.head, clip);
        ok = sim_require_plane(clip, err) && sim_clipper_init(&self->clipper, clip, err);
    }
    return sim_model_done(&self->model, ok);
}
