/* An image's sections, found and given their types. Everything here points into the image. */
#ifndef LX_MODEL_H
#define LX_MODEL_H

#include "lessico.h"
#include "lx_hmm.h"
#include "lx_loop.h"
#include "lx_neural.h"
#include "lx_settings.h"
#include "lx_tree.h"

#define LX_MAX_STEPS 65000

typedef struct {
    const lx_settings *settings;
    lx_hmm hmm;
    lx_network network;
    lx_loop_graph loop;
    lx_tree tree;
} lx_model;

/* Checks sizes and shapes, which is quick. lx_image_open has checked the content. */
bool lx_model_load(lx_model *model, const lx_image *image);

#endif
