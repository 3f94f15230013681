/* Joins the stages, and decides when an utterance is over and what it was. */
#include "base/lx_fixed.h"
#include "lx_recognizer.h"

/* The structure's own size depends on that of a pointer; what lx_memory_size says must not. */
#define RECOGNIZER_BYTES 840
typedef char recognizer_fits[sizeof(lx_recognizer) <= RECOGNIZER_BYTES ? 1 : -1];

/* A phrase gets time to go on only while it is this close to being the best path. */
#define PAUSE_SLACK (2 * LX_COST_PER_NAT)

/* A step lies midway between the middles of its frames, which are 25 ms long. */
#define FIRST_STEP_MS 8u

/* A constant where the build has no second pass. */
static lx_search_kind kind_of(const lx_recognizer *r)
{
    return LX_HAS_SECOND_PASS ? r->kind : LX_SEARCH_DIRECT;
}

static int lay_out(lx_recognizer *r, const lx_image *image, const lx_config *config,
                   lx_arena *arena)
{
    static const lx_config defaults = {LX_SEARCH_AUTO, 0, 0};
    config = config ? config : &defaults;
    if (!image || !image->data || !lx_model_load(&r->model, image)) {
        return LX_ERR_ARGUMENT;
    }
    const lx_settings *settings = r->model.settings;
    const uint32_t search = config->search ? (uint32_t)config->search : settings->search;
    const uint32_t max_active = config->max_active ? config->max_active : settings->max_active;
    const int32_t beam = config->beam ? config->beam : settings->beam;
    if (max_active < LX_MIN_ACTIVE || beam > LX_MAX_BEAM) {
        return LX_ERR_ARGUMENT;
    }
    if (lx_search_is_left_out(search)) {
        return LX_ERR_LEFT_OUT;
    }
    if (!lx_model_has_search(&r->model, search)) {
        return LX_ERR_SEARCH;
    }
    r->image = *image;
    r->fit = (lx_fit){0};
    r->threshold = settings->threshold;
    r->phase = LX_STREAM_OVER;
    r->costs = lx_take_costs(&r->model, arena);
    lx_scorer_init(&r->scorer, &r->model, arena);
    lx_loop_init(&r->loop, &r->model.loop, &r->model.hmm, arena);
    lx_viterbi_init(&r->search, &r->model.hmm, max_active, beam, arena);
    r->kind = (lx_search_kind)search;
    r->max_active = max_active;
    r->first_pass_operations = 0;
    if (kind_of(r) == LX_SEARCH_TWO_PASS) {
        lx_two_pass_init(&r->two_pass, &r->rescore, &r->model, max_active, arena);
    } else if (kind_of(r) == LX_SEARCH_GROUPS) {
        lx_rescore_init(&r->rescore, &r->model, r->model.groups.header->candidates, arena);
    }
    return 0;
}

size_t lx_memory_size(const lx_image *image, const lx_config *config)
{
    lx_recognizer trial;
    lx_arena arena = {NULL, RECOGNIZER_BYTES + LX_ARENA_ALIGNMENT};
    return lay_out(&trial, image, config, &arena) ? 0 : arena.used;
}

int lx_init(lx_recognizer **recognizer, const lx_image *image, const lx_config *config,
            void *memory, size_t size)
{
    if (!recognizer || !memory) {
        return LX_ERR_ARGUMENT;
    }
    *recognizer = NULL;
    if (size < RECOGNIZER_BYTES + LX_ARENA_ALIGNMENT || size < lx_memory_size(image, config)) {
        return LX_ERR_MEMORY;
    }
    const size_t padding = (0 - (uintptr_t)memory) % LX_ARENA_ALIGNMENT;
    lx_arena arena = {(uint8_t *)memory + padding, 0};
    lx_recognizer *r = lx_take(&arena, 1, RECOGNIZER_BYTES);
    const int error = lay_out(r, image, config, &arena);
    *recognizer = error ? NULL : r;
    return error;
}

int lx_set_threshold(lx_recognizer *r, uint16_t threshold)
{
    if (threshold > 1000) {
        return LX_ERR_ARGUMENT;
    }
    r->threshold = threshold;
    return 0;
}

void lx_set_enabled(lx_recognizer *r, const uint8_t *enabled)
{
    r->search.enabled = enabled;
}

static void start_utterance(lx_recognizer *r)
{
    lx_loop_start(&r->loop);
    lx_viterbi_start(&r->search, r->model.tree);
    if (kind_of(r) == LX_SEARCH_GROUPS) {
        const uint32_t narrow = r->max_active / r->model.groups.header->narrowing;
        r->search.capacity = narrow < LX_MIN_ACTIVE ? LX_MIN_ACTIVE : narrow;
    }
    lx_rescore_start(&r->rescore);
    r->began = r->clock;
    r->phase = LX_UNDER_WAY;
}

void lx_recognizer_open_stream(lx_recognizer *r)
{
    if (r->phase == LX_STREAM_OVER) {
        lx_scorer_reset(&r->scorer);
        r->clock = 0;
        start_utterance(r);
    }
}

static bool has_speech(const lx_recognizer *r)
{
    return lx_loop_evidence(&r->loop) >= r->model.settings->least_evidence;
}

/* Distant talk and music gather evidence too, but slowly. */
static bool is_clear_speech(const lx_recognizer *r)
{
    const int32_t steps = (int32_t)r->loop.speech_steps + 1;
    return has_speech(r) && lx_loop_evidence(&r->loop) / steps >= r->model.settings->least_clarity;
}

