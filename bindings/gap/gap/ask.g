# The one way in which every question is asked.

# It returns the options as parameters of the server. Beside those of every question it allows some others, or all if these are fail.
LPGB.Options := function(options, others)
  local common, params, name, value;
  common := ["degree", "prove", "seed", "timeout", "weights"];
  if Length(options) > 1 or not ForAll(options, r -> IsRecord(r) and (others = fail or IsSubset(Concatenation(common, others), RecNames(r)))) then
    LPGB.Refuse("the options are one record, with any of degree, prove, seed, timeout and weights");
  fi;
  params := rec();
  for name in Concatenation(List(options, RecNames)) do
    value := options[1].(name);
    if IsFloat(value) and IsFinite(value) then
      params.(name) := Rat(value);
    elif not (name in ["degree", "timeout"] and IsInfinity(value)) then
      params.(name) := value;
    fi;
  od;
  return params;
end;

LPGB.CheckWeights := function(problem, weights)
  if not IsDenseList(weights) or Length(weights) <> problem.letters or not ForAll(weights, IsPosInt) then
    LPGB.Refuse("the weights must be ", problem.letters, " positive integers, one for each letter");
  fi;
end;

# A session is a problem as the server has it, over a field that also holds the scalars of a question.
LPGB.Session := function(problem, scalars, weights)
  local field, isSame, session;
  if IsEmpty(problem.sessions) then
    field := LPGB.Field(problem.ring, LPGB.Scalars(problem.relations));
    Add(problem.sessions, rec(field := field, weights := [], server := fail));
  fi;
  field := problem.sessions[1].field;
  if not ForAll(scalars, IsInt) then
    field := LPGB.Field(problem.ring, Concatenation([field.one], List(RecNames(field.values), name -> field.values.(name)), scalars));
  fi;
  isSame := other -> other.keys = field.keys and LPGB.IsOfFamily(other.one, field.one) and other.values = field.values;
  session := First(problem.sessions, s -> s.weights = weights and isSame(s.field));
  if session = fail then
    session := rec(field := field, weights := Immutable(weights), server := fail);
    Add(problem.sessions, session);
  fi;
  return session;
end;

LPGB.Written := {field, polys} -> List(polys, terms -> List(terms, t -> [field.write(t[1]), t[2]]));

LPGB.Parsed := {field, polys} -> List(polys, terms -> List(terms, t -> [field.read(t[1]), t[2]]));

# It returns false if the call was stopped.
LPGB.Open := function(problem, session)
  local keys, name, result;
  if IsIdenticalObj(session.server, LPGB.Server()) then
    return true;
  fi;
  keys := ShallowCopy(problem.keys);
  for name in RecNames(session.field.keys) do
    keys.(name) := session.field.keys.(name);
  od;
  if not IsEmpty(session.weights) then
    keys.weights := LPGB.List(Reversed(session.weights));
  fi;
  result := LPGB.Call("open", rec(keys := keys, relations := LPGB.Written(session.field, problem.relations)));
  if result = fail then
    return false;
  fi;
  session.handle := result.handle;
  session.server := LPGB.server;
  return true;
end;

LPGB.Close := function(problem)
  local session;
  for session in Filtered(problem.sessions, s -> s.server <> fail and IsIdenticalObj(s.server, LPGB.server)) do
    LPGB.Send(session.server, rec(method := "close", params := rec(handle := session.handle)));
  od;
  problem.sessions := [];
end;

LPGB.Unknown := function(result)
  Info(InfoLpgb, 1, JoinStringsWithSeparator(Concatenation(["the answer is unknown"], result.notes), "; "));
  return fail;
end;

# The parameters are those of the server, but may have weights, and have the polynomials as terms.
# It returns the result, with its field under the name scalars, or fail if the answer is unknown.
LPGB.Ask := function(problem, method, params)
  local weights, polys, session, result;
  LPGB.limit := fail;
  LPGB.grounds := fail;
  params := ShallowCopy(params);
  weights := [];
  if IsBound(params.weights) then
    weights := params.weights;
    LPGB.CheckWeights(problem, weights);
    Unbind(params.weights);
  fi;
  polys := [];
  if IsBound(params.polynomials) then
    polys := params.polynomials;
  elif IsBound(params.polynomial) then
    polys := [params.polynomial];
  fi;
  session := LPGB.Session(problem, LPGB.Scalars(polys), weights);
  if IsBound(params.polynomials) then
    params.polynomials := LPGB.Written(session.field, polys);
  elif IsBound(params.polynomial) then
    params.polynomial := LPGB.Written(session.field, polys)[1];
  fi;
  if not LPGB.Open(problem, session) then
    return fail;
  fi;
  params.handle := session.handle;
  result := LPGB.Call(method, params);
  if result = fail then
    return fail;
  elif IsBound(result.verdict) and result.verdict = "unknown" and not (method = "dim" and result.dimension <> "unknown") then
    return LPGB.Unknown(result);
  fi;
  result.scalars := session.field;
  if not IsBound(result.nonzero) then
    result.nonzero := [];
  elif result.nonzero = ["unknown"] then
    result.nonzero := fail;
  fi;
  if IsBound(result.certainty) then
    LPGB.grounds := rec(proved := result.certainty = "proved", nonzero := result.nonzero, scalars := session.field);
    Info(InfoLpgb, 2, "this is ", result.certainty);
  fi;
  return result;
end;

# Terms of the server as elements like one of an algebra. In a module those that have a generator become lists.
LPGB.Elements := function(problem, result, key, like)
  return List(LPGB.Parsed(result.scalars, result.(key)), function(terms)
    if problem.rank > 0 and not IsList(like) and LPGB.IsOfModule(terms) then
      return problem.read(terms, ListWithIdenticalEntries(problem.rank, like));
    fi;
    return problem.read(terms, like);
  end);
end;

# A value of the server as one of GAP: "12" is 12, "2:3" is [2, 3], and the words below are constants.
LPGB.Value := function(value)
  local place;
  place := Position(["yes", "no", "unknown", "infinite"], value);
  if place <> fail then
    return [true, false, fail, infinity][place];
  elif not IsList(value) or IsEmpty(value) then
    return value;
  elif not IsString(value) then
    return List(value, LPGB.Value);
  elif Int(value) <> fail then
    return Int(value);
  elif ForAll(value, c -> c in ":0123456789") then
    return List(SplitString(value, ":"), Int);
  fi;
  return value;
end;

# The values of a result. Keys such as cartan-1 and cartan-2 become one list of rows, and other numbered keys stay apart.
LPGB.Values := function(result)
  local values, name, parts;
  values := rec();
  for name in Difference(RecNames(result), ["scalars", "nonzero", "checksum", "problem"]) do
    parts := SplitString(name, "-");
    if Length(parts) = 2 and parts[1] in ["cartan", "ext"] then
      if not IsBound(values.(parts[1])) then
        values.(parts[1]) := [];
      fi;
      values.(parts[1])[Int(parts[2])] := LPGB.Value(result.(name));
    else
      values.(ReplacedString(name, "-", "_")) := LPGB.Value(result.(name));
    fi;
  od;
  return values;
end;
