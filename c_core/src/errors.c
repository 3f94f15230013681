#include "lessico.h"

const char *lx_error_text(int error)
{
    switch (error) {
    case 0:
        return "no error";
    case LX_ERR_ARGUMENT:
        return "an argument is out of range";
    case LX_ERR_ALIGNMENT:
        return "the image is not aligned to 4 bytes";
    case LX_ERR_NO_IMAGE:
        return "not an image";
    case LX_ERR_VERSION:
        return "the image needs a newer version of Lessico";
    case LX_ERR_TRUNCATED:
        return "the image is cut off";
    case LX_ERR_CHECKSUM:
        return "the image is damaged: its checksum is wrong";
    case LX_ERR_MALFORMED:
        return "the image is malformed";
    case LX_ERR_MEMORY:
        return "not enough memory";
    case LX_ERR_SEARCH:
        return "the image was built without that search";
    case LX_ERR_TOO_LONG:
        return "the utterance is too long";
    case LX_ERR_LEFT_OUT:
        return "this build leaves out the scorer or the search that is needed";
    case LX_ERR_PHONE:
        return "an entry has no phones, or one that the model lacks";
    default:
        return "unknown error";
    }
}
