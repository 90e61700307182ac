# GBNP's lists. A polynomial is a list of words and a list of coefficients. A word that begins with -i lies in a right module, at its generator i.

LPGB.IsLists := function(f)
  local isWord;
  isWord := w -> IsDenseList(w) and ForAll(w, IsInt) and not 0 in w and ForAll([2 .. Length(w)], i -> w[i] > 0);
  return IsDenseList(f) and Length(f) = 2 and ForAll(f, IsDenseList) and Length(f[1]) = Length(f[2]) and ForAll(f[1], isWord) and not ForAny(f[2], IsList);
end;

LPGB.CheckLists := function(polys)
  if not IsDenseList(polys) or not ForAll(polys, LPGB.IsLists) then
    LPGB.Refuse("each polynomial must be a list of words and as many coefficients; letters are positive, and a generator of a module is negative");
  fi;
end;

# All the letters and generators that occur.
LPGB.Support := polys -> Union(List(polys, f -> Union(f[1])));

# A name is a letter and a number. Those in v and w are generators of a module.
LPGB.ToLists := function(terms)
  local number;
  number := function(name)
    if name[1] in "vw" then
      return -LPGB.Letter(name);
    fi;
    return LPGB.Letter(name);
  end;
  return [List(terms, t -> List(t[2], number)), List(terms, t -> t[1])];
end;

LPGB.OfLists := function(letters, polys, rank)
  local problem, name;
  problem := LPGB.NewProblem(Rationals, letters);
  LPGB.SetRank(problem, rank);
  name := i -> Concatenation(["v", "x"][(3 + SignInt(i)) / 2], String(AbsInt(i)));
  problem.sample := [[], []];
  problem.has := f -> LPGB.IsLists(f) and ForAll(LPGB.Support([f]), i -> -rank <= i and i <= letters);
  problem.write := f -> ListN(f[2], f[1], {c, w} -> [c, List(w, name)]);
  problem.read := {terms, like} -> LPGB.ToLists(terms);
  Append(problem.relations, List(polys, f -> LPGB.Terms(problem, f)));
  return problem;
end;

LPGB.RankOf := polys -> -Minimum(Union([0], LPGB.Support(polys)));
