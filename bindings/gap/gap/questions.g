# The questions. Each takes a record of options as a last argument, and returns fail if the answer is unknown. The help book describes them.

BindGlobal("LpgbLimit", {} -> LPGB.limit);

BindGlobal("LpgbGrounds", function()
  local nonzero;
  if LPGB.grounds = fail then
    return fail;
  fi;
  nonzero := LPGB.grounds.nonzero;
  if nonzero <> fail then
    nonzero := List(nonzero, LPGB.grounds.scalars.read);
  fi;
  return rec(proved := LPGB.grounds.proved, nonzero := nonzero);
end);

# It asks with the options and some more parameters, and hands the result to a function, unless that lacks the key.
LPGB.Answer := function(problem, method, options, more, key, convert)
  local params, name, result;
  params := LPGB.Options(options, []);
  for name in RecNames(more) do
    params.(name) := more.(name);
  od;
  result := LPGB.Ask(problem, method, params);
  if result = fail then
    return fail;
  elif not IsBound(result.(key)) then
    LPGB.limit := "degree"; # a truncated basis gives no series
    return LPGB.Unknown(result);
  fi;
  return convert(result);
end;

LPGB.NeedingSums := function(object)
  if not LpgbProblem(object).linear then
    LPGB.Refuse("this question needs an algebra; use GroupRing or FreeMagmaRing");
  fi;
  return LpgbProblem(object);
end;

# Over Z/n every rank is 0, which nobody has asked for.
LPGB.NeedingRanks := function(object)
  if StartsWith(LPGB.Session(LpgbProblem(object), [], []).field.keys.field, "Z/") then
    LPGB.Refuse("there is no dimension over the integers modulo n; LpgbAsk gives the torsion");
  fi;
  return LpgbProblem(object);
end;

# An element of the algebra, also if the object is a module over it.
LPGB.OfAlgebra := function(problem)
  if problem.rank > 0 and not IsList(problem.sample[1]) then
    return problem.sample[1];
  fi;
  return problem.sample;
end;

BindGlobal("LpgbSize", function(object, options...)
  return LPGB.Answer(LPGB.NeedingRanks(object), "dim", options, rec(), "dimension", result -> LPGB.Value(result.dimension));
end);

BindGlobal("LpgbGrowthFunction", function(object, options...)
  local polynomial;
  polynomial := coefs -> UnivariatePolynomial(Rationals, List(coefs, Int), 1);
  return LPGB.Answer(LPGB.NeedingRanks(object), "hilbert", options, rec(), "numerator", r -> polynomial(r.numerator) / polynomial(r.denominator));
end);

BindGlobal("LpgbHilbertFunction", function(object, degree, options...)
  if not IsInt(degree) or IsBound(LPGB.Options(options, []).degree) then
    LPGB.Refuse("the degree must be an integer, and be given once");
  fi;
  return LPGB.Answer(LPGB.NeedingRanks(object), "hilbert", options, rec(degree := degree), "coefficients", result -> List(result.coefficients, Int));
end);

BindGlobal("LpgbReducedForm", function(object, elements, options...)
  local problem, single, params;
  problem := LpgbProblem(object);
  single := not IsList(elements) or problem.has(elements);
  if single then
    elements := [elements];
  fi;
  params := rec(polynomials := List(elements, f -> LPGB.Terms(problem, f)), terms := true);
  return LPGB.Answer(problem, "reduce", options, params, "normal-forms", function(result)
    result := ListN(LPGB.Parsed(result.scalars, result.("normal-forms")), elements, problem.read);
    if single then
      return result[1];
    fi;
    return result;
  end);
end);

BindGlobal("LpgbNormalWords", function(object, options...)
  local problem;
  problem := LpgbProblem(object);
  return LPGB.Answer(problem, "words", options, rec(terms := true), "words", result -> LPGB.Elements(problem, result, "words", problem.sample));
end);

LPGB.Matrices := function(problem, result)
  local names, size;
  names := LPGB.Numbered("x", [1 .. problem.letters]);
  if IsBound(problem.keys.vertices) then
    names := Concatenation(LPGB.Numbered("e_", SplitString(problem.keys.vertices, "", ", ")), names);
  fi;
  size := Length(result.words);
  return List(names, function(name)
    local matrix, entry;
    matrix := List([1 .. size], i -> ListWithIdenticalEntries(size, Zero(result.scalars.one)));
    for entry in result.matrices.(name) do
      matrix[entry[1] + 1][entry[2] + 1] := result.scalars.read(entry[3]);
    od;
    return matrix;
  end);
