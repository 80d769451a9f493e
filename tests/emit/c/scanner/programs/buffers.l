/* Buffers of every kind, yywrap, and input that comes a byte at a time. */
%{
static int files;
#define YY_INPUT(into, count, room) { int c = getc(yyin); printf("[%d]", c); (count) = c == EOF ? 0 : ((into)[0] = (char) c, 1); }
static FILE *holding(const char *text) {
  FILE *file = tmpfile();
  fputs(text, file);
  rewind(file);
  return file;
}
%}
%option nodefault nounput noinput
%%
include     yypush_buffer_state(yy_create_buffer(holding("one 12\ntwo"), 2));
flush       YY_FLUSH_BUFFER;
bol         yy_set_bol(1);
^-          puts("dash");
[a-z]+      printf("word %s\n", yytext);
[0-9]+      return atoi(yytext);
\n          puts("line");
[ \0-]      ;
<<EOF>>     { if (yyin == stdin || !yyin || files > 2) yyterminate(); yypop_buffer_state(); }
%%
int yywrap(void) {
  puts("wrap");
  if (++files != 4) return 1;
  yyin = holding("wrapped 7");
  return 0;
}

static void scan(void) {
  int token;
  while ((token = yylex()) != 0) printf("number %d\n", token);
}

int main(void) {
  char room[] = "in place 5\0";
  YY_BUFFER_STATE first, second;
  scan();
  yy_delete_buffer(YY_CURRENT_BUFFER);
  files = 9;
  first = yy_scan_string("a 1 b 2");
  printf("%d\n", yylex());
  second = yy_scan_bytes("c\0d 3", 5);
  scan();
  yy_switch_to_buffer(first);
  yy_delete_buffer(second);
  scan();
  yy_delete_buffer(first);
  printf("%d\n", yy_scan_buffer(room, 4) == NULL);
  first = yy_scan_buffer(room, sizeof room);
  scan();
  yy_delete_buffer(first);
  files = 3;
  yyrestart(holding("again 6"));
  scan();
  return yylex_destroy();
}
