/* What the dialog says of a job. */
#ifndef ADVICE_H
#define ADVICE_H

#include "job.h"

enum { ADVICE_LENGTH = 400 };

/* The new size, and the memory that it takes. */
void write_summary(char text[ADVICE_LENGTH], const job *work, const layer *image);

/* What will happen and what to do next, or why it cannot be done. */
void write_advice(char text[ADVICE_LENGTH], const job *work, const layer *image);

#endif
