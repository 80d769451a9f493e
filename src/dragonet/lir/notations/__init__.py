"""Programs to and from text (`printer`, `reader`) and JSON (`json_form`)."""
