# It builds the help book from doc/lpgb.xml, as text for GAP's help and as web pages.
LoadPackage("GAPDoc", false);
SetInfoLevel(InfoGAPDoc, 0);
CallFuncList(function(folder)
  local tree;
  tree := ParseTreeXMLString(ComposedDocument("GAPDoc", folder, "lpgb.xml", []));
  CheckAndCleanGapDocTree(tree);
  GAPDoc2TextPrintTextFiles(GAPDoc2Text(tree, folder), folder);
  PrintSixFile(Filename(folder, "manual.six"), tree, "lpgb");
  GAPDoc2HTMLPrintHTMLFiles(GAPDoc2HTML(tree, folder), folder);
  CopyHTMLStyleFiles(Filename(folder, ""));
end, DirectoriesPackageLibrary("lpgb", "doc"));
QuitGap(true);
