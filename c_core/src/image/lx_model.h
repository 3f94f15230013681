/* An image's sections, found and given their types. Everything here points into the image. */
#ifndef LX_MODEL_H
#define LX_MODEL_H

#include "../base/lx_parts.h"
#include "../confidence/lx_confidence.h"
#include "../lessico.h"
#include "../scorers/lx_neural.h"
#include "../scorers/lx_vq.h"
#include "../search/lx_hmm.h"
#include "../search/lx_loop.h"
#include "../search/lx_tree.h"
#include "../second_pass/lx_classes.h"
#include "../second_pass/lx_groups.h"
#include "lx_guards.h"
#include "lx_settings.h"

#define LX_MAX_STEPS 65000

typedef struct {
    const lx_settings *settings;
    const lx_listening *listening;
    /* Without weights that were fitted for each part, an utterance or a hit is judged as a whole.
     * `entries` is for sentences too, and is then unset. */
    lx_classifier entries, keywords, wake_phrases;
    bool checks_entry_parts, checks_keyword_parts;
    lx_guards guards;
    lx_hmm hmm;
    bool has_grammar, has_wake_phrases; /* those who need them load them */
    bool is_neural;                     /* which of the next two there is; ask lx_is_neural */
    lx_network network;
    lx_vq_model vq;
    lx_loop_graph loop;
    lx_tree tree;
    lx_classes classes; /* these two are for the two-pass search, and may be all zeros */
    lx_tree class_tree;
    lx_groups groups; /* for the search of that name; it may be all zeros too */
} lx_model;

/* A constant where the build has only one scorer. */
static inline bool lx_is_neural(const lx_model *model)
{
    return LX_HAS_NEURAL && (!LX_HAS_VQ || model->is_neural);
}

static inline bool lx_search_is_left_out(uint32_t search)
{
    return !LX_HAS_SECOND_PASS && (search == LX_SEARCH_TWO_PASS || search == LX_SEARCH_GROUPS);
}

/* In steps. */
static inline uint32_t lx_look_ahead(const lx_model *model)
{
    return lx_is_neural(model) ? model->network.delay : model->vq.header->delay;
}

static inline size_t lx_observation_size(const lx_model *model)
{
    return lx_is_neural(model) ? model->network.observation_size : model->vq.header->streams;
}

/* Checks sizes and shapes, which is quick. lx_image_open has checked the content. */
bool lx_model_load(lx_model *model, const lx_image *image);

bool lx_model_has_search(const lx_model *model, uint32_t search);

#endif
