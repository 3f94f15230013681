/* Lays out a recogniser in the caller's memory, and has its settings and its latest result. */
#include <string.h>

#include "image/lx_container.h"
#include "lx_recognizer.h"

/* The structure's own size depends on that of a pointer; what lx_memory_size says must not. */
#define RECOGNIZER_BYTES 1264
typedef char recognizer_fits[sizeof(lx_recognizer) <= RECOGNIZER_BYTES ? 1 : -1];

static lx_sentences *take_sentences(const lx_recognizer *r, lx_arena *arena)
{
    lx_grammar grammar;
    if (!LX_HAS_MORE_THAN_LISTS || !r->model.has_grammar ||
        !lx_grammar_load(&grammar, lx_section(&r->image, LX_TAG_GRAMMAR))) {
        return NULL;
    }
    lx_sentences stand_in, *taken = lx_take(arena, 1, LX_SENTENCES_BYTES);
    lx_sentences_init(taken ? taken : &stand_in, &grammar, &r->model, r->max_active, arena);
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
    lx_wake_init(taken ? taken : &stand_in, &phrases, &r->acoustics, arena);
    return taken;
}

/* A menu's tree takes at most half of the search's tokens. */
static lx_rivals *take_rivals(const lx_recognizer *r, lx_arena *arena)
{
    lx_rival_words words;
    if (!LX_HAS_NEURAL || !lx_checks_parts(r) ||
        !lx_rivals_load(&words, lx_section(&r->image, LX_TAG_RIVALS))) {
        return NULL;
    }
    lx_rivals stand_in, *taken = lx_take(arena, 1, LX_RIVALS_BYTES);
    lx_rivals_init(taken ? taken : &stand_in, &words, &r->model.hmm, r->max_active / 2 - 1, arena);
    return taken;
}

static void take_listener(lx_recognizer *r, const lx_config *config, lx_arena *arena)
{
    const bool is_list = !r->model.has_grammar;
    const uint16_t menu_beam = is_list && lx_checks_parts(r) ? r->model.listening->menu_beam : 0;
    lx_menu_init(&r->menu, &r->search, r->model.tree, r->image.word_count,
                 menu_beam && config->beam ? config->beam : menu_beam);
    if (is_list) {
        lx_menu_keep_decoys(&r->menu, &r->model.guards, arena);
    }
    r->trail.root_lags = lx_checks_parts(r) ? lx_take(arena, LX_LEVEL_RING, sizeof(int16_t)) : NULL;
    r->sentences = take_sentences(r, arena);
    r->wake = take_wake(r, arena);
    r->rivals = take_rivals(r, arena);
    r->search.copies = r->sentences ? &r->sentences->copies : NULL;
}

static int lay_out(lx_recognizer *r, const lx_image *image, const lx_config *config,
                   lx_arena *arena)
{
    static const lx_config defaults = {LX_SEARCH_AUTO, 0, 0};
    config = config ? config : &defaults;
    memset(r, 0, sizeof *r);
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
    r->threshold = settings->threshold;
    r->state = LX_DONE;
    r->window = LX_NOT_WOKEN;
    lx_acoustics_init(&r->acoustics, &r->model, arena);
    /* Not for vq, which would take the zeros for the room's noise floor. */
    r->acoustics.padding.is_wanted = lx_is_neural(&r->model);
    lx_viterbi_init(&r->search, &r->model.hmm, max_active, beam, arena);
    r->kind = (lx_search_kind)search;
    r->max_active = max_active;
    take_listener(r, config, arena);
    if (lx_search_of(r) == LX_SEARCH_TWO_PASS) {
        lx_two_pass_init(&r->preselect, &r->rescore, &r->model, max_active, arena);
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
    r->menu.wanted = enabled;
    lx_menu_read(&r->menu, &r->search);
}

size_t lx_cache_weights(lx_recognizer *r, void *memory, size_t size)
{
    return lx_is_neural(&r->model) ? lx_neural_cache(&r->acoustics.scorer.as.neural, memory, size)
                                   : 0;
}

size_t lx_nbest(const lx_recognizer *r, lx_match *matches, size_t capacity)
{
    const lx_sentences *sentences = lx_sentences_of(r);
    if (!sentences) {
        const int32_t baseline = r->acoustics.loop.silence_cost;
        return r->search.count > 0 ? lx_viterbi_nbest(&r->search, baseline, matches, capacity) : 0;
    }
    size_t count = 0;
    for (; count < sentences->reading_count && count < capacity; count++) {
        matches[count] = sentences->readings[count].match;
    }
    return count;
}

const lx_sentence *lx_nth_sentence(const lx_recognizer *r, size_t rank)
{
    const lx_sentences *sentences = lx_sentences_of(r);
    return sentences && rank < sentences->reading_count ? &sentences->readings[rank].sentence
                                                        : NULL;
}

const lx_sentence *lx_nearest_sentence(const lx_recognizer *r)
{
    return lx_nth_sentence(r, 0);
}

uint32_t lx_nearest_row(const lx_recognizer *r)
{
    lx_match nearest;
    if (lx_nbest(r, &nearest, 1) == 0) {
        return LX_NO_ROW;
    }
    return lx_sentences_of(r) ? r->sentences->readings[0].meaning : nearest.index;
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
    r->search.count = 0; /* its tokens may point into what is gone */
    lx_enter(r, r->state == LX_MUTED ? LX_MUTED : LX_DONE);
    return error;
}
