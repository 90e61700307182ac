# A field is a record with its keys, and with the functions that write and read a coefficient.

# It reads a polynomial in z as the server prints it, such as -(z^2 - 3/2*z + 1).
LPGB.ReadCoefficient := function(text, z)
  local sum, sign, term, parts, power;
  if StartsWith(text, "-(") then
    return -LPGB.ReadCoefficient(text{[2 .. Length(text)]}, z);
  fi;
  sum := Zero(z);
  sign := 1;
  for term in SplitString(text, "", " ()") do
    if term in ["+", "-"] then
      sign := [1, -1][Position("+-", term[1])];
    elif not 'z' in term then
      sum := sum + sign * Rat(term) * One(z);
    else
      parts := SplitString(Concatenation(term, " "), "z");
      power := Maximum(1, Int(Filtered(parts[2], IsDigitChar)));
      parts := Filtered(parts[1], c -> c <> '*');
      if parts in ["", "-"] then
        parts := Concatenation(parts, "1");
      fi;
      sum := sum + sign * Rat(parts) * z ^ power;
    fi;
  od;
  return sum;
end;

LPGB.InPowersOfZ := coefs -> JoinStringsWithSeparator(List([1 .. Length(coefs)], i -> Concatenation("(", String(coefs[i]), ")*z^", String(i - 1))), " + ");

LPGB.Field := function(field)
  local keys, z, prime, basis, plain;
  if IsCyclotomicCollection(field) and IsField(field) and IsAbelianNumberField(field) then
    # An algebra over a subfield has the same basis over the cyclotomic field.
    keys := rec(field := "Q");
    z := E(Conductor(field));
    prime := Rationals;
    plain := IdFunc;
  elif IsFFECollection(field) and IsField(field) and Characteristic(field) < 2 ^ 63 then
    keys := rec(field := String(Characteristic(field)));
    prime := GF(Characteristic(field));
    z := One(field);
    plain := IntFFE;
    if DegreeOverPrimeField(field) > 1 then
      z := Z(Characteristic(field), DegreeOverPrimeField(field));
    fi;
  else
    ErrorNoReturn("lpgb: the field must be the rationals, an abelian number field, or a finite field");
  fi;
  if z in prime then
    return rec(keys := keys, write := c -> String(plain(c)), read := text -> Rat(text) * One(z));
  fi;
  keys.params := "z";
  basis := CoefficientsOfUnivariatePolynomial(MinimalPolynomial(prime, z));
  keys.minpoly := LPGB.InPowersOfZ(List(basis, plain));
  basis := Basis(Field(prime, [z]), List([0 .. Length(basis) - 2], i -> z ^ i));
  return rec(keys := keys, write := c -> LPGB.InPowersOfZ(List(Coefficients(basis, c), plain)), read := text -> LPGB.ReadCoefficient(text, z));
end;
