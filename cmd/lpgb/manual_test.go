package main

import (
	"flag"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"runtime"
	"slices"
	"strings"
	"testing"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"
	"github.com/stretchr/testify/require"

	"github.com/lpgb/lpgb/cmd/lpgb/internal/question"
	"github.com/lpgb/lpgb/internal/list"
	"github.com/lpgb/lpgb/internal/must"
)

func pages() []string {
	return append(must.Get(filepath.Glob("../../docs/*.md")), "../../README.md", "../../CHANGELOG.md")
}

func text(path string) string { return string(must.Get(os.ReadFile(path))) }

var (
	consoleBlock = regexp.MustCompile("(?s)```console\n(.*?)```")
	prompt       = regexp.MustCompile(`(?m)^\$ `)
)

// In a console block of the manual, "$ cat FILE" shows a file that later commands use. Every other
// command must print what is shown, in which a line "..." stands for any lines.
func TestTheManualsCommands(t *testing.T) {
	if runtime.GOOS == "windows" {
		t.Skip("the manual's commands are for a POSIX shell")
	}
	t.Parallel()
	commands := 0
	for _, page := range pages() {
		dir := t.TempDir()
		for _, block := range consoleBlock.FindAllStringSubmatch(text(page), -1) {
			for _, step := range prompt.Split(block[1], -1)[1:] {
				command, shown, _ := strings.Cut(step, "\n")
				if name, ok := strings.CutPrefix(command, "cat "); ok {
					if _, err := os.Stat(filepath.Join(dir, name)); err != nil {
						require.NoError(t, os.WriteFile(filepath.Join(dir, name), []byte(shown), 0o600))
					}
				}
				shell := exec.CommandContext(t.Context(), "sh", "-c", command)
				shell.Dir = dir
				out, _ := shell.CombinedOutput() // a failure shows in the output
				require.Regexp(t, "(?s)^"+strings.ReplaceAll(regexp.QuoteMeta(shown), `\.\.\.`+"\n", ".*")+"$", string(out), "%s: %s", page, command)
				commands++
			}
		}
	}
	require.Greater(t, commands, 30)
}

var program = regexp.MustCompile("(?s)```go\n(.*?)```\n\n```text\n(.*?)```")

// Each Go block of the manual is a whole program, and prints the text block that follows it.
func TestTheManualsPrograms(t *testing.T) {
	t.Parallel()
	page := strings.Join(list.Map(pages(), text), "\n")
	programs := program.FindAllStringSubmatch(page, -1)
	require.Len(t, programs, strings.Count(page, "```go"))
	require.NotEmpty(t, programs)
	for _, p := range programs {
		source := filepath.Join(t.TempDir(), "main.go")
		require.NoError(t, os.WriteFile(source, []byte(p[1]), 0o600))
		run := exec.CommandContext(t.Context(), "go", "run", source)
		run.Dir = "../.."
		out, err := run.CombinedOutput()
		require.NoError(t, err, "%s", out)
		require.Equal(t, p[2], string(out))
	}
}

var (
	link        = regexp.MustCompile(`\]\(([^)#:]*)#?([^):]*)\)`)
	heading     = regexp.MustCompile(`(?m)^#+ (.*)$`)
	code        = regexp.MustCompile("(?s)```.*?```")
	punctuation = regexp.MustCompile(`[^\pL\d_ -]`)
)

func TestTheManualsLinksLeadSomewhere(t *testing.T) {
	linked := map[string]bool{"README.md": true}
	for _, page := range pages() {
		for _, l := range link.FindAllStringSubmatch(code.ReplaceAllString(text(page), ""), -1) {
			target := page
			if l[1] != "" {
				target = filepath.Join(filepath.Dir(page), l[1])
			}
			require.FileExists(t, target, page)
			anchors := list.Map(heading.FindAllStringSubmatch(text(target), -1), func(h []string) string {
				return strings.ReplaceAll(punctuation.ReplaceAllString(strings.ToLower(h[1]), ""), " ", "-")
			})
			require.Contains(t, append(anchors, ""), l[2], "%s links to %s", page, target)
			linked[filepath.Base(target)] = linked[filepath.Base(target)] || filepath.Base(page) == "README.md"
		}
	}
	for _, page := range pages() {
		require.True(t, linked[filepath.Base(page)], "the README does not list %s", page)
	}
}

var update = flag.Bool("update", false, "write docs/commands.md anew")

func TestTheReferenceIsUpToDate(t *testing.T) {
	const path = "../../docs/commands.md"
	if *update {
		require.NoError(t, os.WriteFile(path, []byte(reference()), 0o600))
	}
	require.Equal(t, reference(), text(path), "run go test ./cmd/lpgb -run Reference -update")
}

