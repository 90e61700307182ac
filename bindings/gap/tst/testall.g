# It runs the tests beside it, and each GAP block of the manual.
LoadPackage("lpgb");
passed := TestDirectory(DirectoriesPackageLibrary("lpgb", "tst"), rec(testOptions := rec(compareFunction := "uptowhitespace")));;
for page in ["../../README.md", "../../docs/bindings.md"] do
  file := Filename(DirectoriesPackageLibrary("lpgb", ""), page);
  blocks := [];
  if file <> fail then
    blocks := Filtered(SplitString(ReplacedString(StringFile(file), "```", "\001"), "\001"), block -> StartsWith(block, "gap\n"));
    passed := passed and not IsEmpty(blocks);
  fi;
  for block in blocks do
    passed := Test(InputTextString(block{[5 .. Length(block)]}), rec(compareFunction := "uptowhitespace")) and passed;
  od;
od;
QuitGap(passed);
