/* Buffers. The current one is the top of a stack. */

//@if not always-interactive and not never-interactive or read
#if defined __STRICT_ANSI__ && !defined __cplusplus && !defined _POSIX_C_SOURCE
extern int (fileno)(FILE *);
#endif

//@end
/* Make room for twice as many elements, or for the first few. */
static void *yy_grow(void *yy_array, size_t *yy_max, size_t yy_each@AND_PARAMETER@) {
  *yy_max = yy_array ? 2 * *yy_max : 8;
  return yy_array ? yyrealloc(yy_array, *yy_max * yy_each@AND_ARGUMENT@)
                  : yyalloc(*yy_max * yy_each@AND_ARGUMENT@);
}

/* Let the stack have a place at yy_top, which becomes its top and is empty. */
static void yy_open_slot(size_t yy_top@AND_PARAMETER@) {
//@insert GUTS
  if (yy_top >= @G@yy_buffer_stack_max) {
    @G@yy_buffer_stack = (YY_BUFFER_STATE *) yy_grow(
        @G@yy_buffer_stack, &@G@yy_buffer_stack_max, sizeof(YY_BUFFER_STATE)@AND_ARGUMENT@);
    if (!@G@yy_buffer_stack)
      YY_FATAL_ERROR("out of dynamic memory in yyensure_buffer_stack()");
  }
  @G@yy_buffer_stack_top = yy_top;
  YY_CURRENT_BUFFER_LVALUE = NULL;
}

static void yy_load_buffer_state(@PARAMETER@) {
//@insert GUTS
  yyin = YY_CURRENT_BUFFER_LVALUE->yy_input_file;
  yytext_ptr = @G@yy_c_buf_p = YY_CURRENT_BUFFER_LVALUE->yy_buf_pos;
  @G@yy_hold_char = *@G@yy_c_buf_p;
}

static void yy_save_buffer_state(@PARAMETER@) {
//@insert GUTS
  if (YY_CURRENT_BUFFER) {
    *@G@yy_c_buf_p = @G@yy_hold_char;
    YY_CURRENT_BUFFER_LVALUE->yy_buf_pos = @G@yy_c_buf_p;
  }
}

void yy_flush_buffer(YY_BUFFER_STATE yy_b@AND_PARAMETER@) {
//@insert GUTS
  if (!yy_b)
    return;
  yy_b->yy_n_chars = 0;
  yy_b->yy_ch_buf[0] = yy_b->yy_ch_buf[1] = YY_END_OF_BUFFER_CHAR;
  yy_b->yy_buf_pos = yy_b->yy_ch_buf;
  yy_b->yy_at_bol = 1;
  yy_b->yy_buffer_status = YY_BUFFER_NEW;
  if (yy_b == YY_CURRENT_BUFFER)
    yy_load_buffer_state(@ARGUMENT@);
}

static void yy_init_buffer(YY_BUFFER_STATE yy_b, FILE *yy_file@AND_PARAMETER@) {
  int yy_errno = errno; /* isatty sets it */
  yy_b->yy_input_file = yy_file;
  yy_b->yy_fill_buffer = 1;
//@if always-interactive
  yy_b->yy_is_interactive = 1;
//@elif never-interactive
  yy_b->yy_is_interactive = 0;
//@else
  yy_b->yy_is_interactive = yy_file && isatty(fileno(yy_file)) > 0;
//@end
  yy_flush_buffer(yy_b@AND_ARGUMENT@);
  errno = yy_errno;
}

/* A buffer around yy_base, with no text and no file. It is NULL if memory is short. */
static YY_BUFFER_STATE yy_wrap_buffer(char *yy_base, int yy_size@AND_PARAMETER@) {
  YY_BUFFER_STATE yy_b = (YY_BUFFER_STATE) yyalloc(sizeof *yy_b@AND_ARGUMENT@);
  if (yy_b) {
    memset(yy_b, 0, sizeof *yy_b);
    yy_b->yy_ch_buf = yy_b->yy_buf_pos = yy_base;
    yy_b->yy_buf_size = yy_size;
    yy_b->yy_at_bol = yy_b->yy_bs_lineno = 1;
  }
  return yy_b;
}

YY_BUFFER_STATE yy_create_buffer(FILE *yy_file, int yy_size@AND_PARAMETER@) {
//@insert GUTS
  char *yy_base = yy_size < 0 ? NULL : (char *) yyalloc((size_t) yy_size + 2@AND_ARGUMENT@);
  YY_BUFFER_STATE yy_b = yy_base ? yy_wrap_buffer(yy_base, yy_size@AND_ARGUMENT@) : NULL;
  if (!yy_b)
    YY_FATAL_ERROR("out of dynamic memory in yy_create_buffer()");
  yy_b->yy_is_our_buffer = 1;
  yy_init_buffer(yy_b, yy_file@AND_ARGUMENT@);
  return yy_b;
}

