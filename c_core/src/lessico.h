/* Lessico: recognises the entries of a typed word list, from any speaker.
 *
 *     lx_image_open    check an image, which is then used in place
 *     lx_memory_size   ask how much memory it needs
 *     lx_init          set up a recogniser in memory of yours
 *     lx_listen        give it a stream, and get a result whenever someone has spoken; or
 *     lx_feed ... lx_finish, where you know yourself when the utterance is over
 *
 * That is for entries or sentences said one at a time, after a wake phrase if the image has one.
 * For running speech, see lx_spotter at the end.
 *
 * Audio is signed 16-bit mono at 16 kHz, in chunks of any length. Results are the same however it
 * is cut up, and on every processor. There is no heap, no floating point and no global state: each
 * recogniser belongs to one thread at a time, and any number may share an image.
 *
 * SPDX-License-Identifier: Apache-2.0 */
#ifndef LESSICO_H
#define LESSICO_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

#define LX_VERSION_MAJOR 0
#define LX_VERSION_MINOR 3

/* The newest image format that this library reads. It reads every earlier one too. */
#define LX_FORMAT_VERSION 3

#define LX_SAMPLE_RATE 16000

/* Functions that return int give 0 or one of these. */
typedef enum {
    LX_ERR_ARGUMENT = -1,  /* a null pointer, or a setting out of range */
    LX_ERR_ALIGNMENT = -2, /* the image is not on a 4-byte boundary */
    LX_ERR_NO_IMAGE = -3,  /* the data does not begin as an image does */
    LX_ERR_VERSION = -4,   /* the image needs a newer library */
    LX_ERR_TRUNCATED = -5, /* the image is longer than the data */
    LX_ERR_CHECKSUM = -6,  /* the image is damaged */
    LX_ERR_MALFORMED = -7, /* the checksum holds, but the content makes no sense */
    LX_ERR_MEMORY = -8,    /* less memory than lx_memory_size asks for */
    LX_ERR_SEARCH = -9,    /* the image was built without the tables of that search */
    LX_ERR_TOO_LONG = -10, /* an utterance of more than 65,000 steps: over ten minutes */
    LX_ERR_LEFT_OUT = -11, /* it needs a part that a macro left out of this build */
    LX_ERR_PHONE = -12     /* an added entry has no phones, or one that the model lacks */
} lx_error;

/* A few words for an error, in a string that lasts. */
const char *lx_error_text(int error);

/* A checked image. Read its fields, but leave the setting of them to lx_image_open. */
typedef struct {
    const uint8_t *data;
    uint32_t size;       /* bytes */
    uint32_t word_count; /* entries or intents, numbered from 0 in the order of the file */
} lx_image;

/* Checks all of the image at `data`, which must stay unchanged for as long as it is used.
 * `capacity` is how many bytes may be read there; the image may be shorter. */
int lx_image_open(lx_image *image, const void *data, size_t capacity);

/* True for an image of sentences, and false for one of a word list. */
bool lx_has_sentences(const lx_image *image);

/* The section with this tag of four letters, for data that the application keeps in the image.
 * It is aligned to 4 bytes, and *size gets its length. Null if there is none. */
const void *lx_image_section(const lx_image *image, const char *tag, size_t *size);

/* An entry as it was typed, or an intent: UTF-8, inside the image. Null past the last one. */
const char *lx_word(const lx_image *image, uint32_t index);

typedef enum {
    LX_SEARCH_AUTO = 0,     /* the one chosen when the image was built */
    LX_SEARCH_DIRECT = 1,   /* the whole list, while the user speaks */
    LX_SEARCH_TWO_PASS = 2, /* preselect by broad classes, then verify */
    LX_SEARCH_GROUPS = 3    /* search narrowly, add the words that sound alike, then rescore */
} lx_search_kind;

/* A field left at 0, or a null pointer to the whole, means the image's own setting. */
typedef struct {
    lx_search_kind search;
    uint16_t max_active; /* states searched at once, 16 or more; each takes 24 bytes */
    uint16_t beam;       /* how far behind the best a path may fall, in score units; to 30,000 */
} lx_config;

