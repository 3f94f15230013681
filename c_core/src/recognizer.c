/* Lays out a recogniser in the caller's memory, and gives it audio. */
#include "image/lx_container.h"
#include "lx_recognizer.h"

/* The structure's own size depends on that of a pointer; what lx_memory_size says must not. */
#define RECOGNIZER_BYTES 840
typedef char recognizer_fits[sizeof(lx_recognizer) <= RECOGNIZER_BYTES ? 1 : -1];

static lx_sentences *take_sentences(const lx_recognizer *r, lx_arena *arena)
{
    lx_grammar grammar;
    if (!LX_HAS_MORE_THAN_LISTS || !r->model.has_grammar ||
        !lx_grammar_load(&grammar, lx_section(&r->image, LX_TAG_GRAMMAR))) {
        return NULL;
    }
    lx_sentences stand_in, *taken = lx_take(arena, 1, LX_SENTENCES_BYTES);
    lx_sentences_init(taken ? taken : &stand_in, &grammar, &r->model.tree, r->max_active, arena);
    return taken;
}

static lx_wake_search *take_wake(const lx_recognizer *r, lx_arena *arena)
{
    lx_wake_phrases phrases;
    if (!LX_HAS_MORE_THAN_LISTS || !r->model.has_wake_phrases ||
        !lx_wake_load(&phrases, &r->image)) {
        return NULL;
    }
    lx_wake_search stand_in, *taken = lx_take(arena, 1, LX_WAKE_BYTES);
    lx_wake_init(taken ? taken : &stand_in, &phrases, &r->model.hmm, arena);
    return taken;
}

