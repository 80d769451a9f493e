/* Accessors. */

//@if yyget_in
FILE *yyget_in(@PARAMETER@) {
//@insert GUTS
  return yyin;
}

//@end
//@if yyset_in
void yyset_in(FILE *yy_value@AND_PARAMETER@) {
//@insert GUTS
  yyin = yy_value;
}

//@end
//@if yyget_out
FILE *yyget_out(@PARAMETER@) {
//@insert GUTS
  return yyout;
}

//@end
//@if yyset_out
void yyset_out(FILE *yy_value@AND_PARAMETER@) {
//@insert GUTS
  yyout = yy_value;
}

//@end
//@if yyget_text
char *yyget_text(@PARAMETER@) {
//@insert GUTS
  return yytext;
}

//@end
//@if yyget_leng
int yyget_leng(@PARAMETER@) {
//@insert GUTS
  return yyleng;
}

//@end
//@if yyget_debug
int yyget_debug(@PARAMETER@) {
//@insert GUTS
  return yy_flex_debug;
}

//@end
//@if yyset_debug
void yyset_debug(int yy_value@AND_PARAMETER@) {
//@insert GUTS
  yy_flex_debug = yy_value;
}

//@end
//@if yyget_lineno
int yyget_lineno(@PARAMETER@) {
//@insert GUTS
//@if reentrant
  if (!YY_CURRENT_BUFFER)
    return 0;
//@end
  return yylineno;
}

//@end
//@if yyset_lineno
void yyset_lineno(int yy_value@AND_PARAMETER@) {
//@insert GUTS
//@if reentrant
  if (!YY_CURRENT_BUFFER)
    YY_FATAL_ERROR("yyset_lineno called with no buffer");
//@end
  yylineno = yy_value;
}

//@end
//@if yyget_column and reentrant
int yyget_column(@PARAMETER@) {
//@insert GUTS
  if (!YY_CURRENT_BUFFER)
    return 0;
  return yycolumn;
}

//@end
//@if yyset_column and reentrant
void yyset_column(int yy_value@AND_PARAMETER@) {
//@insert GUTS
  if (!YY_CURRENT_BUFFER)
    YY_FATAL_ERROR("yyset_column called with no buffer");
  yycolumn = yy_value;
}

//@end
//@if yyget_extra and reentrant
YY_EXTRA_TYPE yyget_extra(@PARAMETER@) {
//@insert GUTS
  return yyextra;
}

//@end
//@if yyset_extra and reentrant
void yyset_extra(YY_EXTRA_TYPE yy_value@AND_PARAMETER@) {
//@insert GUTS
  yyextra = yy_value;
}

//@end
//@if yyget_lval and reentrant and bison-bridge
YYSTYPE *yyget_lval(@PARAMETER@) {
//@insert GUTS
  return yylval;
}

//@end
//@if yyset_lval and reentrant and bison-bridge
void yyset_lval(YYSTYPE *yy_value@AND_PARAMETER@) {
//@insert GUTS
  yylval = yy_value;
}

//@end
//@if yyget_lloc and reentrant and bison-locations
YYLTYPE *yyget_lloc(@PARAMETER@) {
//@insert GUTS
  return yylloc;
}

//@end
//@if yyset_lloc and reentrant and bison-locations
void yyset_lloc(YYLTYPE *yy_value@AND_PARAMETER@) {
//@insert GUTS
  yylloc = yy_value;
}

//@end
