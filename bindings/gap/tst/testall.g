# It runs the tests beside it, the examples of the help book, and each GAP block of the manual.
LoadPackage("lpgb", false);
QuitGap(CallFuncList(function()
  local file, hasQPA, passed, run, runText, book, name, chapter, page, block;
  file := name -> Filename(DirectoriesPackageLibrary("lpgb", ""), name);
  passed := true;
  run := function(test)
    passed := Test(test, rec(compareFunction := "uptowhitespace")) and passed;
  end;
  runText := function(text)
    run(InputTextString(text));
  end;
  Perform(Filtered(SortedList(DirectoryContents(file("tst"))), name -> EndsWith(name, ".tst") and name <> "qpa.tst"), function(name)
    run(file(Concatenation("tst/", name)));
  end);

  book := ParseTreeXMLString(ComposedDocument("GAPDoc", file("doc"), "lpgb.xml", []));
  for chapter in ExtractExamplesXMLTree(book, "Chapter") do
    runText(Concatenation(List(chapter, example -> example[1]{[2 .. Length(example[1])]})));
  od;
  for name in Difference(Filtered(NamesGVars(), name -> StartsWith(name, "Lpgb")), List(XMLElements(book, "Func"), f -> f.attributes.Name)) do
    if name <> "LpgbProblem" then
      Print("the help book lacks ", name, "\n");
      passed := false;
    fi;
  od;

  hasQPA := IsBound(GAPInfo.PackagesInfo.qpa) and LoadPackage("qpa", false) = true;
  if hasQPA then
    run(file("tst/qpa.tst"));
  else
    Print("skipped: the tests and the examples for QPA, which is not installed\n");
  fi;

  for page in Filtered(List(["../../docs/gap.md"], file), page -> page <> fail) do
    page := Filtered(SplitString(ReplacedString(StringFile(page), "```", "\001"), "\001"), block -> StartsWith(block, "gap\n"));
    passed := passed and not IsEmpty(page);
    for block in Filtered(page, block -> hasQPA or PositionSublist(block, "LoadPackage(\"qpa\"") = fail) do
      runText(block{[5 .. Length(block)]});
    od;
  od;
  return passed;
end, []));
