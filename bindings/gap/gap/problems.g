# A problem is a record with its keys and its relations. Letter i is always called xi, so no name of the user's is sent, and the last is the largest.

LPGB.Name := i -> Concatenation("x", String(AbsInt(i)), ["", "^-1"][(3 - SignInt(i)) / 2]);

LPGB.Letter := function(name)
  if EndsWith(name, "^-1") then
    return -Int(name{[2 .. Length(name) - 3]});
  fi;
  return Int(name{[2 .. Length(name)]});
end;

LPGB.NewProblem := function(field, letters)
  local problem;
  problem := rec(field := LPGB.Field(field), relations := []);
  problem.keys := ShallowCopy(problem.field.keys);
  problem.keys.vars := JoinStringsWithSeparator(List(Reversed([1 .. Maximum(letters, 1)]), LPGB.Name), ", ");
  # A ring has at least one letter.
  if letters = 0 then
    problem.relations := ["x1 - 1"];
  fi;
  return problem;
end;

# A polynomial is a list of words and a list of coefficients, as in GBNP.
LPGB.Terms := {problem, f} -> List([1 .. Length(f[1])], i -> [problem.field.write(f[2][i]), List(f[1][i], LPGB.Name)]);

LPGB.Polynomial := {problem, terms} -> [List(terms, t -> List(t[2], LPGB.Letter)), List(terms, t -> problem.field.read(t[1]))];

# A problem of an object also has the functions write, from an element to terms, and read, from terms to an element like a given one.
LPGB.OfWords := function(domain, free, generators, relations, wrap)
  local problem, family, under;
  problem := LPGB.NewProblem(Rationals, Length(generators));
  family := FamilyObj(One(free));
  under := function(w)
    if w in free then
      return w;
    elif IsIdenticalObj(FamilyObj(w), FamilyObj(One(domain))) then
      return UnderlyingElement(w);
    fi;
    ErrorNoReturn("lpgb: ", w, " is no element of this group or monoid");
  end;
  problem.write := w -> LPGB.Terms(problem, [[LetterRepAssocWord(under(w))], [1]]);
  problem.read := function(terms, like)
    local w;
    w := AssocWordByLetterRep(family, LPGB.Polynomial(problem, terms)[1][1]);
    if IsIdenticalObj(FamilyObj(like), family) then
      return w;
    fi;
    return wrap(FamilyObj(like), w);
  end;
  Append(problem.relations, List(relations, r -> LPGB.Terms(problem, [List(r, LetterRepAssocWord), [1, -1]])));
  return problem;
end;

LPGB.OfAlgebra := function(algebra, free, relators)
  local problem, family, generators;
  if not IsAssociative(free) then
    ErrorNoReturn("lpgb: the algebra must be a quotient of a free associative algebra");
  fi;
  family := FamilyObj(Zero(free));
  if IsAlgebraWithOne(free) then
    generators := GeneratorsOfAlgebraWithOne(free);
  else
    generators := GeneratorsOfAlgebra(free);
  fi;
  problem := LPGB.NewProblem(LeftActingDomain(free), Length(generators));
  problem.lacksOne := not IsAlgebraWithOne(free);
  problem.write := function(f)
    if not IsIdenticalObj(FamilyObj(f), family) and not IsIdenticalObj(FamilyObj(f), FamilyObj(Zero(algebra))) then
      ErrorNoReturn("lpgb: ", f, " is no element of this algebra");
    fi;
    f := CoefficientsAndMagmaElements(ObjByExtRep(family, ExtRepOfObj(f)));
    return LPGB.Terms(problem, [List(f{[1, 3 .. Length(f) - 1]}, LetterRepAssocWord), f{[2, 4 .. Length(f)]}]);
  end;
  problem.read := function(terms, like)
    local f;
    f := LPGB.Polynomial(problem, terms);
    f := ElementOfMagmaRing(family, Zero(LeftActingDomain(free)), f[2], List(f[1], w -> AssocWordByLetterRep(ElementsFamily(family!.familyMagma), w)));
    if IsIdenticalObj(FamilyObj(like), family) then
      return f;
    fi;
    return ElementOfFpAlgebra(FamilyObj(like), f);
  end;
  Append(problem.relations, List(relators, problem.write));
  return problem;
end;

InstallMethod(LpgbProblem, [IsDomain], function(domain)
  local free, problem, whole;
  whole := HasIsWholeFamily(domain) and IsWholeFamily(domain);
  if IsFpGroup(domain) or IsFreeGroup(domain) and whole then
    free := FreeGroupOfFpGroup(domain);
    problem := LPGB.OfWords(domain, free, GeneratorsOfGroup(free), List(RelatorsOfFpGroup(domain), r -> [r, One(free)]), ElementOfFpGroup);
    problem.keys.inverses := "all";
    return problem;
  elif IsFpMonoid(domain) then
    free := FreeMonoidOfFpMonoid(domain);
    return LPGB.OfWords(domain, free, GeneratorsOfMonoid(free), RelationsOfFpMonoid(domain), ElementOfFpMonoid);
  elif whole and IsMonoid(domain) and IsAssocWordCollection(domain) then
    return LPGB.OfWords(domain, domain, GeneratorsOfMonoid(domain), [], fail);
  elif IsSubalgebraFpAlgebra(domain) and HasIsFullFpAlgebra(domain) and IsFullFpAlgebra(domain) then
    free := ElementsFamily(FamilyObj(domain));
    return LPGB.OfAlgebra(domain, free!.freeAlgebra, free!.relators);
  elif IsFreeMagmaRing(domain) and IsAssocWordCollection(UnderlyingMagma(domain)) and not IsGroup(UnderlyingMagma(domain)) and IsWholeFamily(UnderlyingMagma(domain)) then
    return LPGB.OfAlgebra(domain, domain, []);
  fi;
  ErrorNoReturn("lpgb: expected a finitely presented group, monoid or associative algebra, and not a part of one");
end);
