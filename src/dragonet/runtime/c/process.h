/* How a program ends: process.c defines these, or in a shared library embedding.c. */
#ifndef DRAGONET_PROCESS_H
#define DRAGONET_PROCESS_H

#include "dragonet.h"

/* Ends the program normally, with the collector's reports. */
_Noreturn int64_t dragonet_exit(int64_t status);

/* Ends the program because its environment is wrong. */
_Noreturn void dragonet_refuse(const char *message);

#endif
