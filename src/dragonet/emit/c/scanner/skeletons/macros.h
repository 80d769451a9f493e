//@ What the code of the first section may already use.

#ifdef __GNUC__
#define YY_MAYBE_UNUSED __attribute__((__unused__))
#define YY_NOT_INLINED __attribute__((__noinline__))
#define yynoreturn __attribute__((__noreturn__))
#else
#define YY_MAYBE_UNUSED
#define YY_NOT_INLINED
#define yynoreturn
#endif
#define yyconst const

typedef unsigned char YY_CHAR;
typedef int yy_state_type;
#ifndef FLEXINT_H
#define FLEXINT_H
typedef int8_t flex_int8_t;
typedef uint8_t flex_uint8_t;
typedef int16_t flex_int16_t;
typedef uint16_t flex_uint16_t;
typedef int32_t flex_int32_t;
typedef uint32_t flex_uint32_t;
#endif

#define YY_NULL 0
#define YY_END_OF_BUFFER_CHAR 0
#define YY_NUM_RULES @RULE_COUNT@
#define YY_END_OF_BUFFER (YY_NUM_RULES + 1)
#define YY_STATE_EOF(yy_condition) (YY_END_OF_BUFFER + 1 + (yy_condition))
#define YY_BUFFER_NEW 0
#define YY_BUFFER_NORMAL 1
#define YY_BUFFER_EOF_PENDING 2 /* The input has ended, but the buffer still has tokens. */
//@if lex-compat
#define YY_FLEX_LEX_COMPAT
//@end
//@if debug
#define FLEX_DEBUG
//@end

//@if reentrant
#define YY_DECLARE_GUTS struct yyguts_t *yyg YY_MAYBE_UNUSED = (struct yyguts_t *) yyscanner
#define yyin yyg->yyin_r
#define yyout yyg->yyout_r
#define yytext yyg->yytext_r
#define yyleng yyg->yyleng_r
#define yyextra yyg->yyextra_r
#define yy_flex_debug yyg->yy_flex_debug_r
#define yylineno (YY_CURRENT_BUFFER_LVALUE->yy_bs_lineno)
#define yycolumn (YY_CURRENT_BUFFER_LVALUE->yy_bs_column)
//@else
FILE *yyin = NULL, *yyout = NULL;
int yyleng;
int yylineno = 1;
//@if debug
int yy_flex_debug = 1;
//@else
int yy_flex_debug = 0;
//@end
//@include variables.h
//@end

/* Old programs reach for yy_start, and expect Flex's numbering. */
#define BEGIN @G@yy_start = 1 + 2 *
#define YY_START (@G@yy_start >> 1)
#define YYSTATE YY_START
#define YY_CURRENT_BUFFER_LVALUE @G@yy_buffer_stack[@G@yy_buffer_stack_top]
#define YY_CURRENT_BUFFER (@G@yy_buffer_stack ? YY_CURRENT_BUFFER_LVALUE : NULL)
#define YY_FLUSH_BUFFER yy_flush_buffer(YY_CURRENT_BUFFER@AND_ARGUMENT@)
#define YY_NEW_FILE yyrestart(yyin@AND_ARGUMENT@)
#define YY_AT_BOL() (YY_CURRENT_BUFFER_LVALUE->yy_at_bol)
#define yy_new_buffer yy_create_buffer
#define yy_set_bol(yy_flag) { yy_ensure_buffer(@ARGUMENT@)->yy_at_bol = (yy_flag); }
#define yy_set_interactive(yy_flag) { yy_ensure_buffer(@ARGUMENT@)->yy_is_interactive = (yy_flag); }
#define yyless(yy_n) yy_keep_only((int) (yy_n)@AND_ARGUMENT@)
//@if unput
#define unput(yy_c) yyunput((yy_c), yytext_ptr@AND_ARGUMENT@)
//@end
//@if yymore
#define yymore() (@G@yy_more_flag = 1)
//@end
//@if reject
#define REJECT { goto yy_reject; }
//@end
//@if not yywrap
#define YY_SKIP_YYWRAP
#define @PREFIX@wrap(@ARGUMENT@) 1
//@end

static YY_BUFFER_STATE yy_ensure_buffer(@PARAMETER@);
static void yy_keep_only(int yy_n@AND_PARAMETER@);
static void yynoreturn yy_fatal_error(const char *yy_message@AND_PARAMETER@);