static void take_listener(lx_recognizer *r, const lx_config *config, lx_arena *arena)
{
    const lx_listening *settings = r->model.listening;
    r->listener = settings ? lx_take(arena, 1, LX_LISTENER_BYTES) : NULL;
    const bool sleeps = settings && lx_is_neural(&r->model) &&
                        r->model.hmm.header->frames_per_step == LX_SLEEP_FRAMES;
    lx_sleep *sleep = sleeps ? lx_take(arena, 1, sizeof *sleep) : NULL;
    lx_sentences *sentences = take_sentences(r, arena);
    lx_wake_search *wake = take_wake(r, arena);
    if (r->listener) { /* and so not while the memory is only being measured */
        *r->listener = (lx_listener){
            .settings = settings, .sentences = sentences, .wake = wake, .sleep = sleep};
        r->search.copies = sentences ? &sentences->copies : NULL;
        r->scorer.levels = r->listener->recent.levels;
        lx_recent_reset(&r->listener->recent, lx_look_ahead(&r->model));
        lx_menu_init(&r->listener->menu, &r->search, r->model.tree, r->image.word_count,
                     config->beam ? config->beam : settings->menu_beam);
    }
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
    r->is_muted = false;
    r->threshold = settings->threshold;
    r->phase = LX_STREAM_OVER;
    r->costs = lx_take_costs(&r->model, arena);
    lx_scorer_init(&r->scorer, &r->model, arena);
    lx_loop_init(&r->loop, &r->model.loop, &r->model.hmm, arena);
    lx_viterbi_init(&r->search, &r->model.hmm, max_active, beam, arena);
    r->kind = (lx_search_kind)search;
    r->max_active = max_active;
    take_listener(r, config, arena);
    r->first_pass_operations = 0;
    if (lx_search_of(r) == LX_SEARCH_TWO_PASS) {
        lx_two_pass_init(&r->two_pass, &r->rescore, &r->model, max_active, arena);
    } else if (lx_search_of(r) == LX_SEARCH_GROUPS) {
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

size_t lx_cache_weights(lx_recognizer *r, void *memory, size_t size)
{
    return lx_is_neural(&r->model) ? lx_neural_cache(&r->scorer.as.neural, memory, size) : 0;
}

static bool has_result(lx_recognizer *r, lx_result *result)
{
    if (lx_uses_wake_phrases(r) && lx_wake_has_news(r, result)) {
        return true;
    }
    if (lx_awaits_wake_phrase(r) || !lx_has_ended(r)) {
        return false;
    }
    r->phase = LX_UTTERANCE_OVER;
    if (!lx_may_be_an_entry(r)) {
        return false;
    }
    lx_decide(r, result);
    if (lx_wake_of(r) && result->status == LX_WORD) {
        lx_wake_rest(lx_wake_of(r));
    }
    return result->status != LX_SILENCE;
}

bool lx_listen(lx_recognizer *r, const int16_t **samples, size_t *count, lx_result *result)
{
    lx_recognizer_open_stream(r);
    if (lx_wake_of(r)) {
        lx_wake_of(r)->is_in_force = true;
    }
    if (lx_sentences_of(r)) {
        lx_sentences_of(r)->is_holding = false;
    }
    while (r->is_muted && lx_scorer_gather(&r->scorer, samples, count)) {
        r->began = ++r->clock;
        if (lx_wake_of(r)) {
            lx_wake_of(r)->deadline++;
        }
    }
    for (const uint8_t *seen;
         !r->is_muted && (seen = lx_observe(r, samples, count, true)) != NULL;) {
        lx_recognizer_step(r, seen);
        if (has_result(r, result)) {
            return true;
        }
    }
    return false;
}

/* A grammar would take the noise after a sentence for more words. So in a clip too, a sentence
 * ends where it would in a stream, and the strongest is the result. */
static void hold_finished_sentence(lx_recognizer *r, lx_sentences *sentences)
{
    if (lx_has_finished(r) && !lx_is_amid_sentence(r->listener, &r->search)) {
        lx_result result;
        lx_decide(r, &result);
        sentences->held = result;
        sentences->is_holding = sentences->nearest.words != NULL;
        r->phase = LX_UTTERANCE_OVER;
    }
}

int lx_feed(lx_recognizer *r, const int16_t *samples, size_t count)
{
    lx_recognizer_open_stream(r);
    for (const uint8_t *seen; (seen = lx_observe(r, &samples, &count, false)) != NULL;) {
        if (!lx_recognizer_step(r, seen)) {
            return LX_ERR_TOO_LONG;
        }
        if (lx_sentences_of(r)) {
            hold_finished_sentence(r, lx_sentences_of(r));
        }
    }
    return 0;
}

void lx_finish(lx_recognizer *r, lx_result *result)
{
    lx_recognizer_open_stream(r);
    if (r->phase == LX_UTTERANCE_OVER) {
        lx_start_utterance(r);
    }
    lx_catch_up(r);
    for (const uint8_t *seen; (seen = lx_scorer_flush(&r->scorer)) != NULL;) {
        lx_recognizer_step(r, seen);
    }
    if (lx_awaits_wake_phrase(r)) {
        *result = (lx_result){.status = LX_SILENCE};
    } else if (!lx_uses_wake_phrases(r) || !lx_wake_has_news(r, result)) {
        lx_decide(r, result);
    }
    r->phase = LX_STREAM_OVER;
}

size_t lx_nbest(const lx_recognizer *r, lx_match *matches, size_t capacity)
{
    const lx_sentences *sentences = lx_sentences_of(r);
    if (sentences) {
        const bool has_match = sentences->nearest.words && capacity > 0;
        if (has_match) {
            *matches = (lx_match){sentences->intent, sentences->score};
        }
        return has_match;
    }
    const bool has_searched = r->search.count > 0;
    return has_searched ? lx_viterbi_nbest(&r->search, r->loop.silence_cost, matches, capacity) : 0;
}

const lx_sentence *lx_nearest_sentence(const lx_recognizer *r)
{
    const lx_sentences *sentences = lx_sentences_of(r);
    return sentences && sentences->nearest.words ? &sentences->nearest : NULL;
}

size_t lx_added_memory_size(const lx_entry *entries, size_t count)
{
    return entries && count <= LX_MAX_ADDED ? lx_added_size(entries, count) : 0;
}

static int add_entries(lx_recognizer *r, const lx_entry *entries, size_t count, void *memory,
                       size_t size)
{
    if (!LX_HAS_MORE_THAN_LISTS) {
        return LX_ERR_LEFT_OUT;
    }
    if (lx_search_of(r) != LX_SEARCH_DIRECT || lx_sentences_of(r)) {
        return LX_ERR_SEARCH;
    }
    const size_t needed = lx_added_memory_size(entries, count);
    if (!memory || needed == 0 || needed / sizeof(lx_node) >= LX_MAX_ADDED_NODES ||
        r->model.tree.count >= LX_MAX_NODES - LX_MAX_ADDED_NODES ||
        r->image.word_count + count > LX_MAX_WORDS) {
        return LX_ERR_ARGUMENT;
    }
    if (size < needed) {
        return LX_ERR_MEMORY;
    }
    r->search.added =
        lx_added_build(&r->image, r->model.hmm.header->phones, entries, count, memory);
    return r->search.added ? 0 : LX_ERR_PHONE;
}

int lx_set_added(lx_recognizer *r, const lx_entry *entries, size_t count, void *memory, size_t size)
{
    r->search.added = NULL;
    const int error = count > 0 ? add_entries(r, entries, count, memory, size) : 0;
    if (r->phase == LX_STREAM_OVER) {
        r->search.count = 0; /* the last result's tokens may point into what is gone */
    } else {
        lx_start_utterance(r);
    }
    return error;
}

uint32_t lx_nearest_row(const lx_recognizer *r)
{
    lx_match nearest;
    if (lx_nbest(r, &nearest, 1) == 0) {
        return LX_NO_ROW;
    }
    return lx_sentences_of(r) ? lx_sentences_of(r)->meaning : nearest.index;
}

void lx_wake(lx_recognizer *r, uint32_t milliseconds)
{
    lx_recognizer_open_stream(r);
    if (lx_wake_of(r)) {
        lx_wake_rest(lx_wake_of(r));
        lx_wake_of(r)->is_awake = milliseconds > 0;
        lx_wake_of(r)->deadline =
            r->clock + milliseconds / (10u * r->model.hmm.header->frames_per_step);
        r->phase = LX_UTTERANCE_OVER;
    }
}

void lx_mute(lx_recognizer *r, bool is_muted)
{
    if (is_muted && r->phase != LX_STREAM_OVER) {
        lx_start_utterance(r);
    }
    r->is_muted = is_muted;
}
