"""The passes, one to a file. `optimizer/pipeline.py` lists their order."""
