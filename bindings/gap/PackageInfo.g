SetPackageInfo(rec(
  PackageName := "lpgb",
  Subtitle := "Noncommutative Groebner bases and automatic structures, by the command lpgb",
  Version := "1.0",
  Date := "25/12/2026",
  License := "MIT",
  Status := "dev",
  Persons := [],
  AbstractHTML := "Sizes, normal forms, bases and structure of finitely presented groups, monoids, semigroups, algebras and modules.",
  # GAP complains of a package without these four addresses.
  PackageWWWHome := "https://github.com/lpgb/lpgb",
  README_URL := Concatenation(~.PackageWWWHome, "/blob/main/docs/gap.md"),
  PackageInfoURL := Concatenation(~.PackageWWWHome, "/raw/main/bindings/gap/PackageInfo.g"),
  ArchiveURL := Concatenation(~.PackageWWWHome, "/archive/main"),
  ArchiveFormats := ".tar.gz",
  PackageDoc := rec(
    BookName := "lpgb",
    LongTitle := ~.Subtitle,
    ArchiveURLSubset := ["doc"],
    HTMLStart := "doc/chap0.html",
    # GAP wants this name too, although no PDF is built.
    PDFFile := "doc/manual.pdf",
    SixFile := "doc/manual.six"
  ),
  Dependencies := rec(GAP := ">= 4.11", NeededOtherPackages := [], SuggestedOtherPackages := [], ExternalConditions := ["the command lpgb on the PATH"]),
  AvailabilityTest := function()
    if Filename(DirectoriesSystemPrograms(), "lpgb") = fail then
      LogPackageLoadingMessage(PACKAGE_WARNING, "the command lpgb is not on the PATH");
      return false;
    fi;
    return true;
  end,
  TestFile := "tst/testall.g"
));
