/* GLR, first half. At a conflict the parser forks, and follows every action on a graph-structured
   stack that grows out of the real one. No action runs until only one stack is left. */

typedef struct yylookahead {
  int yycode;
  YYSTYPE yyvalue;
//@if locations
  YYLTYPE yyplace;
//@end
} yylookahead;
#define YY_SAVE_LOOKAHEAD(yyto) \
  ((yyto).yycode = yychar, (yyto).yyvalue = yylval YY_AND_LOCATION((yyto).yyplace = yylloc))
#define YY_LOAD_LOOKAHEAD(yyfrom) \
  (yychar = (yyfrom).yycode, yylval = (yyfrom).yyvalue YY_AND_LOCATION(yylloc = (yyfrom).yyplace))

/* One way to derive a nonterminal: a deferred reduction. */
typedef struct yyderivation {
  struct yyderivation *yynext; /* an older one for the same node */
  struct yynode *yylast;       /* the end of its right side */
  int yyrule, yyserial;
  yylookahead yyseen; /* what its action is to see */
} yyderivation;

typedef struct yynode {
  struct yynode *yybelow, *yyolder; /* on its stack, and among all nodes */
  yyderivation *yyderivations;      /* null once it has a value */
  int yystate;
  int yyposition; /* tokens since the fork; the real stack counts down from 0 */
  int yyis_owner; /* of a value from the real stack or the scanner, which others may share */
  YYSTYPE yyvalue;
//@if locations
  YYLTYPE yyplace;
//@end
} yynode;

/* A step of the second half. */
enum { YY_VISIT, YY_REDUCE, YY_KEEP, YY_KEEP_FIRST, YY_MERGE };
typedef struct yytask {
  int yykind;
  yynode *yytarget;
  yyderivation *yyway;
} yytask;

typedef struct yyhead {
  yynode *yytop;  /* null if the stack has died or joined another */
  int yyhas_seen; /* whether it has used the lookahead */
} yyhead;

/* Memory that lives until the stacks are one again. */
typedef struct yyblock {
  struct yyblock *yynext;
  union {
    yynode yyas_node;
    yyderivation yyas_derivation;
  } yycontent;
} yyblock;

typedef struct yygraph {
  yystacks *yyreal;
  ptrdiff_t yyfork;  /* the index of the real stack's top when the parser forked */
  yynode *yyfloor;   /* the lowest entry of the real stack that has a node */
  yynode *yynewest, *yylast_dead;
  yyblock *yyblocks;
  int yyblock_count;
  int yyposition;
  int yyreplayed; /* values up to this position are on the real stack */
  int yyhas_failed; /* all stacks died, so the last is replayed before the error is reported */
  yyhead *yyheads;
  size_t yyhead_count, yyhead_room;
  yytask *yytasks;
  size_t yytask_count, yytask_room;
  yylookahead yyahead;
} yygraph;

/* An array with twice the room, or null. */
static void *yyenlarge(void *yyold, size_t *yyroom, size_t yysize)
{
  size_t yydouble = *yyroom ? 2 * *yyroom : 16;
  void *yynew = *yyroom <= 4 * (size_t) (YYMAXDEPTH) ? YYMALLOC(yydouble * yysize) : NULL;
  if (yynew && yyold) {
    YY_LIBC(memcpy)(yynew, yyold, *yyroom * yysize);
    YYFREE(yyold);
  }
  if (yynew)
    *yyroom = yydouble;
  return yynew;
}

static void *yyallocate(yygraph *yyglr)
{
  yyblock *yynew;
  if (yyglr->yyblock_count++ > 2 * (YYMAXDEPTH))
    return NULL;
  if (!(yynew = (yyblock *) YYMALLOC(sizeof *yynew)))
    return NULL;
  YY_LIBC(memset)((void *) yynew, 0, sizeof *yynew);
  yynew->yynext = yyglr->yyblocks;
  yyglr->yyblocks = yynew;
  return &yynew->yycontent;
}

static yynode *yynew_node(yygraph *yyglr, yynode *yybelow, int yystate, int yyposition)
{
  yynode *yynew = (yynode *) yyallocate(yyglr);
  if (!yynew)
    return NULL;
  yynew->yybelow = yybelow;
  yynew->yystate = yystate;
  yynew->yyposition = yyposition;
  yynew->yyolder = yyglr->yynewest;
  return yyglr->yynewest = yynew;
}

