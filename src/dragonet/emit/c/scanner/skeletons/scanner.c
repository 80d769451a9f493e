//@ The whole scanner. `emit/c/writer.py` explains the lines that begin as this one does.
//@ A reentrant scanner keeps its variables in a struct, which each function reaches through GUTS.
//@ So G stands before a variable, and AND_PARAMETER and AND_ARGUMENT end the lists of a function.
//@ Every name begins with yy, because any other may be a macro of the user's.
/* A scanner made by dragonet-lex. Edit the .l file, and not this one. */
//@insert MACROS
//@insert TOP
#define @PREFIX@IN_SCANNER 1
//@include interface.h
//@include macros.h

//@insert PROLOGUE

//@if unistd
#ifndef YY_NO_UNISTD_H
#include <unistd.h>
#endif
//@end
//@insert CONDITIONS

//@include accessors.h
//@include state.c
//@include hooks.h
//@include buffers.c
//@include input.c
//@include matcher.c
//@include conditions.c
//@include accessors.c
//@include lifetime.c
//@include yylex.c
//@if main

int main(void) {
//@if reentrant
  yyscan_t yyscanner;
  yylex_init(&yyscanner);
//@end
  yylex(@ARGUMENT@);
  return yylex_destroy(@ARGUMENT@);
}
//@end

//@insert EPILOGUE
