//@ The private variables: static ones, or the members of a reentrant scanner.
@MEMBER@char *yy_c_buf_p;  /* where the next token starts */
@MEMBER@char yy_hold_char; /* what belongs there, while a NUL ends yytext */
@MEMBER@int yy_init;       /* whether yylex has been called */
@MEMBER@int yy_start;      /* holds the start condition */
@MEMBER@int yy_match_length;
@MEMBER@int yy_did_buffer_switch_on_eof;
@MEMBER@YY_BUFFER_STATE *yy_buffer_stack;
@MEMBER@size_t yy_buffer_stack_top, yy_buffer_stack_max;
@MEMBER@int *yy_start_stack;
@MEMBER@int yy_start_stack_ptr, yy_start_stack_depth;
//@if array
@MEMBER@char *yy_token; /* the text in the buffer, of which yytext is a copy */
//@end
//@if yymore
@MEMBER@int yy_more_flag;
@MEMBER@int yy_more_len; /* how much of yytext is from earlier matches */
//@end
//@if reject
@MEMBER@int *yy_path; /* [length]: the state after so many bytes of the token */
@MEMBER@size_t yy_path_max;
@MEMBER@int yy_rejected; /* how many rules of the present length have had their turn */
//@end
