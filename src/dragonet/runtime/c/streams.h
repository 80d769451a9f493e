/* The streams of the library's routines. Include this after every header of the system. */
#ifndef DRAGONET_STREAMS_H
#define DRAGONET_STREAMS_H

#include <stdio.h>

#ifdef DRAGONET_SHARED
/* The host may capture the output, and its other threads may use the same streams. */
extern FILE *dragonet_output;
#define OUTPUT dragonet_output
#undef putc_unlocked
#undef getc_unlocked
#define putc_unlocked putc
#define getc_unlocked getc
#else
#define OUTPUT stdout
#endif

#endif
