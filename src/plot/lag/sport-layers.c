#include "plot/lag/sport-layers.h"

#include "model/sport.h"
#include "plot/lag/spans.h"
#include "plot/plots.h"

/* A span's handles are numbered from its slot: the windows, a detected episode, an added one. */
enum { SLOT_DETECTED = QTL_N_SPORT_WINDOWS, SLOT_ADDED };

static const QtlSport *sport_of(const QtlPlot *plot)
{
    return qtl_document_result(plot->document)->sport;
}

static QtlColor color_of(const QtlEpisode *episode)
{
    return episode->state == QTL_EPISODE_MEASURED ? qtl_ramp_color(episode->kind) : QTL_COLOR_MUTED;
}

void qtl_sport_shade_windows(const QtlPlot *plot, const QtlCanvas *canvas)
{
    for (int i = 0; i < QTL_N_SPORT_WINDOWS; i++)
        qtl_plot_shade(plot, canvas, sport_of(plot)->windows[i], QTL_COLOR_WINDOW, 0.22);
}

void qtl_sport_shade_episodes(const QtlPlot *plot, const QtlCanvas *canvas)
{
    const QtlSport *sport = sport_of(plot);
    for (const QtlEpisode *episode = sport->episodes; episode < sport->episodes + sport->n_episodes;
         episode++)
        qtl_plot_shade(plot, canvas, episode->span, color_of(episode), 0.1);
}

void qtl_sport_draw_windows(QtlPlot *plot, const QtlCanvas *canvas)
{
    const QtlResult *result = qtl_document_result(plot->document);
    for (int i = 0; i < QTL_N_SPORT_WINDOWS; i++)
        qtl_span_handles_draw(plot, canvas,
                              &(QtlSpanHandles){
                                  .first_id = QTL_SPORT_FIRST_ID + i * QTL_N_PARTS,
                                  .name = qtl_text("W%d", i + 1).text,
                                  .span = result->sport->windows[i],
                                  .by_hand = result->placement.sport_windows[i],
                                  .color = QTL_COLOR_WINDOW,
                                  .whole_body = true,
                              });
}

void qtl_sport_draw_episodes(QtlPlot *plot, const QtlCanvas *canvas)
{
    const QtlSport *sport = sport_of(plot);
    const QtlEpisode *chosen =
        canvas->is_export ? NULL : qtl_view_episode(plot->document, QTL_N_RAMPS);
    for (size_t i = 0; i < sport->n_episodes; i++) {
        const QtlEpisode *episode = &sport->episodes[i];
        qtl_span_handles_draw(
            plot, canvas,
            &(QtlSpanHandles){
                .first_id = QTL_SPORT_FIRST_ID +
                            (episode->is_added ? SLOT_ADDED : SLOT_DETECTED) * QTL_N_PARTS,
                .anchor_s = episode->anchor_s,
                .name = qtl_text("%zu", i + 1).text,
                .title = qtl_episode_kind_label(episode->kind),
                .span = episode->span,
                .by_hand = episode->is_by_hand ? episode->span : QTL_SPAN_NONE,
                .color = color_of(episode),
                .is_quiet = episode != chosen,
            });
    }
}

void qtl_sport_move(QtlPlot *plot, const QtlHandle *handle, double time_s)
{
    const QtlResult *result = qtl_document_result(plot->document);
    const int slot = (handle->id - QTL_SPORT_FIRST_ID) / QTL_N_PARTS;
    const QtlSpanPart part = (QtlSpanPart)((handle->id - QTL_SPORT_FIRST_ID) % QTL_N_PARTS);
    const QtlSpan bounds = qtl_series_span(result->series);
    const QtlEpisode *episode = qtl_episode_find(result, handle->anchor_s, slot == SLOT_ADDED);
    if (slot < QTL_N_SPORT_WINDOWS && result->sport != NULL) {
        qtl_edit_sport_window(
            plot->document, slot,
            qtl_span_after_move(result->sport->windows[slot], part, time_s, bounds));
    } else if (episode != NULL) {
        const QtlSpan span = qtl_span_after_move(episode->span, part, time_s, bounds);
        if (qtl_edit_move_episode(plot->document, episode, span) && qtl_span_is_set(span))
            qtl_view_set_cursor(plot->document, qtl_span_middle_s(span));
    }
}
