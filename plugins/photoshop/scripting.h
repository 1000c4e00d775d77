/* Settings as descriptors, which Actions, scripts and Smart Filters keep. The keys are those of the AETE resource. */
#ifndef SCRIPTING_H
#define SCRIPTING_H

#include "settings.h"

/* Changes `chosen` by the host's descriptor. Returns 1 if it held settings, 0 if not, and -1 with a `cause` if one is wrong. */
int read_descriptor(const filter_record *record, settings *chosen, char cause[256]);

/* Replaces the host's descriptor with the settings that bear on the chosen action. */
void write_descriptor(filter_record *record, const settings *chosen);

#endif
