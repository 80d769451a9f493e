/* Values, named references, mid-rule actions, locations, and all that an action may say. */
%code top {
#include <stdio.h>
}
%code requires { typedef const char *text; }
%union { int number; text word; }
%{
#include <ctype.h>
static int yylex(void);
static void yyerror(const char *message);
%}
%code { static int column = 1, is_raw; }
%initial-action { @$.first_line = 7; $<number>$ = 0; }
%token <number> NUMBER 300 "number"
%token POWER "**" RAW
%type <number> exp sum
%left '+' '-'
%nonassoc '<'
%right "**"
%precedence MINUS
%destructor { printf("drop %d at %d\n", $$, @$.first_column); } <number>
%printer { fprintf(yyo, "%d", $$); } <*>
%%
lines: %empty | lines line
line: exp '\n'       { printf("%d at %d-%d $1\n", $exp, @1.first_column, @$.last_column); /* $9 */ }
    | error '\n'     { printf("skipped from %d, %d\n", @1.first_column, YYRECOVERING()); yyerrok; }
    | error ';'      { yyclearin; }
    | 'a'            { YYACCEPT; }
    | 'q'            { YYABORT; }
    | 'm'            { YYNOMEM; }
    | 'r' { is_raw = 1; } RAW { is_raw = 0; } '\n' { printf("lookahead %d\n", yychar); }
    | 's' <number>{ $$ = 100; }[base] sum '\n' { printf("%d %d\n", $base, $sum); }
    | 'w' { $<word>$ = "word"; } exp '\n' { puts($<word>2); if ($3) break; puts("zero"); }
    ;
sum: NUMBER { $$ = $<number>0 + $1; } | sum NUMBER { $$ = $1 + $2; };
exp[result]
    : NUMBER
    | exp[left] '+' exp[right] { $result = $left + $[right]; }
    | exp '-' exp    { $$ = $1 - $3; if ($$ < 0) YYERROR; }
    | exp '<' exp    { $$ = $1 < $3; }
    | exp "**" exp   { $$ = $1 * $3; }
    | '-' exp %prec MINUS { $$ = -$2; }
    | '(' exp ')'    { $$ = $2; }
    | 'b'            { YYSTYPE value; value.number = 42; YYBACKUP(NUMBER, value); }
    ;
%%
static int yylex(void) {
  int c = getchar();
  yylloc.first_column = column++;
  yylloc.last_column = column;
  if (is_raw) return RAW;
  if (isdigit(c)) { yylval.number = c - '0'; return NUMBER; }
  return c == '^' ? POWER : c == '!' ? YYerror : c == '?' ? YYUNDEF : c == '~' ? 9999 : c;
}
static void yyerror(const char *message) {
  fprintf(stderr, "%d: %s\n", yylloc.first_column, message);
}
int main(int argc, char **argv) {
  int status;
#if YYDEBUG
  yydebug = argc > 1;
#endif
  (void) argc, (void) argv;
  status = yyparse();
  printf("%d errors; codes %d %d %d\n", yynerrs, POWER, RAW, YYUNDEF);
  return status;
}
