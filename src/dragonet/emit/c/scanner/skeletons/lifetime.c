/* Memory, and the making and ending of a scanner. */

//@if yyalloc
void *yyalloc(yy_size_t yy_size@AND_PARAMETER@) {
//@insert GUTS
  return malloc(yy_size);
}

//@end
//@if yyrealloc
void *yyrealloc(void *yy_block, yy_size_t yy_size@AND_PARAMETER@) {
//@insert GUTS
  return realloc(yy_block, yy_size);
}

//@end
//@if yyfree
void yyfree(void *yy_block@AND_PARAMETER@) {
//@insert GUTS
  free(yy_block);
}

//@end
//@if reentrant
/* yy_early is the scanner that yyalloc is shown, before there is a real one. */
static int yy_new_scanner(yyscan_t *yy_result, yyscan_t yy_early) {
  struct yyguts_t *yyg;
  if (!yy_result) {
    errno = EINVAL;
    return 1;
  }
  *yy_result = yyg = (struct yyguts_t *) yyalloc(sizeof *yyg, yy_early);
  if (!yyg) {
    errno = ENOMEM;
    return 1;
  }
  memset((void *) yyg, 0, sizeof *yyg);
//@if stdinit
  yyin = stdin;
  yyout = stdout;
//@end
  return 0;
}

int yylex_init(yyscan_t *yy_result) {
  return yy_new_scanner(yy_result, NULL);
}

int yylex_init_extra(YY_EXTRA_TYPE yy_extra, yyscan_t *yy_result) {
  struct yyguts_t yy_early;
  memset((void *) &yy_early, 0, sizeof yy_early);
  yy_early.yyextra_r = yy_extra;
  if (yy_new_scanner(yy_result, &yy_early))
    return 1;
  ((struct yyguts_t *) *yy_result)->yyextra_r = yy_extra;
  return 0;
}

//@elif stdinit
/* stdin is not a constant, so it cannot be an initialiser. */
__attribute__((__constructor__)) static void yy_use_standard_streams(void) {
  yyin = stdin;
  yyout = stdout;
}

//@end
int yylex_destroy(@PARAMETER@) {
//@insert GUTS
  while (YY_CURRENT_BUFFER || @G@yy_buffer_stack_top > 0) {
    yy_delete_buffer(YY_CURRENT_BUFFER_LVALUE@AND_ARGUMENT@);
    if (@G@yy_buffer_stack_top > 0)
      --@G@yy_buffer_stack_top;
  }
  yyfree(@G@yy_buffer_stack@AND_ARGUMENT@);
  yyfree(@G@yy_start_stack@AND_ARGUMENT@);
//@if reject
  yyfree(@G@yy_path@AND_ARGUMENT@);
//@end
//@if reentrant
  yyfree(yyscanner, yyscanner);
//@else
  /* The next call of yylex starts afresh. */
  yy_buffer_stack = NULL;
  yy_buffer_stack_max = 0;
  yy_start_stack = NULL;
  yy_init = yy_start = yy_start_stack_ptr = yy_start_stack_depth = 0;
//@if stdinit
  yy_use_standard_streams();
//@else
  yyin = yyout = NULL;
//@end
//@if yylineno
  yylineno = 1;
//@end
//@if yymore
  yy_more_flag = 0;
//@end
//@if reject
  yy_path = NULL;
  yy_path_max = 0;
//@end
//@end
  return 0;
}

