version: "2"
run:
  build-tags: [slurm]
linters:
  default: standard
  enable: [errorlint, misspell, nilerr, nolintlint, unconvert, usetesting]
  settings:
    misspell:
      mode: restricted
