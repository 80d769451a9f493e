/* The scanner. A match lies between yy_bp and yy_cp, and yy_act is its rule. */

//@if array
static void yy_copy_token(@PARAMETER@) {
//@insert GUTS
  if (yyleng >= YYLMAX)
    YY_FATAL_ERROR("token too large, exceeds YYLMAX");
  memcpy(yytext + YY_MORE_LENGTH, yytext_ptr, (size_t) (yyleng - YY_MORE_LENGTH) + 1);
}

//@end
//@if debug
static void yy_trace(int yy_rule@AND_PARAMETER@) {
//@insert GUTS
  if (!yy_flex_debug || yy_rule == YY_END_OF_BUFFER)
    return;
  if (yy_rule < YY_NUM_RULES)
    fprintf(stderr, "--accepting rule at line %d (\"%s\")\n", yy_rule_lines[yy_rule], yytext);
  else if (yy_rule == YY_NUM_RULES)
    fprintf(stderr, "--accepting default rule (\"%s\")\n", yytext);
  else
    fprintf(stderr, "--EOF (start condition %d)\n", YY_START);
}

//@end
/* Make the match yytext, and end it with a NUL. */
#define YY_TAKE_TOKEN(yy_rule) do { \
    yy_act = (yy_rule); \
    yytext_ptr = yy_bp - YY_MORE_IN_BUFFER; \
    yyleng = (int) (yy_cp - yy_bp) + YY_MORE_LENGTH; \
    @G@yy_c_buf_p = yy_cp; \
    @G@yy_hold_char = *yy_cp; \
    *yy_cp = '\0'; \
//@if array
    yy_copy_token(@ARGUMENT@); \
//@end
//@if debug
    yy_trace(yy_act@AND_ARGUMENT@); \
//@end
  } while (0)

/* An empty action needs no yytext, unless a macro of the user's looks at it. */
//@if array
#define YY_SKIP_TOKEN YY_TAKE_TOKEN
//@else
#define YY_SKIP_TOKEN(yy_rule) do { \
    if (!YY_WATCHES_TOKENS && !YY_MORE_LENGTH) { \
//@if anchors
      if (yy_cp > yy_bp) \
        YY_AT_BOL() = yy_cp[-1] == '\n'; \
//@end
      goto yy_next_token; \
    } \
    YY_TAKE_TOKEN(yy_rule); \
  } while (0)
//@end

#define YY_RULE_SETUP \
//@if anchors
  if (yyleng > 0) { \
    YY_AT_BOL() = yytext[yyleng - 1] == '\n'; \
  } \
//@end
  YY_USER_ACTION

YY_DECL {
//@insert GUTS
  char *yy_bp, *yy_cp;
  int yy_act = 0;
//@if DIRECT_CODE
  size_t yy_state YY_MAYBE_UNUSED = 0;
  char *yy_marker YY_MAYBE_UNUSED = NULL; /* the end of the last match, while a longer one is tried */
//@end
//@if bison-bridge and reentrant
  yylval = yylval_param;
//@elif bison-bridge
  YYSTYPE *yylval YY_MAYBE_UNUSED = yylval_param;
//@end
//@if bison-locations and reentrant
  yylloc = yylloc_param;
//@elif bison-locations
  YYLTYPE *yylloc YY_MAYBE_UNUSED = yylloc_param;
//@end

  if (!@G@yy_init) {
    @G@yy_init = 1;
#ifdef YY_USER_INIT
    YY_USER_INIT;
#endif
    if (!yyin)
      yyin = stdin;
    if (!yyout)
      yyout = stdout;
    if (yy_ensure_buffer(@ARGUMENT@)->yy_input_file)
      yyin = YY_CURRENT_BUFFER_LVALUE->yy_input_file;
  }

  {
//@insert LOCALS
  for (;;) {
    yy_cp = @G@yy_c_buf_p;
//@if yymore
    @G@yy_more_len = 0;
    if (@G@yy_more_flag) {
//@if array
      @G@yy_more_len = (int) strlen(yytext);
//@else
      @G@yy_more_len = yy_cp > yytext ? (int) (yy_cp - yytext) : 0;
//@end
      @G@yy_more_flag = 0;
    }
//@end
    *yy_cp = @G@yy_hold_char;
    goto yy_next_token; /* The label counts as used, even if no rule skips. */
  yy_next_token:
    yy_bp = yy_cp;
//@if DIRECT_CODE
//@insert DIRECT_CODE
//@if backs_up
  yy_back_up:
    yy_cp = yy_marker;
    goto yy_run_action;
//@end
  yy_match_by_table:
//@end
    @G@yy_c_buf_p = yy_bp;
    yy_act = yy_longest_match(@ARGUMENT@);
    yy_bp = @G@yy_c_buf_p;
    yy_cp = yy_bp + @G@yy_match_length;
//@if reject
    if (0) {
      goto yy_reject; /* The label counts as used, even if no rule rejects. */
    yy_reject:
      *@G@yy_c_buf_p = @G@yy_hold_char;
      yy_act = yy_next_best_match(@ARGUMENT@);
      yy_bp = yytext_ptr + YY_MORE_IN_BUFFER;
      yy_cp = yy_bp + @G@yy_match_length;
    }
//@end

  yy_run_action:
    switch (yy_act) {
//@insert ACTIONS
    case YY_END_OF_BUFFER:
      YY_TAKE_TOKEN(YY_END_OF_BUFFER);
      ++yyleng; /* Flex counts the sentinel. */
      if (yy_next_file(@ARGUMENT@))
        break;
      yy_act = YY_STATE_EOF(YY_START);
//@if debug
      yy_trace(yy_act@AND_ARGUMENT@);
//@end
      goto yy_run_action;
    default:
      if (yy_act < YY_END_OF_BUFFER)
        YY_FATAL_ERROR("fatal flex scanner internal error--no action found");
      yyterminate();
    }
  }
  }
}
