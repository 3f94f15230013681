/* Whole-clip entry points for the Python tools. None of this goes into firmware. */
#ifndef LX_HOST_H
#define LX_HOST_H

#include "lx_recognizer.h"

/* features.c */

size_t lxh_frame_count(size_t samples);
void lxh_log_mel(const int16_t *samples, size_t count, int16_t *log_mel_q8);
void lxh_cepstra(const int16_t *log_mel_q8, size_t frames, int16_t *cepstra_q7, size_t count);

/* stages.c: a recogniser's stages one by one. Frames are the front end's; costs are steps x
 * states. */

typedef struct {
    uint32_t phones, states, frames_per_step, observation_size, nodes;
} lxh_shape;

lxh_shape lxh_shape_of(const lx_recognizer *recognizer);

/* Writes an observation, a row of costs and, if not null, 7 class estimates for each whole step.
 * `voice` has a level for each step, which it goes in with. */
void lxh_score(lx_recognizer *recognizer, const int16_t *log_mel_q8, size_t frames,
               const uint8_t *voice, uint8_t *observations, uint16_t *costs, uint8_t *estimates);

/* The costs of a stream's next samples, or with none, of what the look-ahead still holds. Returns
 * the number of steps; those beyond `capacity` are lost. */
size_t lxh_stream_costs(lx_recognizer *recognizer, const int16_t *samples, size_t count,
                        uint16_t *costs, size_t capacity);

/* As lx_feed, from frames. */
int lxh_feed_frames(lx_recognizer *recognizer, const int16_t *log_mel_q8, size_t frames);

/* The direct search alone. A score is minus the cost. */
size_t lxh_search(lx_recognizer *recognizer, const uint16_t *costs, size_t steps, lx_match *matches,
                  size_t capacity);

/* The same for a grammar. Null if no path has finished a sentence. */
const lx_sentence *lxh_search_sentences(lx_recognizer *recognizer, const uint16_t *costs,
                                        size_t steps, int32_t *cost);

/* The level of the voice that the listener is following. */
uint8_t lxh_voice(const lx_recognizer *recognizer);

/* Where the rival words gained most on the winner. */
typedef struct {
    uint32_t start_ms, end_ms;
    int32_t lead;
    bool is_opposite;
} lxh_rival;

/* Of the latest result. */
const int16_t *lxh_features(const lx_recognizer *recognizer);
lxh_rival lxh_rival_of(const lx_recognizer *recognizer);
void lxh_operations(const lx_recognizer *recognizer, uint32_t *first_pass, uint32_t *viterbi);
size_t lxh_candidates(const lx_recognizer *recognizer, uint32_t *words, size_t capacity);

/* Writes 7 class estimates for each step that the latest result's 3DP matched. */
size_t lxh_matched_estimates(const lx_recognizer *recognizer, uint8_t *estimates, size_t capacity);

/* The two-pass search's first pass. A micro-segment is 7 numbers: start, length, two labels, two
 * reliabilities, and loudness. Labels must be less than 6. */
size_t lxh_micro_segments(const lx_recognizer *recognizer, const uint8_t *estimates, size_t steps,
                          uint16_t *micro_segments);
size_t lxh_preselect(lx_recognizer *recognizer, const uint16_t *micro_segments, size_t count,
                     uint32_t *words, int32_t *costs, size_t capacity);

/* candidates.c: every hit in a stream that is not beyond hope, to fit confidence on. A row is a
 * hit's word, its start and its end in steps, and then its features. Each returns how many rows it
 * wrote. */

/* Of the list's entries as keywords, as lx_spot would find them. `costs` are steps x states, and
 * `levels` has one for each step. */
size_t lxh_keyword_candidates(lx_recognizer *recognizer, const uint16_t *costs,
                              const uint8_t *levels, size_t steps, int32_t *rows, size_t capacity);

/* Of the image's wake phrases, as lx_listen finds them while none of them wakes it. */
size_t lxh_wake_candidates(lx_recognizer *recognizer, const int16_t *samples, size_t count,
                           int32_t *rows, size_t capacity);

/* artificial.c */

/* Stretches of speech, each of which stayed in one state. */
typedef struct {
    const uint16_t *costs;       /* steps x states */
    const int32_t *first_choice; /* state s chooses among [first_choice[s], first_choice[s + 1]) */
    const int32_t *start, *end;  /* the steps of each choice */
} lxh_templates;

/* The costs of observations. False if one is not of those that the scorer could have made. */
bool lxh_costs(lx_recognizer *recognizer, const uint8_t *observations, size_t steps,
               uint16_t *costs);

/* Joins templates at random into an utterance of each pronunciation, and recognises it. `matches`
 * has `nbest` for each node of the tree, and those of the leaves are written. Returns the number of
 * operations, or -1 where memory ran out. `share` changes only that number. */
double lxh_say_every_word(lx_recognizer *recognizer, const lxh_templates *templates, uint64_t seed,
                          bool share, lx_match *matches, size_t nbest);

/* segment_matching.c: for an image with a `segm` section. A segment is an lx_phone_segment. */

size_t lxh_phone_string(const lx_recognizer *recognizer, const uint16_t *costs, size_t steps,
                        uint8_t *segments);

/* Writes segments x entries. False if either does not suit the image, or memory ran out. */
bool lxh_match_entries(const lx_recognizer *recognizer, bool sequential, const uint8_t *segments,
                       size_t count, uint8_t *likelihood, size_t entries);

/* word_lattice.c */

typedef struct {
    uint32_t max_active;
    int32_t paths, ends; /* how far behind the best each may be */
    int32_t word_cost;
} lxh_lattice_beams;

/* A word from one junction to another. Its cost has the tolls in it, but not `word_cost`. */
typedef struct {
    int32_t word, start, phone_before, end, phone, cost;
} lxh_arc;

/* Returns how many arcs there are, though it writes only `capacity`; SIZE_MAX without memory. */
size_t lxh_word_lattice(const lx_recognizer *recognizer, const uint16_t *costs, size_t steps,
                        const lxh_lattice_beams *beams, lxh_arc *arcs, size_t capacity);

/* syllables.c */

typedef struct {
    size_t nodes;
    const int32_t *first;            /* node n has the children [first[n], first[n + 1]) */
    const int32_t *phone, *syllable; /* of each node; the syllable that ends there, or -1 */
    const float *stay, *leave;       /* the chances, for each state */
} lxh_syllable_tree;

typedef struct {
    int32_t syllable, steps;
    float alpha;
} lxh_ending;

/* The syllables that follow `phone` and begin `likelihood`, which is steps x states. Paths below
 * `least` are dropped. Returns how many endings it wrote; SIZE_MAX without memory. */
size_t lxh_match_syllables(const lx_recognizer *recognizer, const lxh_syllable_tree *tree,
                           uint32_t phone, const float *likelihood, size_t steps, float least,
                           lxh_ending *endings, size_t capacity);

#endif
