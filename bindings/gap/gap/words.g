# Groups, monoids and semigroups. The server sees their algebras over the rationals, in which an element is one term.

LPGB.FreeWords := function(free, generators)
  local problem, family;
  if not IsFinite(generators) then
    LPGB.Refuse("infinitely many generators are not taken");
  fi;
  problem := LPGB.NewProblem(Rationals, Length(generators));
  problem.sample := Representative(free);
  family := FamilyObj(problem.sample);
  problem.linear := false;
  problem.has := w -> LPGB.IsOfFamily(w, problem.sample);
  problem.write := w -> [[1, List(LetterRepAssocWord(w), LPGB.Name)]];
  problem.read := {terms, like} -> AssocWordByLetterRep(family, List(terms[1][2], LPGB.Letter));
  if IsGroup(free) then
    problem.keys.inverses := "all";
    problem.grouplike := true;
  elif not IsMagmaWithOne(free) then
    problem.keys.unital := "no";
  fi;
  return problem;
end;

# The equations are pairs of words.
LPGB.PresentedWords := function(domain, cover, equations, wrap)
  local problem;
  problem := LPGB.Wrapped(cover, [], Representative(domain), UnderlyingElement, wrap);
  problem.grouplike := true;
  Append(problem.relations, List(equations, pair -> ListN([1, -1], pair, {sign, w} -> [sign, cover.write(w)[1][2]])));
  return problem;
end;

LPGB.FpGroup := function(group)
  local free, cover;
  free := FreeGroupOfFpGroup(group);
  cover := LPGB.FreeWords(free, GeneratorsOfGroup(free));
  if IsFreeGroup(group) then
    return cover;
  fi;
  return LPGB.PresentedWords(group, cover, List(RelatorsOfFpGroup(group), r -> [r, One(free)]), ElementOfFpGroup);
end;

# GAP finds a presentation of a finite group on its generators.
LPGB.FiniteGroup := function(group)
  local generators, isomorphism, presented, problem;
  generators := GeneratorsOfGroup(group);
  if IsEmpty(generators) then
    isomorphism := GroupHomomorphismByImages(group, FreeGroup(0), [], []);
  else
    isomorphism := IsomorphismFpGroupByGenerators(group, generators);
  fi;
  presented := LPGB.FpGroup(Range(isomorphism));
  problem := LPGB.Copy(presented);
  problem.sample := One(group);
  problem.has := g -> LPGB.IsOfFamily(g, One(group)) and g in group;
  problem.write := g -> presented.write(ImagesRepresentative(isomorphism, g));
  problem.read := {terms, like} -> Product(List(terms[1][2], LPGB.Letter), i -> generators[AbsInt(i)] ^ SignInt(i), One(group));
  return problem;
end;

# It returns fail for any other magma.
LPGB.OfWords := function(magma)
  local free, whole;
  whole := HasIsWholeFamily(magma) and IsWholeFamily(magma);
  # GAP's tests below would try to find out whether the product is associative.
  if not IsMagma(magma) or not HasIsAssociative(magma) or not IsAssociative(magma) then
    return fail;
  elif IsFpGroup(magma) or IsFreeGroup(magma) and whole then
    return LPGB.FpGroup(magma);
  elif IsFpMonoid(magma) then
    free := FreeMonoidOfFpMonoid(magma);
    return LPGB.PresentedWords(magma, LPGB.OfWords(free), RelationsOfFpMonoid(magma), ElementOfFpMonoid);
  elif IsFpSemigroup(magma) then
    free := FreeSemigroupOfFpSemigroup(magma);
    return LPGB.PresentedWords(magma, LPGB.OfWords(free), RelationsOfFpSemigroup(magma), ElementOfFpSemigroup);
  elif whole and IsAssocWordWithOneCollection(magma) then
    return LPGB.FreeWords(magma, GeneratorsOfMonoid(magma));
  elif whole and IsAssocWordCollection(magma) then
    return LPGB.FreeWords(magma, GeneratorsOfSemigroup(magma));
  elif IsPermGroup(magma) or IsPcGroup(magma) or IsMatrixGroup(magma) and IsFinite(magma) then
    return LPGB.FiniteGroup(magma);
  fi;
  return fail;
end;
