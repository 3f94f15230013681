/* Describes the winner of an utterance, for its confidence. lx_features.h names each feature. */
#include "../lx_recognizer.h"

/* Beyond these, a wider margin and more evidence for each step say nothing more. */
#define DECISIVE_MARGIN (50 * LX_COST_PER_NAT)
#define CLEAR_SPEECH_Q8 (4 * 256)

#define INAUDIBLE_DB 50

/* A grammar counts as the longest list of phrases that confidence is fitted on. */
#define SENTENCES_AS_ENTRIES 200u

/* In words. */
#define SHORT_SENTENCE 7
#define LONG_SENTENCE  12

static void describe_fit(int16_t *q8, int32_t misfit, int32_t evidence, uint32_t speech_steps)
{
    const uint32_t steps = speech_steps + 1;
    q8[LX_FEATURE_MISFIT] = lx_nats_for_each_q8(misfit, steps);
    q8[LX_FEATURE_EVIDENCE] = lx_compressed_q8(evidence);
    q8[LX_FEATURE_SPEECH_STEPS] = lx_doublings_q8(steps);
    q8[LX_FEATURE_FAINTNESS] =
        (int16_t)lx_clamp(CLEAR_SPEECH_Q8 - lx_nats_for_each_q8(evidence, steps), 0, INT16_MAX);
}

static void describe_vocabulary(const lx_recognizer *r, int16_t *q8)
{
    const lx_added *added = LX_HAS_MORE_THAN_LISTS ? r->search.added : NULL;
    const uint32_t entries = r->menu.count + (added ? added->count : 0);
    q8[LX_FEATURE_ENTRIES] = lx_doublings_q8(lx_sentences_of(r) ? SENTENCES_AS_ENTRIES : entries);
    q8[LX_FEATURE_SENTENCE] = lx_sentences_of(r) ? 256 : 0;
    q8[LX_FEATURE_MENU_SHARE] =
        (int16_t)(lx_doublings_q8(r->menu.count) - lx_doublings_q8(r->image.word_count));
}

static int16_t long_sentence_q8(uint32_t words)
{
    const int32_t extra = lx_clamp((int32_t)words, SHORT_SENTENCE, LONG_SENTENCE) - SHORT_SENTENCE;
    return (int16_t)(extra * 4 * 256 / (LONG_SENTENCE - SHORT_SENTENCE));
}

static void describe_surroundings(const lx_recognizer *r, const lx_path *path,
                                  const lx_onset *onset, int16_t *q8)
{
    const lx_recent *recent = r->acoustics.recent;
    const uint32_t start = r->steps - path->start, end = r->steps - path->end;
    const lx_stretch_sums own = lx_recent_sums(recent, start, end);
    const lx_stretch_sums last =
        lx_recent_sums(recent, lx_at_most(end + LX_EDGE_STEPS, start), end);
    const lx_stretch_sums after = lx_recent_sums(recent, end, 0);
    q8[LX_FEATURE_EARLIER] = lx_compressed_q8(onset->earlier);
    q8[LX_FEATURE_LOUDER] = lx_lead_in_octaves_q8(onset->lead);
    q8[LX_FEATURE_CONTRAST] = lx_octaves_q8(onset->contrast);
    q8[LX_FEATURE_FALL] = lx_octaves_q8(lx_recent_fall(recent));
    q8[LX_FEATURE_CHATTER] = lx_compressed_q8(onset->chatter * LX_COST_PER_NAT);
    q8[LX_FEATURE_STEADY] =
        lx_nats_for_each_q8((int32_t)own.steady_steps * 4 * LX_COST_PER_NAT, start - end);
    q8[LX_FEATURE_EVIDENCE_BEFORE] = lx_compressed_q8(onset->evidence_before);
    q8[LX_FEATURE_LEVEL_BEFORE] = lx_octaves_q8(own.peak - onset->peak_before);
    q8[LX_FEATURE_EVIDENCE_AFTER] = lx_compressed_q8(after.evidence);
    q8[LX_FEATURE_LEVEL_AFTER] = lx_octaves_q8(own.peak - after.peak);
    q8[LX_FEATURE_FIRST_LEVEL] = lx_octaves_q8(own.peak - onset->first_peak);
    q8[LX_FEATURE_LAST_EVIDENCE] = lx_compressed_q8(last.evidence);
    q8[LX_FEATURE_LAST_LEVEL] = lx_octaves_q8(own.peak - last.peak);
}

