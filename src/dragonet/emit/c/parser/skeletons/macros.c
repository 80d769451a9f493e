#include <stddef.h>
//@if glr
/* The actions of a GLR parser count on these, since Bison includes them. */
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
//@else
#ifdef __cplusplus
# include <stdlib.h>
#endif
//@end
/* In C, <stdlib.h> and <string.h> would take names that programs use: `div`, `index`. */
#ifdef __GNUC__
# define YY_LIBC(yyfunction) __builtin_##yyfunction
#else
# include <string.h>
# define YY_LIBC(yyfunction) yyfunction
#endif

/* What a program may define for itself. */
#ifndef YYINITDEPTH
# define YYINITDEPTH 200
#endif
#ifndef YYMAXDEPTH
# define YYMAXDEPTH 10000
#endif
#ifndef YYMALLOC
# define YYMALLOC malloc
# if !defined EXIT_FAILURE && !defined malloc /* The first comes with <stdlib.h>. */
extern void *malloc(size_t);
# endif
#endif
#ifndef YYFREE
# define YYFREE free
# if !defined EXIT_FAILURE && !defined free
extern void free(void *);
# endif
#endif
#ifndef YY_
# if defined YYENABLE_NLS && YYENABLE_NLS && defined ENABLE_NLS && ENABLE_NLS
#  include <libintl.h>
#  define YY_(yytext) dgettext("bison-runtime", yytext)
# else
#  define YY_(yytext) yytext
# endif
#endif
#ifdef yyoverflow
# error "yyoverflow is not supported; define YYMALLOC and YYFREE"
#endif

#if !defined YY_ATTRIBUTE_UNUSED && defined __GNUC__
# define YY_ATTRIBUTE_UNUSED __attribute__((__unused__))
#elif !defined YY_ATTRIBUTE_UNUSED
# define YY_ATTRIBUTE_UNUSED
#endif
#ifndef YY_NULLPTR
# define YY_NULLPTR NULL
#endif
#define YY_USE(yyvalue) ((void) (yyvalue))
#ifndef YY_CAST
# define YY_CAST(yytype, yyvalue) ((yytype) (yyvalue))
#endif
#ifndef YYSIZE_T
# define YYSIZE_T size_t
#endif
#ifndef YYPTRDIFF_T
# define YYPTRDIFF_T ptrdiff_t
#endif
#define YY_USE_PARAMETERS do {@use_parameters@ } while (0)

#define YY_NO_TOKEN (-2) /* in yychar, when there is no lookahead */
#define YY_ERROR_CODE @error_code@
#define YY_UNDEFINED_CODE @undefined_code@
enum { YYENOMEM = -2 };

/* What an action may say. */
#define yyerrok (yyerrstatus = 0)
#define yyclearin (yychar = YY_NO_TOKEN)
#define YYRECOVERING() (yyerrstatus != 0)
#define YYERRCODE YY_UNDEFINED_CODE
#define YYACCEPT goto yyaccept
#define YYABORT goto yyabort
#define YYNOMEM goto yyexhausted
#define YYERROR goto yyraise
//@if locations

#if defined @API@LTYPE_IS_TRIVIAL && @API@LTYPE_IS_TRIVIAL
# define YY_FIRST_LOCATION = {1, 1, 1, 1}
#else
# define YY_FIRST_LOCATION
#endif
#ifndef YYRHSLOC
# define YYRHSLOC(yyright, yyk) ((yyright)[yyk])
#endif
#ifndef YYLLOC_DEFAULT
/* From the first symbol to the last. An empty rule lies at the end of what is before it. */
# define YYLLOC_DEFAULT(yyleft, yyright, yycount) \
  do { \
    (yyleft).last_line = YYRHSLOC(yyright, yycount).last_line; \
    (yyleft).last_column = YYRHSLOC(yyright, yycount).last_column; \
    (yyleft).first_line = (yycount) ? YYRHSLOC(yyright, 1).first_line : (yyleft).last_line; \
    (yyleft).first_column = (yycount) ? YYRHSLOC(yyright, 1).first_column : (yyleft).last_column; \
  } while (0)
#endif
#define YY_IF_LOCATIONS(yycode) yycode
#define YY_AND_LOCATION(yycode) , yycode
//@else

#define YY_IF_LOCATIONS(yycode)
#define YY_AND_LOCATION(yycode)
//@end
