# Scalars as text. Nothing here hands text to GAP's own reader.

# The sum of some texts, each times a power of z, from the power 0.
LPGB.InPowersOfZ := function(coefs)
  local terms;
  terms := List(PositionsProperty(coefs, c -> c <> 0), i -> Concatenation("(", String(coefs[i]), ")*z^", String(i - 1)));
  return JoinStringsWithSeparator(Concatenation(["0"], terms), " + ");
end;

# The value of a text in whole numbers, names, brackets and + - * / ^. A number is a multiple of one, and the record has the values of the names.
LPGB.Evaluate := function(text, one, values)
  local at, take, token, power, product, sum;
  if ForAll(text, c -> c in "-/0123456789") then
    return Rat(text) * one;
  fi;
  text := Concatenation(Filtered(text, c -> c <> ' '), ";");
  at := 1;
  take := function(char)
    if text[at] <> char then
      return false;
    fi;
    at := at + 1;
    return true;
  end;
  token := function()
    local start;
    start := at;
    while IsAlphaChar(text[at]) or IsDigitChar(text[at]) do
      at := at + 1;
    od;
    return text{[start .. at - 1]};
  end;
  power := function()
    local value;
    if take('-') then
      return -power();
    elif take('(') then
      value := sum();
      take(')');
    elif IsDigitChar(text[at]) then
      value := Int(token()) * one;
    else
      value := values.(token());
    fi;
    if take('^') then
      return value ^ Int(token());
    fi;
    return value;
  end;
  product := function()
    local value;
    value := power();
    while text[at] in "*/" do
      if take('*') then
        value := value * power();
      elif take('/') then
        value := value / power();
      fi;
    od;
    return value;
  end;
  sum := function()
    local value;
    value := product();
    while take('+') or text[at] = '-' do
      value := value + product();
    od;
    return value;
  end;
  return sum();
end;
