# QPA's path algebras and their quotients. QPA need not be loaded before this file, so its functions are called by name.

LPGB.QPA := {name, arguments...} -> CallFuncList(ValueGlobal(name), arguments);

LPGB.IsPathAlgebra := A -> IsBoundGlobal("IsPathAlgebra") and IsMagmaRingModuloRelations(A) and LPGB.QPA("IsPathAlgebra", A);

LPGB.IsQuotientOfPathAlgebra := A -> IsBoundGlobal("HasIsFullFpPathAlgebra") and LPGB.QPA("HasIsFullFpPathAlgebra", A) and LPGB.QPA("IsFullFpPathAlgebra", A);

LPGB.CheckOrdering := function(quiver)
  local ordering, byLength, fromLeft;
  ordering := LPGB.QPA("OrderingOfQuiver", quiver);
  byLength := LPGB.QPA("IsLengthOrdering", ordering) and LPGB.QPA("HasNextOrdering", ordering);
  fromLeft := byLength and LPGB.QPA("IsLeftLexicographicOrdering", LPGB.QPA("NextOrdering", ordering));
  if not fromLeft or not IsSortedList(LPGB.QPA("ArrowsOfQuiver", quiver)) then
    LPGB.Refuse("a quiver with an ordering of its own is not taken; use QPA's default");
  fi;
end;

LPGB.PathAlgebra := function(algebra)
  local quiver, vertices, arrows, place, problem, arrow, spell, paths;
  quiver := LPGB.QPA("QuiverOfPathAlgebra", algebra);
  LPGB.CheckOrdering(quiver);
  vertices := LPGB.QPA("VerticesOfQuiver", quiver);
  arrows := LPGB.QPA("ArrowsOfQuiver", quiver);
  # The generators of a quiver are its vertices, and then its arrows.
  place := {name, a} -> String(ExtRepOfObj(LPGB.QPA(name, a))[1]);
  arrow := i -> Concatenation(LPGB.Name(i), ": ", place("SourceOfPath", arrows[i]), " -> ", place("TargetOfPath", arrows[i]));
  problem := LPGB.NewProblem(LeftActingDomain(algebra), Length(arrows));
  problem.relations := [];
  problem.free := algebra;
  problem.keys := rec(vertices := LPGB.List([1 .. Length(vertices)]));
  if not IsEmpty(arrows) then
    problem.keys.arrows := LPGB.List(List(Reversed([1 .. Length(arrows)]), arrow));
  fi;
  spell := function(path)
    path := ExtRepOfObj(path);
    if path[1] <= Length(vertices) then
      return LPGB.Numbered("e_", path);
    fi;
    return List(path - Length(vertices), LPGB.Name);
  end;
  paths := function(names)
    if IsEmpty(names) then
      return vertices;
    elif StartsWith(names[1], "e_") then
      return [vertices[Int(names[1]{[3 .. Length(names[1])]})]];
    fi;
    return [Product(arrows{List(names, LPGB.Letter)})];
  end;
  return LPGB.InMagmaRing(problem, algebra, spell, paths);
end;

LPGB.QuotientOfPathAlgebra := function(algebra)
  local cover, wrap;
  cover := LpgbProblem(LPGB.QPA("OriginalPathAlgebra", algebra));
  wrap := {family, f} -> LPGB.QPA("ElementOfQuotientOfPathAlgebra", family, f, false);
  return LPGB.Wrapped(cover, RelatorsOfFpAlgebra(algebra), Zero(algebra), f -> f![1], wrap);
end;

# The path algebra that the keys of an answer describe. Its arrows come in the order of the server, and so are reversed.
LPGB.PathAlgebraOf := function(field, result)
  local arrows;
  if not IsBoundGlobal("IsPathAlgebra") then
    LPGB.Refuse("the answer is a path algebra, so QPA must be loaded");
  fi;
  arrows := [];
  if IsBound(result.arrows) then
    arrows := List(Reversed(result.arrows), text -> SplitString(text, "", ": ->"));
  fi;
  arrows := List(arrows, a -> [Position(result.vertices, a[2]), Position(result.vertices, a[3]), a[1]]);
  return LPGB.QPA("PathAlgebra", field, LPGB.QPA("Quiver", Length(result.vertices), arrows));
end;
