//@ The variables whose types or sizes the user's code may have chosen.
//@if array
#ifndef YYLMAX
#define YYLMAX 8192
#endif
#define yytext_ptr @G@yy_token
//@else
#define yytext_ptr yytext
//@end

//@if reentrant
struct yyguts_t {
  YY_EXTRA_TYPE yyextra_r;
  FILE *yyin_r, *yyout_r;
//@if array
  char yytext_r[YYLMAX];
//@else
  char *yytext_r;
//@end
  int yyleng_r;
  int yy_flex_debug_r;
//@if bison-bridge
  YYSTYPE *yylval_r;
#define yylval yyg->yylval_r
//@end
//@if bison-locations
  YYLTYPE *yylloc_r;
#define yylloc yyg->yylloc_r
//@end
//@include variables.h
};
//@elif array
char yytext[YYLMAX];
//@else
char *yytext;
//@end

/* After yymore: the earlier text in yytext, and how much of that lies before the token. */
//@if yymore
#define YY_MORE_LENGTH @G@yy_more_len
//@else
#define YY_MORE_LENGTH 0
//@end
//@if array
#define YY_MORE_IN_BUFFER 0
//@else
#define YY_MORE_IN_BUFFER YY_MORE_LENGTH
//@end