typedef struct lx_recognizer lx_recognizer;

/* Bytes that lx_init needs: the same on every processor. 0 if lx_init would refuse `config`. */
size_t lx_memory_size(const lx_image *image, const lx_config *config);

/* Sets up a recogniser inside `memory`, which needs no alignment. There is nothing to free. */
int lx_init(lx_recognizer **recognizer, const lx_image *image, const lx_config *config,
            void *memory, size_t size);

typedef enum {
    LX_SILENCE = 0, /* nobody spoke */
    LX_UNKNOWN = 1, /* speech, but not on the list */
    LX_WORD = 2,
    LX_WAKE = 3 /* a wake phrase; `word` and `index` say which */
} lx_status;

typedef struct {
    lx_status status;
    const char *word;    /* the entry, the sentence as it was heard, or the wake phrase; or null */
    uint32_t index;      /* of `word` in the list, or of the sentence's intent */
    uint16_t confidence; /* that the nearest entry is what was said, in thousandths */
    uint32_t start_ms;   /* since lx_init or lx_finish; these two wrap after 49 days */
    uint32_t end_ms;
} lx_result;

/* Takes audio from *samples, and moves *samples and *count past what it took. Returns true, with
 * `result` set, as soon as an utterance has ended; call again for the rest of the chunk.
 *
 * With wake phrases it ignores all else until it gives LX_WAKE, and does so again after one
 * LX_WORD. If none comes in time, it gives LX_SILENCE. */
bool lx_listen(lx_recognizer *recognizer, const int16_t **samples, size_t *count,
               lx_result *result);

/* Listens for one entry, which must begin within so many milliseconds, as if a wake phrase had
 * been said: for the answer to a question, or a push-to-talk button. 0 goes back to waiting for a
 * wake phrase. It does nothing to an image without wake phrases, which is always awake. */
void lx_wake(lx_recognizer *recognizer, uint32_t milliseconds);

/* While muted, lx_listen takes audio and hears nothing, as a device needs while it speaks. What was
 * being said is dropped. Results' times count the muted audio, but the time allowed after a wake
 * phrase or lx_wake does not run out. It lasts until it is undone, also past lx_finish. */
void lx_mute(lx_recognizer *recognizer, bool is_muted);

/* Adds audio to the current utterance. Pauses, however long, do not end it, and it needs no wake
 * phrase. */
int lx_feed(lx_recognizer *recognizer, const int16_t *samples, size_t count);

/* Ends the utterance or the stream. The next audio starts a new one, at time 0. */
void lx_finish(lx_recognizer *recognizer, lx_result *result);

typedef struct {
    uint32_t index;
    int32_t score; /* how much likelier the entry is than silence: 16 ln of the ratio */
} lx_match;

/* The nearest entries to the latest result, best first, until more audio is given.
 * Returns how many it wrote. Homophones tie, in the order of the list. */
size_t lx_nbest(const lx_recognizer *recognizer, lx_match *matches, size_t capacity);

/* The confidence, in thousandths, below which speech is LX_UNKNOWN. It starts at the image's.
 * With 0, every result names the nearest entry. */
int lx_set_threshold(lx_recognizer *recognizer, uint16_t threshold);

/* Limits results to the entries whose bit is set: bit (i % 8) of enabled[i / 8] for entry i. The
 * bits are read in place, and may change between calls. Null enables every entry. */
void lx_set_enabled(lx_recognizer *recognizer, const uint8_t *enabled);

typedef enum {
    LX_SLOT_TEXT = 0,
    LX_SLOT_NUMBER = 1, /* `number` and `millionths` have the same sign, and add up to it */
    LX_SLOT_JSON = 2    /* any other value of the file, such as true or a list; `text` has it */
} lx_slot_kind;

typedef struct {
    const char *name, *text; /* UTF-8, inside the image; a number's text is empty */
    lx_slot_kind kind;
    int32_t number, millionths;
} lx_slot;

