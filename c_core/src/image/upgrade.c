#include "lx_container.h"
#include "lx_upgrade.h"

/* Formats 1 and 2 had classifiers of one shape, whose inputs were not named. */
#define OLD_INPUTS           15u
#define OLD_HIDDEN_UNITS     8u
#define OLD_WEIGHTS          ((1 + OLD_HIDDEN_UNITS) * (1 + OLD_INPUTS) + OLD_HIDDEN_UNITS)
#define OLD_TAG_KEYWORD_ODDS LX_TAG('s', 'p', 'o', 't')

static const uint8_t old_entry_inputs[OLD_INPUTS] = {
    LX_FEATURE_MISFIT,       LX_FEATURE_MARGIN,    LX_FEATURE_EVIDENCE, LX_FEATURE_LOOP_COST,
    LX_FEATURE_SPEECH_STEPS, LX_FEATURE_FAINTNESS, LX_FEATURE_DOUBT,    LX_FEATURE_UNFINISHED,
    LX_FEATURE_EARLIER,      LX_FEATURE_LOUDER,    LX_FEATURE_CONTRAST, LX_FEATURE_FALL,
    LX_FEATURE_CHATTER,      LX_FEATURE_SPAN,      LX_FEATURE_ENTRIES};

static const uint8_t old_keyword_inputs[OLD_INPUTS] = {
    LX_FEATURE_LEAD,           LX_FEATURE_DOUBT,   LX_FEATURE_HIT_STEPS,   LX_FEATURE_PHONES,
    LX_FEATURE_LEAD_PER_PHONE, LX_FEATURE_CLARITY, LX_FEATURE_AFTER_PAUSE, LX_FEATURE_BEFORE_PAUSE,
    LX_FEATURE_EARLIER,        LX_FEATURE_LOUDER,  LX_FEATURE_CONTRAST,    LX_FEATURE_FALL,
    LX_FEATURE_CHATTER,        LX_FEATURE_MURMUR,  LX_FEATURE_LINEAR_DOUBT};

/* Such a model was not trained to follow the nearest voice, so no rise starts a path afresh. */
static const lx_listening default_listening = {.rise = UINT8_MAX,
                                               .allowance = 2 * LX_COST_PER_NAT,
                                               .most_doubt = UINT16_MAX,
                                               .slack = 2 * LX_COST_PER_NAT};

/* Fitted on words drawn at random, and then raised by 2 nats: people mean to say their keywords. A
 * hit between two pauses is no part of a longer word, and in a blur of voices every word fits. */
static const uint8_t default_keyword_inputs[] = {LX_FEATURE_LEAD, LX_FEATURE_HIT_STEPS,
                                                 LX_FEATURE_ALONE, LX_FEATURE_BLUR};
static const int32_t default_keyword_weights[] = {-1072, 4864, 3296, 8896, -8192};

bool lx_upgrade(lx_model *model, const lx_image *image, lx_reader after_settings)
{
    if (after_settings.left > 0) {
        const int32_t *weights = lx_read(&after_settings, OLD_WEIGHTS, sizeof *weights);
        model->entries = (lx_classifier){old_entry_inputs, weights, OLD_INPUTS, OLD_HIDDEN_UNITS};
        if (!lx_read_exactly(&after_settings)) {
            return false;
        }
    }
    if (LX_HAS_NEURAL && model->listening && !model->keywords.weights) {
        lx_reader section = lx_section(image, OLD_TAG_KEYWORD_ODDS);
        const int32_t *weights = lx_read(&section, OLD_WEIGHTS, sizeof *weights);
        model->keywords =
            (lx_classifier){old_keyword_inputs, weights, OLD_INPUTS, OLD_HIDDEN_UNITS};
    }
    model->listening = model->listening ? model->listening : &default_listening;
    model->checks_entry_parts = model->entries.weights != NULL;
    model->checks_keyword_parts = model->keywords.weights != NULL;
    if (!model->checks_keyword_parts) {
        model->keywords = (lx_classifier){default_keyword_inputs, default_keyword_weights,
                                          sizeof default_keyword_inputs, 0};
    }
    model->wake_phrases = model->wake_phrases.weights ? model->wake_phrases : model->keywords;
    return true;
}
