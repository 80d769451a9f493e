//@ The LR driver. Each rule has a case of its own, so a reduction looks up no length or left side.
#define YY_TOP yyssp
#define YYPOPSTACK(yycount) \
  (yyssp -= (yycount), yyvsp -= (yycount) YY_AND_LOCATION(yylsp -= (yycount)))
#define YY_POINT_AT(yyindex) \
  (yyssp = yys->yystates + (yyindex), yyvsp = yys->yyvalues + (yyindex), \
   yylast = yys->yystates + yys->yycapacity - 1 \
   YY_AND_LOCATION(yylsp = yys->yylocations + (yyindex)))
//@if lac
#define YY_FORGET_TRIAL(yywhy) \
  do { \
    if (yyis_tried) \
      YYDPRINTF((stderr, "LAC: initial context discarded due to " yywhy "\n")); \
    yyis_tried = 0; \
  } while (0)
//@else
#define YY_FORGET_TRIAL(yywhy) ((void) 0)
//@end
//@if glr
#define YY_IS_REPLAYING (yyglr->yyreal != NULL)
//@else
#define YY_IS_REPLAYING 0
//@end

#define YYBACKUP(yycode, yyvalue) \
  do { \
    if (yychar != YY_NO_TOKEN || YY_IS_REPLAYING) { \
      yyerror(@error_arguments@YY_("syntax error: cannot back up")); \
      YYERROR; \
    } \
    yychar = (yycode); \
    yylval = (yyvalue); \
    YYPOPSTACK(yylen); \
    yystate = *yyssp; \
    YY_FORGET_TRIAL("YYBACKUP"); \
    goto yydecide; \
  } while (0)

/* The parts of a reduction. The loop around an action lets it say `break`. */
#define YY_BEFORE_ACTION(yycount) \
  yylen = yycount; \
  yyval = yyvsp[1 - yycount]; \
  do
#define YY_AFTER_ACTION(yycount) \
  while (0); \
  yyvsp[1 - yycount] = yyval; \
  YYPOPSTACK(yycount);

//@if not push
int yyparse(@parameters@)
//@elif not pure
int yypush_parse(yypstate *yyps@more_parameters@)
//@else
int yypush_parse(yypstate *yyps, int yypushed_char, YYSTYPE const *yypushed_value
                 YY_AND_LOCATION(YYLTYPE *yypushed_location)@more_parameters@)
