"""Mixed-integer programs. `search` is the `milp` solver; `program` is the only module that calls PuLP."""
