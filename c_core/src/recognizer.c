/* Lays out a recogniser in the caller's memory, and gives it audio. */
#include "lx_recognizer.h"

/* The structure's own size depends on that of a pointer; what lx_memory_size says must not. */
#define RECOGNIZER_BYTES 840
typedef char recognizer_fits[sizeof(lx_recognizer) <= RECOGNIZER_BYTES ? 1 : -1];

static void take_listener(lx_recognizer *r, const lx_config *config, lx_arena *arena)
{
    const lx_listening *settings = r->model.listening;
    r->listener = settings ? lx_take(arena, 1, LX_LISTENER_BYTES) : NULL;
    if (r->listener) { /* and so not while the memory is only being measured */
        r->listener->settings = settings;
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
    r->threshold = settings->threshold;
    r->phase = LX_STREAM_OVER;
    r->costs = lx_take_costs(&r->model, arena);
    lx_scorer_init(&r->scorer, &r->model, arena);
    lx_loop_init(&r->loop, &r->model.loop, &r->model.hmm, arena);
    lx_viterbi_init(&r->search, &r->model.hmm, max_active, beam, arena);
    take_listener(r, config, arena);
    r->kind = (lx_search_kind)search;
    r->max_active = max_active;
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

bool lx_listen(lx_recognizer *r, const int16_t **samples, size_t *count, lx_result *result)
{
    lx_recognizer_open_stream(r);
    for (const uint8_t *seen; (seen = lx_scorer_observe(&r->scorer, samples, count)) != NULL;) {
        lx_recognizer_step(r, seen);
        if (lx_has_ended(r)) {
            r->phase = LX_UTTERANCE_OVER;
            if (lx_may_be_an_entry(r)) {
                lx_decide(r, result);
                if (result->status != LX_SILENCE) {
                    return true;
                }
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
        lx_start_utterance(r);
    }
    for (const uint8_t *seen; (seen = lx_scorer_flush(&r->scorer)) != NULL;) {
        lx_recognizer_step(r, seen);
    }
    lx_decide(r, result);
    r->phase = LX_STREAM_OVER;
}

size_t lx_nbest(const lx_recognizer *r, lx_match *matches, size_t capacity)
{
    const bool has_searched = r->search.count > 0;
    return has_searched ? lx_viterbi_nbest(&r->search, r->loop.silence_cost, matches, capacity) : 0;
}
