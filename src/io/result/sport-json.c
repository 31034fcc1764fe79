#include "io/result/result-json.h"

#include "io/json/json-write.h"

static void fill_episode(JsonObject *object, const QtlResult *result, const QtlEpisode *episode)
{
    json_object_set_string_member(object, "kind", qtl_episode_kind_name(episode->kind));
    qtl_json_set_span(object, "span_s", episode->span);
    qtl_json_set_number(object, "lag_s", qtl_result_episode_lag_s(result, episode));
    json_object_set_string_member(object, "state", qtl_episode_state_name(episode->state));
    qtl_json_set_number(object, "duration_s", episode->duration_s);
    qtl_json_set_number(object, "amplitude_bpm", episode->amplitude_bpm);
    qtl_json_set_number(object, "amplitude_rr_ms", 1000 * episode->amplitude_rr_s);
    qtl_json_set_number(object, "slope_bpm_per_s", episode->slope_bpm_per_s);
    json_object_set_boolean_member(object, "by_hand", episode->is_by_hand);
}

static void fill_minute(JsonObject *object, const QtlMinute *minute)
{
    qtl_json_set_span(object, "span_s", minute->snr.span);
    qtl_json_set_number(object, "snr_hf", minute->snr.snr_hf);
    qtl_json_set_number(object, "snr_lf", minute->snr.snr_lf);
    qtl_json_set_number(object, "gain", minute->snr.gain);
    qtl_json_set_number(object, "qt_coverage", minute->qt_coverage);
    json_object_set_boolean_member(object, "good", minute->is_good);
}

void qtl_json_add_sport(JsonObject *root, const QtlResult *result)
{
    const QtlSport *sport = result->sport;
    JsonArray *episodes = qtl_json_add_array(root, "episodes");
    if (sport == NULL) {
        json_object_set_null_member(root, "sport");
        return;
    }
    for (size_t i = 0; i < sport->n_episodes; i++)
        fill_episode(qtl_json_append_object(episodes), result, &sport->episodes[i]);

    JsonObject *object = qtl_json_add_object(root, "sport");
    qtl_json_set_number(object, "good_fraction", sport->good_share);
    qtl_json_set_number(object, "snr_pass_fraction", sport->snr_share);
    qtl_json_set_number(object, "rest_bpm", sport->rest_bpm);
    qtl_json_set_number(object, "peak_bpm", sport->peak_bpm);
    qtl_json_set_number(object, "reserve_percent", sport->reserve_percent);
    JsonArray *windows = qtl_json_add_array(object, "windows");
    for (size_t i = 0; i < QTL_N_SPORT_WINDOWS; i++) {
        JsonObject *window = qtl_json_append_object(windows);
        qtl_json_set_span(window, "span_s", sport->windows[i]);
        qtl_json_fill_levels(window, &sport->window_levels[i]);
    }
    JsonArray *minutes = qtl_json_add_array(object, "minutes");
    for (size_t i = 0; i < sport->n_minutes; i++)
        fill_minute(qtl_json_append_object(minutes), &sport->minutes[i]);
}