//@end
{
//@if pure
  static YYSTYPE yyno_value;
  int yychar = YY_NO_TOKEN;
  YYSTYPE yylval = yyno_value;
//@if locations
  static YYLTYPE yyfirst_location YY_FIRST_LOCATION;
  YYLTYPE yylloc = yyfirst_location;
//@end
  int yynerrs = 0;
//@elif push
  int yypushed_char = yychar;
  YYSTYPE yysaved_value = yylval, *yypushed_value = &yysaved_value;
//@if locations
  YYLTYPE yysaved_location = yylloc, *yypushed_location = &yysaved_location;
//@end
//@end
//@if push
  yystacks *yys = &yyps->yystack;
  int yyhas_token = 1;
//@else
  yystacks yys[1];
//@end
  yy_state_t *yyssp, *yylast; /* the top of the stack, and its last slot */
  YYSTYPE *yyvsp, yyval;
//@if locations
  YYLTYPE *yylsp, yyloc;
  YYLTYPE yyerror_range[3]; /* [1] and [2] are the ends of what the error token replaces */
//@end
  int yystate = 0, yyaction, yyresult;
  int yylen = 0;       /* of the rule whose action runs */
  int yyerrstatus = 0; /* how many tokens must be shifted before errors are reported again */
  int yytranslated = 0, yytoken = 0; /* the last code that was translated, and its symbol */
//@if lac
  int yyis_tried = 0; /* whether LAC has checked the lookahead */
//@end
//@if glr
  yygraph yyglr[1];
  YY_LIBC(memset)((void *) yyglr, 0, sizeof *yyglr);
//@end

//@if push
  if (yyps->yyis_waiting) {
    YY_POINT_AT(yyps->yytop);
    yystate = *yyssp;
    yyerrstatus = yyps->yyerrstatus;
//@if pure
    yynerrs = yyps->yynerrs;
//@end
    yychar = YY_NO_TOKEN;
    goto yydecide;
  }
//@else
  yyopen_stacks(yys);
//@end
  YY_POINT_AT(0);
  *yyssp = 0;
  yychar = YY_NO_TOKEN;
//@if push or glr
  yynerrs = 0;
//@end
  YYDPRINTF((stderr, "Starting parse\n"));
//@insert initial_action
  *yyvsp = yylval;
//@if locations and push
  *yylsp = yypushed_location ? *yypushed_location : yylloc;
//@elif locations
  *yylsp = yylloc;
//@end
  goto yypushed;

yyreduced: /* $$ lies above the top. If the rule has no action, that is still $1. */
  *++yyssp = (yy_state_t) yystate;
  yyvsp++;
//@if locations
  *++yylsp = yyloc;
//@end
  YY_SYMBOL_PRINT("-> $$ =", yyaccessing_symbol[yystate], yyvsp, yylsp);
yypushed:
  if (yyssp == yylast) {
    ptrdiff_t yytop = yyssp - yys->yystates;
    if (!yygrow_stacks(yys)) {
      yylen = 0;
      YYNOMEM;
    }
    YY_POINT_AT(yytop);
  }
//@if glr
  if (yyglr->yyreal)
    goto yyreplay;
//@end
  YYDPRINTF((stderr, "Entering state %d\n", yystate));
  yytrace_stack(yys->yystates, yyssp);
yydecide:
  yyaction = yydefault_action[yystate];
  if (yyaction_base[yystate]) {
    if (yychar != yytranslated) {
      if (yychar == YY_NO_TOKEN) {
//@if push
        if (!yyhas_token) {
          YYDPRINTF((stderr, "Return for a new token:\n"));
          yyresult = YYPUSH_MORE;
          goto yysuspend;
        }
        yyhas_token = 0;
        YYDPRINTF((stderr, "Reading a token\n"));
        yychar = yypushed_char;
        if (yypushed_value)
          yylval = *yypushed_value;
//@if locations
        if (yypushed_location)
          yylloc = *yypushed_location;
//@end
//@else
        YYDPRINTF((stderr, "Reading a token\n"));
        yychar = yylex(@lex_arguments@);
//@end
      }
      YY_FORGET_TRIAL("yychar change");
      if (yychar < 0)
        yychar = 0;
      if (yychar == YY_ERROR_CODE) { /* The scanner has reported it. */
        yychar = YY_UNDEFINED_CODE;
//@if locations
        yyerror_range[1] = yylloc;
//@end
        goto yyrecover;
      }
      yytranslated = yychar;
      yytoken = YYTRANSLATE(yychar);
    }
    if (yytoken)
      YY_SYMBOL_PRINT("Next token is", yytoken, &yylval, &yylloc);
    else
      YYDPRINTF((stderr, "Now at end of input.\n"));
    yyaction = yylookup(yystate, yytoken, yyaction);
//@if glr
    if (yyaction >= YY_CONFLICT)
      goto yyfork;
//@end
    if (yyaction > 0) {
      YY_SYMBOL_PRINT("Shifting", yytoken, &yylval, &yylloc);
      YY_FORGET_TRIAL("shift");
      if (yyerrstatus)
        yyerrstatus--;
      yystate = yyaction;
      *++yyssp = (yy_state_t) yystate;
      *++yyvsp = yylval;
//@if locations
      *++yylsp = yylloc;
//@end
      yychar = YY_NO_TOKEN;
      goto yypushed;
    }
//@if lac
    if (!yyis_tried) {
      YYDPRINTF((stderr, "LAC: initial context established for %s\n",
                yysymbol_name((yysymbol_kind_t) yytoken)));
      yyis_tried = 1;
      if (!yyerrstatus && !yylookup(yystate, yytoken, 1))
        yynerrs++; /* With LAC, Bison counts an error from %nonassoc twice. */
      yylen = 0;
      if ((yyresult = yytry_token(yyssp, yytoken)) == YYENOMEM)
        YYNOMEM;
      if (yyresult)
        yyaction = 0;
    }
//@end
  }

//@if glr
yyreduce:
//@end
//@if locations
  if (yyaction) {
    yylen = yyrule_length[-yyaction];
    YYLLOC_DEFAULT(yyloc, (yylsp - yylen), yylen);
    yyerror_range[1] = yyloc;
  }
//@end
#if @API@DEBUG
  if (yydebug && yyaction) {
    int yyi;
    YYFPRINTF(stderr, "Reducing stack by rule %d (line %d):\n", -yyaction, yyrule_line[-yyaction]);
    for (yyi = 1 - yyrule_length[-yyaction]; yyi <= 0; yyi++) {
      YYFPRINTF(stderr, "   $%d =", yyi + yyrule_length[-yyaction]);
      YY_SYMBOL_PRINT("", yyaccessing_symbol[yyssp[yyi]], yyvsp + yyi, yylsp + yyi);
    }
  }
#endif
  switch (-yyaction) {
//@insert reductions
  default:
    break;
  }

  /* There is no action: the input is complete, or it is wrong. */
//@if glr
yyno_action:
//@end
  yylen = 0;
  if (yystate == YYFINAL)
    YYACCEPT;
  if (!yyerrstatus) {
//@if not glr
    yynerrs++;
//@end
//@include report.c
//@if glr
    yynerrs++;
//@end
  }
//@if locations
  yyerror_range[1] = yylloc;
//@end
//@if glr
  /* Unlike LR, GLR skips all the tokens that cannot follow the error token at once. */
  while (yyerrstatus == 3) {
    if (yychar == 0)
      YYABORT;
    if (yychar != YY_NO_TOKEN) {
//@if locations
      YYLTYPE yyskipped[3];
      yyskipped[1] = *yylsp;
      yyskipped[2] = yylloc;
      YYLLOC_DEFAULT(*yylsp, yyskipped, 2);
//@end
      YY_DISCARD("Error: discarding", YYTRANSLATE(yychar), &yylval, &yylloc);
    }
    YYDPRINTF((stderr, "Reading a token\n"));
    yychar = yylex(@lex_arguments@);
    yychar = yychar < 0 ? 0 : yychar;
    if (!yyaction_base[*yyssp] || yylookup(*yyssp, YYTRANSLATE(yychar), yydefault_action[*yyssp])) {
      yystate = *yyssp;
      goto yypushed;
    }
  }
  goto yyrecover;

//@include glr.c
//@else
  if (yyerrstatus == 3 && yychar == 0)
    YYABORT;
  if (yyerrstatus == 3 && yychar > 0) { /* It cannot follow the error token. */
    YY_DISCARD("Error: discarding", YYTRANSLATE(yychar), &yylval, &yylloc);
    yychar = YY_NO_TOKEN;
  }
  goto yyrecover;
//@end

yyraise: /* An action has said YYERROR. Its right side is its own to destroy. */
  YYPOPSTACK(yylen);
  yytrace_stack(yys->yystates, yyssp);
//@if glr
  YY_JOIN();
//@else
  yynerrs++;
//@end
yyrecover: /* Pop until a state can shift the error token. */
  yylen = 0;
  yyerrstatus = 3;
  while ((yystate = yypreferred(yylookup(*yyssp, YY_ERROR_SYMBOL, 0))) <= 0) {
    if (yyssp == yys->yystates)
      YYABORT;
//@if locations
    yyerror_range[1] = *yylsp;
//@end
    YY_DISCARD("Error: popping", yyaccessing_symbol[*yyssp], yyvsp, yylsp);
    YYPOPSTACK(1);
    yytrace_stack(yys->yystates, yyssp);
  }
  YY_FORGET_TRIAL("error recovery");
  *++yyssp = (yy_state_t) yystate;
  *++yyvsp = yylval;
//@if locations
  yyerror_range[2] = yylloc;
  yylsp++;
  YYLLOC_DEFAULT(*yylsp, yyerror_range, 2);
//@end
  YY_SYMBOL_PRINT("Shifting", YY_ERROR_SYMBOL, yyvsp, yylsp);
  goto yypushed;

  /* Not reached. It uses what only some actions use, so that no compiler warns. */
  YY_USE(yyval);
  YY_USE(yynerrs);
  YY_USE(yyrule_length);
  if (yystate)
    goto yydecide;
  YYERROR;

yyexhausted:
  yyerror(@error_arguments@YY_("memory exhausted"));
  yyresult = 2;
  goto yyfinish;
yyabort:
  yyresult = 1;
  goto yyfinish;
yyaccept:
  yyresult = 0;
yyfinish:
//@if glr
  YY_JOIN();
//@end
  if (yychar != YY_NO_TOKEN)
    YY_DISCARD("Cleanup: discarding lookahead", YYTRANSLATE(yychar), &yylval, &yylloc);
  YYPOPSTACK(yylen);
  yytrace_stack(yys->yystates, yyssp);
  for (; yyssp != yys->yystates; YYPOPSTACK(1))
    YY_DISCARD("Cleanup: popping", yyaccessing_symbol[*yyssp], yyvsp, yylsp);
//@if push
yysuspend:
  yyps->yyis_waiting = yyresult == YYPUSH_MORE;
  yyps->yytop = yyssp - yys->yystates;
  yyps->yyerrstatus = yyerrstatus;
//@if pure
  yyps->yynerrs = yynerrs;
//@end
//@else
  yyclose_stacks(yys);
//@end
  return yyresult;
}