void yy_delete_buffer(YY_BUFFER_STATE yy_b@AND_PARAMETER@) {
//@insert GUTS
  if (!yy_b)
    return;
  if (yy_b == YY_CURRENT_BUFFER)
    YY_CURRENT_BUFFER_LVALUE = NULL;
  if (yy_b->yy_is_our_buffer)
    yyfree(yy_b->yy_ch_buf@AND_ARGUMENT@);
  yyfree(yy_b@AND_ARGUMENT@);
}

void yy_switch_to_buffer(YY_BUFFER_STATE yy_b@AND_PARAMETER@) {
//@insert GUTS
  if (yy_b == YY_CURRENT_BUFFER)
    return;
  yy_save_buffer_state(@ARGUMENT@);
  yy_open_slot(@G@yy_buffer_stack_top@AND_ARGUMENT@);
  YY_CURRENT_BUFFER_LVALUE = yy_b;
  if (yy_b)
    yy_load_buffer_state(@ARGUMENT@);
  @G@yy_did_buffer_switch_on_eof = 1;
}

void yypush_buffer_state(YY_BUFFER_STATE yy_b@AND_PARAMETER@) {
//@insert GUTS
  if (!yy_b)
    return;
  yy_save_buffer_state(@ARGUMENT@);
  if (YY_CURRENT_BUFFER)
    yy_open_slot(@G@yy_buffer_stack_top + 1@AND_ARGUMENT@);
  yy_switch_to_buffer(yy_b@AND_ARGUMENT@);
}

void yypop_buffer_state(@PARAMETER@) {
//@insert GUTS
  if (!YY_CURRENT_BUFFER)
    return;
  yy_delete_buffer(YY_CURRENT_BUFFER_LVALUE@AND_ARGUMENT@);
  if (@G@yy_buffer_stack_top > 0)
    --@G@yy_buffer_stack_top;
  if (YY_CURRENT_BUFFER_LVALUE) {
    yy_load_buffer_state(@ARGUMENT@);
    @G@yy_did_buffer_switch_on_eof = 1;
  }
}

/* The current buffer. If there is none, it is a new one for yyin. */
static YY_BUFFER_STATE yy_ensure_buffer(@PARAMETER@) {
//@insert GUTS
  if (!YY_CURRENT_BUFFER) {
    yy_open_slot(@G@yy_buffer_stack_top@AND_ARGUMENT@);
    YY_CURRENT_BUFFER_LVALUE = yy_create_buffer(yyin, YY_BUF_SIZE@AND_ARGUMENT@);
    yy_load_buffer_state(@ARGUMENT@);
  }
  return YY_CURRENT_BUFFER_LVALUE;
}

void yyrestart(FILE *yy_file@AND_PARAMETER@) {
//@insert GUTS
  yyin = yy_file;
  yy_init_buffer(yy_ensure_buffer(@ARGUMENT@), yy_file@AND_ARGUMENT@);
}

//@if yy_scan_buffer
YY_BUFFER_STATE yy_scan_buffer(char *yy_base, yy_size_t yy_size@AND_PARAMETER@) {
//@insert GUTS
  YY_BUFFER_STATE yy_b;
  if (yy_size < 2 || yy_size > INT_MAX || yy_base[yy_size - 2] || yy_base[yy_size - 1])
    return NULL;
  yy_b = yy_wrap_buffer(yy_base, (int) yy_size - 2@AND_ARGUMENT@);
  if (!yy_b)
    YY_FATAL_ERROR("out of dynamic memory in yy_scan_buffer()");
  yy_b->yy_n_chars = yy_b->yy_buf_size;
  yy_switch_to_buffer(yy_b@AND_ARGUMENT@);
  return yy_b;
}

//@end
//@if yy_scan_bytes
YY_BUFFER_STATE yy_scan_bytes(const char *yy_bytes, int yy_count@AND_PARAMETER@) {
//@insert GUTS
  YY_BUFFER_STATE yy_b;
  char *yy_copy = yy_count < 0 ? NULL : (char *) yyalloc((size_t) yy_count + 2@AND_ARGUMENT@);
  if (!yy_copy)
    YY_FATAL_ERROR("out of dynamic memory in yy_scan_bytes()");
  if (yy_count > 0)
    memcpy(yy_copy, yy_bytes, (size_t) yy_count);
  yy_copy[yy_count] = yy_copy[(size_t) yy_count + 1] = YY_END_OF_BUFFER_CHAR;
  yy_b = yy_scan_buffer(yy_copy, (size_t) yy_count + 2@AND_ARGUMENT@);
  if (!yy_b)
    YY_FATAL_ERROR("bad buffer in yy_scan_bytes()");
  yy_b->yy_is_our_buffer = 1;
  return yy_b;
}

//@end
//@if yy_scan_string
YY_BUFFER_STATE yy_scan_string(const char *yy_string@AND_PARAMETER@) {
  return yy_scan_bytes(yy_string, (int) strlen(yy_string)@AND_ARGUMENT@);
}

//@end
