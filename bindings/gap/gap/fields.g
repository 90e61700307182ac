# A field is the least one that has some scalars, or else the integers or a quotient of them. It is a record with
#   keys        those of a problem file,
#   one         its 1,
#   values      those of its parameters: z for an algebraic one, and ti for the indeterminate number i,
#   write, read the functions from a scalar to its text, and back.

LPGB.NewField := function(name, one, write)
  local field;
  field := rec(keys := rec(field := name), one := one, values := rec(), write := write);
  field.read := text -> LPGB.Evaluate(text, one, field.values);
  return field;
end;

LPGB.PrimeField := function(p)
  if p = 0 then
    return LPGB.NewField("Q", 1, String);
  elif p >= 2 ^ 63 then
    LPGB.Refuse("the characteristic must be below 2^63");
  fi;
  return LPGB.NewField(String(p), One(GF(p)), function(c)
    if IsRat(c) and DenominatorRat(c) mod p = 0 then
      LPGB.Refuse("the coefficient ", c, " has no value in characteristic ", p);
    fi;
    return String(IntFFE(c * One(GF(p))));
  end);
end;

# The prime field with a root z of a polynomial, which is given by its coefficients. The function gives those of a scalar in powers of z.
LPGB.WithRoot := function(z, polynomial, coefficients)
  local prime, plain, field;
  prime := LPGB.PrimeField(Characteristic(z));
  plain := coefs -> LPGB.InPowersOfZ(List(coefs, c -> Rat(prime.write(c))));
  field := LPGB.NewField(prime.keys.field, One(z), function(c)
    if IsRat(c) then
      return prime.write(c);
    fi;
    return plain(coefficients(c));
  end);
  field.keys.params := "z";
  field.keys.minpoly := plain(polynomial);
  field.values.z := z;
  return field;
end;

# A field of GAP, with an element that generates it over the prime field.
LPGB.GeneratedBy := function(domain, z)
  local polynomial, basis;
  polynomial := CoefficientsOfUnivariatePolynomial(MinimalPolynomial(PrimeField(domain), z));
  basis := Basis(domain, List([0 .. Length(polynomial) - 2], i -> z ^ i));
  return LPGB.WithRoot(z, polynomial, c -> Coefficients(basis, c));
end;

LPGB.CyclotomicField := function(scalars)
  local n, domain, field;
  n := Conductor(scalars);
  domain := Field(scalars);
  # A few square roots would cost too much in the cyclotomic field that has them.
  if Dimension(domain) <= 8 and Dimension(domain) < Phi(n) then
    return LPGB.GeneratedBy(domain, PrimitiveElement(domain));
  fi;
  field := LPGB.WithRoot(E(n), [], c -> CoeffsCyc(c, n));
  field.keys.minpoly := Concatenation("cyclotomic(", String(n), ")");
  return field;
end;

LPGB.FiniteField := function(scalars)
  local p, degree;
  p := Characteristic(scalars[1]);
  degree := Lcm(Set(scalars, DegreeFFE));
  if degree = 1 then
    return LPGB.PrimeField(p);
  fi;
  return LPGB.GeneratedBy(GF(p, degree), Z(p, degree));
end;

LPGB.Extension := function(scalars)
  local domain, polynomial, isPrime;
  domain := FamilyObj(scalars[1])!.wholeExtension;
  polynomial := CoefficientsOfUnivariatePolynomial(DefiningPolynomial(domain));
  isPrime := c -> IsRat(c) or IsFFE(c) and DegreeFFE(c) = 1;
  if not IsPrimeField(LeftActingDomain(domain)) or not ForAll(Concatenation(List(scalars, ExtRepOfObj)), isPrime) then
    LPGB.Refuse("a tower of algebraic extensions is not taken; give one polynomial over the prime field");
  fi;
  return LPGB.WithRoot(RootOfDefiningPolynomial(domain), polynomial, ExtRepOfObj);
end;

