/* Filling the buffer, and the functions with which an action takes text or gives it back. */

#ifdef YY_READS_FILE
static int yy_read_file(char *yy_into, size_t yy_room@AND_PARAMETER@) {
//@insert GUTS
//@if read
  int yy_count;
  while ((yy_count = (int) read(fileno(yyin), yy_into, yy_room)) < 0)
    if (errno != EINTR)
      YY_FATAL_ERROR("input in flex scanner failed");
  return yy_count;
//@else
  size_t yy_count = 0;
  int yy_c = 0;
  if (YY_CURRENT_BUFFER_LVALUE->yy_is_interactive) {
    while (yy_count < yy_room && yy_c != '\n' && (yy_c = getc(yyin)) != EOF)
      yy_into[yy_count++] = (char) yy_c;
    if (yy_c == EOF && ferror(yyin))
      YY_FATAL_ERROR("input in flex scanner failed");
    return (int) yy_count;
  }
  for (errno = 0; !(yy_count = fread(yy_into, 1, yy_room, yyin)) && ferror(yyin); errno = 0) {
    if (errno != EINTR)
      YY_FATAL_ERROR("input in flex scanner failed");
    clearerr(yyin);
  }
  return (int) yy_count;
//@end
}
#endif

static void yy_enlarge_buffer(YY_BUFFER_STATE yy_b@AND_PARAMETER@) {
//@insert GUTS
  char *yy_larger = NULL;
  if (yy_b->yy_is_our_buffer && yy_b->yy_buf_size < INT_MAX - 2) {
    yy_b->yy_buf_size = yy_b->yy_buf_size < INT_MAX / 2 - 2 ? 2 * yy_b->yy_buf_size + 2 : INT_MAX - 2;
    yy_larger = (char *) yyrealloc(yy_b->yy_ch_buf, (size_t) yy_b->yy_buf_size + 2@AND_ARGUMENT@);
  }
  if (!yy_larger)
    YY_FATAL_ERROR("fatal error - scanner input buffer overflow");
  yy_b->yy_ch_buf = yy_b->yy_buf_pos = yy_larger;
}

/* Drop what lies before yytext, and read more. Returns whether there was more. */
static int yy_refill(@PARAMETER@) {
//@insert GUTS
  YY_BUFFER_STATE yy_b = YY_CURRENT_BUFFER_LVALUE;
  int yy_kept = (int) (yy_b->yy_ch_buf + yy_b->yy_n_chars - yytext_ptr);
  int yy_next = (int) (@G@yy_c_buf_p - yytext_ptr);
  int yy_count = 0, yy_room;
  if (!yy_b->yy_fill_buffer || yy_b->yy_buffer_status == YY_BUFFER_EOF_PENDING)
    return 0;
  if (yy_b->yy_buffer_status == YY_BUFFER_NEW) /* The user may have assigned to yyin. */
    yy_b->yy_input_file = yyin;
  if (yytext_ptr != yy_b->yy_ch_buf)
    memmove(yy_b->yy_ch_buf, yytext_ptr, (size_t) yy_kept);
  if (yy_b->yy_buf_size - yy_kept <= 1)
    yy_enlarge_buffer(yy_b@AND_ARGUMENT@);
  yytext_ptr = yy_b->yy_ch_buf;
  @G@yy_c_buf_p = yytext_ptr + yy_next;
  yy_b->yy_n_chars = yy_kept;
  yy_b->yy_ch_buf[yy_kept] = YY_END_OF_BUFFER_CHAR; /* YY_INPUT may leave by longjmp. */

  yy_room = yy_b->yy_buf_size - yy_kept - 1;
  if (yy_room > YY_READ_BUF_SIZE)
    yy_room = YY_READ_BUF_SIZE;
  YY_INPUT((&yy_b->yy_ch_buf[yy_kept]), yy_count, yy_room);
  if (yy_count > 0)
    yy_b->yy_n_chars += yy_count;
  yy_b->yy_buffer_status = yy_count > 0 ? YY_BUFFER_NORMAL : YY_BUFFER_EOF_PENDING;
  memset(yy_b->yy_ch_buf + yy_b->yy_n_chars, YY_END_OF_BUFFER_CHAR, 2);
  return yy_count > 0;
}

