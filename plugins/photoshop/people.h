/* Faces, found by a model that the user provides: the file that SEAMLIGHT_FACE_MODEL names, or else Seamlight.onnx
 * beside the filter. */
#ifndef PEOPLE_H
#define PEOPLE_H

#include "seamlight.h"

int has_face_model(void);

/* Gives the context the model. If that cannot be used, `message` says why. */
seamlight_status use_face_model(seamlight_context *context, char message[256]);

#endif
