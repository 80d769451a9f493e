/* The stacks of states, values and locations, which rise together. They start in the arrays at
   the end, and move to the heap when those are full. */
typedef struct yystacks {
  ptrdiff_t yycapacity;
  yy_state_t *yystates;
  YYSTYPE *yyvalues;
//@if locations
  YYLTYPE *yylocations;
  YYLTYPE yyfirst_locations[YYINITDEPTH];
//@end
  YYSTYPE yyfirst_values[YYINITDEPTH];
  yy_state_t yyfirst_states[YYINITDEPTH];
} yystacks;

static void yyopen_stacks(yystacks *yys)
{
  yys->yycapacity = YYINITDEPTH;
  yys->yystates = yys->yyfirst_states;
  yys->yyvalues = yys->yyfirst_values;
//@if locations
  yys->yylocations = yys->yyfirst_locations;
//@end
}

static void yyclose_stacks(yystacks *yys)
{
  if (yys->yystates == yys->yyfirst_states)
    return;
  YYFREE(yys->yystates);
  YYFREE(yys->yyvalues);
//@if locations
  YYFREE(yys->yylocations);
//@end
}

/* Double the full stacks. If that fails, they stay as they are, and the result is 0. */
static int yygrow_stacks(yystacks *yys)
{
  size_t yyold = (size_t) yys->yycapacity, yymost = (size_t) (YYMAXDEPTH);
  size_t yynew = 2 * yyold < yymost ? 2 * yyold : yymost;
  void *yystates = yynew > yyold ? YYMALLOC(yynew * sizeof(yy_state_t)) : NULL;
  void *yyvalues = yystates ? YYMALLOC(yynew * sizeof(YYSTYPE)) : NULL;
//@if locations
  void *yylocations = yyvalues ? YYMALLOC(yynew * sizeof(YYLTYPE)) : NULL;
  if (!yylocations) {
    if (yyvalues)
      YYFREE(yyvalues);
//@else
  if (!yyvalues) {
//@end
    if (yystates)
      YYFREE(yystates);
    return 0;
  }
  YY_LIBC(memcpy)(yystates, yys->yystates, yyold * sizeof(yy_state_t));
  YY_LIBC(memcpy)(yyvalues, yys->yyvalues, yyold * sizeof(YYSTYPE));
//@if locations
  YY_LIBC(memcpy)(yylocations, yys->yylocations, yyold * sizeof(YYLTYPE));
//@end
  yyclose_stacks(yys);
  yys->yycapacity = (ptrdiff_t) yynew;
  yys->yystates = (yy_state_t *) yystates;
  yys->yyvalues = (YYSTYPE *) yyvalues;
//@if locations
  yys->yylocations = (YYLTYPE *) yylocations;
//@end
  YYDPRINTF((stderr, "Stack size increased to %ld\n", (long) yynew));
  return 1;
}

#if @API@DEBUG
static void yytrace_stack(const yy_state_t *yybottom, const yy_state_t *yytop)
{
  if (!yydebug)
    return;
  YYFPRINTF(stderr, "Stack now");
  while (yybottom <= yytop)
    YYFPRINTF(stderr, " %d", (int) *yybottom++);
  YYFPRINTF(stderr, "\n");
}
#else
# define yytrace_stack(yybottom, yytop) ((void) 0)
#endif
//@if push

/* What a push parser keeps from one token to the next. */
struct yypstate {
  yystacks yystack;
  ptrdiff_t yytop;
  int yyis_waiting; /* for a token, in the middle of a parse */
  int yyerrstatus;
//@if pure
  int yynerrs;
//@end
};
//@end
