/* Joins the stages for running speech. */
#include "../search/lx_menu_tree.h"
#include "lx_connected.h"
#include "lx_keywords.h"
#include "lx_proposer.h"

#define WIDEST_BEAM (70 * LX_COST_PER_NAT)

/* Each allows a keyword a few false alarms an hour: with the model's own weights, and without. */
#define CALIBRATED_THRESHOLD 70
#define ROUGH_THRESHOLD      500

struct lx_spotter {
    lx_image image;
    lx_spot_config config;
    lx_model model;
    lx_acoustics acoustics;
    lx_proposer proposer;
    lx_viterbi search;
    lx_keywords keywords;
    lx_connected connected;
    const uint8_t *enabled;
    lx_arena search_room; /* all that the search was given, which a menu's tree shares */
};

/* The structure's own size depends on that of a pointer; the memory that it asks for must not. */
#define SPOTTER_BYTES 1312
typedef char spotter_fits[sizeof(lx_spotter) <= SPOTTER_BYTES ? 1 : -1];

static uint32_t max_active_of(const lx_spotter *s)
{
    return s->config.max_active ? s->config.max_active : 2u * s->model.settings->max_active;
}

static void search_whole_tree(lx_spotter *s, lx_arena *arena)
{
    lx_running_init(&s->search, &s->model.hmm, s->model.tree, max_active_of(s),
                    lx_min(s->model.settings->beam, WIDEST_BEAM), arena);
}

/* False if the menu's tree would not leave the search half of its states. */
static bool search_menu_tree(lx_spotter *s, const uint8_t *enabled)
{
    const lx_arena room = s->search_room;
    const uint32_t most = max_active_of(s);
    lx_tree tree;
    if (!lx_menu_tree(&s->model.tree, enabled, room.base, room.used, &tree)) {
        return false;
    }
    for (uint32_t states = most; states >= most / 2 && states >= LX_MIN_ACTIVE;
         states -= states / 16) {
        lx_arena arena = {room.base, 0};
        /* Only lists far too long for this have a narrower beam. */
        lx_running_init(&s->search, &s->model.hmm, tree, states, WIDEST_BEAM, &arena);
        if (arena.used + tree.count * sizeof(lx_node) <= room.used) {
            return true;
        }
    }
    return false;
}

static int lay_out(lx_spotter *s, const lx_image *image, const lx_spot_config *config,
                   lx_arena *arena)
{
    if (!image || !image->data || !config || !lx_model_load(&s->model, image)) {
        return LX_ERR_ARGUMENT;
    }
    if (s->model.has_grammar) {
        return LX_ERR_SEARCH;
    }
    s->config = *config;
    if (config->threshold == LX_MODELS_THRESHOLD) {
        s->config.threshold =
            s->model.checks_keyword_parts ? CALIBRATED_THRESHOLD : ROUGH_THRESHOLD;
    }
    if (max_active_of(s) < LX_MIN_ACTIVE || s->config.threshold > 1000 ||
        (uint32_t)config->method > LX_SPOT_SEGMENTS) {
        return LX_ERR_ARGUMENT;
    }
    s->image = *image;
    s->enabled = NULL;
    lx_acoustics_init(&s->acoustics, &s->model, arena);
    s->search_room = (lx_arena){lx_take(arena, 0, 1), 0};
    search_whole_tree(s, &s->search_room);
    lx_take(arena, s->search_room.used, 1);
    if (config->connected) {
        lx_connected_init(&s->connected, arena);
    }
    return config->method == LX_SPOT_SEGMENTS
               ? lx_proposer_init(&s->proposer, image, &s->model, config->connected, arena)
               : 0;
}

size_t lx_spotter_memory_size(const lx_image *image, const lx_spot_config *config)
{
    lx_spotter trial;
    lx_arena arena = {NULL, SPOTTER_BYTES + LX_ARENA_ALIGNMENT};
    return lay_out(&trial, image, config, &arena) ? 0 : arena.used;
}

int lx_spotter_init(lx_spotter **spotter, const lx_image *image, const lx_spot_config *config,
                    void *memory, size_t size)
{
    if (!spotter || !memory) {
        return LX_ERR_ARGUMENT;
    }
    *spotter = NULL;
    if (size < SPOTTER_BYTES + LX_ARENA_ALIGNMENT) {
        return LX_ERR_MEMORY;
    }
    const size_t padding = (0 - (uintptr_t)memory) % LX_ARENA_ALIGNMENT;
    lx_arena counted = {NULL, SPOTTER_BYTES + LX_ARENA_ALIGNMENT};
    lx_arena arena = {(uint8_t *)memory + padding, 0};
    lx_spotter *s = lx_take(&arena, 1, SPOTTER_BYTES);
    const int error = lay_out(s, image, config, &counted);
    if (error || size < counted.used) {
        return error ? error : LX_ERR_MEMORY;
    }
    *spotter = s;
    return lay_out(s, image, config, &arena);
}

