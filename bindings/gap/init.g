# Level 1 says why an answer is fail, level 2 what an answer rests on, and level 3 shows progress.
DeclareInfoClass("InfoLpgb");
SetInfoLevel(InfoLpgb, 1);

# An object keeps its open problem, and so its basis.
DeclareAttribute("LpgbProblem", IsDomain, "mutable");

# This holds all that is not for users.
BindGlobal("LPGB", rec(server := fail, calls := 0, limit := fail));