end;

BindGlobal("LpgbMatrices", function(object, options...)
  return LPGB.Answer(LpgbProblem(object), "matrices", options, rec(), "matrices", result -> LPGB.Matrices(LpgbProblem(object), result));
end);

LPGB.Subspace := function(object, method, options)
  local problem;
  problem := LPGB.NeedingSums(object);
  return LPGB.Answer(problem, method, options, rec(terms := true), "basis", result -> LPGB.Elements(problem, result, "basis", LPGB.OfAlgebra(problem)));
end;

BindGlobal("LpgbCentre", {object, options...} -> LPGB.Subspace(object, "centre", options));

BindGlobal("LpgbRadical", {object, options...} -> LPGB.Subspace(object, "radical", options));

BindGlobal("LpgbBettiNumbers", function(object, length, options...)
  return LPGB.Answer(LPGB.NeedingSums(object), "betti", options, rec(length := length), "ranks", function(result)
    if IsBound(result.degree) and result.degree <> fail then
      Info(InfoLpgb, 1, "only generators up to degree ", result.degree, " are counted");
    fi;
    return result.ranks;
  end);
end);

# The invariant factors of one degree, with a 0 for each copy of the integers.
LPGB.Invariants := function(result, degree)
  local key, groups;
  key := Concatenation("torsion-", String(degree));
  groups := [];
  if IsBound(result.(key)) then
    groups := LPGB.Value(result.(key));
  fi;
  groups := Concatenation(groups, [[0, Int(result.homology[degree + 1])]]);
  return Concatenation(List(groups, g -> ListWithIdenticalEntries(g[2], g[1])));
end;

BindGlobal("LpgbHomology", function(object, length, options...)
  local problem, params, answer;
  problem := LpgbProblem(object);
  params := rec(length := length);
  if problem.grouplike or not problem.linear then
    params.at := Concatenation(ReplacedString(problem.keys.vars, ",", " = 1,"), " = 1");
  fi;
  if not problem.linear then
    problem := LPGB.Copy(problem);
    problem.ring := Integers;
  fi;
  answer := LPGB.Answer(problem, "homology", options, params, "homology", function(result)
    if IsIdenticalObj(problem.ring, Integers) then
      return List([0 .. length], degree -> LPGB.Invariants(result, degree));
    fi;
    return List(result.homology, Int);
  end);
  if not problem.linear then
    LPGB.Close(problem);
  fi;
  return answer;
end);

BindGlobal("LpgbSimples", function(object, options...)
  return LPGB.Answer(LpgbProblem(object), "simples", options, rec(), "verdict", function(result)
    local values;
    values := LPGB.Values(result);
    if IsBound(values.factors) then
      return rec(factors := values.factors);
    elif IsEmpty(values.simples) then
      return rec(dimensions := [], blocks := [], cartan := [], ext := []);
    fi;
    return rec(dimensions := values.simples, blocks := List(result.members, block -> block + 1), cartan := values.cartan, ext := values.ext);
  end);
end);

# The relations of an answer that has the letters of the question, as elements of the free or path algebra.
LPGB.Relations := function(object, method, options)
  local problem, like;
  problem := LPGB.NeedingSums(object);
  if problem.free <> fail then
    like := Zero(problem.free);
  elif IsList(LPGB.OfAlgebra(problem)) then
    like := problem.sample;
  else
    LPGB.Refuse("this question needs a quotient of a free algebra or of a path algebra");
  fi;
  return LPGB.Answer(problem, method, options, rec(terms := true), "relations", result -> LPGB.Elements(problem, result, "relations", like));
end;

# The quotient of the same free object by the relations that a method gives.
LPGB.Presented := function(object, method, options)
  local problem, relations;
  problem := LpgbProblem(object);
  relations := LPGB.Relations(object, method, options);
  if relations = fail then
    return fail;
  elif problem.free = fail then
    return LpgbQuotient(problem.letters, relations);
  elif IsLpgbQuotient(object) or IsBound(problem.keys.vertices) then
    return LpgbQuotient(problem.free, relations); # QPA would look for a basis at once, which may be infinite
  elif IsEmpty(relations) then
    return problem.free;
  fi;
  return problem.free / relations;
