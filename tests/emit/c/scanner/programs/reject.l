/* REJECT, with yytext as an array. */
%{
#define YYLMAX 40
%}
%array
%option main yylineno
%%
she|he      { printf("(%s)", yytext); REJECT; }
s[a-z]*/[0-9]+ { printf("{%s}", yytext); REJECT; }
a|ab|abc    { ECHO; REJECT; }
mega-       yymore();
back\n      { unput('x'); printf("%s%d", yytext, yylineno); }
cut[a-z]+   { yyless(yyleng - 2); printf("'%s'", yytext); }
[x-z]+      printf("<%s %d>", yytext, yyleng);
