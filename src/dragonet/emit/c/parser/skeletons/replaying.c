/* GLR, second half. The stack that is left is replayed on the real one, where the usual driver runs
   its actions. %dprec chooses among the derivations of a node, and %merge combines their values. */

enum { YY_AMBIGUOUS = -1, YY_EXHAUSTED = 0, YY_PLANNED = 1 };

static int yyplan(yygraph *yyglr, yytask yynew)
{
  if (yyglr->yytask_count == yyglr->yytask_room) {
    void *yylarger = yyenlarge(yyglr->yytasks, &yyglr->yytask_room, sizeof yynew);
    if (!yylarger)
      return YY_EXHAUSTED;
    yyglr->yytasks = (yytask *) yylarger;
  }
  yyglr->yytasks[yyglr->yytask_count++] = yynew;
  return YY_PLANNED;
}

/* Plan to push the nodes above `yybase` up to `yytop`. Tasks run in the opposite order. */
static int yyplan_visits(yygraph *yyglr, yynode *yytop, const yynode *yybase)
{
  yytask yyvisit = {YY_VISIT, NULL, NULL};
  for (; yytop != yybase; yytop = yytop->yybelow) {
    yyvisit.yytarget = yytop;
    if (!yyplan(yyglr, yyvisit))
      return YY_EXHAUSTED;
  }
  return YY_PLANNED;
}

/* Plan to push a right side and reduce it, and then to do `yyafter` with the value. */
static int yyplan_derivation(yygraph *yyglr, yytask yyafter)
{
  yytask yyreduce = yyafter;
  yyreduce.yykind = YY_REDUCE;
  return yyplan(yyglr, yyafter) && yyplan(yyglr, yyreduce)
    && yyplan_visits(yyglr, yyafter.yyway->yylast, yyafter.yytarget->yybelow);
}

/* If two derivations divide the input alike by one rule, their children pool their derivations. */
static int yyunite(const yyderivation *yyone, const yyderivation *yytwo)
{
  yynode *yya = yyone->yylast, *yyb = yytwo->yylast;
  if (yyone->yyrule != yytwo->yyrule)
    return 0;
  for (; yya != yyb; yya = yya->yybelow, yyb = yyb->yybelow)
    if (yya->yyposition != yyb->yyposition)
      return 0;
  yya = yyone->yylast;
  yyb = yytwo->yylast;
  for (; yya != yyb; yya = yya->yybelow, yyb = yyb->yybelow) {
    yyderivation **yylink = &yya->yyderivations, *yyrest = yyb->yyderivations;
    if (!*yylink || !yyrest) {
      yynode *yyknown = *yylink ? yyb : yya, *yyother = *yylink ? yya : yyb;
      yyother->yyderivations = NULL;
      yyother->yyvalue = yyknown->yyvalue;
//@if locations
      yyother->yyplace = yyknown->yyplace;
//@end
      continue;
    }
    for (; yyrest && yyrest != *yylink; yylink = &(*yylink)->yynext) {
      if (!*yylink || (*yylink)->yyserial < yyrest->yyserial) {
        yyderivation *yyolder = *yylink;
        *yylink = yyrest;
        yyrest = yyolder;
      }
    }
    yyb->yyderivations = yya->yyderivations;
  }
  return 1;
}

/* Choose among the derivations of a node, and plan to find its value. */
static int yyplan_value(yygraph *yyglr, yytask yyvisit)
{
  yytask yykeep = yyvisit;
  yyderivation **yylink = &yyvisit.yytarget->yyderivations->yynext;
  yykeep.yykind = YY_KEEP;
  yykeep.yyway = yyvisit.yytarget->yyderivations;
  while (*yylink) {
    int yybest = yykeep.yyway->yyrule, yyrival = (*yylink)->yyrule;
    if (yyunite(yykeep.yyway, *yylink)) {
      *yylink = (*yylink)->yynext;
      continue;
    }
    if (yyrule_dprec[yybest] == yyrule_dprec[yyrival]) {
      if (!yyrule_merger[yybest] || yyrule_merger[yybest] != yyrule_merger[yyrival])
        return YY_AMBIGUOUS;
      yykeep.yykind = YY_KEEP_FIRST;
    } else if (!yyrule_dprec[yybest] || !yyrule_dprec[yyrival]) {
      return YY_AMBIGUOUS;
    } else if (yyrule_dprec[yybest] < yyrule_dprec[yyrival]) {
      yykeep.yykind = YY_KEEP;
      yykeep.yyway = *yylink;
    }
    yylink = &(*yylink)->yynext;
  }
  return yyplan(yyglr, yyvisit) && yyplan_derivation(yyglr, yykeep);
}

/* Give a node the value that a derivation has made, and plan the next one that is to be merged. */
static int yykeep_value(yygraph *yyglr, yytask yydone, YYSTYPE *yyright
                        YY_AND_LOCATION(const YYLTYPE *yyplace))
{
  YYSTYPE *yyleft = &yydone.yytarget->yyvalue;
  int yydprec = yyrule_dprec[yydone.yyway->yyrule];
  if (yydone.yykind == YY_MERGE) {
    switch (yydone.yyway->yyrule) {
//@insert mergers
    default:
      break;
    }
  } else {
    *yyleft = *yyright;
//@if locations
    yydone.yytarget->yyplace = *yyplace;
//@end
  }
  while (yydone.yykind != YY_KEEP && (yydone.yyway = yydone.yyway->yynext)) {
    yydone.yykind = YY_MERGE;
    if (yyrule_dprec[yydone.yyway->yyrule] == yydprec)
      return yyplan_derivation(yyglr, yydone);
  }
  yydone.yytarget->yyderivations = NULL;
  return YY_PLANNED;
}