end;

BindGlobal("LpgbQuadraticDual", {object, options...} -> LPGB.Presented(object, "dual", options));

BindGlobal("LpgbMinimalPresentation", function(object, options...)
  if ForAny(options, given -> IsBound(given.degree)) then
    LPGB.Refuse("a minimal presentation takes no degree, since it would lack the relations above that");
  fi;
  return LPGB.Presented(object, "minimal", options);
end);

# The field of a basic algebra. If it is larger than the one that was sent, any root of its polynomial serves.
LPGB.SplittingField := function(result)
  local prime, polynomial, domain, field;
  prime := GF(Int(result.field));
  field := LPGB.PrimeField(Size(prime));
  if not IsBound(result.minpoly) then
    return rec(domain := prime, scalars := field);
  fi;
  field.values.(result.params[1]) := Indeterminate(prime);
  polynomial := field.read(result.minpoly);
  domain := GF(Size(prime), Degree(polynomial));
  if result.params = ["z"] and IsBound(result.scalars.values.z) and IsFFE(result.scalars.values.z) and IsZero(Value(polynomial, result.scalars.values.z)) then
    field.values.z := result.scalars.values.z;
  else
    field.values.(result.params[1]) := RootsOfUPol(domain, polynomial)[1];
  fi;
  return rec(domain := domain, scalars := field);
end;

BindGlobal("LpgbBasicAlgebra", function(object, options...)
  return LPGB.Answer(LPGB.NeedingSums(object), "basic", options, rec(terms := true), "relations", function(result)
    local field, algebra, relations;
    field := LPGB.SplittingField(result);
    algebra := LPGB.PathAlgebraOf(field.domain, result);
    relations := List(LPGB.Parsed(field.scalars, result.relations), terms -> Sum(terms, t -> t[1] * Product(t[2], name -> algebra.(name))));
    if IsEmpty(relations) then
      return algebra;
    fi;
    return algebra / relations;
  end);
end);

# For each question whose answer has polynomials, the key under which they are. Those of kernel and syzygies have letters of their own.
LPGB.polynomials := rec(gb := "basis", automatic := "basis", enumerate := "basis", centre := "basis", center := "basis", radical := "basis",
  reduce := "normal-forms", words := "words", matrices := "words", dual := "relations", minimal := "relations", kernel := "basis", syzygies := "basis");

BindGlobal("LpgbAsk", function(object, question, options...)
  local problem, params, result, values, isRewriting, key;
  problem := LpgbProblem(object);
  params := LPGB.Options(options, fail);
  if not IsString(question) or question in ["", "close"] then
    LPGB.Refuse("the question must be a name, such as \"dim\"");
  elif question = "member" and not problem.linear then
    LPGB.Refuse("member needs an algebra; compare the values of LpgbReducedForm");
  elif IsBound(params.polynomials) then
    params.polynomials := List(params.polynomials, f -> LPGB.Terms(problem, f));
  elif IsBound(params.polynomial) then
    params.polynomial := LPGB.Terms(problem, params.polynomial);
  fi;
  if question = "kernel" and IsBound(params.polynomials) then
    params.polynomials := Reversed(params.polynomials);
    params.names := LPGB.Numbered("y", Reversed([1 .. Length(params.polynomials)]));
  fi;
  if IsBound(LPGB.polynomials.(question)) then
    params.terms := true;
  fi;
  result := LPGB.Ask(problem, question, params);
  if result = fail then
    return fail;
  fi;
  values := LPGB.Values(result);
  # A group has no sums, and in its ring each rule would be 0.
  isRewriting := not problem.linear or problem.grouplike and question in ["gb", "automatic", "enumerate"];
  for key in Filtered(["basis", "relations", "words", "normal-forms"], key -> IsBound(params.terms) and IsBound(result.(key))) do
    if question in ["kernel", "syzygies"] or isRewriting and key in ["basis", "relations"] then
      values.(key) := List(LPGB.Parsed(result.scalars, result.(key)), LPGB.ToLists);
    else
      values.(ReplacedString(key, "-", "_")) := LPGB.Elements(problem, result, key, LPGB.OfAlgebra(problem));
    fi;
  od;
  if IsBound(result.matrices) then
    values.matrices := LPGB.Matrices(problem, result);
  fi;
  return values;
end);
