"""What a user would run in place of macroion. None of it calls the code that it rivals."""
