/* Two scanners at once, called as a pure parser would. */
%top{
typedef union { int number; } YYSTYPE;
typedef struct { int line, column; } YYLTYPE;
}
%option reentrant bison-bridge bison-locations noyywrap yylineno stack
%option prefix="calc" extra-type="int *"
%x INNER
%%
[0-9]+      { yylval->number = atoi(yytext); yylloc->line = yylineno; yylloc->column = yycolumn++; return 1; }
"("         yy_push_state(INNER, yyscanner);
<INNER>")"  yy_pop_state(yyscanner);
<INNER>.    ++*yyextra;
ab\n        { yyless(1); unput('7'); }
[ \n]+      {}
%%
int main(void) {
  yyscan_t scanners[2];
  int counts[2] = {0, 0}, live = 3, i;
  YYSTYPE value;
  YYLTYPE place;
  calclex_init_extra(counts, scanners);
  calclex_init(scanners + 1);
  calcset_extra(counts + 1, scanners[1]);
  calcset_out(stderr, scanners[1]);
  calc_scan_string("1 (xy)\n2 ? 3", scanners[1]);
  calcset_lineno(10, scanners[1]);
  calcset_column(0, scanners[1]);
  for (i = 0; live; i = !i) {
    if (!(live >> i & 1)) continue;
    if (!calclex(&value, &place, scanners[i])) { live ^= 1 << i; continue; }
    printf("%d: %d at %d:%d, %s %d %d %d\n", i, calcget_lval(scanners[i])->number, place.line, place.column,
           calcget_text(scanners[i]), calcget_leng(scanners[i]), calcget_lineno(scanners[i]), *calcget_extra(scanners[i]));
  }
  calclex_destroy(scanners[1]);
  calclex_destroy(scanners[0]);
  calclex_init(scanners);
  if (counts[0] > 3) calcset_lineno(1, scanners[0]);
  return calclex_destroy(scanners[0]);
}
