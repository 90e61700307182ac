// Command lpgb computes Gröbner bases of noncommutative, difference and equivariant ideals.
package main

import (
	"context"
	"errors"
	"fmt"
	"os"
	"os/signal"
	"runtime"
	"runtime/debug"
	"slices"
	"strings"
	"syscall"

	"github.com/spf13/cobra"

	"github.com/lpgb/lpgb/cmd/lpgb/internal/question"
	"github.com/lpgb/lpgb/format"
	"github.com/lpgb/lpgb/internal/expr"
	"github.com/lpgb/lpgb/internal/memory"
	"github.com/lpgb/lpgb/internal/par"
)

// version is set by the release script.
var version string

// An exit is an error that is only an exit code, because the answer has been printed.
type exit int

const (
	exitNo      exit = 1
	exitInput   exit = 2
	exitUnknown exit = 3
)

// exitMeanings has those of the codes from 0 on.
var exitMeanings = [...]string{
	"Done. The basis is complete, or is truncated as you asked.",
	exitNo:      "The answer is no, or a benchmark has a wrong count.",
	exitInput:   "The input or the usage is bad, or a file could not be read or written.",
	exitUnknown: "The answer is unknown, or the run was stopped early.",
}

func (e exit) Error() string { return fmt.Sprint("exit code ", int(e)) }

func main() {
	memory.PreferHuge() // for good, since the process is ours
	memory.Reserve()
	par.Deepen()
	signal.Ignore(syscall.SIGPIPE) // a closed pipe then gives an error that can be told
	// Most runs are small, and need not collect garbage before they hold 64 MB.
	if os.Getenv("GOGC") == "" {
		debug.SetGCPercent(1600)
		runtime.AddCleanup(new([32]byte), func(percent int) { debug.SetGCPercent(percent) }, 100)
	}
	os.Exit(int(execute(context.Background(), os.Args[1:])))
}

func rootCommand() *cobra.Command {
	codes := "\n\nExit codes:"
	for code, meaning := range exitMeanings {
		codes += fmt.Sprintf("\n  %d  %s", code, meaning)
	}
	root := &cobra.Command{
		Use:   "lpgb",
		Short: "Gröbner bases by the letterplace method",
		Long: `lpgb computes Gröbner bases in free algebras, skew rings, difference rings, rings under Inc(N)
and modules over difference-differential operators.` + codes,
		Example:       "  lpgb example braid3 | lpgb gb - --degree 11",
		Version:       describeVersion(),
		SilenceUsage:  true,
		SilenceErrors: true,
		PersistentPreRun: func(cmd *cobra.Command, _ []string) {
			cmd.SetContext(untilSignal(cmd.Context()))
		},
	}
	for _, q := range question.Table() {
		root.AddCommand(questionCommand(q))
	}
	root.AddCommand(verifyCommand(), liftCommand(), convertCommand(), embedCommand(), exampleCommand())
	root.AddCommand(benchCommand(), serveCommand(), workerCommand())
	root.InitDefaultCompletionCmd()
	root.InitDefaultHelpCmd()
	for _, c := range root.Commands() {
		if c.Name() == "help" {
			c.Example = "  lpgb help gb"
		}
		for _, shell := range c.Commands() {
			c.Example, shell.Example = "  source <(lpgb completion bash)", "  lpgb completion "+shell.Name()
		}
	}
	return root
}

func execute(ctx context.Context, args []string) exit {
	root := rootCommand()
	root.SetArgs(protectMinus(args))
	err := root.ExecuteContext(ctx)
	if code, ok := errors.AsType[exit](err); ok || err == nil {
		return code
	}
	complain(err)
	return exitInput
}

// protectMinus keeps a polynomial or a number that begins with a minus sign from being read as flags.
func protectMinus(args []string) []string {
	args = append([]string{}, args...)
	for i, arg := range args {
		negative := len(arg) > 1 && arg[0] == '-' && arg[1] != '-' && arg != "-h"
		if negative && (args[0] == "example" || takesPolynomials(args[0])) {
			args[i] = " " + arg
		}
	}
	return args
}

func takesPolynomials(command string) bool {
	return slices.ContainsFunc(question.Table(), func(q *question.Question) bool { return q.Name == command && q.Operands != "" })
}

func describeVersion() string {
	if info, ok := debug.ReadBuildInfo(); ok && version == "" {
		return info.Main.Version
	}
	return version
}

func complain(err error) {
	if e, ok := errors.AsType[*format.Error](err); ok {
		fmt.Fprintf(os.Stderr, "%v\n%s\n", e, e.Excerpt)
	} else {
		note("%s", expr.Shorten(strings.TrimSpace(err.Error()), 1000))
	}
}

func note(format string, args ...any) { fmt.Fprintf(os.Stderr, "lpgb: "+format+"\n", args...) }

func notes(texts []string) {
	for _, text := range texts {
		note("%s", text)
	}
}
