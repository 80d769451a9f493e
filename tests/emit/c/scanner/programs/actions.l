/* What an action can do with the input. */
%{
static int column;
#define YY_USER_ACTION column += yyleng;
#define YY_USER_INIT puts("init")
#define YY_DECL int next_token(const char *tag)
#define SHOW(what) printf("%s %s<%s> %d %d:%d %d\n", tag, what, yytext, yyleng, yylineno, column, YY_AT_BOL())
%}
%option noyywrap yylineno stack
%x COMMENT STRING
%s LOUD
WORD [[:alpha:]][[:alnum:]_-]*
%%
  int depth = 0;
^#{WORD}            SHOW("directive");
{WORD}/" "*"("      SHOW("call");
[0-9]+/".."         SHOW("from");
"=>"/[\n ]+x        SHOW("arrow");
[0-9]+$             SHOW("last");
[0-9]+(\.[0-9]+(e[0-9]+)?)?  { SHOW("number"); return 1; }
(?x: i /* then */ f | # # ) |
else                %{ SHOW("keyword"); %}
loud                BEGIN LOUD;
<LOUD>{WORD}        { SHOW("loud"); yy_start = 1; }
less\n+[a-z]*       { yyless(5); SHOW("less"); }
swap                { unput('\n'); unput('f'); unput('i'); }
flood               for (;;) unput('x');
pop                 yy_pop_state();
{WORD}              SHOW("word");
"//"                {
#ifdef __cplusplus
#define input yyinput
#endif
                      int c;
                      while ((c = input()) != '\n' && c > 0) putchar(c);
                      printf("ended by %d on %d\n", c, yylineno);
                    }
<INITIAL,COMMENT>"/*" { yy_push_state(COMMENT); printf("%d in %d\n", ++depth, yy_top_state()); }
<COMMENT>{
  "*/"              yy_pop_state();
  .|\n
  <<EOF>>           { puts("open comment"); BEGIN(INITIAL); return 2; }
}
\"                  { BEGIN(STRING); yymore(); }
<STRING>[^"\\]+|\\. yymore();
<STRING>\"          { SHOW("string"); BEGIN(INITIAL); }
\0+                 printf("%d NULs\n", yyleng);
é+|[\xf0-\xff]      SHOW("high");
\n                  ECHO;
[ \t]+              /* nothing */
<<EOF>>             { printf("end in %d, %d\n", YY_START, yyleng); yyterminate(); }
%%
int main(void) {
  int token;
  while ((token = next_token("t")) != 0) printf("token %d\n", token);
  return yylex_destroy() + 3;
}