# The rational functions over the field of their coefficients, and of some constants.
LPGB.FunctionField := function(functions, constants)
  local family, terms, base, indices, name, polynomial, field, i;
  family := FamilyObj(functions[1]);
  terms := Concatenation(Concatenation(List(functions, f -> [ExtRepNumeratorRatFun(f), ExtRepDenominatorRatFun(f)])));
  if IsPolynomialFunction(family!.oneCoefficient) then
    LPGB.Refuse("rational functions over rational functions are not taken; give all indeterminates over one field");
  fi;
  base := LPGB.FieldOf(Concatenation(terms{[2, 4 .. Length(terms)]}, constants));
  indices := Union(List(terms{[1, 3 .. Length(terms) - 1]}, monomial -> monomial{[1, 3 .. Length(monomial) - 1]}));
  name := i -> Concatenation("t", String(i));
  polynomial := function(f)
    local text, i, j;
    text := "0";
    for i in [2, 4 .. Length(f)] do
      Append(text, Concatenation(" + (", base.write(f[i]), ")"));
      for j in [2, 4 .. Length(f[i - 1])] do
        Append(text, Concatenation("*", name(f[i - 1][j - 1]), "^", String(f[i - 1][j])));
      od;
    od;
    return text;
  end;
  field := LPGB.NewField(base.keys.field, One(family), function(c)
    if not IsPolynomialFunction(c) then
      return base.write(c);
    fi;
    return Concatenation("(", polynomial(ExtRepNumeratorRatFun(c)), ")/(", polynomial(ExtRepDenominatorRatFun(c)), ")");
  end);
  field.keys := ShallowCopy(base.keys);
  for i in RecNames(base.values) do
    field.values.(i) := base.values.(i) * field.one;
  od;
  for i in indices do
    field.values.(name(i)) := LaurentPolynomialByExtRepNC(family, [base.one], 1, i);
  od;
  if not IsEmpty(indices) then
    field.keys.params := JoinStringsWithSeparator(Concatenation(RecNames(base.values), List(indices, name)), ", ");
  fi;
  return field;
end;

LPGB.Residues := function(one, modulus)
  return LPGB.NewField(Concatenation("Z/", String(modulus)), one, c -> String(Int(c * one)));
end;

# Fractions may stand beside any other scalars, as they may in GAP's arithmetic.
LPGB.FieldOf := function(scalars)
  local functions, others, family;
  functions := Filtered(scalars, IsPolynomialFunction);
  others := Filtered(scalars, c -> not IsRat(c) and not IsPolynomialFunction(c));
  if not IsEmpty(functions) then
    family := FamilyObj(functions[1]);
    if ForAll(functions, f -> IsIdenticalObj(FamilyObj(f), family)) then
      return LPGB.FunctionField(functions, Concatenation(others, [family!.oneCoefficient]));
    fi;
  elif IsEmpty(others) then
    return LPGB.PrimeField(0);
  elif ForAny(others, IsFloat) then
    LPGB.Refuse("a floating-point number is not taken as a coefficient; write a fraction");
  elif ForAll(others, c -> IsIdenticalObj(FamilyObj(c), FamilyObj(others[1]))) then
    if ForAll(others, IsCyc) then
      return LPGB.CyclotomicField(Set(others));
    elif IsFFE(others[1]) then
      return LPGB.FiniteField(others);
    elif IsAlgebraicElement(others[1]) then
      return LPGB.Extension(others);
    elif IsZmodnZObjNonprime(others[1]) then
      return LPGB.Residues(One(others[1]), Characteristic(others[1]));
    fi;
    LPGB.Refuse(Last(others), " is not taken as a coefficient; see ?lpgb: Coefficients");
  fi;
  LPGB.Refuse("the coefficients lie in no one field");
end;

# The ring is the one that was declared. A field grows to hold the scalars, and the integers do not.
LPGB.Field := function(ring, scalars)
  if IsIdenticalObj(ring, Integers) then
    if not ForAll(scalars, IsInt) then
      LPGB.Refuse("the coefficient ", First(scalars, c -> not IsInt(c)), " is no integer");
    fi;
    return LPGB.NewField("Z", 1, String);
  elif IsPolynomialRing(ring) then
    LPGB.Refuse("a polynomial ring is not taken for the coefficients; for generic values, use FunctionField");
  elif not IsMagmaWithInversesIfNonzero(ring) and not IsZmodnZObjNonprimeCollection(ring) then
    LPGB.Refuse("the coefficients must be a field, the integers or a quotient of them, and not ", ViewString(ring));
  fi;
  return LPGB.FieldOf(Concatenation([One(ring)], scalars));
end;
