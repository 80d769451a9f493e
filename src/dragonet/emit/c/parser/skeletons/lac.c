/* Lookahead correction (Denny and Malloy): try the reductions that a token would cause, without
   their actions. Gives 0 if it is then shifted, 1 if it is an error, or YYENOMEM. */
static int yytry_token(const yy_state_t *yytop, int yytoken)
{
  /* The real stack is only read. What the reductions push goes here. */
  yy_state_t yyfirst[32], *yypushed = yyfirst;
  size_t yycount = 0, yycapacity = sizeof yyfirst / sizeof *yyfirst;
  int yystate = *yytop, yyaction, yyresult = YYENOMEM;
  YYDPRINTF((stderr, "LAC: checking lookahead %s:", yysymbol_name((yysymbol_kind_t) yytoken)));
  if (yytoken == YY_UNDEFINED_SYMBOL) {
    YYDPRINTF((stderr, " Always Err\n"));
    return 1;
  }
  while ((yyaction = yylookup(yystate, yytoken, yydefault_action[yystate])) < 0) {
    size_t yylength = yyrule_length[-yyaction];
    size_t yyown = yylength < yycount ? yylength : yycount;
    yycount -= yyown;
    yytop -= yylength - yyown;
    yystate = yygoto(yycount ? yypushed[yycount - 1] : *yytop, -yyaction);
    YYDPRINTF((stderr, " R%d G%d", -yyaction, yystate));
    if (yycount == yycapacity) {
      void *yylarger = yycount < YYMAXDEPTH ? YYMALLOC(2 * yycount * sizeof *yyfirst) : NULL;
      if (!yylarger)
        break;
      YY_LIBC(memcpy)(yylarger, yypushed, yycount * sizeof *yyfirst);
      if (yypushed != yyfirst)
        YYFREE(yypushed);
      yypushed = (yy_state_t *) yylarger;
      yycapacity *= 2;
    }
    yypushed[yycount++] = (yy_state_t) yystate;
  }
  if (yyaction > 0) {
    YYDPRINTF((stderr, " S%d\n", yyaction));
    yyresult = 0;
  } else if (yyaction == 0) {
    YYDPRINTF((stderr, " Err\n"));
    yyresult = 1;
  }
  if (yypushed != yyfirst)
    YYFREE(yypushed);
  return yyresult;
}
