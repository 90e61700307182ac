package main

import (
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"strings"

	"github.com/spf13/cobra"

	"github.com/lpgb/lpgb/cmd/lpgb/internal/atomicfile"
	"github.com/lpgb/lpgb/engine"
	"github.com/lpgb/lpgb/engine/problem"
	"github.com/lpgb/lpgb/format"
)

// output holds the flags that say where an answer goes.
type output struct {
	path string
	json bool
	// inputs returns the files that the command reads, which no output may replace.
	inputs func(cmd *cobra.Command, args []string) []string
	// inPlace is the flag of gb that names its input, or "".
	inPlace string
}

// addOutput also checks, before any work starts, every flag that names a file to write.
func addOutput(cmd *cobra.Command) *output {
	out := &output{inputs: usualInputs}
	cmd.Flags().StringVar(&out.path, "output", "", "write to `FILE`, which is replaced atomically")
	cmd.Flags().BoolVar(&out.json, "json", false, "write JSON")
	cmd.PreRunE = out.check
	return out
}

func (out *output) write(write func(io.Writer) error) error {
	if out.path != "" && out.path != "-" {
		return atomicfile.Write(out.path, write)
	}
	err := write(os.Stdout)
	if e, ok := errors.AsType[*fs.PathError](err); ok {
		return fmt.Errorf("cannot write to standard output: %w", e.Err)
	}
	return err
}

func (out *output) document(d format.Document) error {
	if out.json {
		return out.write(d.WriteJSON)
	}
	return out.write(d.Write)
}

func (out *output) answer(a *problem.Answer) error { return out.document(a.Document()) }

func addTo(cmd *cobra.Command, to *string, formats ...string) {
	cmd.Flags().StringVar(to, "to", "native", "write in this `FORMAT`: "+strings.Join(formats, ", "))
	cmd.MarkFlagsMutuallyExclusive("to", "json")
	complete(cmd, "to", formats...)
}

func exitCode(a *problem.Answer) error {
	return map[engine.Answer]error{engine.No: exitNo, engine.Unknown: exitUnknown}[a.Verdict]
}
