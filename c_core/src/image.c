/* The loader. Whatever passes here, the rest of the core uses without looking again. */
#include "lx_container.h"
#include "lx_model.h"
#include "lx_viterbi.h"
#include "lx_words.h"

static bool load_settings(lx_model *model, lx_reader section)
{
    const lx_settings *settings = model->settings = lx_read(&section, 1, sizeof *settings);
    return lx_read_exactly(&section) && settings->search == LX_SEARCH_DIRECT &&
           settings->max_active >= LX_MIN_ACTIVE && settings->beam > 0 &&
           settings->beam <= LX_MAX_BEAM && settings->threshold <= 1000 &&
           settings->longest_utterance <= LX_MAX_STEPS;
}

bool lx_model_load(lx_model *model, const lx_image *image)
{
    return lx_hmm_load(&model->hmm, lx_section(image, LX_TAG_HMM)) &&
           lx_network_load(&model->network, lx_section(image, LX_TAG_NEURAL), &model->hmm) &&
           lx_loop_load(&model->loop, lx_section(image, LX_TAG_LOOP)) &&
           lx_tree_load(&model->tree, lx_section(image, LX_TAG_TREE)) &&
           load_settings(model, lx_section(image, LX_TAG_SETTINGS));
}

static bool content_valid(const lx_image *image)
{
    lx_model model;
    return image->word_count > 0 && lx_model_load(&model, image) && lx_hmm_valid(&model.hmm) &&
           lx_network_valid(&model.network) && lx_loop_valid(&model.loop, &model.hmm) &&
           lx_tree_valid(&model.tree, model.hmm.header->phones, image->word_count);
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
    opened.word_count = lx_words_validate(lx_section(&opened, LX_TAG_WORDS));
    if (!content_valid(&opened)) {
        return LX_ERR_MALFORMED;
    }
    *image = opened;
    return 0;
}
