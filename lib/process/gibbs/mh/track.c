#include "process/gibbs/mh/track.h"

const char *const sim_move_names[SIM_MOVES] = {"Birth", "Death", "Shift"};

static const char *const columns[] = {"step",      "proposaltype", "accepted",
                                      "numerator", "denominator",  "n"};

bool sim_track_flush(sim_track *track, sim_error *err)
{
    return track->sink->emit(track->sink, SIM_TRACK_CHANNEL, &track->table, err) &&
           sim_block_reset(&track->table.rows, SIM_COUNT(columns), err);
}

static bool see(sim_watcher *watcher, const sim_chain *chain, sim_proposal *proposal,
                sim_error *err)
{
    sim_track *track = (sim_track *)watcher;
    if ((track->first && !track->first->see(track->first, chain, proposal, err)) ||
        (track->table.rows.rows == SIM_BLOCK_ROWS && !sim_track_flush(track, err)))
        return false;
    const int change = (proposal->move == SIM_BIRTH) - (proposal->move == SIM_DEATH);
    const double row[SIM_COUNT(columns)] = {
        (double)chain->step,
        track->moves[proposal->move],
        track->booleans[proposal->accepted],
        proposal->numerator,
        proposal->denominator,
        (double)chain->pattern.sites.size + (proposal->accepted ? change : 0),
    };
    return sim_block_push(&track->table.rows, row, err);
}

bool sim_track_init(sim_track *track, sim_sink *sink, sim_watcher *first, sim_error *err)
{
    *track = (sim_track){{see}, first, sink};
    sim_record *table = &track->table;
    bool ok = sim_record_start(table, SIM_TABLE, 0, NULL, err);
    for (size_t i = 0; ok && i < SIM_COUNT(columns); i++)
        ok = sim_record_add_column(table, columns[i], err);
    for (size_t i = 0; ok && i < SIM_MOVES; i++)
        ok = sim_cell_text(&track->moves[i], sim_move_names[i], &table->text, err);
    for (size_t i = 0; ok && i < 2; i++) {
        const char *word = i ? "true" : "false";
        ok = sim_cell_new(&track->booleans[i], SIM_LABEL_JSON, word, strlen(word), (double)i,
                          &table->text, err);
    }
    return ok && sim_block_reset(&table->rows, SIM_COUNT(columns), err);
}
