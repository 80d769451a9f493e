//@ The macros that the user may have defined.
#ifndef YY_READ_BUF_SIZE
#define YY_READ_BUF_SIZE 8192
#endif
#ifndef YY_START_STACK_INCR
#define YY_START_STACK_INCR 25
#endif
#ifndef YY_EXIT_FAILURE
#define YY_EXIT_FAILURE 2
#endif
#ifndef YY_FATAL_ERROR
#define YY_FATAL_ERROR(yy_message) yy_fatal_error(yy_message@AND_ARGUMENT@)
#endif
#ifndef ECHO
#define ECHO do { if (fwrite(yytext, (size_t) yyleng, 1, yyout)) {} } while (0)
#endif
#ifndef yyterminate
#define yyterminate() return YY_NULL
#endif
#ifndef YY_INPUT
#define YY_INPUT(yy_into, yy_count, yy_room) \
  (yy_count) = yy_read_file((yy_into), (size_t) (yy_room)@AND_ARGUMENT@);
#define YY_READS_FILE
#endif
#ifndef YY_DECL
#define YY_DECL int yylex(@LEX_PARAMETERS@)
YY_DECL;
#endif

#if defined YY_USER_ACTION || defined YY_BREAK || defined FLEX_DEBUG
#define YY_WATCHES_TOKENS 1
#else
#define YY_WATCHES_TOKENS 0
#endif
#ifndef YY_USER_ACTION
#define YY_USER_ACTION
#endif
#ifndef YY_BREAK
#define YY_BREAK break;
#endif

YY_MAYBE_UNUSED static void yynoreturn yy_fatal_error(const char *yy_message@AND_PARAMETER@) {
//@insert GUTS
  fprintf(stderr, "%s\n", yy_message);
  exit(YY_EXIT_FAILURE);
}

