/* Where a syntax error was found. */
typedef struct yypcontext_t {
  const yy_state_t *yytop;
  yysymbol_kind_t yytoken;
//@if locations
  YYLTYPE *yyplace;
//@end
} yypcontext_t;

YY_ATTRIBUTE_UNUSED static yysymbol_kind_t yypcontext_token(const yypcontext_t *yycontext)
{
  return yycontext->yytoken;
}
//@if locations

YY_ATTRIBUTE_UNUSED static YYLTYPE *yypcontext_location(const yypcontext_t *yycontext)
{
  return yycontext->yyplace;
}
//@end

/* Store the tokens that could have come, and count them. If there is no room, the count is 0. */
YY_ATTRIBUTE_UNUSED static int yypcontext_expected_tokens(const yypcontext_t *yycontext,
                                                      yysymbol_kind_t yyfound[], int yyroom)
{
  int yytoken, yycount = 0;
  for (yytoken = 0; yytoken < YYNTOKENS; yytoken++) {
//@if lac
    int yyis_builtin = yytoken == YY_ERROR_SYMBOL || yytoken == YY_UNDEFINED_SYMBOL;
    int yyoutcome = yyis_builtin ? 1 : yytry_token(yycontext->yytop, yytoken);
    if (yyoutcome == YYENOMEM)
      return YYENOMEM;
    if (yyoutcome)
      continue;
//@else
    if (yytoken == YY_ERROR_SYMBOL || !yylookup(*yycontext->yytop, yytoken, 0))
      continue;
//@end
    if (yyfound && yycount == yyroom)
      return 0;
    if (yyfound)
      yyfound[yycount] = (yysymbol_kind_t) yytoken;
    yycount++;
  }
  if (yyfound && yyroom > 0 && !yycount)
    yyfound[0] = @SYMBOL@YYEMPTY;
  return yycount;
}
//@if push

YY_ATTRIBUTE_UNUSED static int yypstate_expected_tokens(yypstate *yyps, yysymbol_kind_t yyfound[],
                                                    int yyroom)
{
  yypcontext_t yycontext = {NULL, @SYMBOL@YYEMPTY YY_AND_LOCATION(NULL)};
  yycontext.yytop = yyps->yystack.yystates + yyps->yytop;
  return yypcontext_expected_tokens(&yycontext, yyfound, yyroom);
}
//@end

//@if custom
static int yyreport_syntax_error(const yypcontext_t *yycontext@more_parameters@);
//@else
/* Copy the name of a token to `yyto`, unless that is null, and give its length. */
static size_t yyspell(char *yyto, yysymbol_kind_t yytoken)
{
  const char *yyname = yysymbol_name(yytoken);
//@if verbose
#ifdef yytnamerr
  return (size_t) yytnamerr(yyto, yyname);
#else
  /* An alias loses its quotes, unless it has a comma, an apostrophe or an escape other than \\. */
  const char *yyend = yyname + 1;
  while (*yyname == '"' && !YY_LIBC(strchr)("\"',", *yyend) && (*yyend != '\\' || *++yyend == '\\'))
    yyend++;
  if (*yyname == '"' && *yyend == '"' && !yyend[1]) {
    size_t yylength = 0;
    while (++yyname < yyend) {
      yyname += *yyname == '\\';
      if (yyto)
        yyto[yylength] = *yyname;
      yylength++;
    }
    return yylength;
  }
#endif
//@end
  if (yyto)
    YY_LIBC(memcpy)(yyto, yyname, YY_LIBC(strlen)(yyname));
  return YY_LIBC(strlen)(yyname);
}

/* The message, in `yybuffer` if it fits and else on the heap. Null if memory runs out. */
static char *yydescribe_error(const yypcontext_t *yycontext, char *yybuffer, size_t yyroom)
{
  yysymbol_kind_t yytokens[5];
  int yyi, yycount = 0;
  const char *yyformat;
  char *yyto;
  size_t yysize;
  if ((yytokens[0] = yycontext->yytoken) != @SYMBOL@YYEMPTY) {
//@if lac
    YYDPRINTF((stderr, "Constructing syntax error message\n"));
//@end
    yycount = 1 + yypcontext_expected_tokens(yycontext, yytokens + 1, 4);
    if (yycount < 0)
      return NULL;
//@if lac
    if (yycount == 1)
      YYDPRINTF((stderr, "No expected tokens.\n"));
//@end
  }
  yyformat = yycount == 0 ? YY_("syntax error")
    : yycount == 1 ? YY_("syntax error, unexpected %s")
    : yycount == 2 ? YY_("syntax error, unexpected %s, expecting %s")
    : yycount == 3 ? YY_("syntax error, unexpected %s, expecting %s or %s")
    : yycount == 4 ? YY_("syntax error, unexpected %s, expecting %s or %s or %s")
    : YY_("syntax error, unexpected %s, expecting %s or %s or %s or %s");
  yysize = YY_LIBC(strlen)(yyformat) + 1;
  for (yyi = 0; yyi < yycount; yyi++)
    yysize += yyspell(NULL, yytokens[yyi]);
  if (yysize > yyroom && !(yybuffer = (char *) YYMALLOC(yysize)))
    return NULL;
  for (yyto = yybuffer, yyi = 0; *yyformat; yyformat++) {
    if (yyformat[0] == '%' && yyformat[1] == 's' && yyi < yycount) {
      yyto += yyspell(yyto, yytokens[yyi++]);
      yyformat++;
    } else {
      *yyto++ = *yyformat;
    }
  }
  *yyto = '\0';
  return yybuffer;
}
//@end
