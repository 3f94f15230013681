/* The one step that gives an image what its format, or its model's training, did not. After it, all
 * images are heard by the same code. */
#ifndef LX_UPGRADE_H
#define LX_UPGRADE_H

#include "lx_model.h"

/* Sets whichever of the model's listening settings and classifiers are still unset.
 * `after_settings` is the rest of the `hear` section. False if that is not as any format had it. */
bool lx_upgrade(lx_model *model, const lx_image *image, lx_reader after_settings);

#endif
