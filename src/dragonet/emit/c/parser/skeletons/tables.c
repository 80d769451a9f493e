#define YYNTOKENS @token_count@
#define YYNSTATES @state_count@
#define YYMAXUTOK @max_code@
#define YYFINAL @final@ /* the state that accepts */
#define YY_ERROR_SYMBOL 1
#define YY_UNDEFINED_SYMBOL 2
typedef @state_type@ yy_state_t;

/* The rows of ACTION lie over each other, and so do the columns of GOTO. An action is a state to
   shift to, a rule negated, or 0 for an error. A state whose base is 0 needs no lookahead. */
//@insert tables

#define YYTRANSLATE(yycode) \
  ((yysymbol_kind_t) ((unsigned) (yycode) <= YYMAXUTOK ? yytranslate[yycode] : YY_UNDEFINED_SYMBOL))

/* The action that a state has for this very token, or else `yyotherwise`. */
static int yylookup(int yystate, int yytoken, int yyotherwise)
{
  int yyslot = yyaction_base[yystate] + yytoken;
  return yyaction_check[yyslot] == yytoken ? yyaction_entry[yyslot] : yyotherwise;
}

//@if glr
/* A larger action is an index into yyconflicts, which has yacc's choice, the others, and a 0. */
#define YY_CONFLICT YYNSTATES

static int yypreferred(int yyaction)
{
  return yyaction >= YY_CONFLICT ? yyconflicts[yyaction - YY_CONFLICT] : yyaction;
}
//@else
#define yypreferred(yyaction) (yyaction)
//@end

/* The state after a reduction by `yyrule` has uncovered `yystate`. */
YY_ATTRIBUTE_UNUSED static int yygoto(int yystate, int yyrule)
{
  int yynonterminal = yyrule_left[yyrule] - YYNTOKENS;
  if (yyonly_goto[yynonterminal])
    return yyonly_goto[yynonterminal];
  return yygoto_entry[yygoto_base[yynonterminal] + yystate];
}
