/* The table-driven matcher. State 0 is dead, and rule 0 is none. */

//@insert TABLES

/* Bytes that no pattern tells apart share a column. Each step then waits only for one load. */
#define YY_MOVE(yy_state, yy_c) yy_moves[yy_columns[(unsigned char) (yy_c)] + (yy_state)]

//@if variable_context
/* For a match of r/s: the end of its longest prefix that r matches. */
static char *yy_end_of_head(int yy_state, char *yy_p, const char *yy_end) {
  char *yy_longest = yy_p;
  while (yy_p < yy_end && (yy_state = YY_MOVE(yy_state, *yy_p++)) != 0)
    if (yy_accepts[yy_state])
      yy_longest = yy_p;
  return yy_longest;
}

//@end
//@if reject
/* After REJECT: a later rule of the same length, or else the best shorter match. */
static int yy_next_best_match(@PARAMETER@) {
//@insert GUTS
  for (++@G@yy_rejected; @G@yy_match_length > 0; --@G@yy_match_length, @G@yy_rejected = 0) {
    int yy_rule = yy_rule_lists[yy_list_starts[@G@yy_path[@G@yy_match_length]] + @G@yy_rejected];
    if (yy_rule)
      return yy_rule;
  }
  return 0;
}

//@end
/* The rule of the longest match at yy_c_buf_p, whose length is left in yy_match_length.
   It reads more only while the match could grow, so an interactive scanner does not wait. */
YY_NOT_INLINED static int yy_longest_match(@PARAMETER@) {
//@insert GUTS
  YY_BUFFER_STATE yy_b = YY_CURRENT_BUFFER_LVALUE;
  int yy_state = yy_starts[2 * YY_START + (yy_b->yy_at_bol != 0)];
  int yy_rule = YY_END_OF_BUFFER, yy_best = 0, yy_length = 0;
  const char *yy_text = @G@yy_c_buf_p;
  yytext_ptr = @G@yy_c_buf_p - YY_MORE_IN_BUFFER;
  for (;;) {
    if (yy_text[yy_length] == YY_END_OF_BUFFER_CHAR) {
      if (!yy_has_moves[yy_state])
        break;
//@if debug
      if (yy_flex_debug)
        fputs("--(end of buffer or a NUL)\n", stderr);
//@end
      if (yy_text + yy_length == yy_b->yy_ch_buf + yy_b->yy_n_chars) {
        if (!yy_refill(@ARGUMENT@))
          break;
        yy_text = @G@yy_c_buf_p;
      }
    }
    yy_state = YY_MOVE(yy_state, yy_text[yy_length]);
    if (!yy_state)
      break;
    ++yy_length;
//@if reject
    if ((size_t) yy_length >= @G@yy_path_max) {
      @G@yy_path = (int *) yy_grow(@G@yy_path, &@G@yy_path_max, sizeof(int)@AND_ARGUMENT@);
      if (!@G@yy_path)
        YY_FATAL_ERROR("out of dynamic memory in yylex()");
    }
    @G@yy_path[yy_length] = yy_state;
//@end
    if (yy_accepts[yy_state]) {
      yy_rule = yy_accepts[yy_state];
      yy_best = yy_length;
    }
  }
//@if reject
  @G@yy_rejected = 0;
//@end
  @G@yy_match_length = yy_best;
  return yy_rule;
}

