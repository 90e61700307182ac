# Each function takes a record of options as a last argument, and returns fail if the answer is unknown.

# The name of the limit that stopped the last question, such as "time" or "degree", or fail if none did.
BindGlobal("LpgbLimit", {} -> LPGB.limit);

LPGB.LacksOne := problem -> IsBound(problem.lacksOne) and problem.lacksOne;

# The order of a group or a monoid, or the dimension of an algebra.
BindGlobal("LpgbSize", function(domain, options...)
  local result;
  result := LPGB.Ask(LpgbProblem(domain), "dim", "dimension", rec(), options);
  if result = fail then
    return fail;
  elif result.dimension = "infinite" then
    return infinity;
  elif LPGB.LacksOne(LpgbProblem(domain)) then
    return Int(result.dimension) - 1;
  fi;
  return Int(result.dimension);
end);

# The series that counts the normal words by their length.
BindGlobal("LpgbGrowthFunction", function(domain, options...)
  local result, series;
  result := LPGB.Ask(LpgbProblem(domain), "hilbert", "numerator", rec(), options);
  if result = fail then
    return fail;
  fi;
  series := List([result.numerator, result.denominator], coefs -> UnivariatePolynomial(Rationals, List(coefs, Int), 1));
  if LPGB.LacksOne(LpgbProblem(domain)) then
    return series[1] / series[2] - 1;
  fi;
  return series[1] / series[2];
end);

# The least word, or the normal form, of an element or of each in a list. Elements of the free object stay there.
BindGlobal("LpgbReducedForm", function(domain, elements, options...)
  local problem, given, result;
  problem := LpgbProblem(domain);
  given := elements;
  if not IsList(elements) then
    given := [elements];
  fi;
  result := LPGB.Ask(problem, "reduce", "normal-forms", rec(polynomials := List(given, problem.write), terms := true), options);
  if result = fail then
    return fail;
  fi;
  result := ListN(result.("normal-forms"), given, problem.read);
  if IsList(elements) then
    return result;
  fi;
  return result[1];
end);

# An algebra without 1 would get one, and with it a further simple module.
LPGB.WithOne := function(domain)
  if LPGB.LacksOne(LpgbProblem(domain)) then
    ErrorNoReturn("lpgb: the algebra must have a 1");
  fi;
  return LpgbProblem(domain);
end;

# The simple modules over the algebraic closure. A group or a monoid stands for its algebra over the rationals.
BindGlobal("LpgbSimples", function(domain, options...)
  local result, rows;
  result := LPGB.Ask(LPGB.WithOne(domain), "simples", "blocks", rec(), options);
  if result = fail then
    return fail;
  elif not IsBound(result.members) then
    result.members := [];
  fi;
  rows := name -> List([1 .. Length(result.simples)], i -> List(result.(Concatenation(name, String(i))), Int));
  return rec(dimensions := List(result.simples, Int), blocks := List(result.members, block -> block + 1), cartan := rows("cartan-"), ext := rows("ext-"));
end);

# The basic algebra of an algebra over a finite field, as the text of a problem file.
BindGlobal("LpgbBasicAlgebra", function(domain, options...)
  local result;
  result := LPGB.Ask(LPGB.WithOne(domain), "basic", "text", rec(saved := true), options);
  if result = fail then
    return fail;
  fi;
  return result.text;
end);

# It returns the terms of the reduced basis, which is truncated only if the options ask for that.
LPGB.Basis := function(problem, options)
  local result;
  result := LPGB.Ask(problem, "gb", "basis", rec(terms := true), options);
  LPGB.Close(problem);
  if result = fail then
    return fail;
  elif IsBound(result.over) then
    LPGB.limit := "endless";
    Info(InfoLpgb, 1, "the basis is infinite; give a degree");
    return fail;
  elif result.status <> "complete" then
    Info(InfoLpgb, 1, "the basis is truncated at degree ", result.degree);
  fi;
  return result.basis;
end;

# The basis that GBNP's SGrobner gives: monic and ascending, by length and then from the left, with the last letter largest.
BindGlobal("LpgbGrobner", function(polys, options...)
  local wellFormed, coefs, problem, basis;
  wellFormed := f -> IsDenseList(f) and Length(f) = 2 and ForAll(f, IsDenseList) and Length(f[1]) = Length(f[2])
    and ForAll(f[1], w -> IsDenseList(w) and ForAll(w, IsPosInt));
  if not IsDenseList(polys) or not ForAll(polys, wellFormed) then
    ErrorNoReturn("lpgb: each polynomial must be a list of words in positive integers, and as many coefficients");
  fi;
  coefs := Concatenation(List(polys, f -> f[2]));
  if IsEmpty(coefs) then
    return [];
  elif not IsCyclotomicCollection(coefs) and not IsFFECollection(coefs) then
    ErrorNoReturn("lpgb: the coefficients must all be cyclotomic numbers, or all lie in one finite field");
  fi;
  problem := LPGB.NewProblem(DefaultField(coefs), Maximum(Flat([1, List(polys, f -> f[1])])));
  problem.relations := List(polys, f -> LPGB.Terms(problem, f));
  basis := LPGB.Basis(problem, options);
  if basis = fail then
    return fail;
  fi;
  return List(basis, terms -> LPGB.Polynomial(problem, terms));
end);

