/* The interface of a scanner made by dragonet-lex. Edit the .l file, and not this one. */
#ifndef @PREFIX@HEADER_H
#define @PREFIX@HEADER_H 1
#ifndef @PREFIX@IN_SCANNER /* The scanner may include its own header. */
//@insert TOP
//@include interface.h
#endif
//@if unistd
#ifndef YY_NO_UNISTD_H
#include <unistd.h>
#endif
//@end

#ifdef YY_HEADER_EXPORT_START_CONDITIONS
//@insert CONDITIONS
#endif

//@include accessors.h
#ifndef YY_DECL
extern int yylex(@LEX_PARAMETERS@);
#endif
#ifndef @PREFIX@IN_SCANNER
//@insert END_RENAMES
#endif
#endif
