//@if stack
/* The stack of start conditions. */

//@if yy_push_state
YY_MAYBE_UNUSED static void yy_push_state(int yy_condition@AND_PARAMETER@) {
//@insert GUTS
  if (@G@yy_start_stack_ptr >= @G@yy_start_stack_depth) {
    size_t yy_max = (size_t) @G@yy_start_stack_depth;
    @G@yy_start_stack = (int *) yy_grow(@G@yy_start_stack, &yy_max, sizeof(int)@AND_ARGUMENT@);
    if (!@G@yy_start_stack || yy_max > INT_MAX)
      YY_FATAL_ERROR("out of memory expanding start-condition stack");
    @G@yy_start_stack_depth = (int) yy_max;
  }
  @G@yy_start_stack[@G@yy_start_stack_ptr++] = YY_START;
  BEGIN(yy_condition);
}

//@end
//@if yy_pop_state
YY_MAYBE_UNUSED static void yy_pop_state(@PARAMETER@) {
//@insert GUTS
  if (@G@yy_start_stack_ptr <= 0)
    YY_FATAL_ERROR("start-condition stack underflow");
  else
    BEGIN(@G@yy_start_stack[--@G@yy_start_stack_ptr]);
}

//@end
//@if yy_top_state
YY_MAYBE_UNUSED static int yy_top_state(@PARAMETER@) {
//@insert GUTS
  return @G@yy_start_stack_ptr > 0 ? @G@yy_start_stack[@G@yy_start_stack_ptr - 1] : YY_START;
}

//@end
//@end
