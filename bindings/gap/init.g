# Level 1 says why an answer is fail, level 2 what an answer rests on, and level 3 shows progress.
DeclareInfoClass("InfoLpgb");
SetInfoLevel(InfoLpgb, 1);

# A ring with relations, of which GAP computes nothing.
DeclareCategory("IsLpgbQuotient", IsAttributeStoringRep);

# An object keeps its open problem, and so its basis.
DeclareAttribute("LpgbProblem", IsObject, "mutable");

# This holds all that is not for users.
BindGlobal("LPGB", rec(server := fail, calls := 0, limit := fail, grounds := fail));

LPGB.Refuse := function(message...)
  CallFuncList(ErrorNoReturn, Concatenation(["lpgb: "], message));
end;