static void describe_rivals(lx_recognizer *r, const lx_winner *winner)
{
    const lx_viterbi *search = &r->search;
    const int32_t behind = winner->path.cost - search->offset - search->best.cost;
    const int32_t words = (int32_t)winner->length.words * r->rivals->words.header->own_cost;
    const int32_t handicap = behind + words - winner->paid - search->tree.full_toll;
    lx_challenge *const own = &r->challenge;
    *own = lx_rivals_judge(r->rivals, &winner->path, handicap, &r->features);
    own->start = lx_milliseconds(r, r->steps - own->start);
    own->end = lx_milliseconds(r, r->steps - lx_at_most(own->end, r->steps));
}

/* Judges the winner from its own onset, so that a radio before it does not count as its misfit. */
static void describe_parts(lx_recognizer *r, lx_winner *winner, int16_t *q8)
{
    const lx_recent *recent = r->acoustics.recent;
    lx_path *const path = &winner->path;
    int32_t lag;
    const lx_onset onset = lx_onset_of(r, r->steps - path->start, &lag);
    describe_fit(q8, path->cost - r->acoustics.loop.cost - lag, recent->evidence - onset.evidence,
                 recent->speech_steps - onset.speech_steps);
    path->end = r->trail.spoken_until > path->start ? r->trail.spoken_until : r->steps;
    q8[LX_FEATURE_DOUBT] = lx_compressed_q8(lx_doubt_of(path->mark));
    q8[LX_FEATURE_UNFINISHED] =
        lx_compressed_q8(lx_min(path->cost - lx_unfinished_of(r, 0).cost, DECISIVE_MARGIN));
    q8[LX_FEATURE_SPAN] = lx_doublings_q8(path->end - path->start + 1);
    q8[LX_FEATURE_WORDS] = lx_doublings_q8(winner->length.words);
    q8[LX_FEATURE_LONG_SENTENCE] = long_sentence_q8(lx_sentences_of(r) ? winner->length.words : 0);
    q8[LX_FEATURE_PACE] = (int16_t)(q8[LX_FEATURE_SPAN] - lx_doublings_q8(winner->length.phones));
    q8[LX_FEATURE_LONGEST_STAY] = lx_doublings_q8(r->trail.longest_stay);
    q8[LX_FEATURE_LOUD_MISFIT] =
        lx_nats_for_each_q8(r->trail.loud_misfit, r->trail.loud_steps + 1u);
    describe_surroundings(r, path, &onset, q8);
    if (lx_rivals_of(r)) {
        describe_rivals(r, winner);
    }
}

void lx_describe(lx_recognizer *r, lx_winner *winner)
{
    const lx_loop *loop = &r->acoustics.loop;
    lx_path *const path = &winner->path;
    int16_t *const q8 = r->features.q8;
    q8[LX_FEATURE_MARGIN] = lx_compressed_q8(lx_min(winner->margin, DECISIVE_MARGIN));
    q8[LX_FEATURE_LOOP_COST] = lx_nats_for_each_q8(loop->cost, loop->speech_steps + 1);
    describe_vocabulary(r, q8);
    if (lx_checks_parts(r)) {
        describe_parts(r, winner, q8);
    } else {
        describe_fit(q8, path->cost - loop->cost, lx_loop_evidence(loop), loop->speech_steps);
    }
    /* A final fricative can hold its path after the sound has died away. */
    const uint32_t inaudible_for =
        lx_recent_faded_for(r->acoustics.recent, INAUDIBLE_DB, r->steps - path->start - 1);
    path->end = lx_at_most(path->end, r->steps - inaudible_for + 1);
}
