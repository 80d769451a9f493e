//@ The statements that report a syntax error. YY_TOP points to the state that found it.
//@if simple
    yyerror(@error_arguments@YY_("syntax error"));
//@else
    {
      yypcontext_t yycontext;
      yycontext.yytop = YY_TOP;
      yycontext.yytoken = yychar == YY_NO_TOKEN ? @SYMBOL@YYEMPTY : YYTRANSLATE(yychar);
//@if locations
      yycontext.yyplace = &yylloc;
//@end
//@if custom
      if (yyreport_syntax_error(&yycontext@more_arguments@) == 2)
        YYNOMEM;
//@else
      {
        char yybuffer[256];
        char *yymessage = yydescribe_error(&yycontext, yybuffer, sizeof yybuffer);
        yyerror(@error_arguments@yymessage ? yymessage : YY_("syntax error"));
        if (!yymessage)
          YYNOMEM;
        if (yymessage != yybuffer)
          YYFREE(yymessage);
      }
//@end
    }
//@end
