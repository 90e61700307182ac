# The problem of each kind of object. What is refused is named without any computation, since GAP's tests need not end.

LPGB.Kind := function(object)
  local known, isRing;
  known := property -> Tester(property)(object) and property(object);
  isRing := IsMagma(object) and IsAdditiveMagma(object);
  if IsList(object) then
    return "a list";
  elif not IsDomain(object) then
    return "such an object";
  elif known(IsJacobianRing) and known(IsZeroSquaredRing) and not known(IsAssociative) then
    return "a Lie algebra";
  elif HasLeftActingRingOfIdeal(object) or HasRightActingRingOfIdeal(object) then
    return "an ideal";
  elif IsPolynomialRing(object) then
    return "a polynomial ring";
  elif IsSCAlgebraObjCollection(object) then
    return "an algebra of structure constants";
  elif isRing and IsRingElementCollCollColl(object) then
    return "an algebra of matrices";
  elif isRing and HasParent(object) then
    return "a subalgebra";
  elif known(IsAlgebraModule) then
    return "a module without a presentation";
  elif isRing then
    return "a ring without a presentation";
  elif IsMagma(object) and not known(IsAssociative) then
    return "a nonassociative magma";
  elif IsMatrixGroup(object) then
    return "an infinite group of matrices";
  elif IsSubgroupFpGroup(object) or IsFreeGroup(object) then
    return "a subgroup of a presented group";
  elif IsGroup(object) then
    return "a group without a presentation";
  elif IsSemigroup(object) then
    return "a semigroup without a presentation";
  fi;
  return "such a domain";
end;

InstallMethod(LpgbProblem, [IsObject], function(object)
  local problem;
  if not IsDomain(object) then
    problem := fail;
  elif LPGB.IsQuotientOfPathAlgebra(object) then
    problem := LPGB.QuotientOfPathAlgebra(object);
  elif LPGB.IsPathAlgebra(object) then
    problem := LPGB.PathAlgebra(object);
  elif IsElementOfFpAlgebraCollection(object) and HasIsFullFpAlgebra(object) and IsFullFpAlgebra(object) then
    problem := LPGB.FpAlgebra(object);
  elif IsFreeMagmaRing(object) then
    problem := LPGB.MagmaRing(object);
  else
    problem := LPGB.OfWords(object);
  fi;
  if problem = fail then
    LPGB.Refuse(LPGB.Kind(object), " is not taken; see ?lpgb: Objects");
  fi;
  return problem;
end);

LPGB.quotientType := NewType(NewFamily("LpgbQuotientFamily"), IsLpgbQuotient);

LPGB.NewQuotient := function(problem)
  local quotient;
  quotient := Objectify(LPGB.quotientType, rec());
  SetLpgbProblem(quotient, problem);
  return quotient;
end;

BindGlobal("LpgbQuotient", function(cover, relations, rank...)
  if IsInt(cover) and cover >= 0 and Length(rank) <= 1 and ForAll(rank, IsPosInt) then
    LPGB.CheckLists(relations);
    return LPGB.NewQuotient(LPGB.OfLists(cover, relations, Concatenation(rank, [LPGB.RankOf(relations)])[1]));
  elif not IsEmpty(rank) or not IsDomain(cover) or not LpgbProblem(cover).linear then
    LPGB.Refuse("LpgbQuotient takes an algebra and relations, or a number of letters, GBNP's lists and perhaps a rank");
  fi;
  return LPGB.NewQuotient(LPGB.Quotient(LpgbProblem(cover), relations));
end);

InstallMethod(PrintObj, [IsLpgbQuotient], function(quotient)
  local problem;
  problem := LpgbProblem(quotient);
  if problem.rank > 0 then
    Print("<quotient of a module of rank ", problem.rank, " over ");
  else
    Print("<quotient of ");
  fi;
  Print("an algebra on ", problem.letters, " letters>");
end);