void lx_spotter_set_enabled(lx_spotter *s, const uint8_t *enabled)
{
    const uint32_t steps = s->search.steps;
    if (!enabled || !search_menu_tree(s, enabled)) {
        search_whole_tree(s, &(lx_arena){s->search_room.base, 0});
    }
    if (s->config.method == LX_SPOT_SEGMENTS) {
        lx_proposer_set_menu(&s->proposer, &s->image, &s->model, enabled);
    }
    s->search.steps = steps;
    s->enabled = enabled;
}

static void open_stream(lx_spotter *s)
{
    if (!lx_acoustics_open(&s->acoustics)) {
        return;
    }
    lx_running_start(&s->search);
    s->keywords = (lx_keywords){.judge = {.acoustics = &s->acoustics}};
    if (s->config.connected) {
        lx_connected_start(&s->connected);
    }
    if (s->config.method == LX_SPOT_SEGMENTS) {
        lx_proposer_start(&s->proposer);
    }
}

/* True if the step decided a connected word. Keywords wait in their own list. */
static bool search_step(lx_spotter *s, const uint8_t *observation, lx_hit *hit)
{
    s->search.enabled = s->config.method == LX_SPOT_SEGMENTS ? s->proposer.enabled : s->enabled;
    lx_acoustics *const a = &s->acoustics;
    if (s->search.steps != a->clock) { /* it has slept */
        s->search.count = 0;
        s->search.steps = a->clock;
    }
    lx_acoustics_score(a, observation);
    /* Running speech has no utterances to add up, and every voice in it counts. */
    lx_loop_forget(&a->loop);
    lx_recent_start_utterance(a->recent);
    lx_acoustics_advance(a);
    if (s->config.connected) {
        return lx_connected_step(&s->connected, &s->search, &a->loop, a->costs, hit);
    }
    if (s->config.method == LX_SPOT_SEGMENTS && s->proposer.proposed == 0) {
        s->search.count = 0;
        s->search.steps++;
    } else {
        lx_keywords_step(&s->keywords, &s->search, s->config.threshold);
    }
    return false;
}

/* The observation that the search is to take next, given the scorer's; either may be null. */
static const uint8_t *pass_on(lx_spotter *s, const uint8_t *seen)
{
    if (s->config.method == LX_SPOT_FRAMES) {
        return seen;
    }
    if (seen) {
        lx_scorer_costs(&s->acoustics.scorer, seen, s->acoustics.costs);
    }
    return lx_proposer_step(&s->proposer, seen, seen ? s->acoustics.costs : NULL, s->enabled);
}

static bool report(const lx_spotter *s, const lx_hit *hit, lx_result *result)
{
    const uint32_t step_ms = 10u * s->model.hmm.header->frames_per_step;
    const uint16_t confidence = lx_confidence(hit->log_odds_q8);
    if (confidence < s->config.threshold ||
        confidence < lx_guard_threshold(&s->model.guards, hit->word) ||
        !lx_word_enabled(s->enabled, hit->word)) {
        return false;
    }
    /* The last half phone is an estimate, which may reach past the audio. */
    const uint32_t end = (int32_t)(hit->end - s->search.steps) > 0 ? s->search.steps : hit->end;
    const uint32_t start = (int32_t)(end - hit->start) > 0 ? hit->start : end - 1;
    *result = (lx_result){LX_WORD,         lx_word(&s->image, hit->word),
                          hit->word,       confidence,
                          start * step_ms, end * step_ms};
    return true;
}

/* Passes over hits that were found before the menu changed, and are no longer on it. */
static bool report_keyword(lx_spotter *s, lx_result *result)
{
    lx_hit hit;
    while (lx_keywords_take(&s->keywords, &s->search, &hit)) {
        if (report(s, &hit, result)) {
            return true;
        }
    }
    return false;
}

/* Connected words and segments keep rings of the latest steps, and can leave none out. */
static bool may_sleep(const lx_spotter *s)
{
    return !s->config.connected && s->config.method == LX_SPOT_FRAMES && s->keywords.count == 0 &&
           lx_loop_silent_for(&s->acoustics.loop) > 0;
}

bool lx_spot(lx_spotter *s, const int16_t **samples, size_t *count, lx_result *result)
{
    open_stream(s);
    lx_hit hit;
    while (!report_keyword(s, result)) {
        const uint8_t *seen = lx_acoustics_next(&s->acoustics, samples, count, may_sleep(s));
        if (!seen) {
            return false;
        }
        const uint8_t *due = pass_on(s, seen);
        if (due && search_step(s, due, &hit) && report(s, &hit, result)) {
            return true;
        }
    }
    return true;
}

bool lx_spot_finish(lx_spotter *s, lx_result *result)
{
    open_stream(s);
    lx_hit hit;
    while (!report_keyword(s, result)) {
        const uint8_t *seen = lx_acoustics_drain(&s->acoustics);
        const uint8_t *due = pass_on(s, seen);
        if (due) {
            if (search_step(s, due, &hit) && report(s, &hit, result)) {
                return true;
            }
        } else if (seen) {
            continue;
        } else if (s->search.count > 0) {
            s->search.count = 0; /* so no hit has a rival any more */
        } else if (!s->config.connected || !lx_connected_finish(&s->connected, &s->search, &hit)) {
            s->acoustics.is_open = false;
            return false;
        } else if (report(s, &hit, result)) {
            return true;
        }
    }
    return true;
}
