/* The loader. Whatever passes here, the rest of the core uses without looking again. */
#include "../listener/lx_rivals.h"
#include "../listener/lx_wake.h"
#include "../search/lx_viterbi.h"
#include "../second_pass/lx_preselect.h"
#include "../sentences/lx_grammar.h"
#include "lx_container.h"
#include "lx_model.h"
#include "lx_upgrade.h"
#include "lx_words.h"

static bool load_scorer(lx_model *model, const lx_image *image)
{
    const lx_reader network = lx_section(image, LX_TAG_NEURAL);
    model->is_neural = network.at != NULL;
    if (lx_is_neural(model)) {
        return lx_network_load(&model->network, network, lx_section(image, LX_TAG_VOICE),
                               &model->hmm);
    }
    return lx_vq_load(&model->vq, lx_section(image, LX_TAG_VQ)) &&
           model->vq.header->states >= model->hmm.header->states;
}

static bool load_classes(lx_model *model, const lx_image *image)
{
    const lx_reader classes = lx_section(image, LX_TAG_CLASSES);
    const lx_reader tree = lx_section(image, LX_TAG_CLASS_TREE);
    if (!classes.at) {
        return !tree.at;
    }
    return lx_classes_load(&model->classes, classes, &model->hmm, lx_is_neural(model)) &&
           (lx_is_neural(model) || model->vq.header->dimensions >= LX_POLYNOMIAL_INPUTS) &&
           (!tree.at || lx_tree_load(&model->class_tree, tree));
}

static bool load_groups(lx_model *model, const lx_image *image)
{
    const lx_reader groups = lx_section(image, LX_TAG_GROUPS);
    return !groups.at || lx_groups_load(&model->groups, groups, image->word_count);
}

static bool load_settings(lx_model *model, lx_reader section)
{
    const lx_settings *settings = model->settings = lx_read(&section, 1, sizeof *settings);
    return lx_read_exactly(&section) && lx_model_has_search(model, settings->search) &&
           settings->max_active >= LX_MIN_ACTIVE && settings->beam > 0 &&
           settings->beam <= LX_MAX_BEAM && settings->threshold <= 1000 &&
           settings->longest_utterance <= LX_MAX_STEPS;
}

static bool load_classifier(lx_classifier *classifier, const lx_image *image, uint32_t tag)
{
    const lx_reader section = lx_section(image, tag);
    return !section.at || lx_classifier_load(classifier, section);
}

static bool load_listening(lx_model *model, const lx_image *image)
{
    lx_reader section = lx_section(image, LX_TAG_LISTENING);
    const bool has_section = section.at != NULL;
    model->listening = lx_read(&section, 1, sizeof *model->listening);
    model->guards = lx_guards_in(lx_section(image, LX_TAG_GUARDS));
    return (!has_section || (model->listening && model->listening->menu_beam <= LX_MAX_BEAM)) &&
           load_classifier(&model->entries, image, LX_TAG_ENTRY_CONFIDENCE) &&
           load_classifier(&model->keywords, image, LX_TAG_KEYWORD_CONFIDENCE) &&
           load_classifier(&model->wake_phrases, image, LX_TAG_WAKE_CONFIDENCE) &&
           lx_upgrade(model, image, section);
}

bool lx_model_has_search(const lx_model *model, uint32_t search)
{
    if (model->has_grammar || model->has_wake_phrases) {
        return search == LX_SEARCH_DIRECT;
    }
    return search == LX_SEARCH_DIRECT ||
           (search == LX_SEARCH_TWO_PASS && model->class_tree.nodes) ||
           (search == LX_SEARCH_GROUPS && model->groups.header);
}

bool lx_model_load(lx_model *model, const lx_image *image)
{
    *model = (lx_model){.has_grammar = lx_section(image, LX_TAG_GRAMMAR).at != NULL,
                        .has_wake_phrases = lx_section(image, LX_TAG_WAKE).at != NULL};
    return lx_hmm_load(&model->hmm, lx_section(image, LX_TAG_HMM)) && load_scorer(model, image) &&
           lx_loop_load(&model->loop, lx_section(image, LX_TAG_LOOP)) &&
           lx_tree_load(&model->tree, lx_section(image, LX_TAG_TREE)) &&
           (!LX_HAS_SECOND_PASS || (load_classes(model, image) && load_groups(model, image))) &&
           load_settings(model, lx_section(image, LX_TAG_SETTINGS)) && load_listening(model, image);
}

