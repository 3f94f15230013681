/* What an utterance was: an entry, other speech, or nothing. */
#include <string.h>

#include "../lx_recognizer.h"

#define MORE_LIKELY_THAN_NOT 500
#define DECOYS_ADVANTAGE     (6 * LX_COST_PER_NAT)

/* A hum's first half second is scored before it turns out to be steady. */
static bool has_voice(const lx_recognizer *r)
{
    const lx_stretch_sums sums = lx_recent_sums(r->acoustics.recent, r->steps, 0);
    return lx_has_speech(r) && 2 * sums.steady_evidence <= sums.evidence;
}

/* Distant talk and music gather evidence too, but slowly. */
static bool is_clear_speech(const lx_recognizer *r)
{
    const lx_loop *loop = &r->acoustics.loop;
    return has_voice(r) && lx_loop_evidence(loop) / ((int32_t)loop->speech_steps + 1) >=
                               r->model.settings->least_clarity;
}

/* Where each part is checked, confidence weighs the clarity with all else. */
bool lx_may_be_an_entry(const lx_recognizer *r)
{
    return lx_checks_parts(r) ? has_voice(r) : is_clear_speech(r);
}

static void run_second_pass(lx_recognizer *r)
{
    if (lx_search_of(r) == LX_SEARCH_TWO_PASS) {
        lx_two_pass_propose(&r->preselect, &r->rescore, &r->model, r->search.enabled);
        r->first_pass_operations = r->preselect.operations;
    } else {
        r->rescore.count = lx_groups_widen(&r->model.groups, &r->search, r->rescore.leaves);
        r->first_pass_operations = r->search.operations;
        r->search.capacity = r->max_active;
    }
    lx_rescore_run(&r->rescore, &r->acoustics.scorer, &r->search, r->acoustics.costs);
}

static uint16_t confidence_of(const lx_recognizer *r)
{
    static const uint8_t whole_inputs[LX_WHOLE_FEATURES + 1] = {
        LX_FEATURE_MISFIT,       LX_FEATURE_MARGIN,    LX_FEATURE_EVIDENCE,  LX_FEATURE_LOOP_COST,
        LX_FEATURE_SPEECH_STEPS, LX_FEATURE_FAINTNESS, LX_FEATURE_MENU_SHARE};
    int32_t weights[1 + sizeof whole_inputs];
    memcpy(weights, r->model.settings->whole_weights, sizeof r->model.settings->whole_weights);
    weights[sizeof whole_inputs] = r->model.listening->list_weight_q12;
    const lx_classifier whole = {whole_inputs, weights, sizeof whole_inputs, 0};
    return lx_confidence(
        lx_log_odds_q8(lx_checks_parts(r) ? &r->model.entries : &whole, &r->features));
}

static bool find_sentence(lx_recognizer *r, lx_sentences *sentences, lx_winner *winner)
{
    lx_best_sentence best;
    if (!lx_sentences_winner(sentences, &r->search, &r->image, r->acoustics.loop.silence_cost,
                             &best)) {
        return false;
    }
    /* A grammar keeps no count of phones, but there are about two for every three letters. */
    const uint32_t letters = (uint32_t)strlen(sentences->readings[0].sentence.words);
    /* A word is paid for as the next one begins. */
    const int32_t paid = (int32_t)(best.words - 1) * sentences->grammar.header->word_cost;
    *winner = (lx_winner){best.path, best.margin, {letters * 2 / 3, best.words}, paid};
    return true;
}

static bool find_entry(const lx_recognizer *r, lx_winner *winner)
{
    const lx_viterbi *search = &r->search;
    *winner = (lx_winner){0};
    if (!lx_viterbi_winner(search, &winner->path)) {
        return false;
    }
    const uint32_t leaf = winner->path.leaf;
    winner->margin = lx_viterbi_margin(search, &winner->path);
    winner->length = lx_is_added(search, leaf)
                         ? lx_length_of(&search->added->tree, leaf - search->tree.count)
                         : lx_length_of(&search->tree, leaf);
    return true;
}