bool lx_recognizer_step(lx_recognizer *r, const uint8_t *observation)
{
    if (r->phase == LX_UTTERANCE_OVER) {
        start_utterance(r);
    }
    if (r->clock - r->began >= LX_MAX_STEPS) {
        return false;
    }
    lx_scorer_costs(&r->scorer, observation, r->costs);
    /* Until someone speaks, start afresh at plainly silent steps, so that clicks do not add up.
     * The search never stops, so a weak first consonant is in it before speech is certain. */
    if (!has_speech(r) && r->costs[LX_SILENCE_STATE] == 0 &&
        lx_loop_silent_for(&r->loop) >= r->model.settings->closing_silence) {
        start_utterance(r);
    }
    lx_loop_step(&r->loop, r->costs);
    const bool kept = kind_of(r) != LX_SEARCH_DIRECT &&
                      lx_rescore_keep(&r->rescore, &r->model, observation, r->costs);
    if (kind_of(r) != LX_SEARCH_TWO_PASS) {
        lx_viterbi_step(&r->search, r->costs);
    } else if (kept) {
        lx_scorer_estimate(&r->scorer, r->costs, &r->two_pass.estimates[r->rescore.steps - 1]);
    }
    r->clock++;
    return true;
}

static bool has_ended(const lx_recognizer *r)
{
    const lx_settings *settings = r->model.settings;
    const uint32_t silent_for = lx_loop_silent_for(&r->loop);
    if (!has_speech(r) || silent_for < settings->closing_silence) {
        return false;
    }
    /* Preselection alone cannot tell whether a phrase is under way. */
    return silent_for >= settings->longest_pause ||
           !(kind_of(r) == LX_SEARCH_TWO_PASS || lx_viterbi_pausing(&r->search, PAUSE_SLACK));
}

static uint32_t milliseconds(const lx_recognizer *r, uint32_t step)
{
    return (r->began + step) * 10u * r->model.hmm.header->frames_per_step + FIRST_STEP_MS;
}

static void look_again(lx_recognizer *r)
{
    if (kind_of(r) == LX_SEARCH_TWO_PASS) {
        lx_two_pass_propose(&r->two_pass, &r->rescore, &r->model, r->search.enabled);
        r->first_pass_operations = r->two_pass.preselect.operations;
    } else {
        r->rescore.count = lx_groups_widen(&r->model.groups, &r->search, r->rescore.leaves);
        r->first_pass_operations = r->search.operations;
        r->search.capacity = r->max_active;
    }
    lx_rescore_run(&r->rescore, &r->scorer, &r->search, r->costs);
}

static void decide(lx_recognizer *r, lx_result *result)
{
    *result = (lx_result){.status = is_clear_speech(r) ? LX_UNKNOWN : LX_SILENCE};
    if (kind_of(r) != LX_SEARCH_DIRECT) {
        look_again(r);
    }
    lx_path winner;
    if (!lx_viterbi_winner(&r->search, &winner)) {
        return;
    }
    r->fit = (lx_fit){.misfit = winner.cost - r->loop.cost,
                      .margin = lx_viterbi_margin(&r->search, &winner),
                      .evidence = lx_loop_evidence(&r->loop),
                      .loop_cost = r->loop.cost,
                      .speech_steps = r->loop.speech_steps};
    if (is_clear_speech(r)) {
        result->confidence = lx_confidence(&r->fit, r->model.settings);
        result->start_ms = milliseconds(r, winner.start);
        /* A word's last state lingers into the silence, so its final step does not count. */
        const bool lingers = winner.end > winner.start + 1;
        result->end_ms = milliseconds(r, lingers ? winner.end - 1u : winner.end);
    }
    if (result->confidence >= r->threshold) {
        result->status = LX_WORD;
        result->index = lx_leaf_word(r->search.tree.nodes[winner.leaf]);
        result->word = lx_word(&r->image, result->index);
    }
}

bool lx_listen(lx_recognizer *r, const int16_t **samples, size_t *count, lx_result *result)
{
    lx_recognizer_open_stream(r);
    for (const uint8_t *seen; (seen = lx_scorer_observe(&r->scorer, samples, count)) != NULL;) {
        lx_recognizer_step(r, seen);
        if (has_ended(r) || r->clock - r->began >= r->model.settings->longest_utterance) {
            r->phase = LX_UTTERANCE_OVER;
            if (is_clear_speech(r)) {
                decide(r, result);
                return true;
            }
        }
    }
    return false;
}

int lx_feed(lx_recognizer *r, const int16_t *samples, size_t count)
{
    lx_recognizer_open_stream(r);
    for (const uint8_t *seen; (seen = lx_scorer_observe(&r->scorer, &samples, &count)) != NULL;) {
        if (!lx_recognizer_step(r, seen)) {
            return LX_ERR_TOO_LONG;
        }
    }
    return 0;
}

void lx_finish(lx_recognizer *r, lx_result *result)
{
    lx_recognizer_open_stream(r);
    if (r->phase == LX_UTTERANCE_OVER) {
        start_utterance(r);
    }
    for (const uint8_t *seen; (seen = lx_scorer_flush(&r->scorer)) != NULL;) {
        lx_recognizer_step(r, seen);
    }
    decide(r, result);
    r->phase = LX_STREAM_OVER;
}

size_t lx_nbest(const lx_recognizer *r, lx_match *matches, size_t capacity)
{
    const bool has_searched = r->search.count > 0;
    return has_searched ? lx_viterbi_nbest(&r->search, r->loop.silence_cost, matches, capacity) : 0;
}
