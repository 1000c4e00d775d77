/* The dialog. It edits a copy of the settings, which replaces them on OK. */
#ifndef DIALOG_H
#define DIALOG_H

#include <windows.h>

#include "render.h"

/* Returns 0 if the user cancels. If the preview had finished, `result` gets it; otherwise its pixels are NULL. */
int ask(settings *chosen, const layer *image, HWND owner, bitmap *result);

#endif