/* A decoy wins a close call too: it is often only one weak sound from a command. */
static bool passes_guards(const lx_recognizer *r, uint16_t confidence)
{
    const lx_guards *guards = &r->model.guards;
    lx_match matches[2];
    if (guards->count == 0) {
        return true;
    }
    if (lx_nbest(r, matches, 2) == 2 && matches[0].score - matches[1].score < DECOYS_ADVANTAGE) {
        const uint32_t row =
            lx_sentences_of(r) ? r->sentences->readings[1].meaning : matches[1].index;
        if (lx_guard_threshold(guards, row) == LX_DECOY) {
            return false;
        }
    }
    return confidence >= lx_guard_threshold(guards, lx_nearest_row(r));
}

/* Sets the result's `word` and `index`. */
static void name_winner(const lx_recognizer *r, const lx_path *winner, lx_result *result)
{
    const lx_sentences *sentences = lx_sentences_of(r);
    if (sentences) {
        result->index = sentences->readings[0].match.index;
        result->word = sentences->readings[0].sentence.words;
        return;
    }
    result->index = lx_leaf_word(*lx_node_at(&r->search, winner->leaf));
    result->word = lx_is_added(&r->search, winner->leaf)
                       ? r->search.added->entries[result->index - r->image.word_count].spelling
                       : lx_word(&r->image, result->index);
}

/* Speech that finished no sentence. */
static void give_times_of_speech(const lx_recognizer *r, lx_result *result)
{
    const uint32_t end = lx_at_most(lx_loop_silent_for(&r->acoustics.loop), r->steps);
    const uint32_t start = r->steps - lx_token_start(&r->search, &r->search.best);
    result->start_ms = lx_milliseconds(r, start > end ? start : end);
    result->end_ms = lx_milliseconds(r, end);
}

void lx_decide(lx_recognizer *r, lx_endpoint endpoint, lx_result *result)
{
    lx_sentences *const sentences = lx_sentences_of(r);
    *result = (lx_result){.status = is_clear_speech(r) ? LX_UNKNOWN : LX_SILENCE};
    if (lx_search_of(r) != LX_SEARCH_DIRECT) {
        run_second_pass(r);
    }
    lx_winner winner;
    if (!(sentences ? find_sentence(r, sentences, &winner) : find_entry(r, &winner))) {
        if (sentences && sentences->is_holding) {
            *result = sentences->held;
        } else if (sentences && result->status == LX_UNKNOWN) {
            give_times_of_speech(r, result);
        }
        return;
    }
    lx_describe(r, &winner);
    const lx_path *path = &winner.path;
    lx_result accepted = {.status = LX_WORD};
    name_winner(r, path, &accepted);
    const bool is_opposite = lx_rivals_of(r) && lx_rivals_heard_opposite(r->rivals, accepted.word);
    r->challenge.is_opposite = is_opposite;
    /* Nobody knows what would have followed an utterance that was cut off. */
    const bool is_judged = lx_may_be_an_entry(r) && endpoint != LX_CUT_OFF && !is_opposite;
    const uint16_t confidence = is_judged ? confidence_of(r) : 0;
    if (confidence >= r->threshold && passes_guards(r, confidence)) {
        *result = accepted;
    }
    if (lx_may_be_an_entry(r) && result->status != LX_SILENCE) {
        /* A word's last state lingers into the silence, so its final step does not count. */
        const bool lingers = path->end > path->start + 1;
        result->confidence = confidence;
        result->start_ms = lx_milliseconds(r, r->steps - path->start);
        result->end_ms = lx_milliseconds(r, r->steps - path->end + lingers);
    }
    /* Not by the user's threshold, on which no confidence may depend. */
    if (confidence >= MORE_LIKELY_THAN_NOT) {
        lx_recent_forget_speech(r->acoustics.recent, r->steps - path->start);
    }
}
