# JSON, as far as the protocol needs it. The value null is fail. Nothing here evaluates text.

# No string that is sent is empty, so an empty list is always a list.
LPGB.Encode := function(value)
  local parts;
  if IsIdenticalObj(value, fail) then
    return "null";
  elif IsInt(value) or IsBool(value) then
    return String(value);
  elif IsRat(value) then
    # It is rounded away from 0, so that a short time stays positive.
    return Concatenation(String(Int(value * 10 ^ 9) + SignInt(NumeratorRat(value))), "e-9");
  elif IsRecord(value) then
    parts := List(RecNames(value), name -> Concatenation(LPGB.Encode(name), ":", LPGB.Encode(value.(name))));
    return Concatenation("{", JoinStringsWithSeparator(parts, ","), "}");
  elif not IsList(value) then
    LPGB.Refuse(value, " is no rational number, boolean, string, list or record");
  elif IsEmpty(value) or not IsString(value) then
    return Concatenation("[", JoinStringsWithSeparator(List(value, LPGB.Encode), ","), "]");
  elif ForAny(value, c -> c in "\"\\" or c < ' ') then
    LPGB.Refuse("a string has a quote, a backslash or a control character");
  fi;
  return Concatenation("\"", value, "\"");
end;

# The server writes no spaces between values.
LPGB.Decode := function(text)
  local at, string, value;
  at := 1;
  string := function()
    local out, code;
    out := "";
    at := at + 1;
    while text[at] <> '"' do
      if text[at] <> '\\' then
        Add(out, text[at]);
      elif text[at + 1] = 'u' then
        code := IntHexString(text{[at + 2 .. at + 5]});
        Add(out, CharInt(Minimum(code, 127)));
        at := at + 5;
      else
        at := at + 1;
        Add(out, Concatenation("\n\t\r", [text[at]])[Position(Concatenation("ntr", [text[at]]), text[at])]);
      fi;
      at := at + 1;
    od;
    at := at + 1;
    return out;
  end;
  value := function()
    local out, name, start;
    start := at;
    if text[at] = '"' then
      return string();
    elif text[at] in "[{" then
      out := [[], rec()][Position("[{", text[at])];
      if text[at + 1] in "]}" then
        at := at + 1;
      fi;
      while not text[at] in "]}" do
        at := at + 1;
        if IsRecord(out) then
          name := string();
          at := at + 1;
          out.(name) := value();
        else
          Add(out, value());
        fi;
      od;
      at := at + 1;
      return out;
    fi;
    while not text[at] in ",]}" do
      at := at + 1;
    od;
    if text[start] in "tfn" then
      return [true, false, fail][Position("tfn", text[start])];
    fi;
    return Int(text{[start .. at - 1]});
  end;
  return value();
end;
