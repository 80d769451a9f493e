//@ The whole file. Every name that it adds begins with yy, since users' macros are in force.
@banner@

#define YYBISON @bison_number@
#define YYBISON_VERSION "@bison_version@"
#define YYPURE @purity@
#define YYPUSH @push@
#define YYPULL @pull@
//@insert top
//@if has_api_prefix
#define YYSTYPE @API@STYPE
//@if locations
#define YYLTYPE @API@LTYPE
//@end
//@end
//@if has_prefix
#define yyparse @prefix@parse
#define yylex @prefix@lex
#define yyerror @prefix@error
#define yydebug @prefix@debug
#define yynerrs @prefix@nerrs
//@if not pure
#define yylval @prefix@lval
#define yychar @prefix@char
//@if locations
#define yylloc @prefix@lloc
//@end
//@end
//@if push
#define yypush_parse @prefix@push_parse
#define yypull_parse @prefix@pull_parse
#define yypstate_new @prefix@pstate_new
#define yypstate_delete @prefix@pstate_delete
#define yypstate @prefix@pstate
//@end
//@end
//@insert prologue
//@if header_include
#include @header_include@
//@else
//@include interface.h
//@end

typedef enum yysymbol_kind_t {
  @SYMBOL@YYEMPTY = -2,
//@insert symbol_kinds
} yysymbol_kind_t;
//@insert late_prologue
//@insert code

//@include macros.c

//@include tables.c

//@include symbols.c

//@if not pure
int yychar; /* the code of the lookahead */
YYSTYPE yylval;
//@if locations
YYLTYPE yylloc YY_FIRST_LOCATION;
//@end
int yynerrs;

//@end
//@include stack.c

//@if lac
//@include lac.c

//@end
//@if not simple
//@include messages.c

//@end
//@if glr
//@include forking.c

//@include replaying.c

//@end
//@include lr.c
//@if push

//@include push.c
//@end
//@insert epilogue
