//@ The part of the driver that forks at a conflict, and replays the stack that is left.
yyfork:
  yylen = 0;
  yyg->yyreal = yys;
  yyg->yyfork = yyssp - yys->yystates;
  YY_SAVE_LOOKAHEAD(yyg->yyahead);
  {
    yynode *yytop = yyexplore(yyg@more_arguments@);
    if (!yytop || !yyplan_visits(yyg, yytop, yyg->yyfloor))
      YYNOMEM;
  }
  yyg->yyreplayed = yyg->yyfloor->yyposition;
  YY_POINT_AT(yyg->yyfork + yyg->yyreplayed);
yyreplay:
  yylen = 0;
  while (yyg->yytask_count) {
    yytask yynext = yyg->yytasks[--yyg->yytask_count];
    if (yynext.yykind == YY_REDUCE) {
      YY_LOAD_LOOKAHEAD(yynext.yyway->yyseen);
      yyaction = -yynext.yyway->yyrule;
      goto yyreduce;
    } else if (yynext.yykind != YY_VISIT) {
      yyresult = yykeep_value(yyg, yynext, yyvsp YY_AND_LOCATION(yylsp));
      YYPOPSTACK(1);
    } else if (yynext.yytarget->yyderivations) {
      yyresult = yyplan_value(yyg, yynext);
    } else {
      if (yyg->yyreplayed < yynext.yytarget->yyposition)
        yyg->yyreplayed = yynext.yytarget->yyposition;
      *++yyssp = (yy_state_t) yynext.yytarget->yystate;
      *++yyvsp = yynext.yytarget->yyvalue;
//@if locations
      *++yylsp = yynext.yytarget->yyplace;
//@end
      goto yypushed;
    }
    if (yyresult == YY_EXHAUSTED)
      YYNOMEM;
    if (yyresult == YY_AMBIGUOUS) {
      YY_LOAD_LOOKAHEAD(yyg->yyahead);
      yyerror(@error_arguments@YY_("syntax is ambiguous"));
      YYABORT;
    }
  }
  yystate = *yyssp;
  yyresult = yyg->yyhas_failed;
  YY_JOIN();
  if (!yyresult)
    goto yyenter;
  if (yychar == YY_ERROR_CODE) {
    yychar = YY_UNDEFINED_CODE;
    goto yyrecover;
  }
  goto yyno_action;
