# Terms are a polynomial on its way to the server or back: a list of pairs of a scalar of GAP and a list of names.
# Letter i is called xi, vertex i is e_i, and generator i of a module is vi. So no name of the user's is sent.
#
# A problem is a record with
#   ring, letters, keys, relations   the declared coefficients, the number of letters, the other keys of a problem file, and a list of terms,
#   has, write                       the functions that recognise an element, and that turn it into terms,
#   read                             the function from terms, and an element, to an element of the same kind,
#   sample, free                     an element of the object, and one of the free or path algebra behind it, or fail if there is none,
#   rank                             that of a module, or 0,
#   linear                           false if the elements have no sums,
#   grouplike                        true if the letters act as 1 on the trivial module,
#   sessions                         one for each field and each list of weights with which it is open.

LPGB.Name := i -> Concatenation("x", String(AbsInt(i)), ["", "^-1"][(3 - SignInt(i)) / 2]);

LPGB.Letter := function(name)
  if EndsWith(name, "^-1") then
    return -Int(name{[2 .. Length(name) - 3]});
  fi;
  return Int(name{[2 .. Length(name)]});
end;

LPGB.List := list -> JoinStringsWithSeparator(List(list, String), ", ");

LPGB.Numbered := {prefix, numbers} -> List(numbers, i -> Concatenation(prefix, String(i)));

LPGB.Scalars := polys -> Concatenation(List(polys, terms -> List(terms, t -> t[1])));

LPGB.IsOfFamily := {x, y} -> IsIdenticalObj(FamilyObj(x), FamilyObj(y));

# The last letter is the largest.
LPGB.NewProblem := function(ring, letters)
  local problem;
  problem := rec(ring := ring, letters := letters, relations := [], rank := 0, free := fail, sessions := []);
  problem.keys := rec(vars := LPGB.List(LPGB.Numbered("x", Reversed([1 .. Maximum(letters, 1)]))));
  problem.linear := true;
  problem.grouplike := false;
  # A ring of the server has at least one letter.
  if letters = 0 then
    problem.relations := [[[1, ["x1"]], [-1, []]]];
  fi;
  return problem;
end;

# A problem that may be changed, and is open nowhere.
LPGB.Copy := function(problem)
  problem := ShallowCopy(problem);
  problem.keys := ShallowCopy(problem.keys);
  problem.relations := ShallowCopy(problem.relations);
  problem.sessions := [];
  return problem;
end;

LPGB.Terms := function(problem, element)
  if not problem.has(element) then
    LPGB.Refuse(element, " is no element of this object");
  fi;
  return problem.write(element);
end;

LPGB.IsOfModule := terms -> not IsEmpty(terms) and not IsEmpty(terms[1][2]) and terms[1][2][1][1] = 'v';

# The first generator is the largest, as in GBNP.
LPGB.SetRank := function(problem, rank)
  problem.rank := rank;
  if rank > 0 then
    problem.keys.module := LPGB.List(LPGB.Numbered("v", [1 .. rank]));
    problem.keys.side := "right";
  fi;
end;

# The free right module over an algebra, whose elements are lists. The elements of the algebra are still taken.
LPGB.FreeModule := function(algebra, rank)
  local problem, generators;
  problem := LPGB.Copy(algebra);
  generators := LPGB.Numbered("v", [1 .. rank]);
  LPGB.SetRank(problem, rank);
  problem.sample := ListWithIdenticalEntries(rank, algebra.sample);
  problem.has := x -> algebra.has(x) or IsDenseList(x) and Length(x) = rank and ForAll(x, algebra.has);
  problem.write := function(x)
    if algebra.has(x) then
      return algebra.write(x);
    fi;
    return Concatenation(ListN(x, generators, {f, v} -> List(algebra.write(f), t -> [t[1], Concatenation([v], t[2])])));
  end;
  problem.read := function(terms, like)
    local part;
    if not IsList(like) then
      return algebra.read(terms, like);
    fi;
    part := v -> List(Filtered(terms, t -> t[2][1] = v), t -> [t[1], t[2]{[2 .. Length(t[2])]}]);
    return ListN(generators, like, {v, f} -> algebra.read(part(v), f));
  end;
  return problem;
end;

# The quotient of an algebra by some of its elements. Lists of elements make it a module.
LPGB.Quotient := function(algebra, relations)
  local vector, problem;
  if not IsDenseList(relations) then
    LPGB.Refuse("the relations must be a list");
  fi;
  vector := First(relations, IsList);
  if vector = fail then
    problem := LPGB.Copy(algebra);
  elif IsBound(algebra.keys.unital) then
    LPGB.Refuse("a module needs an algebra with 1");
  else
    problem := LPGB.FreeModule(algebra, Length(vector));
  fi;
  Append(problem.relations, List(relations, f -> LPGB.Terms(problem, f)));
  return problem;
end;

# A quotient that is an object of GAP, and so has elements of its own. The functions take these to the elements behind them, and back.
LPGB.Wrapped := function(cover, relations, sample, unwrap, wrap)
  local problem;
  problem := LPGB.Quotient(cover, relations);
  problem.sample := sample;
  problem.has := x -> LPGB.IsOfFamily(x, sample) or cover.has(x);
  problem.write := function(x)
    if LPGB.IsOfFamily(x, sample) then
      return cover.write(unwrap(x));
    fi;
    return cover.write(x);
  end;
  problem.read := function(terms, like)
    if LPGB.IsOfFamily(like, sample) then
      return wrap(FamilyObj(sample), cover.read(terms, cover.sample));
    fi;
    return cover.read(terms, like);
  end;
  return problem;
end;