static bool second_passes_valid(const lx_model *m, uint32_t words)
{
    return (!m->groups.header || lx_groups_valid(&m->groups, &m->tree, words)) &&
           lx_classes_valid(&m->classes, &m->hmm) &&
           (!m->class_tree.nodes || lx_class_tree_valid(&m->class_tree, &m->classes, &m->tree));
}

static bool vocabulary_valid(const lx_model *m, const lx_image *image)
{
    lx_grammar grammar;
    if (!LX_HAS_MORE_THAN_LISTS || !m->has_grammar) {
        return lx_tree_valid(&m->tree, m->hmm.header->phones, image->word_count) &&
               lx_guards_valid(&m->guards, image->word_count);
    }
    return lx_grammar_load(&grammar, lx_section(image, LX_TAG_GRAMMAR)) &&
           lx_grammar_valid(&grammar, &m->tree, &m->hmm, image->word_count) &&
           lx_guards_valid(&m->guards, grammar.header->meanings);
}

static bool wake_phrases_valid(const lx_model *m, const lx_image *image)
{
    lx_wake_phrases phrases;
    return !LX_HAS_MORE_THAN_LISTS || !m->has_wake_phrases ||
           (lx_wake_load(&phrases, image) && lx_wake_valid(&phrases, &m->hmm));
}

static bool rivals_valid(const lx_model *m, const lx_image *image)
{
    const lx_reader section = lx_section(image, LX_TAG_RIVALS);
    lx_rival_words words;
    return !LX_HAS_NEURAL || !section.at ||
           (lx_is_neural(m) && lx_rivals_load(&words, section) && lx_rivals_valid(&words, &m->hmm));
}

static bool content_valid(const lx_image *image)
{
    lx_model m;
    return image->word_count > 0 && lx_model_load(&m, image) && lx_hmm_valid(&m.hmm) &&
           (lx_is_neural(&m) ? lx_network_valid(&m.network) : lx_vq_valid(&m.vq)) &&
           lx_loop_valid(&m.loop, &m.hmm) && vocabulary_valid(&m, image) &&
           wake_phrases_valid(&m, image) && rivals_valid(&m, image) &&
           (!LX_HAS_SECOND_PASS || second_passes_valid(&m, image->word_count));
}

static bool needs_what_is_left_out(const lx_image *image)
{
    const bool is_neural = lx_section(image, LX_TAG_NEURAL).at != NULL;
    const bool is_vq = !is_neural && lx_section(image, LX_TAG_VQ).at != NULL;
    lx_reader section = lx_section(image, LX_TAG_SETTINGS);
    const lx_settings *settings = lx_read(&section, 1, sizeof *settings);
    const bool is_list =
        !lx_section(image, LX_TAG_GRAMMAR).at && !lx_section(image, LX_TAG_WAKE).at;
    return (is_neural && !LX_HAS_NEURAL) || (!is_list && !LX_HAS_MORE_THAN_LISTS) ||
           (is_vq && !LX_HAS_VQ) || (settings && lx_search_is_left_out(settings->search));
}

int lx_image_open(lx_image *image, const void *data, size_t capacity)
{
    if (!image || !data) {
        return LX_ERR_ARGUMENT;
    }
    lx_image opened = {NULL, 0, 0};
    *image = opened;
    const int error = lx_container_open(&opened, data, capacity);
    if (error) {
        return error;
    }
    if (LX_LEAVES_OUT_ANY && needs_what_is_left_out(&opened)) {
        return LX_ERR_LEFT_OUT;
    }
    opened.word_count = lx_words_validate(lx_section(&opened, LX_TAG_WORDS));
    if (!content_valid(&opened)) {
        return LX_ERR_MALFORMED;
    }
    *image = opened;
    return 0;
}

bool lx_has_sentences(const lx_image *image)
{
    return image && image->data && lx_section(image, LX_TAG_GRAMMAR).at;
}

const void *lx_image_section(const lx_image *image, const char *tag, size_t *size)
{
    const lx_reader section = lx_section(image, LX_TAG(tag[0], tag[1], tag[2], tag[3]));
    *size = section.left;
    return section.at;
}
