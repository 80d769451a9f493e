/* A pure parser with parameters, prefixes, a made union, and its own report of errors. */
%define api.pure full
%define api.prefix {list_}
%define api.token.prefix {T_}
%define api.symbol.prefix {S_}
%define api.value.type union
%define parse.error custom
%locations
%param {FILE *input}
%parse-param {int totals[2]} {shower *show}
%code requires {
#include <stdio.h>
typedef int shower(const char *);
}
%code provides { int list_lex(LIST_STYPE *, LIST_LTYPE *, FILE *); }
%code {
#define _(text) text
void list_error(LIST_LTYPE *at, FILE *, int *, int (*)(const char *), const char *);
}
%precedence LATE
%token END 0 "the end"
%token <double> REAL _("real")
%token <char *> WORD "a \"word\""
%token LATE
%nterm <int> list
%destructor { free($$); show("freed"); } WORD
%%
all: list { totals[0] = $1; };
list: %empty { $$ = 0; }
    | list REAL { $$ = $1 + (int) $2; }
    | list '(' WORD ')' { $$ = $1; free($3); }
    | list error ',' { $$ = $1; totals[1] = yynerrs; };
%%
int list_lex(LIST_STYPE *value, LIST_LTYPE *at, FILE *input) {
  int c = getc(input);
  at->first_column = at->last_column++;
  if (c == '1') { value->T_REAL = 1.5; return T_REAL; }
  if (c == 'w') { value->T_WORD = (char *) malloc(1); return T_WORD; }
  return c;
}
void list_error(LIST_LTYPE *at, FILE *input, int *totals, int (*show)(const char *), const char *m) {
  (void) at, (void) input, (void) totals, show(m);
}
static int yyreport_syntax_error(const yypcontext_t *context, FILE *input, int totals[2],
                                 int (*show)(const char *text)) {
  yysymbol_kind_t expected[YYNTOKENS];
  int i, count = yypcontext_expected_tokens(context, expected, YYNTOKENS);
  (void) input, (void) totals;
  printf("%d: %s\n", yypcontext_location(context)->first_column,
         yysymbol_name(yypcontext_token(context)));
  for (i = 0; i < count; i++) show(yysymbol_name(expected[i]));
  return 0;
}
int main(void) {
  int totals[2] = {0, 0}, status = list_parse(stdin, totals, puts);
  printf("%d %d; %d %d %d\n", totals[0], totals[1], T_LATE, T_LIST_UNDEF, S_list);
  return status;
}
