//@if not pure
static int yyis_allocated; /* An impure parser has global variables, so there can be only one. */

//@end
yypstate *yypstate_new(void)
{
  yypstate *yyps;
//@if not pure
  if (yyis_allocated)
    return NULL;
//@end
  if (!(yyps = (yypstate *) YYMALLOC(sizeof *yyps)))
    return NULL;
  YY_LIBC(memset)((void *) yyps, 0, sizeof *yyps);
  yyopen_stacks(&yyps->yystack);
//@if not pure
  yyis_allocated = 1;
//@end
  return yyps;
}

void yypstate_delete(yypstate *yyps)
{
  if (!yyps)
    return;
  yyclose_stacks(&yyps->yystack);
  YYFREE(yyps);
//@if not pure
  yyis_allocated = 0;
//@end
}
//@if pull

/* Push what yylex gives. Without a state, it makes one for this parse. */
int yypull_parse(yypstate *yyps@more_parameters@)
{
  yypstate *yyown = yyps ? NULL : (yyps = yypstate_new());
  int yyresult;
//@if pure
  static YYSTYPE yyno_value;
  YYSTYPE yylval = yyno_value;
//@if locations
  static YYLTYPE yyfirst_location YY_FIRST_LOCATION;
  YYLTYPE yylloc = yyfirst_location;
//@end
//@end
  if (!yyps) {
    yyerror(@error_arguments@YY_("memory exhausted"));
    return 2;
  }
  do {
//@if pure
    int yychar = yylex(@lex_arguments@);
    yyresult = yypush_parse(yyps, yychar, &yylval YY_AND_LOCATION(&yylloc)@more_arguments@);
//@else
    yychar = yylex(@lex_arguments@);
    yyresult = yypush_parse(yyps@more_arguments@);
//@end
  } while (yyresult == YYPUSH_MORE);
  yypstate_delete(yyown);
  return yyresult;
}

int yyparse(@parameters@)
{
  return yypull_parse(NULL@more_arguments@);
}
//@end
