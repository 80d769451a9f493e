//@ What the scanner and the rest of the program see. Both the header and the parser have it.
//@if guard
#ifndef @guard@
#define @guard@
//@end

#ifndef @API@DEBUG
//@if has_api_prefix
# ifdef YYDEBUG
#  if YYDEBUG
#   define @API@DEBUG 1
#  else
#   define @API@DEBUG 0
#  endif
# else
#  define @API@DEBUG @trace@
# endif
//@else
# define YYDEBUG @trace@
//@end
#endif
#if @API@DEBUG
extern int @prefix@debug;
#endif
//@insert requires

#ifndef @API@TOKENTYPE
#define @API@TOKENTYPE
enum @api@tokentype {
//@insert token_kinds
};
typedef enum @api@tokentype @api@token_kind_t;
#endif
//@insert token_macros

#if !defined @API@STYPE && !defined @API@STYPE_IS_DECLARED
//@if union
union @union_name@ {
//@insert members
};
typedef union @union_name@ @API@STYPE;
//@elif value_type
typedef @value_type@ @API@STYPE;
//@else
typedef int @API@STYPE;
//@end
# define @API@STYPE_IS_TRIVIAL 1
# define @API@STYPE_IS_DECLARED 1
#endif

//@if locations and location_type
typedef @location_type@ @API@LTYPE;
//@elif locations
#if !defined @API@LTYPE && !defined @API@LTYPE_IS_DECLARED
typedef struct @API@LTYPE {
  int first_line, first_column, last_line, last_column;
} @API@LTYPE;
# define @API@LTYPE_IS_TRIVIAL 1
# define @API@LTYPE_IS_DECLARED 1
#endif
//@end

//@if not pure
extern @API@STYPE @prefix@lval;
//@if locations
extern @API@LTYPE @prefix@lloc;
//@end
//@end
//@if pull
int @prefix@parse(@parameters@);
//@end
//@if push
#ifndef YYPUSH_MORE_DEFINED
# define YYPUSH_MORE_DEFINED
enum { YYPUSH_MORE = 4 };
#endif
typedef struct @prefix@pstate @prefix@pstate;
@prefix@pstate *@prefix@pstate_new(void);
void @prefix@pstate_delete(@prefix@pstate *);
//@if pure and locations
int @prefix@push_parse(@prefix@pstate *, int, @API@STYPE const *, @API@LTYPE *@more_parameters@);
//@elif pure
int @prefix@push_parse(@prefix@pstate *, int, @API@STYPE const *@more_parameters@);
//@else
int @prefix@push_parse(@prefix@pstate *@more_parameters@);
//@end
//@if pull
int @prefix@pull_parse(@prefix@pstate *@more_parameters@);
//@end
//@end
//@insert provides
//@if guard

#endif
//@end
