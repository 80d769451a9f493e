//@ The names, printers and destructors of symbols, and the trace.
//@if detailed or custom
//@if translated
#ifndef N_
# define N_(yytext) yytext
#endif
//@end
//@insert names
//@if token_table
//@insert titles
//@end

YY_ATTRIBUTE_UNUSED static const char *yysymbol_name(yysymbol_kind_t yykind)
{
//@if translated
  if (yyis_translated[yykind])
    return _(yynames[yykind]);
//@end
  return yynames[yykind];
}
//@else
//@insert titles

YY_ATTRIBUTE_UNUSED static const char *yysymbol_name(yysymbol_kind_t yykind)
{
  return yytname[yykind];
}
//@end

#if @API@DEBUG
# ifndef YYFPRINTF
#  include <stdio.h>
#  define YYFPRINTF fprintf
# endif
int yydebug;
//@insert lines
//@if locations

# if !defined YYLOCATION_PRINT && defined YY_LOCATION_PRINT
#  define YYLOCATION_PRINT(yyo, yyplace) YY_LOCATION_PRINT(yyo, *(yyplace))
# elif !defined YYLOCATION_PRINT && defined @API@LTYPE_IS_TRIVIAL && @API@LTYPE_IS_TRIVIAL
#  define YYLOCATION_PRINT yyprint_location
/* As 1.2, 1.2-5 or 1.2-3.4. The last column of a location is the one after it. */
YY_ATTRIBUTE_UNUSED static void yyprint_location(FILE *yyo, const YYLTYPE *yyplace)
{
  int yyend = yyplace->last_column ? yyplace->last_column - 1 : 0;
  if (yyplace->first_line >= 0)
    YYFPRINTF(yyo, "%d", yyplace->first_line);
  if (yyplace->first_line >= 0 && yyplace->first_column >= 0)
    YYFPRINTF(yyo, ".%d", yyplace->first_column);
  if (yyplace->last_line < 0)
    return;
  if (yyplace->last_line > yyplace->first_line) {
    YYFPRINTF(yyo, "-%d", yyplace->last_line);
    if (yyend >= 0)
      YYFPRINTF(yyo, ".%d", yyend);
  } else if (yyend >= 0 && yyend > yyplace->first_column) {
    YYFPRINTF(yyo, "-%d", yyend);
  }
}
# elif !defined YYLOCATION_PRINT
#  define YYLOCATION_PRINT(yyo, yyplace) ((void) 0)
# endif
# ifndef YY_LOCATION_PRINT
#  define YY_LOCATION_PRINT(yyo, yyplace) YYLOCATION_PRINT(yyo, &(yyplace))
# endif
//@end

static void yyprint_symbol(FILE *yyo, int yykind, YYSTYPE const *yyvaluep
                           YY_AND_LOCATION(YYLTYPE const *yylocationp)@more_parameters@)
{
  FILE *yyoutput = yyo;
  YY_USE(yyoutput);
  YY_USE(yyvaluep);
  YY_USE_PARAMETERS;
  YYFPRINTF(yyo, "%s %s (", yykind < YYNTOKENS ? "token" : "nterm",
            yysymbol_name((yysymbol_kind_t) yykind));
//@if locations
  YY_USE(yylocationp);
  YYLOCATION_PRINT(yyo, yylocationp);
  YYFPRINTF(yyo, ": ");
//@end
  switch (yykind) {
//@insert printers
  default:
    break;
  }
  YYFPRINTF(yyo, ")\n");
}

# define YYDPRINTF(yyarguments) do { if (yydebug) YYFPRINTF yyarguments; } while (0)
# define YY_SYMBOL_PRINT(yytitle, yykind, yyvalue, yyplace) \
  do { \
    if (yydebug) { \
      YYFPRINTF(stderr, "%s ", yytitle); \
      yyprint_symbol(stderr, yykind, yyvalue YY_AND_LOCATION(yyplace)@more_arguments@); \
    } \
  } while (0)
#else
# define YYDPRINTF(yyarguments) ((void) 0)
# define YY_SYMBOL_PRINT(yytitle, yykind, yyvalue, yyplace) ((void) 0)
#endif

static void yydestruct(const char *yywhy, int yykind, YYSTYPE *yyvaluep
                       YY_AND_LOCATION(YYLTYPE *yylocationp)@more_parameters@)
{
  YY_USE(yywhy);
  YY_USE(yyvaluep);
//@if locations
  YY_USE(yylocationp);
//@end
  YY_USE_PARAMETERS;
  YY_SYMBOL_PRINT(yywhy, yykind, yyvaluep, yylocationp);
  switch (yykind) {
//@insert destructors
  default:
    break;
  }
}
#define YY_DISCARD(yywhy, yykind, yyvalue, yyplace) \
  yydestruct(yywhy, yykind, yyvalue YY_AND_LOCATION(yyplace)@more_arguments@)
