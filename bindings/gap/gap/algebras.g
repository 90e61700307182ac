# Free algebras, the rings of groups and monoids, and their presented quotients.

# It gives a problem the elements of a magma ring. The function spell gives the names of a word, and words the list of words whose sum some names stand for.
LPGB.InMagmaRing := function(problem, algebra, spell, words)
  local zero, one;
  zero := Zero(algebra);
  one := One(LeftActingDomain(algebra));
  problem.ring := LeftActingDomain(algebra);
  problem.linear := true;
  problem.sample := zero;
  problem.has := f -> LPGB.IsOfFamily(f, zero);
  problem.write := function(f)
    f := CoefficientsAndMagmaElements(f);
    return List([2, 4 .. Length(f)], i -> [f[i], spell(f[i - 1])]);
  end;
  problem.read := function(terms, like)
    terms := Concatenation(List(terms, t -> List(words(t[2]), w -> [t[1] * one, w])));
    return ElementOfMagmaRing(FamilyObj(zero), Zero(one), List(terms, t -> t[1]), List(terms, t -> t[2]));
  end;
  return problem;
end;

LPGB.MagmaRing := function(algebra)
  local magma, words, problem;
  magma := UnderlyingMagma(algebra);
  words := LPGB.OfWords(magma);
  if words = fail then
    LPGB.Refuse("the ring of ", LPGB.Kind(magma), " is not taken; see ?lpgb: Objects");
  fi;
  problem := LPGB.InMagmaRing(LPGB.Copy(words), algebra, w -> words.write(w)[1][2], names -> [words.read([[1, names]], words.sample)]);
  if IsAssocWordCollection(magma) and not IsGroup(magma) then
    problem.free := algebra;
  fi;
  return problem;
end;

LPGB.FpAlgebra := function(algebra)
  local family;
  family := ElementsFamily(FamilyObj(algebra));
  return LPGB.Wrapped(LpgbProblem(family!.freeAlgebra), family!.relators, Zero(algebra), f -> f![1], ElementOfFpAlgebra);
end;
