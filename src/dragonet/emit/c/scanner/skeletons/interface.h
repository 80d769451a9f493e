//@ What both the scanner and its header declare, before any type of the user's is known.

#include <errno.h>
#include <limits.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#if defined __STDC_VERSION__ || defined __cplusplus
#include <inttypes.h>
#endif

/* The version of Flex whose interface this is. */
#define FLEX_SCANNER
#define YY_FLEX_MAJOR_VERSION 2
#define YY_FLEX_MINOR_VERSION 6
#define YY_FLEX_SUBMINOR_VERSION 4

//@insert RENAMES
#ifndef YY_BUF_SIZE
#define YY_BUF_SIZE 16384
#endif

#ifndef YY_TYPEDEF_YY_SIZE_T
#define YY_TYPEDEF_YY_SIZE_T
typedef size_t yy_size_t;
#endif
#ifndef YY_TYPEDEF_YY_BUFFER_STATE
#define YY_TYPEDEF_YY_BUFFER_STATE
typedef struct yy_buffer_state *YY_BUFFER_STATE;
#endif

#ifndef YY_STRUCT_YY_BUFFER_STATE
#define YY_STRUCT_YY_BUFFER_STATE
/* Programs written for Flex reach into this, so the members have the names that they expect. */
struct yy_buffer_state {
  FILE *yy_input_file;
  char *yy_ch_buf;       /* the text, and then two NULs; the first is the sentinel */
  char *yy_buf_pos;      /* where scanning goes on, while another buffer is current */
  int yy_buf_size;       /* the room for text */
  int yy_n_chars;        /* the length of the text */
  int yy_is_our_buffer;  /* whether the scanner frees yy_ch_buf */
  int yy_is_interactive; /* whether it is filled a line at a time */
  int yy_at_bol;         /* whether the next token begins a line */
  int yy_bs_lineno;      /* yylineno and yycolumn of a reentrant scanner */
  int yy_bs_column;
  int yy_fill_buffer;    /* whether more text may come */
  int yy_buffer_status;
};
#endif

//@if reentrant
#ifndef YY_TYPEDEF_YY_SCANNER_T
#define YY_TYPEDEF_YY_SCANNER_T
typedef void *yyscan_t;
#endif
//@else
extern FILE *yyin, *yyout;
extern int yyleng, yylineno, yy_flex_debug;
//@if array
extern char yytext[];
//@else
extern char *yytext;
//@end
//@end

void yyrestart(FILE *yy_file@AND_PARAMETER@);
YY_BUFFER_STATE yy_create_buffer(FILE *yy_file, int yy_size@AND_PARAMETER@);
void yy_delete_buffer(YY_BUFFER_STATE yy_b@AND_PARAMETER@);
void yy_flush_buffer(YY_BUFFER_STATE yy_b@AND_PARAMETER@);
void yy_switch_to_buffer(YY_BUFFER_STATE yy_b@AND_PARAMETER@);
void yypush_buffer_state(YY_BUFFER_STATE yy_b@AND_PARAMETER@);
void yypop_buffer_state(@PARAMETER@);
//@if yy_scan_buffer
YY_BUFFER_STATE yy_scan_buffer(char *yy_base, yy_size_t yy_size@AND_PARAMETER@);
//@end
//@if yy_scan_bytes
YY_BUFFER_STATE yy_scan_bytes(const char *yy_bytes, int yy_count@AND_PARAMETER@);
//@end
//@if yy_scan_string
YY_BUFFER_STATE yy_scan_string(const char *yy_string@AND_PARAMETER@);
//@end
void *yyalloc(yy_size_t yy_size@AND_PARAMETER@);
void *yyrealloc(void *yy_block, yy_size_t yy_size@AND_PARAMETER@);
void yyfree(void *yy_block@AND_PARAMETER@);