typedef struct {
    const char *words, *intent;
    const lx_slot *slots; /* each name once */
    size_t slot_count;
} lx_sentence;

/* The sentence that is nearest to the latest result, until the next; act on it only if the status
 * is LX_WORD. Null if the image has a list, or no whole sentence was found. */
const lx_sentence *lx_nearest_sentence(const lx_recognizer *recognizer);

/* The sentence of match number `rank` of lx_nbest, from 0: each has another meaning, and there are
 * at most four. Null if there is no such match. */
const lx_sentence *lx_nth_sentence(const lx_recognizer *recognizer, size_t rank);

#define LX_NO_ROW 0xFFFFFFFFu

/* The row of the image's tables, such as those of `id=` and `do=`, for what is nearest to the
 * latest result: an entry's index, or the number of a sentence's meaning. LX_NO_ROW if there is
 * none. */
uint32_t lx_nearest_row(const lx_recognizer *recognizer);

/* The sentence's slot of that name. Null if it has none, or if `sentence` is null. */
const lx_slot *lx_slot_named(const lx_sentence *sentence, const char *name);

typedef struct {
    const char *spelling;
    const char *phones; /* as `lessico pronounce` prints them, such as "AE1 N AH0" */
} lx_entry;

#define LX_MAX_ADDED 1024

/* Bytes that lx_set_added needs: the same on every processor. */
size_t lx_added_memory_size(const lx_entry *entries, size_t count);

/* Has these entries heard beside the image's list, in place of any that were added before. They
 * and `memory` are in use until the next call or lx_init; after an error, none are. Entry i has
 * the index word_count + i, and is always enabled. For more ways to say an entry, repeat its
 * spelling in those that follow. It needs the direct search, and loses a word that is under way. */
int lx_set_added(lx_recognizer *recognizer, const lx_entry *entries, size_t count, void *memory,
                 size_t size);

/* For chips whose flash is slow: a neural model reads all its weights at every step. Copies as many
 * as fit into `memory`, which is in use until the next call or lx_init, and returns their bytes.
 * Results do not change. */
size_t lx_cache_weights(lx_recognizer *recognizer, void *memory, size_t size);

/* A spotter finds the entries of the same image in running speech. It takes the place of a
 * recogniser, and firmware that does not call it links none of it. */
typedef struct lx_spotter lx_spotter;

typedef enum {
    LX_SPOT_FRAMES = 0,  /* search at every step; as accurate, and cheaper */
    LX_SPOT_SEGMENTS = 1 /* match a string of phones first; the image needs `build --segments` */
} lx_spot_method;

typedef struct {
    bool connected;     /* all that is said is on the list, as in "three five nine" */
    uint16_t threshold; /* the least confidence reported, in thousandths; 500 is strict */
    lx_spot_method method;
    uint16_t max_active; /* as in lx_config; 0 is twice the image's */
} lx_spot_config;

/* Give this as a spotter's threshold to use the model's own default for keywords. */
#define LX_MODELS_THRESHOLD 0xFFFFu

/* As lx_memory_size and lx_init, but `config` may not be null. */
size_t lx_spotter_memory_size(const lx_image *image, const lx_spot_config *config);
int lx_spotter_init(lx_spotter **spotter, const lx_image *image, const lx_spot_config *config,
                    void *memory, size_t size);

/* As lx_set_enabled, but call it again after changing the bits. It reads through the whole list,
 * and loses a word that is under way. */
void lx_spotter_set_enabled(lx_spotter *spotter, const uint8_t *enabled);

/* As lx_listen, with a result for each word, in order of time. Its status is always LX_WORD. */
bool lx_spot(lx_spotter *spotter, const int16_t **samples, size_t *count, lx_result *result);

/* Ends the stream. Call it until it returns false, for the words that were still undecided. The
 * next audio then starts a new stream, at time 0. */
bool lx_spot_finish(lx_spotter *spotter, lx_result *result);

#ifdef __cplusplus
}
#endif

#endif
