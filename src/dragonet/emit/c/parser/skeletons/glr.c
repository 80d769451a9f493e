//@ The part of the driver that forks at a conflict, and replays the stack that is left.
yyfork:
  yylen = 0;
  yyglr->yyreal = yys;
  yyglr->yyfork = yyssp - yys->yystates;
  YY_SAVE_LOOKAHEAD(yyglr->yyahead);
  {
    yynode *yytop = yyexplore(yyglr@more_arguments@);
    if (!yytop || !yyplan_visits(yyglr, yytop, yyglr->yyfloor))
      YYNOMEM;
  }
  yyglr->yyreplayed = yyglr->yyfloor->yyposition;
  YY_POINT_AT(yyglr->yyfork + yyglr->yyreplayed);
yyreplay:
  yylen = 0;
  while (yyglr->yytask_count) {
    yytask yynext = yyglr->yytasks[--yyglr->yytask_count];
    if (yynext.yykind == YY_REDUCE) {
      YY_LOAD_LOOKAHEAD(yynext.yyway->yyseen);
      yyaction = -yynext.yyway->yyrule;
      goto yyreduce;
    } else if (yynext.yykind != YY_VISIT) {
      yyresult = yykeep_value(yyglr, yynext, yyvsp YY_AND_LOCATION(yylsp));
      YYPOPSTACK(1);
    } else if (yynext.yytarget->yyderivations) {
      yyresult = yyplan_value(yyglr, yynext);
    } else {
      if (yyglr->yyreplayed < yynext.yytarget->yyposition)
        yyglr->yyreplayed = yynext.yytarget->yyposition;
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
      YY_LOAD_LOOKAHEAD(yyglr->yyahead);
      yyerror(@error_arguments@YY_("syntax is ambiguous"));
      YYABORT;
    }
  }
  yystate = *yyssp;
  yyresult = yyglr->yyhas_failed;
  YY_JOIN();
  if (!yyresult)
    goto yypushed;
  if (yychar == YY_ERROR_CODE) {
    yychar = YY_UNDEFINED_CODE;
    goto yyrecover;
  }
  goto yyno_action;