/* Copy an entry of the real stack, which a replay may overwrite. */
static yynode *yynew_floor(yygraph *yyglr, int yyposition)
{
  ptrdiff_t yyindex = yyglr->yyfork + yyposition;
  yynode *yynew = yynew_node(yyglr, NULL, yyglr->yyreal->yystates[yyindex], yyposition);
  if (!yynew)
    return NULL;
  yynew->yyis_owner = 1;
  yynew->yyvalue = yyglr->yyreal->yyvalues[yyindex];
//@if locations
  yynew->yyplace = yyglr->yyreal->yylocations[yyindex];
//@end
  return yyglr->yyfloor = yynew;
}

/* The functions below give 0 if memory runs out. */
static int yyadd_head(yygraph *yyglr, yyhead yynew)
{
  if (yyglr->yyhead_count == yyglr->yyhead_room) {
    void *yylarger = yyenlarge(yyglr->yyheads, &yyglr->yyhead_room, sizeof yynew);
    if (!yylarger)
      return 0;
    yyglr->yyheads = (yyhead *) yylarger;
  }
  yyglr->yyheads[yyglr->yyhead_count++] = yynew;
  return 1;
}

static void yykill(yygraph *yyglr, size_t yyk)
{
  yyglr->yylast_dead = yyglr->yyheads[yyk].yytop;
  yyglr->yyheads[yyk].yytop = NULL;
}

/* Reduce stack `yyk`. If another has made the same node, the two join there. */
static int yydefer(yygraph *yyglr, size_t yyk, int yyrule)
{
  yyderivation *yyway = (yyderivation *) yyallocate(yyglr);
  yynode *yybelow = yyglr->yyheads[yyk].yytop, *yytarget = NULL, *yyother;
  int yycount, yystate;
  size_t yyi;
  if (!yyway)
    return 0;
  yyway->yylast = yybelow;
  yyway->yyrule = yyrule;
  yyway->yyserial = yyglr->yyblock_count;
  yyway->yyseen = yyglr->yyahead;
  if (!yyglr->yyheads[yyk].yyhas_seen)
    yyway->yyseen.yycode = YY_NO_TOKEN;
  for (yycount = yyrule_length[yyrule]; yycount > 0; yycount--) {
    if (!yybelow->yybelow && !(yybelow->yybelow = yynew_floor(yyglr, yybelow->yyposition - 1)))
      return 0;
    yybelow = yybelow->yybelow;
  }
  yystate = yygoto(yybelow->yystate, yyrule);
  YYDPRINTF((stderr, "Stack %d defers rule %d, and enters state %d\n", (int) yyk, yyrule, yystate));
  for (yyi = 0; yyi < yyglr->yyhead_count && !yytarget; yyi++) {
    yyother = yyi == yyk ? NULL : yyglr->yyheads[yyi].yytop;
    while (yyother && yyother != yybelow && yyother->yyposition == yyglr->yyposition && !yytarget) {
      if (yyother->yyderivations && yyother->yystate == yystate && yyother->yybelow == yybelow)
        yytarget = yyother;
      yyother = yyother->yybelow;
    }
  }
  if (yytarget)
    yykill(yyglr, yyk);
  else
    yyglr->yyheads[yyk].yytop = yytarget = yynew_node(yyglr, yybelow, yystate, yyglr->yyposition);
  if (!yytarget)
    return 0;
  yyway->yynext = yytarget->yyderivations;
  yytarget->yyderivations = yyway;
  return 1;
}

/* The symbol of the lookahead, which is read if there is none. */
static int yypeek(yygraph *yyglr@more_parameters@)
{
  YY_USE_PARAMETERS;
  if (yyglr->yyahead.yycode == YY_NO_TOKEN) {
//@if pure
    int yychar;
    YYSTYPE yylval = yyglr->yyahead.yyvalue;
//@if locations
    YYLTYPE yylloc = yyglr->yyahead.yyplace;
//@end
//@end
    YYDPRINTF((stderr, "Reading a token\n"));
    yychar = yylex(@lex_arguments@);
    yychar = yychar < 0 ? 0 : yychar;
    YY_SAVE_LOOKAHEAD(yyglr->yyahead);
  }
  return yyglr->yyahead.yycode == YY_ERROR_CODE ? YY_UNDEFINED_SYMBOL
                                              : (int) YYTRANSLATE(yyglr->yyahead.yycode);
}