# The reduced basis of some elements of one of QPA's path algebras, in its order.
BindGlobal("LpgbGroebnerBasis", function(algebra, relations, options...)
  local qpa, quiver, vertices, arrows, vertex, spell, path, problem, basis;
  if not IsBoundGlobal("QuiverOfPathAlgebra") or not ValueGlobal("IsPathAlgebra")(algebra) then
    ErrorNoReturn("lpgb: the first argument must be a path algebra of QPA");
  elif not IsDenseList(relations) or not ForAll(relations, f -> IsIdenticalObj(FamilyObj(f), FamilyObj(Zero(algebra)))) then
    ErrorNoReturn("lpgb: the relations must be a list of elements of the path algebra");
  fi;
  qpa := {name, argument} -> ValueGlobal(name)(argument);
  quiver := qpa("QuiverOfPathAlgebra", algebra);
  vertices := qpa("VerticesOfQuiver", quiver);
  arrows := SortedList(qpa("ArrowsOfQuiver", quiver));
  vertex := {name, p} -> String(Position(vertices, qpa(name, p)));
  problem := rec(field := LPGB.Field(LeftActingDomain(algebra)));
  problem.keys := ShallowCopy(problem.field.keys);
  problem.keys.vertices := JoinStringsWithSeparator(List([1 .. Length(vertices)], String), ", ");
  if not IsEmpty(arrows) then
    problem.keys.arrows := JoinStringsWithSeparator(List(Reversed([1 .. Length(arrows)]),
      i -> Concatenation(LPGB.Name(i), ": ", vertex("SourceOfPath", arrows[i]), " -> ", vertex("TargetOfPath", arrows[i]))), ", ");
  fi;
  spell := function(p)
    if p in vertices then
      return [Concatenation("e_", String(Position(vertices, p)))];
    fi;
    return List(qpa("WalkOfPath", p), a -> LPGB.Name(PositionSorted(arrows, a)));
  end;
  path := function(names)
    if StartsWith(names[1], "e_") then
      return vertices[Int(names[1]{[3 .. Length(names[1])]})];
    fi;
    return Product(arrows{List(names, LPGB.Letter)});
  end;
  problem.relations := List(List(relations, CoefficientsAndMagmaElements), f -> List([2, 4 .. Length(f)], i -> [problem.field.write(f[i]), spell(f[i - 1])]));
  basis := LPGB.Basis(problem, options);
  if basis = fail then
    return fail;
  fi;
  return List(basis, terms -> Sum(terms, t -> problem.field.read(t[1]) * (One(algebra) * path(t[2]))));
end);

# The homology in the degrees from 0 to a length. For an algebra these are dimensions. For a group or a monoid they are the
# invariant factors over the integers, with a 0 for each copy of the integers.
BindGlobal("LpgbHomology", function(domain, length, options...)
  local problem, at, result, invariants;
  problem := LpgbProblem(domain);
  if IsAlgebra(domain) then
    result := LPGB.Ask(problem, "homology", "homology", rec(length := length), options);
    if result = fail then
      return fail;
    fi;
    return List(result.homology, Int);
  fi;
  problem := rec(keys := ShallowCopy(problem.keys), relations := problem.relations);
  problem.keys.field := "Z";
  at := Concatenation(ReplacedString(problem.keys.vars, ",", " = 1,"), " = 1");
  result := LPGB.Ask(problem, "homology", "homology", rec(length := length, at := at), options);
  LPGB.Close(problem);
  if result = fail then
    return fail;
  fi;
  invariants := function(degree)
    local key, groups;
    key := Concatenation("torsion-", String(degree));
    groups := [];
    if IsBound(result.(key)) then
      groups := List(result.(key), text -> List(SplitString(text, ":"), Int));
    fi;
    Add(groups, [0, Int(result.homology[degree + 1])]);
    return Concatenation(List(groups, g -> ListWithIdenticalEntries(g[2], g[1])));
  end;
  return List([0 .. length], invariants);
end);

# The quadratic dual, as a quotient of the same free algebra.
BindGlobal("LpgbQuadraticDual", function(algebra, options...)
  local problem, free, result;
  if not IsAlgebra(algebra) then
    ErrorNoReturn("lpgb: the quadratic dual needs an algebra");
  fi;
  problem := LpgbProblem(algebra);
  free := algebra;
  if IsSubalgebraFpAlgebra(algebra) then
    free := ElementsFamily(FamilyObj(algebra))!.freeAlgebra;
  fi;
  result := LPGB.Ask(problem, "dual", "relations", rec(terms := true), options);
  if result = fail then
    return fail;
  elif IsEmpty(result.relations) then
    return free;
  fi;
  return free / List(result.relations, terms -> problem.read(terms, Zero(free)));
end);
