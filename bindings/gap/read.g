ReadPackage("lpgb", "gap/json.g");
ReadPackage("lpgb", "gap/server.g");
ReadPackage("lpgb", "gap/fields.g");
ReadPackage("lpgb", "gap/problems.g");
ReadPackage("lpgb", "gap/questions.g");
