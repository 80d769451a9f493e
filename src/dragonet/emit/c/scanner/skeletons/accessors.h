//@ The declarations that may need the user's types.
//@if reentrant
//@if EXTRA_TYPE
#undef YY_EXTRA_TYPE
#define YY_EXTRA_TYPE @EXTRA_TYPE@
//@else
#ifndef YY_EXTRA_TYPE
#define YY_EXTRA_TYPE void *
#endif
//@end
int yylex_init(yyscan_t *yy_result);
int yylex_init_extra(YY_EXTRA_TYPE yy_extra, yyscan_t *yy_result);
//@end
int yylex_destroy(@PARAMETER@);
//@if yyget_in
FILE *yyget_in(@PARAMETER@);
//@end
//@if yyset_in
void yyset_in(FILE *yy_value@AND_PARAMETER@);
//@end
//@if yyget_out
FILE *yyget_out(@PARAMETER@);
//@end
//@if yyset_out
void yyset_out(FILE *yy_value@AND_PARAMETER@);
//@end
//@if yyget_text
char *yyget_text(@PARAMETER@);
//@end
//@if yyget_leng
int yyget_leng(@PARAMETER@);
//@end
//@if yyget_debug
int yyget_debug(@PARAMETER@);
//@end
//@if yyset_debug
void yyset_debug(int yy_value@AND_PARAMETER@);
//@end
//@if yyget_lineno
int yyget_lineno(@PARAMETER@);
//@end
//@if yyset_lineno
void yyset_lineno(int yy_value@AND_PARAMETER@);
//@end
//@if yyget_column and reentrant
int yyget_column(@PARAMETER@);
//@end
//@if yyset_column and reentrant
void yyset_column(int yy_value@AND_PARAMETER@);
//@end
//@if yyget_extra and reentrant
YY_EXTRA_TYPE yyget_extra(@PARAMETER@);
//@end
//@if yyset_extra and reentrant
void yyset_extra(YY_EXTRA_TYPE yy_value@AND_PARAMETER@);
//@end
//@if yyget_lval and reentrant and bison-bridge
YYSTYPE *yyget_lval(@PARAMETER@);
//@end
//@if yyset_lval and reentrant and bison-bridge
void yyset_lval(YYSTYPE *yy_value@AND_PARAMETER@);
//@end
//@if yyget_lloc and reentrant and bison-locations
YYLTYPE *yyget_lloc(@PARAMETER@);
//@end
//@if yyset_lloc and reentrant and bison-locations
void yyset_lloc(YYLTYPE *yy_value@AND_PARAMETER@);
//@end
//@if yywrap
#ifndef YY_SKIP_YYWRAP
#ifdef __cplusplus
extern "C"
#endif
int (yywrap)(@PARAMETER@);
#endif
//@end