/* Make all reductions on stack `yyk` and its forks, until each can shift or is dead. */
static int yyadvance(yygraph *yyglr, size_t yyk@more_parameters@)
{
  while (yyglr->yyheads[yyk].yytop) {
    int yystate = yyglr->yyheads[yyk].yytop->yystate, yyaction = yydefault_action[yystate];
    if (yyaction_base[yystate]) {
      yyglr->yyheads[yyk].yyhas_seen = 1;
      yyaction = yylookup(yystate, yypeek(yyglr@more_arguments@), yyaction);
    }
    if (yyaction >= YY_CONFLICT) {
      int yyi = yyaction - YY_CONFLICT;
      yyaction = yyconflicts[yyi];
      while (yyconflicts[++yyi]) {
        size_t yynew = yyglr->yyhead_count;
        YYDPRINTF((stderr, "Stack %d forks from stack %d\n", (int) yynew, (int) yyk));
        if (!yyadd_head(yyglr, yyglr->yyheads[yyk]) || !yydefer(yyglr, yynew, -yyconflicts[yyi])
            || !yyadvance(yyglr, yynew@more_arguments@))
          return 0;
      }
    }
    if (yyaction > 0)
      break;
    if (yyaction == 0) {
      YYDPRINTF((stderr, "Stack %d dies\n", (int) yyk));
      yykill(yyglr, yyk);
    } else if (!yydefer(yyglr, yyk, -yyaction)) {
      return 0;
    }
  }
  return 1;
}

/* Read on until one stack is left, and give its top. Null if memory runs out. */
static yynode *yyexplore(yygraph *yyglr@more_parameters@)
{
  yyhead yyfirst = {NULL, 0};
  if (!(yyfirst.yytop = yynew_floor(yyglr, 0)) || !yyadd_head(yyglr, yyfirst))
    return NULL;
  do {
    size_t yyk, yyalive = 0;
    for (yyk = 0; yyk < yyglr->yyhead_count; yyk++)
      if (!yyadvance(yyglr, yyk@more_arguments@))
        return NULL;
    for (yyk = 0; yyk < yyglr->yyhead_count; yyk++) {
      yynode *yytop = yyglr->yyheads[yyk].yytop;
      int yystate;
      if (!yytop)
        continue;
      yystate = yypreferred(yylookup(yytop->yystate, yypeek(yyglr@more_arguments@), 0));
      if (!(yytop = yynew_node(yyglr, yytop, yystate, yyglr->yyposition + 1)))
        return NULL;
      yytop->yyis_owner = !yyalive;
      yytop->yyvalue = yyglr->yyahead.yyvalue;
//@if locations
      yytop->yyplace = yyglr->yyahead.yyplace;
//@end
      yyglr->yyheads[yyalive].yytop = yytop;
      yyglr->yyheads[yyalive++].yyhas_seen = 0;
    }
    if (!(yyglr->yyhead_count = yyalive)) {
      yyglr->yyhas_failed = 1;
      return yyglr->yylast_dead;
    }
    yyglr->yyahead.yycode = YY_NO_TOKEN;
    yyglr->yyposition++;
  } while (yyglr->yyhead_count > 1);
  return yyglr->yyheads[0].yytop;
}

/* Free the graph. Values that a replay has not reached are destroyed. */
static void yyclose_graph(yygraph *yyglr@more_parameters@)
{
  yynode *yyleft;
  for (yyleft = yyglr->yynewest; yyleft; yyleft = yyleft->yyolder)
    if (yyleft->yyis_owner && yyleft->yyposition > yyglr->yyreplayed)
      YY_DISCARD("Cleanup: popping", yyaccessing_symbol[yyleft->yystate], &yyleft->yyvalue,
                 &yyleft->yyplace);
  while (yyglr->yyblocks) {
    yyblock *yyfreed = yyglr->yyblocks;
    yyglr->yyblocks = yyfreed->yynext;
    YYFREE(yyfreed);
  }
  if (yyglr->yyheads)
    YYFREE(yyglr->yyheads);
  if (yyglr->yytasks)
    YYFREE(yyglr->yytasks);
  YY_LIBC(memset)((void *) yyglr, 0, sizeof *yyglr);
}

/* Go on with the real stack alone. */
#define YY_JOIN() \
  do { \
    if (yyglr->yyreal) { \
      YY_LOAD_LOOKAHEAD(yyglr->yyahead); \
      yyclose_graph(yyglr@more_arguments@); \
    } \
  } while (0)