// reference returns the page that lists each command, flag, key and exit code.
func reference() string {
	commands := slices.DeleteFunc(rootCommand().Commands(), func(c *cobra.Command) bool { return c.Hidden })
	keys := map[string][]question.Key{"verify": question.VerifyKeys}
	for _, q := range question.Table() {
		keys[q.Name] = q.Keys
	}
	dim := commands[slices.IndexFunc(commands, func(c *cobra.Command) bool { return c.Name() == "dim" })]
	common := slices.DeleteFunc(flagRows(dim), func(row [2]string) bool { return strings.Contains(row[0], "--cartan") })

	var page strings.Builder
	page.WriteString("# Commands\n\nThis page lists every command, flag, key of an answer and exit code. " +
		"It is written by a program, from the commands themselves.\n" +
		"`lpgb COMMAND --help` prints the part about one command, and `lpgb --version` prints the version.\n")
	writeTable(&page, "command", "what it does", list.Map(commands, func(c *cobra.Command) [2]string {
		return [2]string{fmt.Sprintf("[`%s`](#%[1]s)", c.Name()), c.Short + "."}
	}))
	page.WriteString("\n## Exit codes\n")
	writeTable(&page, "code", "meaning", list.Map(list.UpTo(len(exitMeanings)), func(i int) [2]string { return [2]string{fmt.Sprint(i), exitMeanings[i]} }))
	page.WriteString("\nA message about a file begins with `FILE:LINE:COLUMN`. A second Ctrl-C ends any command at once, with the code 130.\n")
	page.WriteString("\n## Common flags\n\nMost commands take these. " +
		"`FILE` is a [problem file](problem-files.md) or a [result](results.md), or `-` for standard input.\n")
	writeTable(&page, "flag", "meaning", common)
	page.WriteString("\n## Common keys\n\nAn answer is a list of lines `key: value`, or with `--json` one object. A value that was not found is `unknown`. " +
		"In the name of a key, `I` stands for a number or a vertex.\nAny answer may have these keys.\n")
	writeTable(&page, "key", "meaning", keyRows(question.CommonKeys))
	for _, c := range commands {
		describe(&page, c, common, keys[c.Name()])
	}
	return page.String()
}

func describe(page *strings.Builder, c *cobra.Command, common [][2]string, keys []question.Key) {
	fmt.Fprintf(page, "\n## %s\n\n`%s`\n\n", c.Name(), strings.TrimSuffix(c.UseLine(), " [flags]"))
	if long := strings.TrimSpace(c.Long); long == "" || c.Name() == "help" || c.HasSubCommands() {
		fmt.Fprintf(page, "%s.\n", c.Short)
	} else if first, lines, isList := strings.Cut(long, ":\n\n"); isList {
		fmt.Fprintf(page, "%s:\n\n```text\n%s\n```\n", first, lines)
	} else {
		fmt.Fprintf(page, "%s\n", long)
	}
	for _, alias := range c.Aliases {
		fmt.Fprintf(page, "You may also write `%s`.\n", alias)
	}
	fmt.Fprintf(page, "\n```sh\n%s\n```\n", strings.TrimSpace(strings.ReplaceAll(c.Example, "\n  ", "\n")))
	var shared []string
	own := slices.DeleteFunc(flagRows(c), func(row [2]string) bool {
		if slices.Contains(common, row) {
			shared = append(shared, strings.TrimSuffix(strings.Fields(row[0])[0], "`")+"`")
		}
		return slices.Contains(common, row)
	})
	if len(shared) == len(common) {
		page.WriteString("\nIt takes all [common flags](#common-flags).\n")
	} else if len(shared) > 0 {
		fmt.Fprintf(page, "\nOf the [common flags](#common-flags) it takes %s.\n", strings.Join(shared, ", "))
	}
	writeTable(page, "flag", "meaning", own)
	writeTable(page, "key", "meaning", keyRows(keys))
}

func flagRows(c *cobra.Command) (rows [][2]string) {
	c.Flags().VisitAll(func(f *pflag.Flag) {
		value, usage := pflag.UnquoteUsage(f)
		if !slices.Contains([]string{"", "0", "0s", "false", "[]"}, f.DefValue) {
			usage += " (default: " + f.DefValue + ")"
		}
		if !f.Hidden && f.Name != "help" {
			rows = append(rows, [2]string{"`" + strings.TrimSpace("--"+f.Name+" "+value) + "`", strings.ReplaceAll(usage, "*", `\*`)})
		}
	})
	return rows
}

func keyRows(keys []question.Key) [][2]string {
	return list.Map(keys, func(k question.Key) [2]string { return [2]string{"`" + k.Name + "`", k.Meaning} })
}

func writeTable(page *strings.Builder, left, right string, rows [][2]string) {
	if len(rows) > 0 {
		fmt.Fprintf(page, "\n| %s | %s |\n| --- | --- |\n", left, right)
	}
	for _, row := range rows {
		fmt.Fprintf(page, "| %s | %s |\n", row[0], row[1])
	}
}
