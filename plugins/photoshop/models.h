/* The two models, which the user provides. Each is the file that its variable names, or else the one in
 * %APPDATA%\seamlight\models. The face model may also be Seamlight.onnx beside the filter. */
#ifndef MODELS_H
#define MODELS_H

#include "seamlight.h"

int has_face_model(void);
int has_subject_model(void);

/* Each gives the context its model, if there is one. If that cannot be used, `message` says why. */
seamlight_status use_face_model(seamlight_context *context, char message[256]);
seamlight_status use_subject_model(seamlight_context *context, char message[256]);

#endif
