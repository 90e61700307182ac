# Reduced bases, in the order of GBNP and QPA: by length and then from the left, with the last letter largest.

LPGB.Weight := {weights, names} -> Sum(Filtered(names, name -> name[1] = 'x'), name -> weights[LPGB.Letter(name)]);

# GBNP's weights measure the bound d, and leave the order as it is. For homogeneous relations, that is the order by weight first and
# then by length. A word within the bound has at most d letters, so the server gets that order if a letter of weight w weighs (d + 1)*w + 1.
LPGB.BoundByWeight := function(problem, params)
  local weights, isHomogeneous;
  weights := params.weights;
  LPGB.CheckWeights(problem, weights);
  isHomogeneous := terms -> Length(Set(Filtered(terms, t -> not IsZero(t[1])), t -> LPGB.Weight(weights, t[2]))) <= 1;
  if not ForAll(problem.relations, isHomogeneous) then
    LPGB.Refuse("a basis with weights needs relations that are homogeneous for them");
  elif not IsBound(params.degree) or ForAll(weights, IsOne) then
    Unbind(params.weights);
  elif IsInt(params.degree) and params.degree >= 0 then
    params.weights := (params.degree + 1) * weights + 1;
    params.degree := (params.degree + 2) * params.degree;
  fi;
end;

# It returns the result with the basis, which is truncated only if the options ask for that.
LPGB.Basis := function(problem, options)
  local params, asked, result;
  params := LPGB.Options(options, []);
  asked := ShallowCopy(params);
  if IsBound(params.weights) then
    LPGB.BoundByWeight(problem, params);
  fi;
  params.terms := true;
  # The object may know a structure that stands for its basis, so the run has a problem of its own.
  problem := LPGB.Copy(problem);
  result := LPGB.Ask(problem, "gb", params);
  LPGB.Close(problem);
  if result = fail then
    return fail;
  elif IsBound(result.over) then
    LPGB.limit := "endless";
    Info(InfoLpgb, 1, "the basis is infinite; give a degree");
    return fail;
  elif result.status <> "complete" then
    Info(InfoLpgb, 1, "the basis is truncated at degree ", asked.degree);
  fi;
  # Over Z/n the server's basis may begin with n, which is 0 in GAP.
  result.basis := Filtered(result.basis, terms -> not IsZero(result.scalars.read(terms[1][1])));
  return result;
end;

LPGB.BasisOfLists := function(polys, options)
  local letters, result, basis;
  LPGB.CheckLists(polys);
  letters := Maximum(Union([1], LPGB.Support(polys)));
  if Length(options) = 1 and IsRecord(options[1]) and IsBound(options[1].weights) and IsList(options[1].weights) then
    letters := Maximum(letters, Length(options[1].weights));
  fi;
  result := LPGB.Basis(LPGB.OfLists(letters, polys, LPGB.RankOf(polys)), options);
  if result = fail then
    return fail;
  fi;
  basis := List(LPGB.Parsed(result.scalars, result.basis), LPGB.ToLists);
  # GBNP counts a generator as a letter.
  StableSortBy(basis, f -> [Length(f[1][1]), f[1][1]]);
  return basis;
end;

BindGlobal("LpgbGrobner", {polys, options...} -> LPGB.BasisOfLists(polys, options));

BindGlobal("LpgbGrobnerTrunc", function(polys, degree, weights, options...)
  local params;
  params := LPGB.Options(options, []);
  if IsBound(params.degree) or IsBound(params.weights) then
    LPGB.Refuse("the degree and the weights are given twice");
  fi;
  params.degree := degree;
  params.weights := weights;
  return LPGB.BasisOfLists(polys, [params]);
end);

BindGlobal("LpgbGrobnerModule", function(vectors, polys, options...)
  local basis, isVector;
  LPGB.CheckLists(vectors);
  LPGB.CheckLists(polys);
  if LPGB.RankOf(polys) > 0 then
    LPGB.Refuse("the second list has the relations of the algebra, and no element of the module");
  elif LPGB.RankOf(vectors) = 0 then
    vectors := List(vectors, f -> [List(f[1], w -> Concatenation([-1], w)), f[2]]);
  elif ForAny(vectors, f -> ForAny(f[1], w -> IsEmpty(w) or w[1] > 0)) then
    LPGB.Refuse("in the first list, all words must begin with a generator of the module, or none");
  fi;
  basis := LPGB.BasisOfLists(Concatenation(vectors, polys), options);
  if basis = fail then
    return fail;
  fi;
  isVector := f -> LPGB.RankOf([f]) > 0;
  return rec(p := Filtered(basis, isVector), ts := Filtered(basis, f -> not isVector(f)), pg := LPGB.RankOf(vectors));
end);

# QPA calls its function for bases with the relations first.
BindGlobal("LpgbGroebnerBasis", function(object, rest...)
  local problem, result;
  if IsList(object) and not IsEmpty(rest) and IsDomain(rest[1]) then
    if LPGB.IsPathAlgebra(rest[1]) and ForAny(object, f -> ForAny(LPGB.Terms(LpgbProblem(rest[1]), f), t -> StartsWith(t[2][1], "e_"))) then
      LPGB.Refuse("QPA takes no relation that has a vertex as a term; use LpgbQuotient, or give the algebra first");
    fi;
    return CallFuncList(ValueGlobal("LpgbGroebnerBasis"), Concatenation([rest[1], object], rest{[2 .. Length(rest)]}));
  elif not IsEmpty(rest) and not IsRecord(rest[1]) then
    object := LpgbQuotient(object, Remove(rest, 1));
  fi;
  problem := LpgbProblem(object);
  if problem.free = fail then
    LPGB.Refuse("LpgbGroebnerBasis needs a quotient of a free algebra or of a path algebra; for GBNP's lists there is LpgbGrobner");
  fi;
  result := LPGB.Basis(problem, rest);
  if result = fail then
    return fail;
  fi;
  return LPGB.Elements(problem, result, "basis", Zero(problem.free));
end);