/* All of the buffer's text is used. Returns whether yywrap found more. */
static int yy_next_file(@PARAMETER@) {
//@insert GUTS
  if (YY_CURRENT_BUFFER_LVALUE->yy_fill_buffer)
    YY_NEW_FILE;
  @G@yy_did_buffer_switch_on_eof = 0;
  if (yywrap(@ARGUMENT@))
    return 0;
  if (!@G@yy_did_buffer_switch_on_eof)
    YY_NEW_FILE;
  return 1;
}

//@if yylineno
/* Add yy_step to yylineno for each newline in a text. */
static void yy_count_lines(const char *yy_p, const char *yy_end, int yy_step@AND_PARAMETER@) {
//@insert GUTS
  int yy_lines = 0;
  for (; yy_p < yy_end; ++yy_p)
    yy_lines += *yy_p == '\n';
  yylineno += yy_step * yy_lines;
//@if reentrant
  if (yy_lines && yy_step > 0)
    yycolumn = 0;
//@end
}
#define YY_COUNT_LINES(yy_p, yy_end, yy_step) yy_count_lines(yy_p, yy_end, yy_step@AND_ARGUMENT@)

//@end
YY_MAYBE_UNUSED static void yy_keep_only(int yy_n@AND_PARAMETER@) {
//@insert GUTS
//@if yylineno
  YY_COUNT_LINES(yytext + yy_n, yytext + yyleng, -1);
//@end
  *@G@yy_c_buf_p = @G@yy_hold_char;
  yyleng = yy_n;
//@if array
  yytext[yy_n] = '\0';
  yy_n -= YY_MORE_LENGTH;
  if (yy_n < YY_CURRENT_BUFFER_LVALUE->yy_ch_buf - yytext_ptr)
    YY_FATAL_ERROR("flex scanner push-back overflow");
//@end
  @G@yy_c_buf_p = yytext_ptr + yy_n;
  @G@yy_hold_char = *@G@yy_c_buf_p;
  *@G@yy_c_buf_p = '\0';
}

//@if unput
#ifndef YY_NO_UNPUT
YY_MAYBE_UNUSED static void yyunput(int yy_c, char *yy_text@AND_PARAMETER@) {
//@insert GUTS
  YY_BUFFER_STATE yy_b = YY_CURRENT_BUFFER_LVALUE;
  *@G@yy_c_buf_p = @G@yy_hold_char;
  if (@G@yy_c_buf_p - yy_b->yy_ch_buf < 2) { /* Move the text to the far end of the buffer. */
    int yy_shift = yy_b->yy_buf_size - yy_b->yy_n_chars;
    memmove(yy_b->yy_ch_buf + yy_shift, yy_b->yy_ch_buf, (size_t) yy_b->yy_n_chars + 2);
    yy_b->yy_n_chars += yy_shift;
    @G@yy_c_buf_p += yy_shift;
    yy_text += yy_shift;
    if (@G@yy_c_buf_p - yy_b->yy_ch_buf < 2)
      YY_FATAL_ERROR("flex scanner push-back overflow");
  }
  yytext_ptr = yy_text;
  *--@G@yy_c_buf_p = @G@yy_hold_char = (char) yy_c;
//@if yylineno
  yylineno -= yy_c == '\n';
//@end
}
#endif

//@end
//@if input
#ifndef YY_NO_INPUT
#ifdef __cplusplus
YY_MAYBE_UNUSED static int yyinput(@PARAMETER@)
#else
YY_MAYBE_UNUSED static int input(@PARAMETER@)
#endif
{
//@insert GUTS
  YY_BUFFER_STATE yy_b = yy_ensure_buffer(@ARGUMENT@);
  int yy_c;
  *@G@yy_c_buf_p = @G@yy_hold_char;
  while (@G@yy_c_buf_p == yy_b->yy_ch_buf + yy_b->yy_n_chars) {
    if (!yy_refill(@ARGUMENT@) && !yy_next_file(@ARGUMENT@))
      return 0;
    yy_b = YY_CURRENT_BUFFER_LVALUE;
  }
  yy_c = (unsigned char) *@G@yy_c_buf_p;
//@if anchors
  yy_b->yy_at_bol = yy_c == '\n';
//@end
//@if yylineno
  YY_COUNT_LINES(@G@yy_c_buf_p, @G@yy_c_buf_p + 1, 1);
//@end
  *@G@yy_c_buf_p = '\0'; /* yytext keeps its end */
  @G@yy_hold_char = *++@G@yy_c_buf_p;
  return yy_c;
}
#endif

//@end
